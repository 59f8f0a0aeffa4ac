import { attachControls, fitCamera, fitDepth } from 'rastrum';
import type { Camera, ControlSurface, Controls, UpAxis } from 'rastrum';
import { unlessAutomatic, type Settings } from './settings.js';
import type { Subject } from './subject.js';

export function upVector(up: UpAxis): number[] {
  return ['x', 'y', 'z'].map((axis) => (up === axis ? 1 : up === `-${axis}` ? -1 : 0));
}

/** The same camera for a frame that is wider by this factor. */
export function widen(camera: Camera, factor: number): Camera {
  return {
    ...camera,
    projection: Float64Array.from(camera.projection, (value, i) => (i % 4 ? value : value / factor)),
  };
}

/** The canvas measured in CSS pixels: its own size follows the resolution, and lags behind a resize. */
export function inCssPixels(canvas: HTMLCanvasElement): ControlSurface {
  return {
    get width() {
      return Math.max(1, canvas.clientWidth);
    },
    get height() {
      return Math.max(1, canvas.clientHeight);
    },
    style: canvas.style,
    getBoundingClientRect: () => canvas.getBoundingClientRect(),
    addEventListener: (type, listener, options) => canvas.addEventListener(type, listener, options),
    removeEventListener: (type, listener) => canvas.removeEventListener(type, listener),
    setPointerCapture: (pointerId) => canvas.setPointerCapture(pointerId),
  };
}

/** A camera that starts at a named view and follows the user's gestures. */
export class CameraRig {
  private readonly controls: Controls;
  private aspect: number;
  hasMoved = false;

  constructor(
    private readonly surface: ControlSurface,
    subject: Subject,
    { view, projection, up, layout }: Settings,
    onMove: () => void,
  ) {
    const { bounds, points, reach } = subject;
    const columns = layout === 'side-by-side' ? 2 : 1;
    this.aspect = surface.width / surface.height;
    const aspect = this.aspect / columns;
    const fitted = fitCamera(bounds, { view, projection: unlessAutomatic(projection), up, aspect, points });
    this.controls = attachControls(surface, {
      camera: fitDepth(widen(fitted, columns), reach),
      bounds: reach,
      target: bounds.min.map((low, axis) => (low + bounds.max[axis]) / 2),
      up: upVector(up),
      onChange: () => {
        this.hasMoved = true;
        onMove();
      },
    });
    // The views of the sheet are fixed.
    if (layout === 'four-view') this.dispose();
  }

  get camera(): Camera {
    return this.controls.camera;
  }

  get target(): number[] {
    return this.controls.target;
  }

  followResize(): void {
    const aspect = this.surface.width / this.surface.height;
    this.controls.camera = widen(this.camera, aspect / this.aspect);
    this.aspect = aspect;
  }

  dispose(): void {
    this.controls.dispose();
  }
}
