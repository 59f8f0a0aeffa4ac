// Centroid varyings. Where a pixel's centre lies outside the primitive, they are taken at the sample that lies furthest in.
// That goes by the weights and not by the coverage, which also tells what has been drawn over the pixel since.
import { FRAGMENT_VARYINGS } from '../../layout';
import { Quad } from '../../quad';
import { after, choose, splat, sub } from '../../simd';
import { fragments } from '../fragments';
import { CENTRE, varyingAt, weightAtSample } from './samples';

/** The least of a point's three weights, which is negative outside. */
@inline function leastWeight(weight1: v128, weight2: v128): v128 {
  return f32x4.pmin(f32x4.pmin(weight1, weight2), sub(sub(splat(1), weight1), weight2));
}

/** Replaces the first `count` varyings. */
export function interpolateCentroids(quad: Quad, end: Quad, count: usize): void {
  for (let fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    let weight1 = splat(0),
      weight2 = splat(0),
      best = splat(-Infinity);
    for (let sample = CENTRE; sample < 4; sample++) {
      const next1 = weightAtSample(quad, sample, 1),
        next2 = weightAtSample(quad, sample, 2),
        least = leastWeight(next1, next2);
      const isBetter = v128.and(f32x4.lt(best, splat(0)), f32x4.gt(least, best));
      weight1 = choose(isBetter, next1, weight1);
      weight2 = choose(isBetter, next2, weight2);
      best = choose(isBetter, least, best);
    }
    for (let slot: usize = 0; slot < count; slot++) {
      v128.store(changetype<usize>(fragment) + slot * 16, varyingAt(quad, slot, weight1, weight2), FRAGMENT_VARYINGS);
    }
  }
}
