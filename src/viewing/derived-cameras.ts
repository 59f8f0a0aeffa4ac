import { checkObject, checkRange } from '../common/check.js';
import type { Camera } from './camera.js';
import { checkCamera, checkPositive, checkRectangle } from './checks.js';
import { withShear } from './projections.js';
import { matrixOf, multiply } from './vectors.js';

export interface StereoOptions {
  /** Between the eyes, in world units. */
  separation: number;
  /** The distance at which both eyes agree, and so appears to lie in the screen. May be `Infinity`. */
  convergence: number;
}

/** Two eyes with parallel axes and off-axis frusta, so that no point differs in height between them. */
export function stereoCameras(camera: Camera, options: StereoOptions): { left: Camera; right: Camera } {
  checkCamera(camera);
  const { separation, convergence } = checkObject('options', options);
  checkRange('separation', separation, 0, Number.MAX_VALUE);
  if (convergence !== Infinity) checkPositive('convergence', convergence);

  const eyeAt = (offset: number): Camera => {
    const view = Float64Array.from(camera.view);
    view[12] -= offset;
    return { ...camera, view, projection: withShear(camera.projection, offset / convergence, 0) };
  };
  return { left: eyeAt(-separation / 2), right: eyeAt(separation / 2) };
}

/** A camera that sees only what `camera` shows in `piece` of `viewport`: one tile of a poster. */
export function cropCamera(camera: Camera, piece: ArrayLike<number>, viewport: ArrayLike<number>): Camera {
  checkCamera(camera);
  const [x, y, width, height] = checkRectangle('piece', piece);
  const [fullX, fullY, fullWidth, fullHeight] = checkRectangle('viewport', viewport);
  const enlarge = matrixOf(
    [fullWidth / width, 0, 0, 0],
    [0, fullHeight / height, 0, 0],
    [0, 0, 1, 0],
    [(fullWidth - width - 2 * (x - fullX)) / width, (fullHeight - height - 2 * (y - fullY)) / height, 0, 1],
  );
  return { ...camera, projection: multiply(enlarge, camera.projection) };
}

export const aspectOf = ({ projection }: Camera): number => Math.abs(projection[5] / projection[0]);

/** The same camera for a frame of another width ÷ height. It sees as much from top to bottom, and stretches nothing. */
export function resizeCamera(camera: Camera, aspect: number): Camera {
  const factor = aspectOf(checkCamera(camera)) / checkPositive('aspect', aspect);
  if (!(factor > 0 && factor < Infinity)) throw new RangeError('camera.projection must scale both x and y');
  return {
    ...camera,
    projection: Float64Array.from(camera.projection, (value, i) => (i % 4 ? value : value * factor)),
  };
}
