// Arithmetic on four RGBA8 pixels. Red and blue go in the 16-bit lanes of one vector, green and alpha in another.
import { ROUNDER, atLeast, atMost, add, splat } from './simd';


@inline export function evenBytes(pixels: v128): v128 {
  return v128.and(pixels, i16x8.splat(0xff));
}


@inline export function oddBytes(pixels: v128): v128 {
  return i16x8.shr_u(pixels, 8);
}


@inline export function joinBytes(even: v128, odd: v128): v128 {
  return v128.or(even, i16x8.shl(odd, 8));
}

/** Copies the low 16 bits of each pixel's lane into the high 16, which must be zero. */
@inline export function inBothHalves(value: v128): v128 {
  return v128.or(value, i32x4.shl(value, 16));
}

/** Divides 16-bit products of two bytes by 255, rounding to nearest. */
@inline export function divideBy255(product: v128): v128 {
  const rounded = i16x8.add(product, i16x8.splat(128));
  return i16x8.shr_u(i16x8.add(rounded, i16x8.shr_u(rounded, 8)), 8);
}

/** The rounded byte, under the exponent of `ROUNDER`. */
@inline function roundedByte(value: v128): v128 {
  return add(atMost(splat(255), atLeast(splat(0), value)), splat(ROUNDER));
}

/** Clamps channels to 0..255 and packs them. NaN gives 0. */
@inline export function packPixels(red: v128, green: v128, blue: v128, alpha: v128): v128 {
  const redGreen = v128.or(v128.xor(roundedByte(red), splat(ROUNDER)), i32x4.shl(roundedByte(green), 8));
  return v128.or(redGreen, v128.or(i32x4.shl(roundedByte(blue), 16), i32x4.shl(roundedByte(alpha), 24)));
}
