// How far away a fragment is, for sorting: its depth, negated where that is reversed.
import { Compare, Draw } from '../../layout';
import { Primitive, Quad, quadX, quadY, sampleX, sampleY } from '../../quad';
import { add, atLeast, atMost, madd, mul, splat } from '../../simd';

/** Stands for no fragment. */
export const NOWHERE: f32 = Infinity;


@inline export function awayOf(draw: Draw): v128 {
  return splat(draw.depthCompare == Compare.Greater || draw.depthCompare == Compare.GreaterEqual ? -1 : 1);
}

/** Finite, whatever the plane. */
@inline export function distanceOf(depth: v128, away: v128): v128 {
  return atMost(splat(2), atLeast(splat(-2), mul(depth, away)));
}


@inline export function distanceAtCenters(quad: Quad, away: v128): v128 {
  return distanceOf(quad.primitive.depthAt(quadX(quad.offset), quadY(quad.offset)), away);
}

/** The change from a pixel's centre to each of its samples, a lane for each. */
@inline export function stepsToSamples(primitive: Primitive, away: v128): v128 {
  const x = f32x4(<f32>sampleX(0), <f32>sampleX(1), <f32>sampleX(2), <f32>sampleX(3)),
    y = f32x4(<f32>sampleY(0), <f32>sampleY(1), <f32>sampleY(2), <f32>sampleY(3));
  return distanceOf(madd(primitive.plane(0).perX, x, mul(primitive.plane(0).perY, y)), mul(away, splat(1.0 / 8)));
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
@inline export function slackOf(primitive: Primitive, distance: v128): v128 {
  const slope = add(f32x4.abs(primitive.plane(0).perX), f32x4.abs(primitive.plane(0).perY));
  return add(roundingOf(distance), distanceOf(slope, splat(1.0 / 128)));
}
