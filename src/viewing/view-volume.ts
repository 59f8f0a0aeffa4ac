import type { Camera, Matrix } from './camera.js';
import { checkCamera, checkWindowPoint, depthEnds } from './checks.js';
import {
  addScaled,
  divideByW,
  invert,
  magnitude,
  multiply,
  normalize,
  scale,
  transform,
  type Vector3,
  type Vector4,
} from './vectors.js';
import { toNormalized } from './viewport.js';

/** A far plane this many times as distant as the near one is an infinite one, seen through rounding. */
const INFINITE_RATIO = 1e15;

/** In world coordinates. */
export interface Ray {
  /** On the near plane. */
  origin: Vector3;
  /** Of unit length. */
  direction: Vector3;
  /** To the far plane. May be `Infinity`. */
  length: number;
}

/** World to clip coordinates: `projection × view`, the matrix for `draw`, `project` and `unproject`. */
export function cameraMatrix(camera: Camera): Matrix {
  return multiply(checkCamera(camera).projection, camera.view);
}

/** The points that are drawn at `windowPoint`. */
export function cameraRay(camera: Camera, windowPoint: ArrayLike<number>, viewport: ArrayLike<number>): Ray {
  checkCamera(camera);
  checkWindowPoint(windowPoint);
  const [x, y] = toNormalized(windowPoint, viewport);
  // Through eye space, so that the eye's distance from the origin costs the direction no precision.
  const clipToEye = invert('camera.projection', camera.projection);
  const eyeToWorld = invert('camera.view', camera.view);
  const [near, far] = depthEnds(camera.depth).map((z) => transform(clipToEye, [x, y, z]));
  const start = divideByW(near);
  const span = transform(eyeToWorld, addScaled(far, start, -far[3]), 0);
  return {
    origin: divideByW(transform(eyeToWorld, start)),
    direction: normalize(scale(span, Math.sign(near[3]))),
    length: near[3] / far[3] > 0 && near[3] / far[3] < INFINITE_RATIO ? magnitude(span) / Math.abs(far[3]) : Infinity,
  };
}

/**
 * The left, right, bottom, top, near and far planes in world coordinates. For a plane `[a, b, c, d]`,
 * `ax + by + cz + d` is a point's distance inside it. An infinite far plane is `[0, 0, 0, Infinity]`.
 */
export function viewVolumePlanes(camera: Camera): Vector4[] {
  const { projection, view, depth } = checkCamera(camera);
  const [nearDepth, farDepth] = depthEnds(depth);
  const away = Math.sign(farDepth - nearDepth);

  /** Where `sign × (clip[row] − limit × w)` is 0. */
  const plane = (row: number, limit: number, sign: number): Vector4 => {
    const inEye = [0, 4, 8, 12].map((at) => sign * (projection[at + row] - limit * projection[at + 3]));
    const inWorld = [0, 4, 8, 12].map((at) => inEye.reduce((sum, value, i) => sum + value * view[at + i], 0));
    const length = magnitude(inWorld);
    return length === 0 ? [0, 0, 0, Infinity] : (inWorld.map((value) => value / length) as Vector4);
  };
  const sides = [plane(0, -1, 1), plane(0, 1, -1), plane(1, -1, 1), plane(1, 1, -1)];
  return [...sides, plane(2, nearDepth, away), plane(2, farDepth, -away)];
}
