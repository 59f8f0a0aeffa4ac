// Blending and multisampling over transparent black leave colour multiplied by alpha. Files and canvases want it plain.
import { TILE_BYTES, Transfer, Translucency } from '../layout';
import { channelOf, packPixels } from '../rgba8';
import { atLeast, choose, div, mul, splat, toFloat } from '../simd';
import { frame } from '../workspace';
import { texelAt } from './texel';

/** Four pixels of RGBA8. */
@inline export function unpremultiplied(pixels: v128): v128 {
  const alphas = i32x4.shr_u(pixels, 24);
  const isPlain = v128.or(i32x4.eq(alphas, i32x4.splat(0)), i32x4.eq(alphas, i32x4.splat(255)));
  if (i32x4.bitmask(isPlain) == 15) return pixels;
  const alpha = toFloat(alphas),
    scale = div(splat(255), atLeast(splat(1), alpha));
  const divided = packPixels(
    mul(channelOf(pixels, 0), scale),
    mul(channelOf(pixels, 1), scale),
    mul(channelOf(pixels, 2), scale),
    alpha,
  );
  return choose(isPlain, pixels, divided);
}

/** Blending may round a colour this far above its alpha. */
const ROUNDING = 1;

export function findTranslucency(at: usize, bytes: usize): Translucency {
  let common = i32x4.splat(-1),
    excess = i32x4.splat(0);
  for (const end = at + bytes; at < end;) {
    const isWhole = at + 16 <= end,
      pixels = isWhole ? v128.load(at) : v128.load32_splat(at);
    const alphas = i8x16.shuffle(pixels, pixels, 3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15);
    common = v128.and(common, alphas);
    excess = i8x16.max_u(excess, i8x16.sub_sat_u(pixels, alphas));
    at += isWhole ? 16 : 4;
  }
  if (v128.any_true(i8x16.gt_u(excess, i8x16.splat(<i8>ROUNDING)))) return Translucency.Excess;
  return v128.any_true(v128.not(common)) ? Translucency.Some : Translucency.None;
}

/** Both may be overrun by a vector. */
export function unpremultiply(from: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(to + at, unpremultiplied(v128.load(from + at)));
}

/** Copies as many pixels as a tile has, between two images whose top row comes first. */
export function unpremultiplyBand(band: i32): void {
  const job = changetype<Transfer>(frame.job),
    height = <i32>job.from.height,
    start = <usize>band * TILE_BYTES,
    bytes = min(<usize>TILE_BYTES, <usize>(<i32>job.from.width * height) * 4 - start);
  unpremultiply(texelAt(job.from, 0, height - 1) + start, texelAt(job.to, 0, height - 1) + start, bytes);
}
