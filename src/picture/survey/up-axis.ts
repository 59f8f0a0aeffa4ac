// Guesses a model's up axis, from the side of its bounding box on which it would stand.
import type { Bounds, SceneNode, UpAxis } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import type { Model } from '../../loaders/index.js';
import { emptyBounds, includePoint } from '../../scene/graph/bounds.js';
import type { RenderModelOptions } from '../options.js';
import { areaAcross, countCorners, placedPartsOf, visitPrimitives } from './placed-parts.js';

/** By the side that is then the bottom: the least x, y and z, and the greatest. */
const UPS: UpAxis[] = ['x', 'y', 'z', '-x', '-y', '-z'];
/** As a share of the box's height: how near to the bottom a face, or a scanned point, must lie. */
const FACE_TOLERANCE = 0.001;
const POINT_TOLERANCE = 0.01;
/** A round cloud, too, has some of its points there. */
const LEAST_POINT_SHARE = 0.1;
/** The share of the box's side that the base must span: for y or z, and for the rarer axes. */
const LEAST_SPREAD = { common: 0.05, rare: 0.2 };
/** How many times wider a base must be to win over the usual one. */
const CLEAR_LEAD = 1.5;

/** For each of `UPS`, the share of that side which the flat things in it span: four feet span as much as a plinth. */
function* measureBases(scene: SceneNode, { min, max }: Bounds): Steps<number[]> {
  const parts = yield* placedPartsOf(scene);
  const size = max.map((high, axis) => high - min[axis]);
  const bases = UPS.map((_, side) => ({
    axis: side % 3,
    level: (side < 3 ? min : max)[side % 3],
    box: emptyBounds(),
    area: 0,
    points: 0,
  }));
  yield* visitPrimitives(parts, (points, { corners }) => {
    if (corners === 2) return;
    for (const base of bases) {
      const { axis, level, box } = base;
      const tolerance = size[axis] * (corners === 3 ? FACE_TOLERANCE : POINT_TOLERANCE);
      let at = 0;
      while (at < corners * 3 && Math.abs(points[at + axis] - level) <= tolerance) at += 3;
      if (at < corners * 3) continue;
      if (corners === 3) base.area += areaAcross(points, axis);
      else base.points++;
      for (at = 0; at < corners * 3; at += 3) includePoint(box, points[at], points[at + 1], points[at + 2]);
    }
  });
  const leastPoints = countCorners(parts) * LEAST_POINT_SHARE;
  return bases.map(({ axis, box, area, points }) => {
    const shareAlong = (other: number) => (box.max[other] - box.min[other]) / size[other];
    return area > 0 || points > leastPoints ? shareAlong((axis + 1) % 3) * shareAlong((axis + 2) % 3) || 0 : 0;
  });
}

/** A box has six flat sides and a table a flat top, so `usual` goes first, and a base under y or z before any other. */
function* upByFlatBase(scene: SceneNode, bounds: Bounds, usual: 'y' | 'z'): Steps<UpAxis> {
  const spreads = yield* measureBases(scene, bounds);
  const spreadOf = (up: UpAxis) => spreads[UPS.indexOf(up)];
  const other = usual === 'y' ? 'z' : 'y';
  const common = spreadOf(other) > spreadOf(usual) * CLEAR_LEAD ? other : usual;
  if (spreadOf(common) >= LEAST_SPREAD.common) return common;
  const widest = Math.max(...spreads);
  return widest >= LEAST_SPREAD.rare ? UPS[spreads.indexOf(widest)] : usual;
}

export function* chooseUp(model: Model, bounds: Bounds, { up = 'y' }: RenderModelOptions): Steps<UpAxis> {
  if (up !== 'auto') return up;
  // STL is mostly for printing.
  return model.up ?? (yield* upByFlatBase(model.scene, bounds, model.format === 'stl' ? 'z' : 'y'));
}
