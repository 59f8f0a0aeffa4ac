// The cameras through which a light sees a box.
import { WIDEST_PENUMBRA } from '../../../device/generated/layout.js';
import type { Bounds, Camera } from '../../../viewing/camera.js';
import { axesFacing, viewFrom } from '../../../viewing/look-at.js';
import { frustum, ortho } from '../../../viewing/projections.js';
import { type Vector3, magnitude, multiply, normalize, subtract } from '../../../viewing/vectors.js';
import { emptyBounds, includeBox, isOutside } from '../../graph/bounds.js';

const UP: Vector3 = [0, 1, 0];
const CUBE_FACES: Vector3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];
/** The tangent of half the angle that a lamp covers, seen from the box or, if it is inside, from the box's edge. */
const LAMP_SIZE = 0.03;
/** What is nearer a lamp than this share of the box is its own bulb, and casts nothing. */
const BULB = 0.01;

export interface LightCamera extends Camera {
  texelSize: number;
  spread: number;
}

const middleOf = ({ min, max }: Bounds): Vector3 => [0, 1, 2].map((axis) => min[axis] / 2 + max[axis] / 2) as Vector3;

/** `margin` is in texels. */
export function orthographicCamera(box: Bounds, towards: Vector3, side: number, margin: number): LightCamera {
  const view = viewFrom(middleOf(box), axesFacing(normalize(towards), UP));
  const { max } = includeBox(emptyBounds(), box, view);
  // Square texels, so that one bias suits every slope.
  const radius = magnitude(max);
  const half = (Math.max(max[0], max[1], radius / 16) * side) / (side - 2 * margin);
  const projection = ortho(-half, half, -half, half, -1.01 * radius, 1.01 * radius);
  return { view, projection, texelSize: (2 * half) / side, spread: 2.02 * radius * LAMP_SIZE };
}

/** One camera from afar. From near by or within, one for each face of a cube that has any of the box. */
export function lampCameras(box: Bounds, position: ArrayLike<number>, side: number): LightCamera[] {
  const away = subtract(position, middleOf(box));
  const [distance, radius] = [magnitude(away), magnitude(subtract(box.max, box.min)) / 2];
  const [near, far] = [Math.max(0.99 * (distance - radius), 2 * radius * BULB), 1.01 * (distance + radius)];
  const cameraFacing = (back: Vector3, slope: number): LightCamera => {
    const half = (slope * side) / (side - 2 * WIDEST_PENUMBRA - 1);
    return {
      view: viewFrom(position, axesFacing(back, UP)),
      projection: frustum(-half * near, half * near, -half * near, half * near, near, far),
      texelSize: (2 * half) / side,
      spread: (Math.max(distance, radius) * LAMP_SIZE * (far - near)) / (far * near),
    };
  };
  if (distance > Math.SQRT2 * radius)
    return [cameraFacing(normalize(away), radius / Math.sqrt(distance * distance - radius * radius))];
  return CUBE_FACES.map((back) => cameraFacing(back, 1)).filter(
    ({ view, projection }) => !isOutside(box, multiply(projection, view), -1),
  );
}
