import type { Material as FileMaterial, Mesh, Node } from '@gltf-transform/core';
import type { Part, SceneNode } from 'rastrum';
import { memoize } from '../../memoize.js';
import type { ReadContext } from '../types.js';
import { readInstances } from './attachments.js';
import { createGeometryReader } from './geometry.js';
import { readSurface, type Surface } from './materials.js';
import type { TextureReader } from './textures.js';

/** Gives nodes their parts and instances. Only what these nodes use is converted or decoded. */
export async function addParts(
  nodes: readonly (readonly [Node, SceneNode])[],
  readTexture: TextureReader,
  context: ReadContext,
): Promise<void> {
  const readGeometry = createGeometryReader();
  const surfaceOf = memoize(async (material: FileMaterial | null): Promise<Surface> => {
    if (material) return readSurface(material, readTexture, context);
    return { material: { metallic: 1, roughness: 1, alphaMode: 'opaque' }, uvSets: [0, 1] };
  });
  const partsOf = memoize(async (mesh: Mesh): Promise<Part[]> => {
    const parts = mesh.listPrimitives().map(async (primitive) => {
      const { material, uvSets } = await surfaceOf(primitive.getMaterial());
      const geometry = readGeometry(primitive, uvSets);
      if (!geometry) context.warn('a primitive without positions was left out');
      return geometry ? [{ geometry, material }] : [];
    });
    return (await Promise.all(parts)).flat();
  });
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
