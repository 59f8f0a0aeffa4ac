// Merges shaded pixels into the tile's colour buffer.
import { Blend, Draw } from '../layout';
import { divideBy255, evenBytes, inBothHalves, joinBytes, oddBytes } from '../rgba8';
import { after, choose } from '../simd';
import { frame } from '../workspace';
import { Quad, laneMask } from './quad';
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


@inline function mergeQuads(mode: Blend, colorMask: u32, first: Quad, end: Quad, pixels: usize): void {
  const channels = i32x4.splat(colorMask);
  const buffer = tileColor;
  if (frame.samples == 1) {
    for (let quad = first; quad != end; quad = after(quad), pixels += 16) {
      mergeSample(mode, v128.load(pixels), buffer + quad.offset, v128.and(laneMask(quad.coverage, 0), channels));
    }
    return;
  }
  for (let quad = first; quad != end; quad = after(quad), pixels += 16) {
    const source = v128.load(pixels),
      samples = buffer + <usize>quad.offset * 4;
    for (let sample = 0; sample < 4; sample++)
      mergeSample(mode, source, samples + sample * 16, v128.and(laneMask(quad.coverage, sample), channels));
  }
}

/** `pixels` holds four RGBA8 pixels for each quad. */
export function merge(draw: Draw, first: Quad, end: Quad, pixels: usize): void {
  if (draw.blend == Blend.None) mergeQuads(Blend.None, draw.colorMask, first, end, pixels);
  else if (draw.blend == Blend.Alpha) mergeQuads(Blend.Alpha, draw.colorMask, first, end, pixels);
  else mergeQuads(draw.blend, draw.colorMask, first, end, pixels);
}
