import type { Material as FileMaterial, Mesh, Node, Primitive } from '@gltf-transform/core';
import type { Material, Part, SceneNode } from 'rastrum';
import { memoize } from '../../memoize.js';
import type { ReadContext } from '../types.js';
import { readInstances } from './attachments.js';
import { createGeometryReader } from './geometry.js';
import { chooseUvSets, readMaterial } from './materials.js';
import type { TextureReader } from './textures.js';
import { type VariantNames, variantMaterials } from './variants.js';

/** Has no prototype, since a variant may have any name. */
const byName = (entries: (readonly [string, Material])[]) =>
  Object.setPrototypeOf(Object.fromEntries(entries), null) as Record<string, Material>;

/** Gives nodes their parts and instances. Only what these nodes use is converted or decoded. */
export async function addParts(
  nodes: readonly (readonly [Node, SceneNode])[],
  variantNames: VariantNames,
  readTexture: TextureReader,
  context: ReadContext,
): Promise<void> {
  const readGeometry = createGeometryReader();
  const defaultMaterial: Material = { metallic: 1, roughness: 1, alphaMode: 'opaque' };
  const readingsOf = memoize<FileMaterial, Map<string, Promise<Material>>>(() => new Map());

  function materialOf(source: FileMaterial, uvSets: readonly number[]): Promise<Material> {
    const [readings, key] = [readingsOf(source), uvSets.join()];
    if (!readings.has(key)) readings.set(key, readMaterial(source, uvSets, readTexture, context));
    return readings.get(key)!;
  }

  async function readPart(primitive: Primitive): Promise<Part[]> {
    const [usual, others] = [primitive.getMaterial(), variantMaterials(primitive, variantNames)];
    // All of a part's materials lie on one geometry.
    const uvSets = chooseUvSets([...(usual ? [usual] : []), ...others.values()], context.maps);
    const [material, variants] = await Promise.all([
      usual ? materialOf(usual, uvSets) : defaultMaterial,
      Promise.all([...others].map(async ([name, source]) => [name, await materialOf(source, uvSets)] as const)),
    ]);
    const geometry = readGeometry(primitive, uvSets);
    if (!geometry) context.warn('a primitive without positions was left out');
    return geometry ? [{ geometry, material, ...(variants.length > 0 && { variants: byName(variants) }) }] : [];
  }

  const partsOf = memoize(async (mesh: Mesh) => (await Promise.all(mesh.listPrimitives().map(readPart))).flat());
  const largestJointOf = memoize((joints: ArrayLike<number>) => {
    let largest = 0;
    for (let i = 0; i < joints.length; i++) if (joints[i] > largest) largest = joints[i];
    return largest;
  });

  await Promise.all(
    nodes.map(async ([source, node]) => {
      const mesh = source.getMesh();
      if (!mesh) return;
      node.instances = readInstances(source);
      node.parts = (await partsOf(mesh)).map((part) => ({ ...part }));
      const jointCount = node.skin?.joints.length ?? Infinity;
      for (const { joints } of node.parts.map((part) => part.geometry)) {
        if (joints && largestJointOf(joints) >= jointCount)
          throw new RangeError(`joint ${largestJointOf(joints)} is out of range: the skin has ${jointCount} joints`);
      }
    }),
  );
}
