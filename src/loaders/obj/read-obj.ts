import { SceneNode, type Material } from 'rastrum';
import { quote } from '../cause.js';
import { memoize } from '../../memoize.js';
import { makePart } from '../mesh/make-part.js';
import { foldName } from '../sources/references.js';
import { toAsciiCompatible } from '../text/encoding.js';
import { Scanner } from '../text/scanner.js';
import type { ModelReader } from '../types.js';
import { buildGeometries } from './geometry.js';
import { readLibraries } from './libraries.js';
import { createMapLoader } from './maps.js';
import { convertMaterial } from './material.js';
import { ObjParser } from './parse-obj.js';

/** What exporters write after `usemtl` for no material. */
const NO_MATERIAL = /^(?:|\(null\)|none|default)$/i;

export const readObj: ModelReader = async (bytes, context) => {
  const file = new ObjParser(new Scanner(toAsciiCompatible(bytes), true), context).parse();
  if (file.positions.count === 0) throw new Error('the file has no vertices, or is not an OBJ model');

  const { materials, isComplete } = await readLibraries(file.libraries, context);
  const byFoldedName = new Map(Array.from(materials, ([name, material]) => [foldName(name), material]));
  const loadMap = createMapLoader(context);
  const materialOf = memoize(async (name: string | undefined): Promise<Material> => {
    if (name === undefined) return {};
    const source = materials.get(name) ?? byFoldedName.get(foldName(name));
    if (source) return convertMaterial(name, source, loadMap, context);
    if (isComplete && !NO_MATERIAL.test(name)) context.warn(`material ${quote(name)} is in no material library`);
    return { name };
  });

  const scene = new SceneNode({ translation: file.positions.origin });
  const nodeOf = memoize((name: string) => {
    const node = new SceneNode({ name });
    scene.add(node);
    return node;
  });
  for (const [batch, geometry] of buildGeometries(file))
    nodeOf(batch.group).parts.push(makePart(geometry, context, await materialOf(batch.material)));
  return { scene, animations: [] };
};
