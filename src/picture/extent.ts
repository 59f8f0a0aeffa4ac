// A model's bounding volume, standing still or on a turntable.
import type { Bounds, SceneNode, UpAxis } from 'rastrum';
import type { Steps } from '../common/pace.js';
import { emptyBounds, includePoints } from '../scene/graph/bounds.js';
import { boundsInSteps, pointsInSteps } from '../scene/graph/measure.js';
import { EmptyModelError } from './empty-model.js';

export interface Extent {
  /** xyz of points that wrap the model. */
  points: ArrayLike<number>;
  bounds: Bounds;
  center: number[];
}

const SLICES = 64;
/** Points round a square, moved onto the unit circle: no sine is needed, so every machine gets the same ones. */
const CIRCLE = [-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75].flatMap((slope) => {
  const x = 1 / Math.sqrt(1 + slope * slope);
  const y = slope * x;
  return [x, y, -y, x, -x, -y, y, -x];
});
/** Puts the polygon's sides, and not just its corners, outside the circle. */
const CIRCLE_CLEARANCE = 1.008;

const axisOf = (up: UpAxis): number => 'xyz'.indexOf(up.slice(-1));

export const upVector = (up: UpAxis = 'y'): number[] =>
  [0, 1, 2].map((axis) => (axis !== axisOf(up) ? 0 : up.startsWith('-') ? -1 : 1));

/** The height of a box's bottom. */
export const lowestOf = ({ min, max }: Bounds, up: UpAxis = 'y'): number =>
  up.startsWith('-') ? -max[axisOf(up)] : min[axisOf(up)];

function extentWithin(bounds: Bounds, points: ArrayLike<number>): Extent {
  const { min, max } = bounds;
  if (min[0] > max[0]) throw new EmptyModelError('the model has nothing to draw');
  return { points, bounds, center: [0, 1, 2].map((axis) => min[axis] / 2 + max[axis] / 2) };
}

/** xyz of the corners of each box. */
export function boxCorners(boxes: readonly Bounds[]): Float64Array {
  const cornersOf = ({ min, max }: Bounds) =>
    [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) => [0, 1, 2].map((axis) => ((corner >> axis) & 1 ? max : min)[axis]));
  return Float64Array.from(boxes.flatMap(cornersOf));
}

export function extentOfPoints(points: Float64Array): Extent {
  const bounds = emptyBounds();
  includePoints(bounds, points, points.length);
  return extentWithin(bounds, points);
}

/** Wrapping a model closely takes a pass over its vertices; without it, there are no points. */
export function* extentOf(scene: SceneNode, wrapsClosely: boolean): Steps<Extent> {
  return wrapsClosely ? extentOfPoints(yield* pointsInSteps(scene)) : extentWithin(yield* boundsInSteps(scene), []);
}

/** The volume that a model sweeps on a turntable, as a stack of discs. */
export function sweptExtent({ points, bounds, center }: Extent, up: UpAxis = 'y'): Extent {
  const [along, first, second] = [0, 1, 2].map((i) => (axisOf(up) + i) % 3);
  const bottom = bounds.min[along];
  const step = (bounds.max[along] - bottom) / SLICES;
  const radii = new Float64Array(SLICES + 1);
  for (let at = 0; at < points.length; at += 3) {
    const a = points[at + first] - center[first];
    const b = points[at + second] - center[second];
    const radius = Math.sqrt(a * a + b * b) * CIRCLE_CLEARANCE;
    const slice = Math.min(((points[at + along] - bottom) / step) | 0, SLICES - 1);
    radii[slice] = Math.max(radii[slice], radius);
    radii[slice + 1] = Math.max(radii[slice + 1], radius);
  }

  const swept: number[] = [];
  const point = [0, 0, 0];
  radii.forEach((radius, level) => {
    for (let i = 0; i < CIRCLE.length; i += 2) {
      point[along] = bottom + level * step;
      point[first] = center[first] + radius * CIRCLE[i];
      point[second] = center[second] + radius * CIRCLE[i + 1];
      swept.push(...point);
    }
  });
  return extentOfPoints(Float64Array.from(swept));
}
