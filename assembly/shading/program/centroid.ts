// Centroid varyings. Where a pixel's centre lies outside the primitive, they are taken at the sample that lies furthest in.
// That goes by the weights and not by the coverage, which also tells what has been drawn over the pixel since.
import { FRAGMENT_VARYINGS } from '../../layout';
import { Quad, quadX, quadY, sampleX, sampleY } from '../../quad';
import { add, after, choose, mul, splat, sub } from '../../simd';
import { fragments, interpolate } from '../fragments';

/** The least of a point's three weights, which is negative outside. */
@inline function leastWeight(weight1: v128, weight2: v128): v128 {
  return f32x4.pmin(f32x4.pmin(weight1, weight2), sub(sub(splat(1), weight1), weight2));
}

/** Replaces the first `count` varyings. */
export function interpolateCentroids(quad: Quad, end: Quad, count: usize): void {
  for (let fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    const primitive = quad.primitive;
    let weight1 = splat(0),
      weight2 = splat(0),
      best = splat(-Infinity);
    for (let sample = -1; sample < 4; sample++) {
      const x = add(quadX(quad.offset), splat(sample < 0 ? 0 : <f32>sampleX(sample) / 8)),
        y = add(quadY(quad.offset), splat(sample < 0 ? 0 : <f32>sampleY(sample) / 8));
      const w = primitive.wAt(x, y),
        next1 = mul(primitive.weight1OverWAt(x, y), w),
        next2 = mul(primitive.weight2OverWAt(x, y), w),
        least = leastWeight(next1, next2);
      const isBetter = v128.and(f32x4.lt(best, splat(0)), f32x4.gt(least, best));
      weight1 = choose(isBetter, next1, weight1);
      weight2 = choose(isBetter, next2, weight2);
      best = choose(isBetter, least, best);
    }
    for (let at: usize = 0; at < count * 16; at += 16) {
      const a = v128.load32_splat(primitive.vertex(0) + at),
        b = v128.load32_splat(primitive.vertex(1) + at),
        c = v128.load32_splat(primitive.vertex(2) + at);
      v128.store(changetype<usize>(fragment) + at, interpolate(a, b, c, weight1, weight2), FRAGMENT_VARYINGS);
    }
  }
}
