// Single texels of any format. A vector holds the channels of one: linear floats, or integers.
import { Encoding, Format, Level, Storage } from '../layout';
import { add, atLeast, atMost, div, mul, saturate, splat, splatX, sub, toFloat, toInteger } from '../simd';
import { decodeSrgb, encodeSrgb } from '../srgb';

/** With a border, from −1 to the level's size along each axis. */
@inline export function texelAt(level: Level, x: i32, y: i32, layer: i32 = 0): usize {
  return level.texels + <usize>(layer * level.layerBytes + y * level.rowBytes + (x << level.texelShift));
}

/** The bytes of one texel, or of a quad of a tile, are 4 or 16 times 2 to this power. */
@inline export function widthShift(format: Format): usize {
  return format.storage == Storage.Vector ? 2 : 0;
}


@inline export function copyTexel(to: usize, from: usize, texelShift: i32): void {
  if (texelShift == 2) store<u32>(to, load<u32>(from));
  else v128.store(to, v128.load(from));
}

/** The nearest value that a channel with these fields of a `Format` can hold. A float keeps NaN. */
@inline export function quantize(encoding: Encoding, value: v128, low: v128, high: v128, steps: v128): v128 {
  if (encoding == Encoding.Float) return value;
  if (encoding == Encoding.ShortFloat) {
    const bounded = f32x4.pmin(f32x4.pmax(value, low), high);
    // The sum has no room for the bits that the mantissa lacks. Below 2⁻¹⁴, short floats are evenly spaced.
    const rounder = mul(atLeast(splat(1.0 / 16384), v128.and(bounded, splat(Infinity))), steps);
    return sub(add(bounded, rounder), rounder);
  }
  if (encoding == Encoding.Int) return i32x4.min_s(i32x4.max_s(value, low), high);
  if (encoding == Encoding.Uint) return i32x4.min_u(value, high);
  return div(f32x4.nearest(mul(atMost(high, atLeast(low, value)), steps)), steps);
}

/** Makes the channels that a format lacks read as 0, 0, 0, 1. */
@inline export function fillMissing(texels: v128, kept: v128, filled: v128): v128 {
  return v128.or(v128.and(texels, kept), filled);
}

/** Alpha is always linear. */
@inline export function loadBytes(texel: usize, srgb: bool): v128 {
  const value = mul(toFloat(i32x4.extend_low_i16x8_u(v128.load8x8_u(texel))), splat(1.0 / 255));
  return srgb ? f32x4.replace_lane(decodeSrgb(value), 3, f32x4.extract_lane(value, 3)) : value;
}

/** Gives the texel four times over. */
@inline export function toBytes(value: v128, srgb: bool): v128 {
  const plain = mul(saturate(value), splat(255));
  const levels = toInteger(srgb ? f32x4.replace_lane(encodeSrgb(value), 3, f32x4.extract_lane(plain, 3)) : plain);
  const words = i16x8.narrow_i32x4_u(levels, levels);
  return i8x16.narrow_i16x8_u(words, words);
}


@inline export function loadTexel(format: Format, texel: usize): v128 {
  if (format.storage == Storage.Vector) return v128.load(texel);
  if (format.storage == Storage.Word) return i32x4(load<i32>(texel), 0, 0, format.one);
  return loadBytes(texel, format.encoding == Encoding.Srgb);
}

/** Gives as many texels of this value as a vector holds. */
@inline function toTexels(format: Format, value: v128): v128 {
  if (format.storage == Storage.Bytes)
    return fillMissing(toBytes(value, format.encoding == Encoding.Srgb), format.kept, format.filled);
  const stored = quantize(format.encoding, value, format.low, format.high, format.steps);
  return format.storage == Storage.Word ? splatX(stored) : fillMissing(stored, format.kept, format.filled);
}


@inline export function storeTexel(format: Format, texel: usize, value: v128): void {
  const texels = toTexels(format, value);
  if (format.storage == Storage.Vector) v128.store(texel, texels);
  else v128.store32_lane(texel, texels, 0);
}

/** Turns the four channels at `value` into an attachment's `clearValue`, in place. */
export function encodeClearValue(format: Format, value: usize): void {
  v128.store(value, toTexels(format, v128.load(value)));
}
