import { attachControls, fitCamera, fitDepth, nodeCamera } from 'rastrum';
import type { Bounds, Camera, ControlSurface, Controls, SceneNode } from 'rastrum';
import { unlessAutomatic, type Settings } from './settings.js';
import type { Subject } from './subject.js';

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

const middleOf = ({ min, max }: Bounds): number[] => min.map((low, axis) => (low + max[axis]) / 2);

/** The point straight ahead of a node that is as deep as the middle of the bounds, but never at or behind the eye. */
function pointAhead(node: SceneNode, bounds: Bounds): number[] {
  const { view } = nodeCamera(node);
  const [eye, back] = [Array.from(node.worldMatrix().subarray(12, 15)), [view[2], view[6], view[10]]];
  const depth = middleOf(bounds).reduce((sum, value, axis) => sum + (eye[axis] - value) * back[axis], 0);
  const least = 0.1 * Math.max(...bounds.max.map((high, axis) => high - bounds.min[axis]));
  return eye.map((value, axis) => value - back[axis] * Math.max(depth, least));
}

/** The lens keeps its height and takes the frame's shape, so that nothing is stretched. */
const seenFrom = (node: SceneNode, aspect: number): Camera =>
  widen(nodeCamera(node, { aspect: 1 }), aspect / (node.lens?.aspect ?? 1));

/** A camera that starts at a named view, or goes with one of the file's, until the user's gestures take it elsewhere. */
export class CameraRig {
  private readonly controls: Controls;
  private readonly node: SceneNode | undefined;
  private aspect: number;
  hasMoved = false;

  constructor(
    private readonly surface: ControlSurface,
    private readonly subject: Subject,
    { camera, view, projection, layout }: Settings,
    onMove: () => void,
  ) {
    const { bounds, points, reach } = subject;
    const columns = layout === 'side-by-side' ? 2 : 1;
    this.aspect = surface.width / surface.height;
    const aspect = this.aspect / columns;
    const fitted = fitCamera(bounds, { view, projection: unlessAutomatic(projection), aspect, points });
    this.node = camera < 0 ? undefined : subject.cameras[camera];
    this.controls = attachControls(surface, {
      camera: this.node ? seenFrom(this.node, this.aspect) : fitDepth(widen(fitted, columns), reach),
      bounds: reach,
      target: this.node ? pointAhead(this.node, bounds) : middleOf(bounds),
      onChange: () => {
        this.hasMoved = true;
        onMove();
      },
    });
    // The views of the sheet are fixed.
    if (layout === 'four-view') this.dispose();
  }

  get camera(): Camera {
    if (this.node && !this.hasMoved) this.controls.camera = seenFrom(this.node, this.aspect);
    return this.controls.camera;
  }

  get target(): number[] {
    return this.node && !this.hasMoved ? pointAhead(this.node, this.subject.bounds) : this.controls.target;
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
