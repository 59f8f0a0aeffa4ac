// Blending and multisampling over transparent black leave colour multiplied by alpha. Files and canvases want it plain.
import { TILE_SIZE } from './layout';
import { packPixels } from './rgba8';
import { atLeast, choose, div, mul, splat, toFloat } from './simd';
import { frame } from './workspace';


@inline function channel(pixels: v128, index: i32): v128 {
  return toFloat(v128.and(i32x4.shr_u(pixels, index * 8), i32x4.splat(255)));
}

/** Copies a band of the frame, as many pixels as a tile has, to `frame.straightPixels`. Both may be overrun by a vector. */
export function unpremultiplyBand(band: i32): void {
  const bandBytes: usize = TILE_SIZE * TILE_SIZE * 4;
  const from = frame.pixels,
    to = frame.straightPixels;
  const end = min(<usize>(band + 1) * bandBytes, <usize>(frame.width * frame.height) * 4);
  for (let at = <usize>band * bandBytes; at < end; at += 16) {
    let pixels = v128.load(from + at);
    const alphas = i32x4.shr_u(pixels, 24);
    const isPlain = v128.or(i32x4.eq(alphas, i32x4.splat(0)), i32x4.eq(alphas, i32x4.splat(255)));
    if (!i32x4.all_true(isPlain)) {
      const alpha = toFloat(alphas);
      const scale = div(splat(255), atLeast(splat(1), alpha));
      pixels = choose(
        isPlain,
        pixels,
        packPixels(
          mul(channel(pixels, 0), scale),
          mul(channel(pixels, 1), scale),
          mul(channel(pixels, 2), scale),
          alpha,
        ),
      );
    }
    v128.store(to + at, pixels);
  }
}
