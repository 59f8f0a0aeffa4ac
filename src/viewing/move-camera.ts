// Each move keeps the distances of the near and far planes: follow it with `fitDepth`.
import { checkVector } from '../common/check.js';
import type { Camera } from './camera.js';
import { checkCamera, checkDirection, checkPositive, checkRectangle } from './checks.js';
import { alongAxes, axesFacing, axesOf, viewFrom } from './look-at.js';
import { isPerspective } from './projections.js';
import { atan2 } from '../common/trigonometry.js';
import { dot, matrixOf, multiply, normalize, rotate, scale, transform } from './vectors.js';

function targetInEye(camera: Camera, target: ArrayLike<number>) {
  return transform(checkCamera(camera).view, checkVector('target', target, 3));
}

/**
 * Carries the eye round `target` by `[azimuth, elevation]` radians: to its right about `up`, and upwards as far as
 * the pole. `target` keeps its place on screen.
 */
export function orbitCamera(
  camera: Camera,
  target: ArrayLike<number>,
  angles: ArrayLike<number>,
  up: ArrayLike<number> = [0, 1, 0],
): Camera {
  const offset = targetInEye(camera, target);
  checkVector('angles', angles, 2);
  const pole = checkDirection('up', up);
  const [right, screenUp, back] = axesOf(camera.view);

  // A camera that starts beyond a pole may come back, but go no further.
  const elevation = atan2(dot(back, pole), dot(screenUp, pole));
  const [lowest, highest] = [Math.min(0, -Math.PI / 2 - elevation), Math.max(0, Math.PI / 2 - elevation)];
  const rise = Math.min(Math.max(angles[1], lowest), highest);
  const turn = (axis: number[]) => normalize(rotate(rotate(axis, right, -rise), pole, angles[0]));
  const axes = axesFacing(turn(back), turn(screenUp));
  return { ...camera, view: viewFrom(alongAxes(axes, scale(offset, -1), target), axes) };
}

/** Slides the camera so that `target` moves by `[x, y]` pixels in `viewport`, as if dragged. */
export function panCamera(
  camera: Camera,
  target: ArrayLike<number>,
  pixels: ArrayLike<number>,
  viewport: ArrayLike<number>,
): Camera {
  const inEye = targetInEye(camera, target);
  const { projection } = camera;
  const clipW = transform(projection, inEye)[3];
  const [, , width, height] = checkRectangle('viewport', viewport);
  checkVector('pixels', pixels, 2);
  const view = Float64Array.from(camera.view);
  view[12] += (2 * pixels[0] * clipW) / (width * projection[0]);
  view[13] += (2 * pixels[1] * clipW) / (height * projection[5]);
  return { ...camera, view };
}

/**
 * Makes things at `target` look `factor` times as large, while it keeps its place on screen. A perspective eye moves
 * towards it; a parallel view narrows.
 */
export function zoomCamera(camera: Camera, target: ArrayLike<number>, factor: number): Camera {
  const inEye = targetInEye(camera, target);
  checkPositive('factor', factor);
  if (isPerspective(camera.projection)) {
    const view = Float64Array.from(camera.view);
    for (const axis of [0, 1, 2]) view[12 + axis] += inEye[axis] / factor - inEye[axis];
    return { ...camera, view };
  }
  const [x, y, , w] = transform(camera.projection, inEye);
  const shift = [((1 - factor) * x) / w, ((1 - factor) * y) / w, 0, 1];
  const enlarge = matrixOf([factor, 0, 0, 0], [0, factor, 0, 0], [0, 0, 1, 0], shift);
  return { ...camera, projection: multiply(enlarge, camera.projection) };
}
