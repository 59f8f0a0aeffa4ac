import { type Material, SceneNode } from 'rastrum';
import { memoize, remembered } from '../../common/memoize.js';
import type { Steps } from '../../common/pace.js';
import { Arena } from '../mesh/arena.js';
import { markBackToBack } from '../mesh/back-to-back.js';
import type { Geometry, Submesh } from '../mesh/geometry.js';
import { makeParts } from '../mesh/make-part.js';
import { quote } from '../messages.js';
import { transcode } from '../text/encoding.js';
import type { ModelReader, ReadContext } from '../types.js';
import { type Shape, buildShapes } from './geometry.js';
import { type Libraries, readLibraries } from './libraries.js';
import { Maps } from './maps.js';
import { convertMaterial, isInvisible } from './material.js';
import type { MtlMaterial } from './parse-mtl.js';
import { parseObj } from './parse-obj.js';
import { SmoothNormals } from './smooth-normals.js';

type Use = { source: MtlMaterial | undefined; geometries: Geometry[] };

/** A function of its own, so that the pools are garbage once it ends. */
function* readShapes(bytes: Uint8Array, context: ReadContext, smooth: SmoothNormals, arena: Arena) {
  const file = yield* parseObj(yield* transcode(bytes, context.budget), context, arena.scratch());
  const { pools, libraries, inline } = file;
  if (pools.positions.count === 0) throw new Error('the file has no vertices, or is not an OBJ model');
  const shapes = yield* buildShapes(file, smooth, arena);
  pools.arena.giveBack();
  return { shapes, origin: pools.positions.origin, libraries, inline: inline.materials };
}

function* findUses(shapes: Shape[], find: (name: string) => MtlMaterial | undefined): Steps<Map<string, Use>> {
  const uses = new Map<string, Use>();
  for (const { material, geometry } of shapes) {
    if (material === undefined) continue;
    remembered(uses, material, (name): Use => ({ source: find(name), geometries: [] })).geometries.push(geometry);
    yield;
  }
  return uses;
}

/** Some scanners write a library with the texture, and forget to use it. */
function assumeMaterial(shapes: Shape[], offered: Libraries['materials'], context: ReadContext): void {
  if (shapes.some(({ material }) => material !== undefined) || !shapes.some(({ geometry }) => geometry.uvs)) return;
  const textured = [...offered.keys()].filter((name) => offered.get(name)!.maps.has('map_kd'));
  if (textured.length !== 1) return;
  context.warn(`the file has no usemtl, so it is drawn with its one textured material, ${quote(textured[0])}`);
  for (const shape of shapes) shape.material = textured[0];
}

async function convertMaterials(
  uses: Map<string, Use>,
  context: ReadContext,
): Promise<Map<string | undefined, Material>> {
  const sources = Array.from(uses.values(), ({ source }) => source).filter((source) => source !== undefined);
  if (sources.length > 0 && sources.every(isInvisible)) {
    context.warn('every material has "d 0", which would hide the model, so it is drawn opaque');
    for (const { numbers } of sources) numbers.set('d', [1]);
  }
  const maps = new Maps(context);
  const materials = new Map<string | undefined, Material>();
  for (const [name, { source, geometries }] of uses) {
    await context.budget.pause();
    materials.set(name, source ? await convertMaterial(name, source, geometries, maps, context) : { name });
  }
  return materials;
}

export const readObj: ModelReader = async (bytes, context) => {
  const { budget } = context;
  const arena = new Arena(budget);
  const smooth = new SmoothNormals(arena);
  const { shapes, origin, libraries, inline } = await budget.run(readShapes(bytes, context, smooth, arena));
  const { materials: offered, find } = await readLibraries(libraries, inline, context);
  assumeMaterial(shapes, offered, context);
  const materials = await convertMaterials(await budget.run(findUses(shapes, find)), context);

  const scene = new SceneNode({ translation: origin });
  const nodeOf = memoize((name: string) => {
    const node = new SceneNode({ name });
    scene.add(node);
    return node;
  });
  function* addParts(): Steps {
    const [plain, submeshes]: [Material, Submesh[]] = [{}, []];
    for (const { geometry, material } of shapes)
      yield void submeshes.push({ geometry, material: materials.get(material) ?? plain });
    yield* markBackToBack(submeshes, arena);
    yield* smooth.fill(submeshes);
    for (const [i, submesh] of submeshes.entries())
      nodeOf(shapes[i].group).parts.push(...(yield* makeParts(submesh, context)));
  }
  await budget.run(addParts());
  return { scene, animations: [] };
};
