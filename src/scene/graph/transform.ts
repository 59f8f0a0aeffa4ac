// Node transforms, written into matrices that the caller owns, since they run for every node of every frame.
import { checkVector } from '../../common/check.js';
import type { Matrix } from '../../viewing/camera.js';
import type { SceneNode } from './node.js';

export const IDENTITY: Matrix = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);

export const labelOf = (node: SceneNode): string => (node.name ? `node '${node.name}'` : 'node');

/** `out` = `left` × the 16 numbers of `right` from `start`. `out` may be `right`, but not `left`. */
export function multiplyInto(out: Matrix, left: ArrayLike<number>, right: ArrayLike<number>, start = 0): Matrix {
  for (let column = 0; column < 16; column += 4) {
    const x = right[start + column];
    const y = right[start + column + 1];
    const z = right[start + column + 2];
    const w = right[start + column + 3];
    for (let row = 0; row < 4; row++)
      out[column + row] = left[row] * x + left[row + 4] * y + left[row + 8] * z + left[row + 12] * w;
  }
  return out;
}

/** Whether the upper 3×3 turns a right-handed frame into a left-handed one. */
export function isMirroring(m: ArrayLike<number>): boolean {
  return (
    m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) + m[2] * (m[4] * m[9] - m[5] * m[8]) < 0
  );
}

/** Whether a projection shows the picture as a mirror would. */
export const flipsPicture = (p: ArrayLike<number>): boolean => p[0] * p[5] - p[1] * p[4] < 0;

export function writeLocalMatrix(out: Matrix, node: SceneNode): Matrix {
  const { matrix, translation, rotation, scale } = node;
  if (matrix) {
    if (matrix.length !== 16) explainBadTransform(node);
    out.set(matrix);
  } else {
    if (translation?.length !== 3 || rotation?.length !== 4 || scale?.length !== 3) explainBadTransform(node);
    const x = rotation[0];
    const y = rotation[1];
    const z = rotation[2];
    const w = rotation[3];
    // With this division, the quaternion need not be of unit length.
    const two = 2 / (x * x + y * y + z * z + w * w);
    out[0] = (1 - two * (y * y + z * z)) * scale[0];
    out[1] = two * (x * y + z * w) * scale[0];
    out[2] = two * (x * z - y * w) * scale[0];
    out[4] = two * (x * y - z * w) * scale[1];
    out[5] = (1 - two * (x * x + z * z)) * scale[1];
    out[6] = two * (y * z + x * w) * scale[1];
    out[8] = two * (x * z + y * w) * scale[2];
    out[9] = two * (y * z - x * w) * scale[2];
    out[10] = (1 - two * (x * x + y * y)) * scale[2];
    out[3] = out[7] = out[11] = 0;
    out[12] = translation[0];
    out[13] = translation[1];
    out[14] = translation[2];
    out[15] = 1;
  }
  let sum = 0;
  for (let i = 0; i < 16; i++) sum += out[i];
  if (!Number.isFinite(sum)) explainBadTransform(node);
  return out;
}

function explainBadTransform(node: SceneNode): never {
  const label = labelOf(node);
  if (node.matrix) checkVector(`${label}: matrix`, node.matrix, 16);
  else {
    checkVector(`${label}: translation`, node.translation, 3);
    checkVector(`${label}: scale`, node.scale, 3);
    if (checkVector(`${label}: rotation`, node.rotation, 4).every((value) => value === 0))
      throw new RangeError(`${label}: rotation must not be all zeros; no rotation is [0, 0, 0, 1]`);
  }
  throw new RangeError(`${label}: the transform is out of range`);
}

/** What a matrix does to lengths that have no direction, such as a thickness or a point's size. */
export function meanScaleOf(m: ArrayLike<number>): number {
  const lengthOf = (at: number): number => Math.sqrt(m[at] * m[at] + m[at + 1] * m[at + 1] + m[at + 2] * m[at + 2]);
  return (lengthOf(0) + lengthOf(4) + lengthOf(8)) / 3;
}
