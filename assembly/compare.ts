// The eight comparisons of depth tests, stencil tests and shadow look-ups, without a branch.
import { Compare, Draw } from './layout';

// Depths in 0..1 order like their bits, as stencil values do. So each comparison is one range of (new − stored),
// which may wrap around: for each, the first difference that passes and how many do.
const RANGES = memory.data<u32>([
  0,
  0, // never
  0x80000000,
  0x80000000, // less
  0,
  1, // equal
  0x80000000,
  0x80000001, // less or equal
  1,
  0x7fffffff, // greater
  1,
  0xffffffff, // not equal
  0,
  0x80000000, // greater or equal
  0x80000000,
  0xffffffff, // always
]);

/** Moving the passing range to the start of the signed integers leaves one signed comparison. */
@inline export function biasOf(compare: Compare): i32 {
  return i32.MIN_VALUE - load<i32>(RANGES + compare * 8);
}


@inline export function limitOf(compare: Compare): i32 {
  return i32.MIN_VALUE + load<i32>(RANGES + compare * 8, 4);
}


@inline export function passes(incoming: v128, stored: v128, bias: v128, limit: v128): v128 {
  return passesBiased(i32x4.add(incoming, bias), stored, limit);
}

/** For an incoming value that meets several stored ones. */
@inline export function passesBiased(biased: v128, stored: v128, limit: v128): v128 {
  return i32x4.lt_s(i32x4.sub(biased, stored), limit);
}

/** Whether the depth test is the usual one: less or less-or-equal, over the whole range of depths. */
export function keepsNearest(draw: Draw): bool {
  return (draw.depthCompare | Compare.Equal) == Compare.LessEqual && draw.depthMin == 0 && draw.depthMax == 1;
}
