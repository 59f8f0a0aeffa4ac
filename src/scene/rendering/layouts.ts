// Ready-made cameras and lists of views.
import { checkChoice, checkObject } from '../../common/check.js';
import type { Rectangle } from '../../raster/types.js';
import { checkCamera, checkRectangle } from '../../viewing/checks.js';
import { fitCamera, stereoCameras } from '../../viewing/index.js';
import type { Bounds, Camera, FitCameraOptions, StereoOptions } from '../../viewing/index.js';
import type { View } from './render-types.js';

/** Scales the picture about the middle of the viewport. */
function scalePicture(camera: Camera, x: number, y: number): Camera {
  const factors = [x, y, 1, 1];
  return { ...camera, projection: Float64Array.from(camera.projection, (value, i) => value * factors[i % 4]) };
}

/** The same view with left and right swapped: a rear-view mirror, if the camera looks backwards. */
export function mirrorCamera(camera: Camera): Camera {
  return scalePicture(checkCamera(camera), -1, 1);
}

/**
 * An engineering sheet in third-angle projection: top and isometric views above front and right ones. The three faces
 * share one scale, and line up.
 */
export function fourViews(
  bounds: Bounds,
  viewport: Rectangle,
  options: Pick<FitCameraOptions, 'up' | 'margin' | 'depth'> = {},
): View[] {
  const [x, y, fullWidth, fullHeight] = checkRectangle('viewport', viewport);
  const [width, height] = [fullWidth / 2, fullHeight / 2];
  const { up, margin, depth } = checkObject('options', options);
  const cameras = (['top', 'isometric', 'front', 'right'] as const).map((view) =>
    fitCamera(bounds, { view, aspect: width / height, up, margin, depth }),
  );
  const [top, , front, right] = cameras;
  const scale = Math.min(top.projection[0], front.projection[0], right.projection[0]);
  return cameras.map((camera, i) => {
    const factor = i === 1 ? 1 : scale / camera.projection[0];
    return {
      camera: scalePicture(camera, factor, factor),
      viewport: [x + (i % 2) * width, y + (i < 2 ? height : 0), width, height],
    };
  });
}

/**
 * A stereo pair, the left eye first. Side by side (the default), each eye gets half of the viewport, so give the
 * camera the aspect of a half. `'red-cyan'` is for glasses with red on the left.
 */
export function stereoViews(
  camera: Camera,
  viewport: Rectangle,
  options: StereoOptions & { layout?: 'side-by-side' | 'red-cyan' },
): View[] {
  const [x, y, width, height] = checkRectangle('viewport', viewport);
  const { left, right } = stereoCameras(camera, options);
  const layouts = {
    'side-by-side': [
      { camera: left, viewport: [x, y, width / 2, height] },
      { camera: right, viewport: [x + width / 2, y, width / 2, height] },
    ],
    'red-cyan': [
      { camera: left, viewport, colorMask: [true, false, false, true] },
      { camera: right, viewport, colorMask: [false, true, true, true], background: false as const },
    ],
  };
  return checkChoice<keyof typeof layouts, View[]>('layout', options.layout ?? 'side-by-side', layouts);
}
