// Alpha masks.
import { Quad, sampleX, sampleY } from '../../quad';
import { after, madd, splat, sub } from '../../simd';
import { frame } from '../../workspace';
import { keepOnly } from '../fragments';
import { pointAt } from './point';

/** What is not discarded is wholly opaque. */
export function cutOut(cutoff: f32, quad: Quad, end: Quad): void {
  let point = pointAt(0);
  do {
    if (cutoff != 0) {
      if (frame.samples > 1) quad.coverage &= <u16>samplesReaching(splat(cutoff), point.color.w);
      else keepOnly(quad, f32x4.ge(point.color.w, splat(cutoff)));
    }
    point.color.w = splat(1);
    point = point.next;
  } while ((quad = after(quad)) != end);
}

/** Follows alpha's slope from each pixel's centre to its samples, so that a mask's edge is as smooth as a triangle's. */
@inline function samplesReaching(cutoff: v128, alpha: v128): i32 {
  const perX = sub(v128.shuffle<f32>(alpha, alpha, 1, 1, 3, 3), v128.shuffle<f32>(alpha, alpha, 0, 0, 2, 2)),
    perY = sub(v128.shuffle<f32>(alpha, alpha, 2, 3, 2, 3), v128.shuffle<f32>(alpha, alpha, 0, 1, 0, 1));
  let samples = 0;
  for (let sample = 0; sample < 4; sample++) {
    const there = madd(perX, splat(<f32>sampleX(sample) / 8), madd(perY, splat(<f32>sampleY(sample) / 8), alpha));
    samples |= i32x4.bitmask(f32x4.ge(there, cutoff)) << (sample * 4);
  }
  return samples;
}
