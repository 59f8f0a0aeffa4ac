// Blending and multisampling over transparent black leave colour multiplied by alpha. Files and canvases want it plain.
import { TILE_BYTES, Transfer } from '../layout';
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
