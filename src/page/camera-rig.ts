// A camera that starts at a named view, or goes with one of the scene's, until the user's gestures take it elsewhere.
import { type Bounds, type Camera, type ControlSurface, type Controls, type SceneNode } from 'rastrum';
import {
  attachControls,
  cameraMatrix,
  cropCamera,
  fitCamera,
  nodeCamera,
  project,
  resizeCamera,
  zoomCamera,
} from 'rastrum';
import { cos, sin } from '../common/trigonometry.js';
import { centerOn } from '../picture/views.js';
import { fitDepthAround } from '../viewing/fit-depth.js';
import type { ModelExtent } from './shown-model.js';
import type { ViewSettings } from './types.js';
import { type Picker, ViewKeeper } from './view-keeper.js';

const SPHERE_POINTS = 1000;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const MARGIN = 0.02;
/** Near and far enclose this many radii, so that what moves or is added later is not cut off at once. */
const REACH = 3;

const boxAround = ([x, y, z]: number[], half: number): Bounds => ({
  min: [x - half, y - half, z - half],
  max: [x + half, y + half, z + half],
});

/** For a square frame. A sphere looks the same from all sides, so the model stays whole and centred through any orbit. */
function fitToSphere({ center, radius }: ModelExtent, { view, projection }: ViewSettings): Camera {
  const points = Array.from({ length: SPHERE_POINTS }, (_, index) => {
    const height = (2 * index + 1) / SPHERE_POINTS - 1;
    const [ring, angle] = [Math.sqrt(1 - height * height), index * GOLDEN_ANGLE];
    return [ring * cos(angle), height, ring * sin(angle)].map((part, axis) => center[axis] + radius * part);
  });
  const camera = fitCamera(boxAround(center, radius), { view, projection, margin: MARGIN, points: points.flat() });
  // Through a shifted lens a sphere is an egg, which no longer fits once its centre is in the middle.
  const centered = centerOn(camera, center);
  const matrix = cameraMatrix(centered);
  const reach = Math.max(
    ...points.flatMap((point) => project(point, matrix, [-1, -1, 2, 2]).slice(0, 2).map(Math.abs)),
  );
  return reach > 1 - MARGIN ? zoomCamera(centered, center, (1 - 2 * MARGIN) / reach) : centered;
}

/** The point straight ahead of a node that is as deep as the model's middle, but never at or behind the eye. */
function pointAhead(node: SceneNode, { center, radius }: ModelExtent): number[] {
  const { view } = nodeCamera(node);
  const [eye, back] = [Array.from(node.worldMatrix().subarray(12, 15)), [view[2], view[6], view[10]]];
  const depth = center.reduce((sum, value, axis) => sum + (eye[axis] - value) * back[axis], 0);
  return eye.map((value, axis) => value - back[axis] * Math.max(depth, 0.2 * radius));
}

export class CameraRig {
  private controls: Controls | undefined;
  private readonly reach: Bounds;
  private readonly keeper: ViewKeeper;
  /** As it was when last asked for, in a frame of this aspect. */
  private current: Camera;
  private aspect = 1;
  private pivot: number[];
  private hasMoved = false;

  constructor(
    private readonly cssCanvas: ControlSurface,
    private readonly extent: ModelExtent,
    private readonly node: SceneNode | undefined,
    settings: ViewSettings,
    pick: Picker,
    private readonly onMove: () => void,
  ) {
    this.keeper = new ViewKeeper(extent, pick);
    this.reach = boxAround(extent.center, REACH * extent.radius);
    this.pivot = node ? pointAhead(node, extent) : extent.center;
    this.current = node ? nodeCamera(node) : this.withDepth(fitToSphere(extent, settings));
  }

  /** For the canvas as it is now. */
  get camera(): Camera {
    const { node, cssCanvas, current } = this;
    const aspect = cssCanvas.width / cssCanvas.height;
    // A scene's camera keeps its vertical field of view. A fitted view keeps its shorter side, which the model fills.
    const frameOf = (shape: number) => [Math.max(1, shape), Math.max(1, 1 / shape)];
    const centered = ([width, height]: number[]) => [-width / 2, -height / 2, width, height];
    if (node) this.current = resizeCamera(this.hasMoved ? current : nodeCamera(node), aspect);
    else if (aspect !== this.aspect)
      this.current = cropCamera(current, centered(frameOf(aspect)), centered(frameOf(this.aspect)));
    this.aspect = aspect;
    if (this.controls) this.controls.camera = this.current;
    return this.current;
  }

  get target(): number[] {
    return this.node && !this.hasMoved ? pointAhead(this.node, this.extent) : this.pivot;
  }

  set hasControls(isEnabled: boolean) {
    if (!isEnabled) this.dispose();
    else this.controls ??= this.attach();
  }

  /** Looks from where another rig did, unless the model is now out of that view. Call it before there are controls. */
  takeOver(other: CameraRig): void {
    const { camera, aspect, pivot, hasMoved } = other;
    if (this.node && !hasMoved) return;
    const current = fitDepthAround(camera, this.reach, pivot);
    if (this.keeper.sees(current)) Object.assign(this, { current, aspect, pivot, hasMoved });
  }

  withDepth(camera: Camera): Camera {
    return fitDepthAround(camera, this.reach, this.target);
  }

  dispose(): void {
    this.controls?.dispose();
    this.controls = undefined;
  }

  private attach(): Controls {
    const controls = attachControls(this.cssCanvas, {
      camera: this.camera,
      bounds: this.reach,
      target: this.target,
      constrain: (camera) => this.keeper.constrain(camera, this.current),
      onChange: (camera) => {
        [this.current, this.pivot, this.hasMoved] = [camera, controls.target, true];
        this.onMove();
      },
    });
    return controls;
  }
}
