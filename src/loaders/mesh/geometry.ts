import type { Material } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import type { Arena } from './arena.js';
import { gather } from './number-list.js';

export interface Geometry {
  mode: 'triangles' | 'lines' | 'points';
  positions: Float32Array;
  colors?: Float32Array;
  uvs?: Float32Array;
  normals?: Float32Array;
  indices?: Uint32Array;
}

/** What becomes one part, or two if only some of its triangles lie back to back with others. */
export interface Submesh {
  geometry: Geometry;
  material: Material;
  /** For each triangle, 1 if another lies on its back. Undefined if none does. */
  backed?: Uint8Array;
}

export const countCorners = ({ indices, positions }: Geometry): number => indices?.length ?? positions.length / 3;

/** Replaces indices by copies of the vertices. */
export function* unweld(geometry: Geometry, indices: Uint32Array, arena: Arena): Steps<Geometry> {
  const { mode, positions, colors, uvs, normals } = geometry;
  checkLimit('vertices', indices.length);
  return {
    mode,
    positions: yield* gather(positions, 3, indices, arena),
    colors: colors && (yield* gather(colors, 4, indices, arena)),
    uvs: uvs && (yield* gather(uvs, 2, indices, arena)),
    normals: normals && (yield* gather(normals, 3, indices, arena)),
  };
}

/** Writes the normal of the triangle on vertices `a`, `b` and `c`, as long as twice its area. */
export function faceNormal(positions: Float32Array, a: number, b: number, c: number, normal: Float64Array): void {
  const ux = positions[b * 3] - positions[a * 3];
  const uy = positions[b * 3 + 1] - positions[a * 3 + 1];
  const uz = positions[b * 3 + 2] - positions[a * 3 + 2];
  const vx = positions[c * 3] - positions[a * 3];
  const vy = positions[c * 3 + 1] - positions[a * 3 + 1];
  const vz = positions[c * 3 + 2] - positions[a * 3 + 2];
  normal[0] = uy * vz - uz * vy;
  normal[1] = uz * vx - ux * vz;
  normal[2] = ux * vy - uy * vx;
}

/** Of `vector` and the one that `vectors` holds at `index`. */
export const dotAt = (vector: Float64Array, vectors: Float32Array, index: number): number =>
  vector[0] * vectors[index * 3] + vector[1] * vectors[index * 3 + 1] + vector[2] * vectors[index * 3 + 2];
