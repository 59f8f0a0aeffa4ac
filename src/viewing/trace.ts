import { checkFinite, checkInteger, checkRange, checkVector } from '../common/check.js';
import type { Camera } from './camera.js';
import { checkCamera, checkDirection, depthEnds } from './checks.js';
import { divideByW, identity, magnitude, transform, type Vector3, type Vector4 } from './vectors.js';
import { toWindow } from './viewport.js';

/** One point in each coordinate system that it passes through. */
export interface PointTrace {
  model: Vector3;
  world: Vector3;
  eye: Vector3;
  clip: Vector4;
  normalized: Vector3;
  window: Vector3;
  /** Whether it is in the view volume. */
  inside: boolean;
}

/** Follows a point from model to window coordinates. `modelMatrix` defaults to the identity. */
export function tracePoint(
  camera: Camera,
  point: ArrayLike<number>,
  viewport: ArrayLike<number>,
  modelMatrix: ArrayLike<number> = identity(),
): PointTrace {
  const { view, projection, depth } = checkCamera(camera);
  const model = Array.from(checkVector('point', point, 3)) as Vector3;
  const world = divideByW(transform(checkVector('modelMatrix', modelMatrix, 16), model));
  const eye = divideByW(transform(view, world));
  const clip = transform(projection, eye);
  const [x, y, z, w] = clip;
  const inside = w > 0 && Math.max(Math.abs(x), Math.abs(y), z) <= w && z >= Math.min(...depthEnds(depth)) * w;
  const normalized = divideByW(clip);
  return { model, world, eye, clip, normalized, window: toWindow(normalized, viewport, depth), inside };
}

/** Below this sine, a direction's angle to the picture plane is rounding. */
const PARALLEL = 1e-12;

/** Where lines along `direction` meet, in window coordinates, or `null` if they stay parallel on screen. */
export function vanishingPoint(
  camera: Camera,
  direction: ArrayLike<number>,
  viewport: ArrayLike<number>,
): [x: number, y: number] | null {
  const { view, projection } = checkCamera(camera);
  const clip = transform(projection, transform(view, checkDirection('direction', direction), 0), 0);
  const [x, y] = toWindow(divideByW(clip), viewport);
  return Math.abs(clip[3]) > PARALLEL * magnitude([projection[3], projection[7], projection[11]]) ? [x, y] : null;
}

/** The distance along the eye's −z at which a point has this window depth, such as one from `readDepth`. */
export function eyeDistance(camera: Camera, windowDepth: number): number {
  const { projection, depth } = checkCamera(camera);
  checkRange('windowDepth', windowDepth, 0, 1);
  const normalized = depthEnds(depth)[0] < 0 ? 2 * windowDepth - 1 : windowDepth;
  const divisor = projection[10] - normalized * projection[11];
  return divisor === 0 ? Infinity : (projection[14] - normalized * projection[15]) / divisor;
}

/** The gap in eye distance that makes one step of a fixed-point depth buffer of `bits` bits, at `distance`. */
export function depthResolution(camera: Camera, distance: number, bits = 24): number {
  const { projection, depth } = checkCamera(camera);
  const [nearDepth, farDepth] = depthEnds(depth);
  const step = Math.abs(farDepth - nearDepth) / Number((1n << BigInt(checkInteger('bits', bits, 1, 64))) - 1n);
  const clipW = projection[15] - projection[11] * checkFinite('distance', distance);
  if (clipW <= 0) throw new RangeError(`distance must be in front of the eye, not ${distance}`);
  return (step * clipW * clipW) / Math.abs(projection[10] * projection[15] - projection[14] * projection[11]);
}
