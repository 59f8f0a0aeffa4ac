import earcut from 'earcut';
import type { Steps } from '../../common/pace.js';
import { clipEars, signedArea } from './clip-ears.js';

/** A polygon with more corners may take long enough to need `triangulateInSteps`. */
export const FEW_CORNERS = 16;
const MOST_FOR_EARCUT = 256;
const TRIANGLE = [0, 1, 2];
const QUAD = [0, 1, 2, 0, 2, 3];

/** Twice the area along each axis, by Newell's method. */
function areaNormal(positions: Float32Array, corners: ArrayLike<number>): number[] {
  const normal = [0, 0, 0];
  for (let i = 0, a = corners[corners.length - 1] * 3; i < corners.length; a = corners[i++] * 3) {
    const b = corners[i] * 3;
    normal[0] += (positions[a + 1] - positions[b + 1]) * (positions[a + 2] + positions[b + 2]);
    normal[1] += (positions[a + 2] - positions[b + 2]) * (positions[a] + positions[b]);
    normal[2] += (positions[a] - positions[b]) * (positions[a + 1] + positions[b + 1]);
  }
  return normal;
}

/** The polygon as seen along its largest axis, from the side where it runs counter-clockwise. */
function flatten(positions: Float32Array, corners: ArrayLike<number>): number[] {
  const normal = areaNormal(positions, corners);
  let axis = Math.abs(normal[0]) > Math.abs(normal[1]) ? 0 : 1;
  if (Math.abs(normal[2]) > Math.abs(normal[axis])) axis = 2;
  const side = normal[axis] < 0 ? -1 : 1;
  const flat: number[] = [];
  for (let i = 0; i < corners.length; i++)
    flat.push(positions[corners[i] * 3 + ((axis + 1) % 3)] * side, positions[corners[i] * 3 + ((axis + 2) % 3)]);
  return flat;
}

function fanOf(count: number): readonly number[] {
  if (count === 4) return QUAD;
  const fan: number[] = [];
  for (let i = 2; i < count; i++) fan.push(0, i - 1, i);
  return fan;
}

function needsEars(flat: number[]): boolean {
  for (let i = 2; i < flat.length / 2; i++) if (signedArea(flat, 0, i - 1, i) < 0) return flat.every(Number.isFinite);
  return false;
}

function split(flat: number[]): readonly number[] {
  const count = flat.length / 2;
  const triangles = count <= MOST_FOR_EARCUT && needsEars(flat) ? earcut(flat) : undefined;
  if (!triangles?.length) return fanOf(count);
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = triangles.slice(i, i + 3);
    if (signedArea(flat, a, b, c) < 0) [triangles[i + 1], triangles[i + 2]] = [c, b];
  }
  return triangles;
}

/**
 * Splits a polygon, convex or not, into triangles of the same winding. `corners` index `positions`, and the result
 * indexes `corners`.
 */
export function triangulate(positions: Float32Array, corners: ArrayLike<number>): readonly number[] {
  if (corners.length <= 3) return corners.length === 3 ? TRIANGLE : [];
  return split(flatten(positions, corners));
}

export function* triangulateInSteps(positions: Float32Array, corners: ArrayLike<number>): Steps<readonly number[]> {
  if (corners.length <= MOST_FOR_EARCUT) return triangulate(positions, corners);
  const flat = flatten(positions, corners);
  if (!needsEars(flat)) return fanOf(corners.length);
  const { triangles, rest } = yield* clipEars(flat, MOST_FOR_EARCUT);
  for (const corner of split(rest.flatMap((i) => [flat[2 * i], flat[2 * i + 1]]))) triangles.push(rest[corner]);
  return triangles;
}
