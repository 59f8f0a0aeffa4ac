import { checkChoice, checkFinite, checkObject, checkVector } from '../common/check.js';
import type { Camera, DepthConvention } from './camera.js';
import { checkDirection, checkPositive, checkRectangle } from './checks.js';
import { alongAxes, axesFacing, viewFrom } from './look-at.js';
import { frustum, ortho, ortho2d, withShear } from './projections.js';
import { identity } from './vectors.js';

/** The classical description of a view. The first three fields are in the world, and set up the axes u, v and n. */
export interface ViewSpecification {
  /** The origin of the view plane. */
  referencePoint: ArrayLike<number>;
  /** n, towards the viewer. */
  planeNormal: ArrayLike<number>;
  /** v is this, projected onto the view plane. Default +y. */
  up?: ArrayLike<number>;
  /** The part of the view plane that is seen. `center` is `[u, v]`, by default the reference point. */
  window: { center?: ArrayLike<number>; width: number; height: number };
  /** `[u, v, n]` of the eye, for a perspective view. */
  projectionReferencePoint?: ArrayLike<number>;
  /** `[u, v, n]` along the projectors, for a parallel view. Default: along the normal. */
  projectionDirection?: ArrayLike<number>;
  /** n of the front plane. */
  front: number;
  /** n of the back plane: less than `front`, and in perspective it may be `-Infinity`. */
  back: number;
  depth?: DepthConvention;
}

/** Any planar projection, from its view plane, window, projectors and clipping planes. */
export function specifyCamera(specification: ViewSpecification): Camera {
  checkObject('specification', specification);
  const { referencePoint, planeNormal, up = [0, 1, 0], front, back, depth } = specification;
  const { projectionReferencePoint: eye, projectionDirection } = specification;
  checkVector('referencePoint', referencePoint, 3);
  const axes = axesFacing(checkDirection('planeNormal', planeNormal), checkDirection('up', up));
  const { center = [0, 0], width, height } = checkObject('window', specification.window);
  checkVector('window.center', center, 2);
  const left = center[0] - checkPositive('window.width', width) / 2;
  const bottom = center[1] - checkPositive('window.height', height) / 2;
  if (!(eye && back === -Infinity)) checkFinite('back', back);
  if (checkFinite('front', front) <= back) throw new RangeError(`front (${front}) must be greater than back (${back})`);

  if (eye === undefined) {
    const [u, v, n] = checkDirection('projectionDirection', projectionDirection ?? [0, 0, 1]);
    if (n === 0) throw new RangeError('projectionDirection must not lie in the view plane');
    const box = ortho(left, left + width, bottom, bottom + height, -front, -back, depth);
    return { view: viewFrom(referencePoint, axes), projection: withShear(box, u / n, v / n), ...(depth && { depth }) };
  }

  if (projectionDirection) throw new TypeError('give projectionReferencePoint or projectionDirection, not both');
  const distance = checkPositive('projectionReferencePoint[2]', checkVector('projectionReferencePoint', eye, 3)[2]);
  if (front >= distance) throw new RangeError(`front (${front}) must be less than projectionReferencePoint[2]`);
  const near = distance - front;
  const [u0, u1] = [left, left + width].map((u) => ((u - eye[0]) * near) / distance);
  const [v0, v1] = [bottom, bottom + height].map((v) => ((v - eye[1]) * near) / distance);
  const projection = frustum(u0, u1, v0, v1, near, distance - back, depth);
  return { view: viewFrom(alongAxes(axes, eye, referencePoint), axes), projection, ...(depth && { depth }) };
}

const SCALINGS = { fit: Math.max, fill: Math.min, stretch: undefined };

/**
 * Shows the rectangle `[x, y, width, height]` of the world's xy plane, from z = 1 to −1. `'fit'` shows all of it and
 * `'fill'` nothing else, both with square units; `'stretch'` does both.
 */
export function camera2d(
  worldWindow: ArrayLike<number>,
  viewport: ArrayLike<number>,
  scaling: 'fit' | 'fill' | 'stretch' = 'fit',
): Camera {
  const [x, y, width, height] = checkRectangle('worldWindow', worldWindow);
  const [, , columns, rows] = checkRectangle('viewport', viewport);
  const pixelSize = checkChoice('scaling', scaling, SCALINGS)?.(width / columns, height / rows);
  const [right, top] = pixelSize ? [(pixelSize * columns) / 2, (pixelSize * rows) / 2] : [width / 2, height / 2];
  const view = identity();
  view.set([0 - (x + width / 2), 0 - (y + height / 2)], 12);
  return { view, projection: ortho2d(-right, right, -top, top) };
}
