// Finds the few small things, far from the rest, that would shrink a model to a dot. What is large is no stray,
// however few its vertices: a floor, a mast, a moon.
import type { Bounds, SceneNode } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import { emptyBounds, includePoint } from '../../scene/graph/bounds.js';
import { magnitude } from '../../viewing/vectors.js';
import { type Extent, extentOf } from '../extent.js';
import type { RenderModelOptions } from '../options.js';
import { type PlacedPart, areaAcross, countCorners } from './placed-parts.js';
import { longestSide, placedPartsOf, sampleCorners, visitPrimitives } from './placed-parts.js';

const SAMPLES = 512;
/** The share of the corners that surely belong to the bulk. */
const CORE_SHARE = 0.95;
/** Strays are at most this share of the corners, or `HANDFUL` of them. */
const STRAY_SHARE = 0.02;
const HANDFUL = 12;
/** The bulk goes on while doubling its radius adds more than this share. */
const FRINGE_SHARE = 0.001;
/** By what factor strays must shrink the bulk in the picture: if they are loose, and if an edge ties one to it. */
const LEAST_SHRINKING = { loose: 3, tied: 30 };
/** As a share of the bulk's size: the width that a line is given, to compare it with triangles by area. */
const LINE_WIDTH = 0.05;
const RINGS = 32;

interface Cube {
  center: number[];
  radius: number;
}

const distanceTo = (center: number[], points: Float64Array, at: number): number =>
  Math.max(
    Math.abs(points[at] - center[0]),
    Math.abs(points[at + 1] - center[1]),
    Math.abs(points[at + 2] - center[2]),
  );

/** From a sample, so that a model without strays costs no pass over it. */
function findCore(parts: readonly PlacedPart[]): (Cube & { box: Bounds }) | undefined {
  const sample = sampleCorners(parts, SAMPLES);
  if (sample.length === 0) return undefined;
  const center = [0, 1, 2].map((axis) => Float64Array.from(sample, (point) => point[axis]).sort()[sample.length >> 1]);
  const distances = Float64Array.from(sample, (point) => distanceTo(center, point, 0));
  const radius = distances.slice().sort()[Math.ceil(sample.length * CORE_SHARE) - 1];
  const box = emptyBounds();
  sample.forEach((point, i) => distances[i] <= radius && includePoint(box, point[0], point[1], point[2]));
  return radius > 0 ? { center, radius, box } : undefined;
}

/** Doubles the core until it ends in empty space, with little beyond. */
function* growCore(parts: readonly PlacedPart[], { center, radius }: Cube): Steps<Cube | undefined> {
  const rings = new Float64Array(RINGS);
  yield* visitPrimitives(parts, (points, { corners }) => {
    for (let at = 0; at < corners * 3; at += 3)
      rings[32 - Math.clz32(Math.min(distanceTo(center, points, at) / radius, 1 << (RINGS - 2)))]++;
  });
  const total = countCorners(parts);
  let beyond = rings.reduce((sum, count) => sum + count) - rings[0];
  for (let ring = 1; ring < RINGS - 1 && (beyond -= rings[ring]) > 0; ring++) {
    if (beyond <= Math.max(total * STRAY_SHARE, HANDFUL) && rings[ring + 1] <= total * FRINGE_SHARE)
      return { center, radius: radius * (1 << ring) };
  }
  return undefined;
}

function* classify(parts: readonly PlacedPart[], { center, radius }: Cube) {
  const found = { bulk: emptyBounds(), strays: new Map<PlacedPart, number[]>(), areTied: false, area: 0, length: 0 };
  yield* visitPrimitives(parts, (points, placed, first) => {
    const { corners } = placed;
    let outside = 0;
    for (let at = 0; at < corners * 3; at += 3) {
      if (distanceTo(center, points, at) >= radius) outside++;
      else includePoint(found.bulk, points[at], points[at + 1], points[at + 2]);
    }
    if (outside === 0) return;
    if (!found.strays.get(placed)?.push(first)) found.strays.set(placed, [first]);
    if (outside < corners) found.areTied = true;
    // One vertex that was flung far makes a spike, of any size.
    if (outside < 2) return;
    if (corners === 3) found.area += magnitude([areaAcross(points, 0), areaAcross(points, 1), areaAcross(points, 2)]);
    else found.length += magnitude([points[3] - points[0], points[4] - points[1], points[5] - points[2]]);
  });
  return found;
}

/** `strays` are first corners, ascending. Other nodes may show the same geometry, so it is replaced. */
function* leaveOut({ part, length, corners }: PlacedPart, strays: readonly number[]): Steps {
  const { indices } = part.geometry;
  const kept = new Uint32Array(length - strays.length * corners);
  for (let first = 0, next = 0, end = 0; first < length; first += corners) {
    if (first === strays[next]) next++;
    else for (let corner = first; corner < first + corners; corner++) kept[end++] = indices ? indices[corner] : corner;
    if ((first & 0xffff) === 0) yield;
  }
  part.geometry = { ...part.geometry, indices: kept };
}

/** Takes the strays out of a scene with these bounds, and returns how many primitives they were. */
export function* dropStrays(scene: SceneNode, bounds: Bounds): Steps<number> {
  const parts = yield* placedPartsOf(scene);
  const core = findCore(parts);
  if (!core || longestSide(bounds) < LEAST_SHRINKING.loose * longestSide(core.box)) return 0;
  const cube = yield* growCore(parts, core);
  if (!cube) return 0;

  const { bulk, strays, areTied, area, length } = yield* classify(parts, cube);
  const side = longestSide(bulk);
  const shrinking = longestSide(bounds) / side;
  if (shrinking < LEAST_SHRINKING[areTied ? 'tied' : 'loose']) return 0;
  // The further away they are, the more they cost the picture and the less they show in it.
  if (area + length * side * LINE_WIDTH > (side * side * shrinking) / 100) return 0;
  if ([...strays.keys()].some(({ isList }) => !isList)) return 0;

  let count = 0;
  for (const [placed, firsts] of strays) {
    yield* leaveOut(placed, firsts);
    count += firsts.length;
  }
  return count;
}

/** Leaves far strays out of the scene, unless the camera may be aimed at them. */
export function* extentOfBulk(scene: SceneNode, wrapsClosely: boolean, options: RenderModelOptions): Steps<Extent> {
  const { keepStrays, camera, target, onWarning } = options;
  const whole = yield* extentOf(scene, wrapsClosely);
  if (keepStrays || camera !== undefined || target !== undefined) return whole;
  const count = yield* dropStrays(scene, whole.bounds);
  if (count === 0) return whole;
  const strays = count === 1 ? '1 stray far from it was' : `${count} strays far from it were`;
  onWarning?.(`the bulk of the model is framed, and ${strays} left out (keepStrays: true or --keep-strays shows all)`);
  return yield* extentOf(scene, wrapsClosely);
}
