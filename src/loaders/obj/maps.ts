// The images of MTL materials.
import type { MaterialMap, TextureData } from 'rastrum';
import { memoize } from '../../memoize.js';
import { loadTexture } from '../mesh/named-files.js';
import type { ReadContext } from '../types.js';
import type { MtlMap } from './parse-mtl.js';

export type MapLoader = (map: MtlMap | undefined) => Promise<MaterialMap | undefined>;

function transformOf({ options }: MtlMap): number[] | undefined {
  if (!options.has('s') && !options.has('o')) return undefined;
  const [scaleU = 1, scaleV = 1] = options.get('s')?.map(Number) ?? [];
  const [offsetU = 0, offsetV = 0] = options.get('o')?.map(Number) ?? [];
  // The file's v runs the other way.
  const transform = [scaleU, 0, 0, scaleV, offsetU, 1 - scaleV - offsetV];
  return transform.every(Number.isFinite) ? transform : undefined;
}

/** Decodes each image once, however many materials use it. */
export function createMapLoader(context: ReadContext): MapLoader {
  const load = memoize((paths: string) => loadTexture(paths.split('\n'), context));
  const clamp = memoize((texture: TextureData): TextureData => ({ ...texture, wrapS: 'clamp', wrapT: 'clamp' }));
  return async (map) => {
    const texture = map && (await load(map.paths.join('\n')));
    if (!texture) return undefined;
    return { texture: map.options.get('clamp')?.[0] === 'on' ? clamp(texture) : texture, transform: transformOf(map) };
  };
}

export function hasAlpha({ data }: TextureData): boolean {
  for (let i = 3; i < data.length; i += 4) if (data[i] < 255) return true;
  return false;
}

/** A normal map is blue on the whole, where a height map is grey. */
export function isNormalMap({ data }: TextureData): boolean {
  let blueness = 0;
  for (let i = 0; i < data.length; i += 4) blueness += data[i + 2] - data[i];
  return blueness > (data.length / 4) * 32;
}

/** Whether nearly all of the alpha is 0 or 255, as in leaves and fences, which are better masked than blended. */
export function isCutOut({ data }: TextureData): boolean {
  let [clear, partial] = [0, 0];
  for (let i = 3; i < data.length; i += 4) {
    if (data[i] < 16) clear++;
    else if (data[i] < 240) partial++;
  }
  return partial < clear / 4;
}

/** The colour map, or white, with the opacity map's alpha or else its grey as alpha. */
export function withOpacity(color: MaterialMap | undefined, opacity: MaterialMap): MaterialMap {
  if (color?.texture === opacity.texture && hasAlpha(color.texture)) return color;
  const mask = opacity.texture;
  const base = color?.texture ?? { ...mask, width: 1, height: 1, data: [255, 255, 255, 255] };
  const { width, height } = base.data.length >= mask.data.length ? base : mask;
  const texelOf = (image: TextureData, x: number, y: number): number =>
    (Math.floor((y * image.height) / height) * image.width + Math.floor((x * image.width) / width)) * 4;
  const channel = hasAlpha(mask) ? 3 : 1;
  const data = new Uint8Array(width * height * 4);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const texel = texelOf(base, x, y);
      for (let i = 0; i < 3; i++) data[at++] = base.data[texel + i];
      data[at++] = mask.data[texelOf(mask, x, y) + channel];
    }
  }
  return { ...(color ?? opacity), texture: { ...base, width, height, data } };
}
