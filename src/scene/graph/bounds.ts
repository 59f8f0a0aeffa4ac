import { checkArray, checkObject } from '../../common/check.js';
import type { MeshData } from '../../raster/types.js';
import type { Bounds, Camera } from '../../viewing/camera.js';
import { depthEnds } from '../../viewing/checks.js';
import { IDENTITY } from './transform.js';

export const emptyBounds = (): Bounds => ({
  min: [Infinity, Infinity, Infinity],
  max: [-Infinity, -Infinity, -Infinity],
});

export const isEmpty = ({ min, max }: Bounds): boolean => min[0] > max[0];

/** Gets xyz of some finite points, in an array that is used again. Batches spare a call, and boxed numbers, for each. */
export type VertexVisitor = (points: Float64Array, end: number) => void;

export const BATCH_VERTICES = 1024;
const batch = new Float64Array(BATCH_VERTICES * 3);

/** The vertices that a geometry uses. Without `isUsed`, that is all of them. */
export interface UsedVertices {
  positions: ArrayLike<number>;
  isUsed?: Uint8Array;
  count: number;
}

export function usedVerticesOf(geometry: MeshData): UsedVertices {
  const { positions, indices } = checkObject('geometry', geometry);
  const total = Math.floor(checkArray('positions', positions).length / 3);
  if (!indices) return { positions, count: total };
  const isUsed = new Uint8Array(total);
  for (let i = 0; i < indices.length; i++) isUsed[indices[i]] = 1;
  let count = 0;
  for (let vertex = 0; vertex < total; vertex++) count += isUsed[vertex];
  return { positions, isUsed, count };
}

/** Visits those of the `BATCH_VERTICES` from `first` on that are used, as `m` places them. Returns how many it passed. */
export function visitBatch(vertices: UsedVertices, first: number, m: ArrayLike<number>, visit: VertexVisitor): number {
  const { positions, isUsed } = vertices;
  const end = Math.min(Math.floor(positions.length / 3), first + BATCH_VERTICES);
  visit(batch, fillBatch(positions, isUsed, first, end, m));
  return end - first;
}

function fillBatch(
  positions: ArrayLike<number>,
  isUsed: Uint8Array | undefined,
  first: number,
  end: number,
  m: ArrayLike<number>,
): number {
  let at = 0;
  for (let vertex = first; vertex < end; vertex++) {
    if (isUsed && !isUsed[vertex]) continue;
    const x = positions[vertex * 3];
    const y = positions[vertex * 3 + 1];
    const z = positions[vertex * 3 + 2];
    batch[at] = m[0] * x + m[4] * y + m[8] * z + m[12];
    batch[at + 1] = m[1] * x + m[5] * y + m[9] * z + m[13];
    batch[at + 2] = m[2] * x + m[6] * y + m[10] * z + m[14];
    // The rasterizer drops vertices that are not finite, so they do not count.
    if (Number.isFinite(batch[at] + batch[at + 1] + batch[at + 2])) at += 3;
  }
  return at;
}

export function includePoints({ min, max }: Bounds, points: Float64Array, end: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = min[axis];
    let high = max[axis];
    for (let at = axis; at < end; at += 3) {
      if (points[at] < low) low = points[at];
      if (points[at] > high) high = points[at];
    }
    min[axis] = low;
    max[axis] = high;
  }
}

export function includePoint({ min, max }: Bounds, x: number, y: number, z: number): void {
  if (!Number.isFinite(x + y + z)) return;
  if (x < min[0]) min[0] = x;
  if (y < min[1]) min[1] = y;
  if (z < min[2]) min[2] = z;
  if (x > max[0]) max[0] = x;
  if (y > max[1]) max[1] = y;
  if (z > max[2]) max[2] = z;
}

/** The box around the vertices that a geometry uses. */
export function boxOf(geometry: MeshData): Bounds {
  const [bounds, vertices] = [emptyBounds(), usedVerticesOf(geometry)];
  const include: VertexVisitor = (points, end) => includePoints(bounds, points, end);
  for (let first = 0; first * 3 < vertices.positions.length; first += BATCH_VERTICES)
    visitBatch(vertices, first, IDENTITY, include);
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

/** The least normalized depth of a camera's convention, and the sign with which depth grows away from the eye. */
export function depthRuleOf({ depth }: Camera): { lowest: number; away: number } {
  const [near, far] = depthEnds(depth);
  return { lowest: Math.min(near, far), away: Math.sign(far - near) };
}

/** Whether a box lies wholly beyond one plane of the clip volume, once `m` has taken it to clip coordinates. */
export function isOutside(box: Bounds, m: ArrayLike<number>, lowestDepth: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const low = axis === 2 ? lowestDepth : -1;
    const [x, y, z, w] = [m[axis], m[axis + 4], m[axis + 8], m[axis + 12]];
    if (lowestIn(box, x - m[3], y - m[7], z - m[11], w - m[15]) > 0) return true;
    if (lowestIn(box, low * m[3] - x, low * m[7] - y, low * m[11] - z, low * m[15] - w) > 0) return true;
  }
  return false;
}
