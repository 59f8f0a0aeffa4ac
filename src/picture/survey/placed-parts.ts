// A still model's primitives, one by one, in world coordinates.
import type { Bounds, Part, SceneNode } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { stratifiedSample } from '../../loaders/index.js';
import { cornersOf } from '../../scene/graph/primitives.js';
import { IDENTITY } from '../../scene/graph/transform.js';
import { walkInSteps } from '../../scene/graph/walk.js';

const CORNERS_IN_A_STEP = 3 << 14;

/** A part, with the world matrix of a node that shows it. */
export interface PlacedPart {
  part: Part;
  world: ArrayLike<number>;
  /** The number of corners in all of its primitives, and in each. */
  length: number;
  corners: number;
  /** False for strips, fans and loops, whose vertices are visited singly. */
  isList: boolean;
}

/** `first` is the number of the primitive's first corner in the part; `points` has xyz of each, and is used again. */
export type PrimitiveVisitor = (points: Float64Array, placed: PlacedPart, first: number) => void;

/** There are none if any part is skinned, morphed or instanced: its geometry alone does not tell where it is. */
export function* placedPartsOf(scene: SceneNode): Steps<PlacedPart[]> {
  const parts: PlacedPart[] = [];
  let isPlain = true;
  yield* walkInSteps(scene, IDENTITY, ({ parts: own, skin, instances, morphWeights }, matrix) => {
    if (own.length === 0 || !(isPlain &&= !skin && !instances && !morphWeights.some(Boolean))) return;
    const world = matrix.slice();
    for (const part of own) {
      const { mode = 'triangles', positions, indices } = part.geometry;
      const isList = !mode.includes('-');
      const corners = isList ? cornersOf(part.geometry) : 1;
      const length = indices?.length ?? Math.floor(positions.length / 3);
      parts.push({ part, world, length: length - (length % corners), corners, isList });
    }
  });
  return isPlain ? parts : [];
}

export const countCorners = (parts: readonly PlacedPart[]): number =>
  parts.reduce((sum, { length }) => sum + length, 0);

/** Returns whether the corner is finite. */
function place({ part: { geometry }, world: m }: PlacedPart, corner: number, out: Float64Array, at: number): boolean {
  const { positions, indices } = geometry;
  const from = (indices ? indices[corner] : corner) * 3;
  const x = positions[from];
  const y = positions[from + 1];
  const z = positions[from + 2];
  out[at] = m[0] * x + m[4] * y + m[8] * z + m[12];
  out[at + 1] = m[1] * x + m[5] * y + m[9] * z + m[13];
  out[at + 2] = m[2] * x + m[6] * y + m[10] * z + m[14];
  return Number.isFinite(out[at] + out[at + 1] + out[at + 2]);
}

/** Up to `most` corners, from all over the model. */
export function sampleCorners(parts: readonly PlacedPart[], most: number): Float64Array[] {
  let [index, start] = [0, 0];
  return stratifiedSample(countCorners(parts), most).flatMap((corner) => {
    while (corner >= start + parts[index].length) start += parts[index++].length;
    const point = new Float64Array(3);
    return place(parts[index], corner - start, point, 0) ? [point] : [];
  });
}

function visitRange(
  placed: PlacedPart,
  from: number,
  end: number,
  points: Float64Array,
  visit: PrimitiveVisitor,
): void {
  for (let first = from; first < end; first += placed.corners) {
    let corner = 0;
    while (corner < placed.corners && place(placed, first + corner, points, corner * 3)) corner++;
    if (corner === placed.corners) visit(points, placed, first);
  }
}

/** Passes over those that are not finite. */
export function* visitPrimitives(parts: readonly PlacedPart[], visit: PrimitiveVisitor): Steps {
  const points = new Float64Array(9);
  for (const placed of parts) {
    for (let from = 0; from < placed.length; from += CORNERS_IN_A_STEP) {
      visitRange(placed, from, Math.min(placed.length, from + CORNERS_IN_A_STEP), points, visit);
      yield;
    }
  }
}

export const longestSide = ({ min, max }: Bounds): number =>
  Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);

/** A triangle's area as it is seen along an axis. */
export function areaAcross(points: Float64Array, axis: number): number {
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  const twice =
    (points[3 + u] - points[u]) * (points[6 + v] - points[v]) -
    (points[3 + v] - points[v]) * (points[6 + u] - points[u]);
  return Math.abs(twice) / 2;
}
