// Filters decoded sRGB. Its channels have 15 bits, which leaves room to sum all of a pixel's texels in integers, and so
// needs no running mean. A vector holds the four channels of one pixel.
import { Filter, Texture } from '../layout';
import { Vec4, before, mul, splat, splatW, splatX, splatY, splatZ, toFloat } from '../simd';
import { Tap, endOfTaps, lowByte, lowByteTwice } from './address';
import { ofQuad } from './batch';

/** A full channel: a multiple of 255, so that alpha stays exact. */
export const FULL_SHORT: f32 = 255 * 128;
/** The weights of all of a pixel's texels add up to this. */
const WHOLE = 1 << 14;

export function filterShorts(kernel: Filter, texture: Texture, count: i32, out: Vec4): void {
  if (kernel == Filter.Linear) filterQuads(Filter.Linear, count, out);
  else filterQuads(Filter.Nearest, count, out);
}

/** It goes backwards, because each tap takes its share of the weight that the later ones have left. */
@inline function filterQuads(kernel: Filter, count: i32, first: Vec4): void {
  const scale = splat(1 / (FULL_SHORT * <f32>WHOLE));
  let tap = endOfTaps(),
    out = ofQuad(first, count);
  do {
    let left = i32x4.splat(WHOLE),
      a = i32x4.splat(0),
      b = a,
      c = a,
      d = a;
    while (!(tap = before(tap)).isFirst) {
      const weight = partOf(left, tap.share),
        rows = weighRows(kernel, tap, weight),
        right = weighRight(kernel, tap, rows);
      left = i32x4.sub(left, weight);
      a = i32x4.add(a, weighedPixel(kernel, tap, 0, rows, right));
      b = i32x4.add(b, weighedPixel(kernel, tap, 1, rows, right));
      c = i32x4.add(c, weighedPixel(kernel, tap, 2, rows, right));
      d = i32x4.add(d, weighedPixel(kernel, tap, 3, rows, right));
    }
    const rows = weighRows(kernel, tap, left),
      right = weighRight(kernel, tap, rows);
    (out = ofQuad(out, -1)).setTransposed(
      mul(toFloat(i32x4.add(a, weighedPixel(kernel, tap, 0, rows, right))), scale),
      mul(toFloat(i32x4.add(b, weighedPixel(kernel, tap, 1, rows, right))), scale),
      mul(toFloat(i32x4.add(c, weighedPixel(kernel, tap, 2, rows, right))), scale),
      mul(toFloat(i32x4.add(d, weighedPixel(kernel, tap, 3, rows, right))), scale),
    );
  } while (out != first);
}


@inline function partOf(weight: v128, fixed: v128): v128 {
  return i32x4.shr_u(i32x4.dot_i16x8_s(weight, lowByte(fixed)), 8);
}

/** The lower row's weight in the low half of each lane, and the upper row's in the high one. */
@inline function weighRows(kernel: Filter, tap: Tap, weight: v128): v128 {
  if (kernel == Filter.Nearest) return weight;
  const upper = partOf(weight, tap.weightY);
  return v128.or(i32x4.sub(weight, upper), i32x4.shl(upper, 16));
}

/** The parts of those that go to the right column. */
@inline function weighRight(kernel: Filter, tap: Tap, rows: v128): v128 {
  return kernel == Filter.Nearest ? rows : i16x8.q15mulr_sat_s(rows, i16x8.shl(lowByteTwice(tap.weightX), 7));
}


@inline function ofLane(values: v128, lane: usize): v128 {
  return lane == 0 ? splatX(values) : lane == 1 ? splatY(values) : lane == 2 ? splatZ(values) : splatW(values);
}


@inline function weighedPixel(kernel: Filter, tap: Tap, lane: usize, rows: v128, right: v128): v128 {
  if (kernel == Filter.Nearest) return i32x4.dot_i16x8_s(v128.load16x4_u(tap.lowerAt(lane)), ofLane(rows, lane));
  const below = v128.load(tap.lowerAt(lane)),
    above = v128.load(tap.upperAt(lane));
  return i32x4.add(
    i32x4.dot_i16x8_s(v128.shuffle<i16>(below, above, 0, 8, 1, 9, 2, 10, 3, 11), ofLane(i16x8.sub(rows, right), lane)),
    i32x4.dot_i16x8_s(v128.shuffle<i16>(below, above, 4, 12, 5, 13, 6, 14, 7, 15), ofLane(right, lane)),
  );
}
