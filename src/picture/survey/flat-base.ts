// Finds the side of its box on which a model would stand.
import type { Bounds, SceneNode, UpAxis } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { emptyBounds, includePoint } from '../../scene/graph/bounds.js';
import { areaAcross, countCorners, piecesOf, visitPrimitives } from './pieces.js';

/** By the side that is then the bottom: the least x, y and z, and the greatest. */
const UPS: UpAxis[] = ['x', 'y', 'z', '-x', '-y', '-z'];
/** In heights: how near to the bottom a face, or a scanned point, must lie. */
const FACE_TOLERANCE = 0.001;
const POINT_TOLERANCE = 0.01;
/** A round cloud, too, has some of its points there. */
const LEAST_POINT_SHARE = 0.1;
/** Of the box's side: what the base must span, for y or z and for an up that is rare. */
const LEAST_SPREAD = { common: 0.05, rare: 0.2 };
/** How many times wider a base must be to win over the usual one. */
const CLEAR_LEAD = 1.5;

/** For each of `UPS`, the share of that side which the flat things in it span: four feet span as much as a plinth. */
function* measureBases(scene: SceneNode, { min, max }: Bounds): Steps<number[]> {
  const pieces = yield* piecesOf(scene);
  const size = max.map((high, axis) => high - min[axis]);
  const bases = UPS.map((_, side) => ({
    axis: side % 3,
    level: (side < 3 ? min : max)[side % 3],
    box: emptyBounds(),
    area: 0,
    points: 0,
  }));
  yield* visitPrimitives(pieces, (points, { corners }) => {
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
  const leastPoints = countCorners(pieces) * LEAST_POINT_SHARE;
  return bases.map(({ axis, box, area, points }) => {
    const shareAlong = (other: number) => (box.max[other] - box.min[other]) / size[other];
    return area > 0 || points > leastPoints ? shareAlong((axis + 1) % 3) * shareAlong((axis + 2) % 3) || 0 : 0;
  });
}

/** A box has six flat sides and a table a flat top, so `usual` goes first, and a base under y or z before any other. */
export function* upByFlatBase(scene: SceneNode, bounds: Bounds, usual: 'y' | 'z'): Steps<UpAxis> {
  const spreads = yield* measureBases(scene, bounds);
  const spreadOf = (up: UpAxis) => spreads[UPS.indexOf(up)];
  const other = usual === 'y' ? 'z' : 'y';
  const common = spreadOf(other) > spreadOf(usual) * CLEAR_LEAD ? other : usual;
  if (spreadOf(common) >= LEAST_SPREAD.common) return common;
  const widest = Math.max(...spreads);
  return widest >= LEAST_SPREAD.rare ? UPS[spreads.indexOf(widest)] : usual;
}
