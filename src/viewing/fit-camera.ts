import { checkArray, checkFinite, checkObject, checkRange } from '../common/check.js';
import type { Bounds, Camera, DepthConvention } from './camera.js';
import { checkDirection, checkFieldOfView, checkPositive, cornersOf } from './checks.js';
import { depthClearance } from './fit-depth.js';
import { alongAxes, axesFacing, viewFrom, type Axes } from './look-at.js';
import { modelAxes, resolveView, type ProjectionName, type UpAxis, type ViewName } from './named-views.js';
import { placeParallel, placePerspective } from './place-eye.js';
import { ortho, perspective, withShear } from './projections.js';
import { cos, sin, tan } from '../common/trigonometry.js';
import { magnitude, subtract, type Vector3 } from './vectors.js';

export interface FitCameraOptions {
  /** Default `'three-quarter'`. */
  view?: ViewName;
  /** Default: what the view implies, which is `'orthographic'` for the six faces. */
  projection?: ProjectionName;
  /** From the model towards the eye, in place of the view's own direction. */
  direction?: ArrayLike<number>;
  /** A parallel view, by default of the front, that draws depth at `angle` from the right and at `scale`. */
  oblique?: { angle: number; scale: number };
  /** Width ÷ height of the viewport. Default 1. */
  aspect?: number;
  /** In radians. Default 40°. */
  fovY?: number;
  /** Default `'y'`, with the front at +z. With `'z'` the front is at −y. */
  up?: UpAxis;
  /** The part of the frame's width or height left free on each side. Default 0.05. */
  margin?: number;
  /** xyz of points inside the bounds. They are framed instead of the box, for a closer fit. */
  points?: ArrayLike<number>;
  depth?: DepthConvention;
}

const DEFAULT_FOV_Y = (40 * Math.PI) / 180;
const UNIT_BOX: Bounds = { min: [-1, -1, -1], max: [1, 1, 1] };

function chooseView({ view, projection, up, direction, oblique }: FitCameraOptions) {
  const chosen = resolveView(view ?? (oblique ? 'front' : undefined), projection, up);
  if (direction !== undefined) chosen.axes = axesFacing(checkDirection('direction', direction), modelAxes(up)[1]);
  if (oblique === undefined) return chosen;
  const angle = checkFinite('oblique.angle', checkObject('oblique', oblique).angle);
  const scale = checkFinite('oblique.scale', oblique.scale);
  return { axes: chosen.axes, perspective: false, shear: [scale * cos(angle), scale * sin(angle)] };
}

/** The finite points, from `center` along `axes`, and sheared: there every view is an ordinary centred one. */
function toSheared(points: ArrayLike<number>, center: Vector3, [right, up, back]: Axes, shear: number[]) {
  const sheared = new Float64Array(points.length);
  let end = 0;
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at] - center[0];
    const y = points[at + 1] - center[1];
    const z = points[at + 2] - center[2];
    if (!Number.isFinite(x + y + z)) continue;
    const towardsEye = x * back[0] + y * back[1] + z * back[2];
    sheared[end++] = x * right[0] + y * right[1] + z * right[2] - shear[0] * towardsEye;
    sheared[end++] = x * up[0] + y * up[1] + z * up[2] - shear[1] * towardsEye;
    sheared[end++] = towardsEye;
  }
  return sheared.subarray(0, end);
}

/**
 * A camera whose frame `bounds` fills, with near and far planes just around it. Empty bounds count as −1..1.
 *
 * @example fitCamera(bounds, { view: 'isometric', aspect: width / height });
 */
export function fitCamera(bounds: Bounds, options: FitCameraOptions = {}): Camera {
  const { aspect = 1, fovY = DEFAULT_FOV_Y, margin = 0.05, points = [], depth } = checkObject('options', options);
  checkPositive('aspect', aspect);
  checkFieldOfView(fovY);
  const fill = 1 - 2 * checkRange('margin', margin, 0, 0.49);
  if (checkArray('points', points).length % 3 !== 0)
    throw new RangeError(`points must have 3 values for each point, not ${points.length} in all`);
  const { axes, shear, perspective: isPerspective } = chooseView(options);

  const box = cornersOf(bounds).length > 0 ? bounds : UNIT_BOX;
  const center = box.min.map((low, axis) => low / 2 + box.max[axis] / 2) as Vector3;
  const radius = magnitude(subtract(box.max, box.min)) / 2 || 1;
  let sheared = toSheared(points, center, axes, shear);
  if (sheared.length === 0) sheared = toSheared(cornersOf(box), center, axes, shear);

  const slope = tan(fovY / 2) * fill;
  const { eye, nearest, farthest, halfHeight } = isPerspective
    ? { ...placePerspective(sheared, radius, slope * aspect, slope), halfHeight: 0 }
    : placeParallel(sheared, radius, aspect);
  const near = nearest - depthClearance(radius);
  const far = farthest + depthClearance(radius);
  const top = halfHeight / fill;
  const lens = isPerspective
    ? perspective(fovY, aspect, near, far, depth)
    : ortho(-top * aspect, top * aspect, -top, top, near, far, depth);

  const unsheared = [eye[0] + shear[0] * eye[2], eye[1] + shear[1] * eye[2], eye[2]];
  const view = viewFrom(alongAxes(axes, unsheared, center), axes);
  return { view, projection: withShear(lens, shear[0], shear[1]), ...(depth && { depth }) };
}
