import { checkChoice, checkFinite, checkObject, checkVector, describe } from '../common/check.js';
import type { Bounds, Camera, DepthConvention } from './camera.js';
import { magnitude, normalize, type Vector3 } from './vectors.js';

const DEPTH_ENDS: Record<DepthConvention, readonly [near: number, far: number]> = {
  'negative-one-to-one': [-1, 1],
  'zero-to-one': [0, 1],
  reversed: [1, 0],
};

/** The normalized depths of the near and far planes. */
export function depthEnds(depth: DepthConvention = 'negative-one-to-one'): readonly [near: number, far: number] {
  return checkChoice('depth', depth, DEPTH_ENDS);
}

export function checkPositive(name: string, value: number): number {
  if (checkFinite(name, value) <= 0) throw new RangeError(`${name} must be greater than 0, not ${describe(value)}`);
  return value;
}

export function checkDistinct(name: string, value: number, otherName: string, other: number): void {
  if (value === other) throw new RangeError(`${name} and ${otherName} must differ, but both are ${value}`);
}

export function checkFieldOfView(fovY: number): number {
  if (checkPositive('fovY', fovY) >= Math.PI)
    throw new RangeError(`fovY must be less than π, not ${fovY}: it is in radians, not degrees`);
  return fovY;
}

/** Returns the unit vector. */
export function checkDirection(name: string, value: ArrayLike<number>): Vector3 {
  if (magnitude(checkVector(name, value, 3)) === 0) throw new RangeError(`${name} must not be the zero vector`);
  return normalize(value);
}

export function checkRectangle(name: string, value: ArrayLike<number>): [number, number, number, number] {
  checkVector(name, value, 4);
  return [value[0], value[1], checkPositive(`${name} width`, value[2]), checkPositive(`${name} height`, value[3])];
}

/** Window coordinates, of which the depth may be left out. */
export function checkWindowPoint(windowPoint: ArrayLike<number>): void {
  checkVector('windowPoint', windowPoint, windowPoint?.length === 3 ? 3 : 2);
}

export function checkCamera(camera: Camera): Camera {
  checkVector('camera.view', checkObject('camera', camera).view, 16);
  checkVector('camera.projection', camera.projection, 16);
  depthEnds(camera.depth);
  return camera;
}

/** The xyz of the eight corners, or nothing when the box is empty. */
export function cornersOf(bounds: Bounds): number[] {
  const { min, max } = checkObject('bounds', bounds);
  if ([0, 1, 2].some((axis) => min?.[axis] > max?.[axis])) return [];
  checkVector('bounds.min', min, 3);
  checkVector('bounds.max', max, 3);
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) => [0, 1, 2].map((i) => ((corner >> i) & 1 ? max : min)[i]));
}
