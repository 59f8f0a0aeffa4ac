// Arithmetic on four RGBA8 pixels. Red and blue go in the 16-bit lanes of one vector, green and alpha in another.
import { ROUNDER, Vec4, add, atLeast, highHalves, mul, splat, toFloat } from './simd';
import { decodeSrgb, encodeSrgb } from './srgb';


@inline export function evenBytes(pixels: v128): v128 {
  return v128.and(pixels, i16x8.splat(0xff));
}


@inline export function oddBytes(pixels: v128): v128 {
  return i16x8.shr_u(pixels, 8);
}


@inline export function joinBytes(even: v128, odd: v128): v128 {
  return v128.or(even, i16x8.shl(odd, 8));
}

/** One channel, as floats in 0..255. */
@inline export function channelOf(pixels: v128, index: i32): v128 {
  return toFloat(index == 3 ? i32x4.shr_u(pixels, 24) : v128.and(i32x4.shr_u(pixels, index * 8), i32x4.splat(255)));
}

/** In 0..1, and linear. */
@inline export function unpackChannel(pixels: v128, index: i32, srgb: bool): v128 {
  const value = mul(channelOf(pixels, index), splat(1.0 / 255));
  return srgb && index < 3 ? decodeSrgb(value) : value;
}


@inline export function unpackPixels(pixels: v128, srgb: bool, out: Vec4): void {
  out.x = unpackChannel(pixels, 0, srgb);
  out.y = unpackChannel(pixels, 1, srgb);
  out.z = unpackChannel(pixels, 2, srgb);
  out.w = unpackChannel(pixels, 3, srgb);
}

/** Divides 16-bit products of two bytes by 255, rounding to nearest. */
@inline export function divideBy255(product: v128): v128 {
  const rounded = i16x8.add(product, i16x8.splat(128));
  return i16x8.shr_u(i16x8.add(rounded, i16x8.shr_u(rounded, 8)), 8);
}

/** `divideBy255` of both, and `joinBytes`. */
@inline export function joinQuotients(even: v128, odd: v128): v128 {
  const rounded = i16x8.add(odd, i16x8.splat(128));
  return v128.or(divideBy255(even), v128.and(i16x8.add(rounded, i16x8.shr_u(rounded, 8)), i16x8.splat(-256)));
}

/** Rounded, and at least 0. From 2²³ on it is no longer the value, but still large. */
@inline function roundedLevel(value: v128): v128 {
  return i32x4.sub(add(atLeast(splat(0), value), splat(ROUNDER)), splat(ROUNDER));
}

/** Clamps channels to 0..255, by narrowing, and packs them. NaN gives 0. */
@inline export function packPixels(red: v128, green: v128, blue: v128, alpha: v128): v128 {
  const byChannel = i8x16.narrow_i16x8_u(
    i16x8.narrow_i32x4_s(roundedLevel(red), roundedLevel(green)),
    i16x8.narrow_i32x4_s(roundedLevel(blue), roundedLevel(alpha)),
  );
  return v128.swizzle(byChannel, i8x16(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15));
}

/** The same for colours within ±32,767, in half the steps: narrowing clamps them. Alpha has 8.8 bits, in the high halves. */
@inline export function packModestPixels(red: v128, green: v128, blue: v128, alpha: v128): v128 {
  const rounder = splat(1.5 * ROUNDER),
    bytes = i8x16.narrow_i16x8_u(
      joinShorts(add(red, rounder), i32x4.shl(add(green, rounder), 16)),
      joinShorts(add(blue, rounder), oddBytes(i16x8.add(alpha, i16x8.splat(128)))),
    );
  return v128.shuffle<i16>(bytes, highHalves(bytes, bytes), 0, 8, 1, 9, 2, 10, 3, 11);
}

/** The low halves of the lanes of one, and the high halves of the other. */
@inline function joinShorts(low: v128, high: v128): v128 {
  return v128.shuffle<i16>(low, high, 0, 9, 2, 11, 4, 13, 6, 15);
}

/** From linear channels in 0..1. */
@inline export function packColor(color: Vec4, srgb: bool): v128 {
  const full = splat(255);
  if (srgb) return packPixels(encodeSrgb(color.x), encodeSrgb(color.y), encodeSrgb(color.z), mul(color.w, full));
  return packPixels(mul(color.x, full), mul(color.y, full), mul(color.z, full), mul(color.w, full));
}
