// Blending and multisampling over transparent black leave colour multiplied by alpha. Files and canvases want it plain.
import { TILE_BYTES, Transfer } from '../layout';
import { channelOf, packPixels } from '../rgba8';
import { atLeast, choose, div, mul, splat, toFloat } from '../simd';
import { frame } from '../workspace';
import { texelAt } from './texel';

/** Copies as many pixels as a tile has, between two images whose top row comes first. Both may be overrun by a vector. */
export function unpremultiplyBand(band: i32): void {
  const job = changetype<Transfer>(frame.job);
  const bandBytes = <usize>TILE_BYTES,
    height = <i32>job.from.height;
  const from = texelAt(job.from, 0, height - 1),
    to = texelAt(job.to, 0, height - 1);
  const end = min(<usize>(band + 1) * bandBytes, <usize>(<i32>job.from.width * height) * 4);
  let at = <usize>band * bandBytes;
  do {
    let pixels = v128.load(from + at);
    const alphas = i32x4.shr_u(pixels, 24);
    const isPlain = v128.or(i32x4.eq(alphas, i32x4.splat(0)), i32x4.eq(alphas, i32x4.splat(255)));
    if (i32x4.bitmask(isPlain) != 15) {
      const alpha = toFloat(alphas);
      const scale = div(splat(255), atLeast(splat(1), alpha));
      pixels = choose(
        isPlain,
        pixels,
        packPixels(
          mul(channelOf(pixels, 0), scale),
          mul(channelOf(pixels, 1), scale),
          mul(channelOf(pixels, 2), scale),
          alpha,
        ),
      );
    }
    v128.store(to + at, pixels);
  } while ((at += 16) < end);
}
