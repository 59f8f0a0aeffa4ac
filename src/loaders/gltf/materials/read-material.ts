import type { Material, MaterialMap } from 'rastrum';
import { memoize, remembered } from '../../../common/memoize.js';
import type { OpenFile } from '../resources.js';
import type { Description, SlotName } from './description.js';
import { createGlossyConverter } from './specular-glossiness.js';
import { createTextureReader } from './textures.js';

/** `uvSets` are the file's sets that its maps will call 0 and 1. */
export type MaterialReader = (description: Description, uvSets: readonly number[]) => Promise<Material>;

export function createMaterialReader(file: OpenFile): MaterialReader {
  const readTexture = createTextureReader(file);
  const convertGlossy = createGlossyConverter(file);

  async function readMaps({ maps }: Description, uvSets: readonly number[]) {
    const entries = maps.map(async ({ name, texture: index, uvSet: fileSet, transform }) => {
      const uvSet = uvSets.indexOf(fileSet);
      if (uvSet < 0)
        file.context.warn(`a material's ${name.replace(/Map$/, '')} map was left out: it needs a third UV set`);
      const texture = uvSet < 0 ? undefined : await readTexture(index);
      return [name, texture && { texture, uvSet, transform }];
    });
    return Object.fromEntries(await Promise.all(entries)) as Partial<Record<SlotName, MaterialMap>>;
  }

  const read: MaterialReader = async (description, uvSets) => {
    const { factors, glossy, hasEmissiveMap } = description;
    const { specularGlossinessMap, ...maps } = await readMaps(description, uvSets);
    const material: Material = { ...factors, ...maps };
    if (hasEmissiveMap && !maps.emissiveMap) material.emissive = [0, 0, 0];
    return glossy ? { ...material, ...(await convertGlossy(glossy, maps.colorMap, specularGlossinessMap)) } : material;
  };

  const readingsOf = memoize<Description, Map<string, Promise<Material>>>(() => new Map());
  return (description, uvSets) => {
    const readings = readingsOf(description);
    return remembered(readings, uvSets.join(), () => {
      if (readings.size > 0) file.limits.add('materials', 1);
      return read(description, uvSets);
    });
  };
}
