import { checkVector } from '../common/check.js';
import type { Matrix } from './camera.js';
import { checkDirection } from './checks.js';
import { addScaled, cross, dot, magnitude, matrixOf, normalize, scale, subtract, type Vector3 } from './vectors.js';

/** Orthogonal unit vectors: eye space's x, y and z in the world. */
export type Axes = [right: Vector3, up: Vector3, back: Vector3];

/** Below this sine, rounding would decide which way is right. */
const PARALLEL = 1e-10;

/** From unit vectors. Looking along `up`, the result is that of tilting there from the front. */
export function axesFacing(back: Vector3, up: Vector3): Axes {
  let side = cross(up, back);
  if (magnitude(side) < PARALLEL) side = Math.abs(back[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0];
  const right = normalize(addScaled(side, back, -dot(side, back)));
  return [right, cross(back, right), back];
}

export function axesOf(view: ArrayLike<number>): Axes {
  return [0, 1, 2].map((row) => [view[row], view[row + 4], view[row + 8]]) as Axes;
}

/** `origin` plus a vector that is given along `axes`. */
export function alongAxes([right, up, back]: Axes, local: ArrayLike<number>, origin: ArrayLike<number> = [0, 0, 0]) {
  return addScaled(origin, addScaled(addScaled(scale(right, local[0]), up, local[1]), back, local[2]), 1);
}

export function viewFrom(eye: ArrayLike<number>, axes: Axes): Matrix {
  const rotation = [0, 1, 2].map((column) => [...axes.map((axis) => axis[column]), 0]);
  return matrixOf(...rotation, [...axes.map((axis) => -dot(axis, eye)), 1]);
}

/** The view matrix of an eye that looks at `target`, as `gluLookAt`. The view may run along `up`. */
export function lookAt(eye: ArrayLike<number>, target: ArrayLike<number>, up: ArrayLike<number> = [0, 1, 0]): Matrix {
  const back = subtract(checkVector('eye', eye, 3), checkVector('target', target, 3));
  if (magnitude(back) === 0) throw new RangeError('eye and target must be different points');
  return viewFrom(eye, axesFacing(normalize(back), checkDirection('up', up)));
}
