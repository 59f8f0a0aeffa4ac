// The sampler works on a batch of quads, whose coordinates and results lie in their fragments. These are the forms that
// a result can take.
import { FRAGMENT_BYTES } from '../layout';
import { joinBytes, oddBytes, packColor } from '../rgba8';
import { Vec4, mul, splat, toFloat, toInteger } from '../simd';

/** The value of a full channel. */
export const TEXEL_ONE: f32 = 255 * 256;
export const PER_TEXEL_ONE: f32 = 1 / TEXEL_ONE;

/** The same field of a later fragment. */
@inline export function ofQuad<T>(field: T, quad: i32): T {
  return changetype<T>(changetype<usize>(field) + quad * FRAGMENT_BYTES);
}

/** A quad's filtered texels, each channel in 8.8 bits. */
@unmanaged
export class Texel {
  redBlue: v128;
  greenAlpha: v128;


  @inline get red(): v128 {
    return toFloat(v128.and(this.redBlue, i32x4.splat(0xffff)));
  }


  @inline get green(): v128 {
    return toFloat(v128.and(this.greenAlpha, i32x4.splat(0xffff)));
  }


  @inline get blue(): v128 {
    return toFloat(i32x4.shr_u(this.redBlue, 16));
  }


  @inline get alpha(): v128 {
    return toFloat(i32x4.shr_u(this.greenAlpha, 16));
  }


  @inline setFixed(redBlue: v128, greenAlpha: v128): void {
    this.redBlue = redBlue;
    this.greenAlpha = greenAlpha;
  }


  @inline copyFrom(color: Vec4): void {
    const scale = splat(TEXEL_ONE);
    this.setFixed(
      v128.or(toInteger(mul(color.x, scale)), i32x4.shl(toInteger(mul(color.z, scale)), 16)),
      v128.or(toInteger(mul(color.y, scale)), i32x4.shl(toInteger(mul(color.w, scale)), 16)),
    );
  }
}

/** The same in 0..1, as a program gets it. */
@unmanaged
export class FloatTexel {

  @inline setFixed(redBlue: v128, greenAlpha: v128): void {
    const scale = splat(PER_TEXEL_ONE),
      low = i32x4.splat(0xffff);
    changetype<Vec4>(this).set(
      mul(toFloat(v128.and(redBlue, low)), scale),
      mul(toFloat(v128.and(greenAlpha, low)), scale),
      mul(toFloat(i32x4.shr_u(redBlue, 16)), scale),
      mul(toFloat(i32x4.shr_u(greenAlpha, 16)), scale),
    );
  }
}

/** The same rounded to RGBA8, for a draw that changes nothing about them. */
@unmanaged
export class ByteTexel {
  pixels: v128;


  @inline setFixed(redBlue: v128, greenAlpha: v128): void {
    const half = i16x8.splat(128);
    this.pixels = joinBytes(oddBytes(i16x8.add_sat_u(redBlue, half)), oddBytes(i16x8.add_sat_u(greenAlpha, half)));
  }


  @inline copyFrom(color: Vec4): void {
    this.pixels = packColor(color, false);
  }
}
