import { checkObject } from '../common/check.js';
import type { Bounds, Camera } from './camera.js';
import { checkCamera, checkPositive, cornersOf } from './checks.js';
import { isPerspective, withPlanes } from './projections.js';
import { magnitude, subtract, transform } from './vectors.js';

/** Room between a model and the planes, so that rounding clips nothing and a flat model has a volume. */
export const depthClearance = (radius: number) => radius / 100;

const LEAST_NEAR_TO_FAR = 1e-3;

/**
 * The same picture with near and far planes just around `bounds`. A perspective near plane stops at `minNear`, by
 * default a thousandth of far. Bounds that are empty or behind the eye change nothing.
 */
export function fitDepth(camera: Camera, bounds: Bounds, options: { minNear?: number } = {}): Camera {
  checkCamera(camera);
  const { minNear } = checkObject('options', options);
  if (minNear !== undefined) checkPositive('minNear', minNear);
  const corners = cornersOf(bounds);
  if (corners.length === 0) return camera;

  const distances = Array.from({ length: 8 }, (_, i) => -transform(camera.view, corners.slice(3 * i, 3 * i + 3))[2]);
  const clearance = depthClearance(magnitude(subtract(bounds.max, bounds.min)) / 2 || 1);
  let near = Math.min(...distances) - clearance;
  const far = Math.max(...distances) + clearance;
  if (isPerspective(camera.projection)) near = Math.max(near, minNear ?? Math.abs(far) * LEAST_NEAR_TO_FAR);
  return near < far ? { ...camera, projection: withPlanes(camera.projection, near, far, camera.depth) } : camera;
}

const NEAR_TO_TARGET = 0.02;

/** For a camera that orbits: from inside the bounds, its near plane stays at a fixed part of the way to the target. */
export function fitDepthAround(camera: Camera, bounds: Bounds, target: ArrayLike<number>): Camera {
  const distance = Math.abs(transform(camera.view, target)[2]);
  return fitDepth(camera, bounds, { minNear: distance * NEAR_TO_TARGET || undefined });
}
