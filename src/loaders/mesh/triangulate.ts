import earcut from 'earcut';

/** Twice the area along each axis, by Newell's method. */
function areaNormal(positions: Float32Array, corners: readonly number[]): number[] {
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
function flatten(positions: Float32Array, corners: readonly number[]): number[] {
  const normal = areaNormal(positions, corners);
  let axis = Math.abs(normal[0]) > Math.abs(normal[1]) ? 0 : 1;
  if (Math.abs(normal[2]) > Math.abs(normal[axis])) axis = 2;
  const side = normal[axis] < 0 ? -1 : 1;
  const flat: number[] = [];
  for (const corner of corners)
    flat.push(positions[corner * 3 + ((axis + 1) % 3)] * side, positions[corner * 3 + ((axis + 2) % 3)]);
  return flat;
}

const turn = (flat: number[], a: number, b: number, c: number): number =>
  (flat[2 * b] - flat[2 * a]) * (flat[2 * c + 1] - flat[2 * a + 1]) -
  (flat[2 * b + 1] - flat[2 * a + 1]) * (flat[2 * c] - flat[2 * a]);

const TRIANGLE = [0, 1, 2];
const QUAD = [0, 1, 2, 0, 2, 3];

/**
 * Splits a polygon, convex or not, into triangles of the same winding. `corners` index `positions`, and the result
 * indexes `corners`.
 */
export function triangulate(positions: Float32Array, corners: readonly number[]): readonly number[] {
  if (corners.length <= 3) return corners.length === 3 ? TRIANGLE : [];
  const flat = flatten(positions, corners);
  const fan = corners.length === 4 ? QUAD : corners.slice(2).flatMap((_, i) => [0, i + 1, i + 2]);
  let fanFolds = false;
  for (let i = 2; i < corners.length; i++) fanFolds ||= turn(flat, 0, i - 1, i) < 0;
  if (!fanFolds || !flat.every(Number.isFinite)) return fan;

  const triangles = earcut(flat);
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = triangles.slice(i, i + 3);
    if (turn(flat, a, b, c) < 0) [triangles[i + 1], triangles[i + 2]] = [c, b];
  }
  return triangles.length > 0 ? triangles : fan;
}
