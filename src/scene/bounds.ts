import { checkArray, checkObject } from '../check.js';
import type { MeshData } from '../raster/types.js';
import type { Bounds } from '../viewing/camera.js';
import { type SceneNode, checkNode } from './node.js';
import { IDENTITY } from './transform.js';
import { forEachCopy, walkVisible } from './walk.js';

export const emptyBounds = (): Bounds => ({
  min: [Infinity, Infinity, Infinity],
  max: [-Infinity, -Infinity, -Infinity],
});

export const isEmpty = ({ min, max }: Bounds): boolean => min[0] > max[0];

/** Grows `bounds` around the vertices that a geometry uses, as `m` places them. */
export function includeVertices(bounds: Bounds, geometry: MeshData, m: ArrayLike<number> = IDENTITY): Bounds {
  const { positions, indices } = checkObject('geometry', geometry);
  const { min, max } = bounds;
  checkArray('positions', positions);
  const count = indices ? indices.length : positions.length / 3;
  for (let i = 0; i < count; i++) {
    const at = (indices ? indices[i] : i) * 3;
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    // The rasterizer drops vertices that are not finite, so they take up no room.
    if (!Number.isFinite(x + y + z)) continue;
    for (let axis = 0; axis < 3; axis++) {
      const value = m[axis] * x + m[axis + 4] * y + m[axis + 8] * z + m[axis + 12];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return bounds;
}

/** The least value of `a·x + b·y + c·z + d` in a box. */
export function lowestIn({ min, max }: Bounds, a: number, b: number, c: number, d: number): number {
  return a * (a > 0 ? min[0] : max[0]) + b * (b > 0 ? min[1] : max[1]) + c * (c > 0 ? min[2] : max[2]) + d;
}

/** Grows `bounds` around a box that is not empty, as `m` places it. */
export function includeBox(bounds: Bounds, box: Bounds, m: ArrayLike<number>): Bounds {
  for (let axis = 0; axis < 3; axis++) {
    const low = lowestIn(box, m[axis], m[axis + 4], m[axis + 8], m[axis + 12]);
    const high = -lowestIn(box, -m[axis], -m[axis + 4], -m[axis + 8], -m[axis + 12]);
    if (low < bounds.min[axis]) bounds.min[axis] = low;
    if (high > bounds.max[axis]) bounds.max[axis] = high;
  }
  return bounds;
}

/** The box, in world coordinates, around what is visible in and below a node. Instances count as their own boxes. */
export function sceneBounds(scene: SceneNode): Bounds {
  const bounds = emptyBounds();
  walkVisible(checkNode('scene', scene), IDENTITY, (node, world) => {
    for (const { geometry } of node.parts) {
      if (!node.instances) {
        includeVertices(bounds, geometry, world);
        continue;
      }
      const box = includeVertices(emptyBounds(), geometry);
      if (!isEmpty(box)) forEachCopy(node, world, (matrix) => includeBox(bounds, box, matrix));
    }
  });
  return bounds;
}
