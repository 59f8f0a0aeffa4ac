// The depth order of sorted draws' fragments. Most of their quads need no sorting: they lie side by side, or come from
// back to front anyway. When a tile has all of them deferred, only those that are out of order go to the k-buffer.
import { Compare, Draw, MAX_LAYERS, TILE_BYTES } from '../../layout';
import { Primitive, QUADS_PER_TILE, Quad, pixelMask, quadX, quadY, sampleX, sampleY, touchedBy } from '../../quad';
import { add, after, atLeast, atMost, choose, madd, mul, splat, sub } from '../../simd';
import { frame, reserve } from '../../workspace';
import { fill } from '../buffers/transfer';
import { DeferredQuads } from '../visibility/deferred';

/** The distance of an empty lane. */
export const NO_FRAGMENT: f32 = Infinity;


@inline export function depthSignOf(draw: Draw): v128 {
  return splat(draw.depthCompare == Compare.Greater || draw.depthCompare == Compare.GreaterEqual ? -1 : 1);
}

/** The sort key: the depth, negated where that is reversed. It is finite, whatever the plane. */
@inline export function distanceOf(depth: v128, sign: v128): v128 {
  return atMost(splat(2), atLeast(splat(-2), mul(depth, sign)));
}


@inline export function distanceAtCenters(quad: Quad, sign: v128): v128 {
  return distanceOf(quad.primitive.depthAt(quadX(quad.offset), quadY(quad.offset)), sign);
}

/** The change from a pixel's centre to each of its samples, a lane for each. */
@inline export function stepsToSamples(primitive: Primitive, sign: v128): v128 {
  const x = f32x4(<f32>sampleX(0), <f32>sampleX(1), <f32>sampleX(2), <f32>sampleX(3)),
    y = f32x4(<f32>sampleY(0), <f32>sampleY(1), <f32>sampleY(2), <f32>sampleY(3));
  return distanceOf(madd(primitive.plane(0).perX, x, mul(primitive.plane(0).perY, y)), mul(sign, splat(1.0 / 8)));
}

/** The largest of those, either way. */
@inline export function reachOf(steps: v128): v128 {
  const sizes = f32x4.abs(steps),
    pairs = atLeast(sizes, v128.shuffle<f32>(sizes, sizes, 2, 3, 0, 1));
  return atLeast(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** A few units in the last place. */
@inline export function roundingOf(distance: v128): v128 {
  return mul(atMost(splat(1), f32x4.abs(distance)), splat(3 * f32.EPSILON));
}

/** How far apart snapping and rounding may put two primitives of one plane. Within it, the later one is in front. */
@inline export function toleranceOf(primitive: Primitive, distance: v128): v128 {
  const slope = add(f32x4.abs(primitive.plane(0).perX), f32x4.abs(primitive.plane(0).perY));
  return add(roundingOf(distance), distanceOf(slope, splat(1.0 / 128)));
}

/** What has been drawn to one quad of the tile. */
@unmanaged
class Overdraw {
  covered: u16;
  /** How many quads have met others here. From `MAX_LAYERS` on, they count as out of order. */
  overlaps: u16;
}

const overdraws = reserve(QUADS_PER_TILE * offsetof<Overdraw>());
/** For each pixel, no sample of any fragment so far is nearer. */
const nearest = reserve(TILE_BYTES);


@inline function overdrawAt(quad: Quad): Overdraw {
  return changetype<Overdraw>(overdraws + (quad.offset >> 2));
}

/** Holds after `findOutOfOrder` has found any. */
@inline export function isOutOfOrder(quad: Quad): bool {
  return overdrawAt(quad).overlaps >= <u16>MAX_LAYERS;
}

/** Looks at the ranges from `firstRange` on, and returns whether any quad is out of order. */
export function findOutOfOrder(deferred: DeferredQuads, firstRange: i32): bool {
  if (!anyOverlap(deferred, firstRange)) return false;
  fill(overdraws, QUADS_PER_TILE * offsetof<Overdraw>(), splat(0));
  fill(nearest, TILE_BYTES, splat(NO_FRAGMENT));
  let any = false;
  for (let index = firstRange; index < deferred.rangeCount; index++) {
    const range = deferred.at(index),
      sign = depthSignOf(range.draw);
    for (let quad = range.first; quad != range.end; quad = after(quad)) {
      if (isOutOfOrder(quad)) continue;
      addOverdraw(quad, sign, range.draw.replacesDepth);
      any = any || isOutOfOrder(quad);
    }
  }
  return any;
}

function anyOverlap(deferred: DeferredQuads, firstRange: i32): bool {
  fill(overdraws, QUADS_PER_TILE * offsetof<Overdraw>(), splat(0));
  for (let index = firstRange; index < deferred.rangeCount; index++) {
    for (let quad = deferred.at(index).first, end = deferred.at(index).end; quad != end; quad = after(quad)) {
      const overdraw = overdrawAt(quad);
      if (overdraw.covered & quad.coverage) return true;
      overdraw.covered |= quad.coverage;
    }
  }
  return false;
}


@inline function addOverdraw(quad: Quad, sign: v128, depthIsUnknown: bool): void {
  const overdraw = overdrawAt(quad),
    at = nearest + quad.offset,
    soFar = v128.load(at);
  const center = distanceAtCenters(quad, sign),
    reach = frame.samples > 1 ? reachOf(stepsToSamples(quad.primitive, sign)) : splat(0);
  const overlap = touchedBy(overdraw.covered & quad.coverage),
    mayBeBehind = depthIsUnknown ? 15 : i32x4.bitmask(f32x4.gt(add(center, reach), soFar));
  // Past the k-buffer's size, the same layers must merge as would if these quads were not all deferred at once.
  overdraw.overlaps += <u16>(overlap & mayBeBehind ? MAX_LAYERS : i32(overlap != 0));
  overdraw.covered |= quad.coverage;
  const own = depthIsUnknown ? splat(-NO_FRAGMENT) : sub(center, reach);
  v128.store(at, choose(pixelMask(touchedBy(quad.coverage)), atMost(soFar, own), soFar));
}
