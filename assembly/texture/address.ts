// From texture coordinates to the addresses of texels.
import { Filter, Level, Wrap } from '../layout';
import { ROUNDER, add, atLeast, atMost, madd, mul, saturate, splat, sub, zipLow } from '../simd';

/** Brings a coordinate that repeats or is mirrored into 0..1. */
@inline export function fold(mode: Wrap, value: v128): v128 {
  if (mode == Wrap.Repeat) return sub(value, f32x4.floor(value));
  if (mode == Wrap.Mirror) return f32x4.abs(sub(value, mul(f32x4.nearest(mul(value, splat(0.5))), splat(2))));
  return value;
}

/**
 * A folded coordinate in 256ths of a texel from the centre of the border's first texel, under the exponent of
 * `ROUNDER`. Anything, NaN included, lands in the level: that alone keeps every address inside it.
 */
@inline export function toFixed(kind: Filter, mode: Wrap, coordinate: v128, size: v128): v128 {
  const span = mul(size, splat(256));
  if (kind == Filter.Linear && (mode == Wrap.Repeat || mode == Wrap.Seamless))
    return madd(saturate(coordinate), span, splat(ROUNDER + 128));
  const fixed =
    kind == Filter.Linear
      ? madd(coordinate, span, splat(ROUNDER + 128))
      : madd(f32x4.floor(mul(coordinate, size)), splat(256), splat(ROUNDER + 256));
  // From the centre of the first texel to that of the last, the border has no weight.
  return atMost(add(span, splat(ROUNDER)), atLeast(splat(ROUNDER + 256), fixed));
}

/** Of each lane's lower left texel. The border and the exponent are taken out of both coordinates here, once. */
@inline export function addressesOf(x: v128, y: v128, origins: v128, rowBytes: i32, texelShift: i32): v128 {
  const excess = i32x4.splat(((reinterpret<i32>(ROUNDER) >> 8) + 1) * (rowBytes + (1 << texelShift)));
  return i32x4.add(
    i32x4.add(i32x4.mul(i32x4.shr_u(y, 8), i32x4.splat(rowBytes)), i32x4.shl(i32x4.shr_u(x, 8), texelShift)),
    i32x4.sub(origins, excess),
  );
}

/** One 64-bit load brings a texel and its right neighbour: this gives left, left, right, right of two pixels. */
@inline export function loadPairs(a: usize, b: usize): v128 {
  return zipLow(v128.load64_zero(a), v128.load64_zero(b));
}

/** The address of each lane's layer of a level. The layers must be there. */
@inline export function layerOrigins(level: Level, layers: v128): v128 {
  return i32x4.add(i32x4.splat(level.texels), i32x4.mul(layers, i32x4.splat(level.layerBytes)));
}
