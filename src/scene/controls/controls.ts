import { checkBoolean, checkObject, checkVector, describe } from '../../common/check.js';
import type { Bounds, Camera } from '../../viewing/camera.js';
import { checkCamera, checkDirection, cornersOf } from '../../viewing/checks.js';
import { aspectOf, resizeCamera } from '../../viewing/derived-cameras.js';
import { fitDepthAround } from '../../viewing/fit-depth.js';
import { axesOf } from '../../viewing/look-at.js';
import { orbitCamera, panCamera, zoomCamera } from '../../viewing/move-camera.js';
import { addScaled, divideByW, dot, invert, subtract, transform, type Vector3 } from '../../viewing/vectors.js';
import { cameraRay } from '../../viewing/view-volume.js';
import { listenForGestures, type ControlSurface } from './gestures.js';

export type { ControlSurface } from './gestures.js';

export interface ControlsOptions {
  camera: Camera;
  /** What near and far must enclose. Give a function if it changes. */
  bounds: Bounds | (() => Bounds);
  /** The point to orbit. Default: the middle of the bounds. */
  target?: ArrayLike<number>;
  /** Default +y. */
  up?: ArrayLike<number>;
  /** The part of the canvas that answers. Default: all of it. */
  viewport?: ArrayLike<number>;
  /** Default true. Without it, as for 2D, every drag pans. */
  orbit?: boolean;
  /** Asked before each move. It returns that camera, one that is panned from it, or nothing to refuse the move. */
  constrain?: (camera: Camera) => Camera | undefined;
  onChange?: (camera: Camera) => void;
}

export interface Controls {
  /** Assign to it to replace the camera and keep the target, as after a resize. */
  camera: Camera;
  readonly target: [number, number, number];
  /** Goes back to the first camera and target, with the aspect of the camera that was assigned last. */
  reset(): void;
  dispose(): void;
}

/** Further than this either way, double precision would lose the way back. */
const ZOOM_LIMIT = 1e6;

/**
 * Drag, one finger or the arrow keys orbit. With Shift, another button or two fingers they pan. The wheel, a pinch
 * and the + and − keys zoom, and Home resets.
 *
 * @example attachControls(canvas, { camera: fitCamera(bounds), bounds, onChange: draw });
 */
export function attachControls(canvas: ControlSurface, options: ControlsOptions): Controls {
  const { bounds, up = [0, 1, 0], orbit = true, constrain, onChange } = checkObject('options', options);
  const currentBounds = typeof bounds === 'function' ? bounds : () => bounds;
  const viewport = () => options.viewport ?? [0, 0, canvas.width, canvas.height];
  checkDirection('up', up);
  checkBoolean('orbit', orbit);
  if (options.viewport !== undefined) checkVector('viewport', options.viewport, 4);
  for (const [name, callback] of Object.entries({ constrain, onChange }))
    if (callback !== undefined && typeof callback !== 'function')
      throw new TypeError(`${name} must be a function, not ${describe(callback)}`);

  const firstCamera = checkCamera(options.camera);
  const middle = middleOf(currentBounds());
  const firstTarget = Array.from(checkVector('target', options.target ?? middle, 3)) as Vector3;
  let homeCamera = firstCamera;
  let [camera, target, zoom] = [firstCamera, firstTarget, 1];

  function show(wanted: Camera, movedTarget = target, movedZoom = zoom): void {
    const fitted = fitDepthAround(wanted, currentBounds(), movedTarget);
    const allowed = constrain ? constrain(fitted) : fitted;
    if (!allowed) return;
    [camera, zoom] = [allowed, movedZoom];
    target = allowed === fitted ? movedTarget : carried(movedTarget, fitted, allowed);
    onChange?.(camera);
  }

  function pan(pixels: number[]): void {
    const moved = panCamera(camera, target, pixels, viewport());
    show(moved, carried(target, camera, moved));
  }

  /** The point under a pixel that is as deep as the target. */
  function pointUnder(windowPoint: number[]): Vector3 {
    const { origin, direction } = cameraRay(camera, windowPoint, viewport());
    const back = axesOf(camera.view)[2];
    return addScaled(origin, direction, dot(subtract(target, origin), back) / dot(direction, back));
  }

  function reset(): void {
    [camera, target, zoom] = [homeCamera, firstTarget, 1];
    onChange?.(camera);
  }

  const dispose = listenForGestures(canvas, viewport, {
    pan,
    reset,
    drag(pixels) {
      if (!orbit) return pan(pixels);
      const radiansPerPixel = -Math.PI / viewport()[3];
      show(orbitCamera(camera, target, [pixels[0] * radiansPerPixel, pixels[1] * radiansPerPixel], up));
    },
    zoom(wanted, windowPoint) {
      const factor = Math.min(Math.max(zoom * wanted, 1 / ZOOM_LIMIT), ZOOM_LIMIT) / zoom;
      const anchor = pointUnder(windowPoint);
      show(zoomCamera(camera, anchor, factor), addScaled(anchor, subtract(target, anchor), 1 / factor), zoom * factor);
    },
  });

  return {
    get camera() {
      return camera;
    },
    set camera(value) {
      camera = checkCamera(value);
      homeCamera = withAspectOf(camera, firstCamera);
    },
    get target(): Vector3 {
      return [...target];
    },
    reset,
    dispose,
  };
}

/** In a pan the target travels with the eye, so that orbits stay about what is in view. */
const carried = (target: Vector3, from: Camera, to: Camera): Vector3 =>
  divideByW(transform(invert('camera.view', to.view), transform(from.view, target)));

function withAspectOf(model: Camera, camera: Camera): Camera {
  const factor = aspectOf(camera) / aspectOf(model);
  return factor !== 1 && factor > 0 && factor < Infinity ? resizeCamera(camera, aspectOf(model)) : camera;
}

function middleOf(bounds: Bounds): number[] {
  return cornersOf(bounds).length === 0 ? [0, 0, 0] : bounds.min.map((low, axis) => (low + bounds.max[axis]) / 2);
}
