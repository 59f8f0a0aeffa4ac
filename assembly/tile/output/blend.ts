// Merges shaded pixels into the tile's colour buffer.
import { Blend, Draw } from '../../layout';
import { divideBy255, evenBytes, inBothHalves, joinBytes, oddBytes } from '../../rgba8';
import { fragments } from '../../shading/fragments';
import { after, choose } from '../../simd';
import { frame } from '../../workspace';
import { Quad, laneMask, pixelMask } from '../../quad';
import { tileColor } from './target';


@inline function blended(mode: Blend, source: v128, stored: v128): v128 {
  if (mode == Blend.None) return source;
  const alpha = inBothHalves(i32x4.shr_u(source, 24));
  const rest = v128.xor(alpha, i16x8.splat(255));
  const storedEven = i16x8.mul(evenBytes(stored), rest),
    storedOdd = i16x8.mul(oddBytes(stored), rest);
  if (mode == Blend.Premultiplied)
    return i8x16.add_sat_u(source, joinBytes(divideBy255(storedEven), divideBy255(storedOdd)));

  // Alpha's own factor is one, so it enters the product as 255.
  const opaque = v128.or(source, i32x4.splat(0xff000000));
  const sourceEven = i16x8.mul(evenBytes(opaque), alpha),
    sourceOdd = i16x8.mul(oddBytes(opaque), alpha);
  if (mode == Blend.Additive)
    return i8x16.add_sat_u(stored, joinBytes(divideBy255(sourceEven), divideBy255(sourceOdd)));
  return joinBytes(divideBy255(i16x8.add(sourceEven, storedEven)), divideBy255(i16x8.add(sourceOdd, storedOdd)));
}


@inline function mergeSample(mode: Blend, source: v128, at: usize, changing: v128): void {
  const stored = v128.load(at);
  v128.store(at, choose(changing, blended(mode, source, stored), stored));
}


@inline function mergeQuads(mode: Blend, colorMask: u32, samples: i32, quad: Quad, end: Quad): void {
  const channels = i32x4.splat(colorMask);
  const buffer = tileColor;
  let fragment = fragments;
  do {
    const source = fragment.pixels,
      at = buffer + <usize>quad.offset * samples,
      coverage = <u32>quad.coverage;
    mergeSample(mode, source, at, v128.and(samples == 1 ? pixelMask(coverage) : laneMask(coverage, 0), channels));
    if (samples > 1) {
      mergeSample(mode, source, at + 16, v128.and(laneMask(coverage, 1), channels));
      mergeSample(mode, source, at + 32, v128.and(laneMask(coverage, 2), channels));
      mergeSample(mode, source, at + 48, v128.and(laneMask(coverage, 3), channels));
    }
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}

/** Merges the pixels of the batch of fragments that was shaded for these quads. */
export function merge(draw: Draw, first: Quad, end: Quad): void {
  const mode = draw.blend,
    mask = draw.colorMask,
    samples = frame.samples;
  if (mode == Blend.None && mask == ~0) {
    if (samples == 1) mergeQuads(Blend.None, ~0, 1, first, end);
    else mergeQuads(Blend.None, ~0, 4, first, end);
  } else if (mode == Blend.Alpha && mask == ~0 && samples == 1) {
    mergeQuads(Blend.Alpha, ~0, 1, first, end);
  } else {
    mergeQuads(mode, mask, samples, first, end);
  }
}
