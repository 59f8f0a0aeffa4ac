// From texture coordinates to the addresses of texels.
import { Filter, Level, Wrap } from '../layout';
import { ROUNDER, add, atLeast, atMost, constant, madd, mul, splat, splatField, sub, toFloat } from '../simd';

const HALF_TEXEL = memory.data<f32>([ROUNDER + 128]);
const WHOLE_TEXEL = memory.data<f32>([ROUNDER + 256]);
const TEXEL_STEPS = memory.data<f32>([256]);
const LOW_BYTE = memory.data<u32>([255]);
const ONE_STEP = memory.data<f32>([1.0 / 256]);

/** Brings a coordinate that repeats or is mirrored into 0..1. */
@inline export function fold(mode: Wrap, value: v128): v128 {
  if (mode == Wrap.Repeat) return sub(value, f32x4.floor(value));
  if (mode == Wrap.Mirror) return f32x4.abs(sub(value, mul(f32x4.nearest(mul(value, splat(0.5))), splat(2))));
  return value;
}

/** From the centre of a level's first texel to that of its last, the border has no weight. */
@inline export function insetOf(mode: Wrap): f32 {
  return mode == Wrap.Repeat || mode == Wrap.Seamless ? 128 : 256;
}

/**
 * A folded coordinate in 256ths of a texel from the centre of the border's first texel, under the exponent of
 * `ROUNDER`. Anything, NaN included, lands between `low` and `high`: that alone keeps every address inside the level.
 */
@inline export function toFixed(coordinate: v128, span: v128, low: v128, high: v128): v128 {
  return atMost(high, atLeast(low, toFixedInside(coordinate, span)));
}

/** For a coordinate that is known to need no limits. */
@inline export function toFixedInside(coordinate: v128, span: v128): v128 {
  return madd(coordinate, span, constant(HALF_TEXEL));
}

/** For a mode that is known beforehand: what repeats is never too low. */
@inline export function toFixedWithin(mode: Wrap, coordinate: v128, span: v128, low: v128, high: v128): v128 {
  if (mode != Wrap.Repeat) return toFixed(coordinate, span, low, high);
  return atMost(high, toFixedInside(coordinate, span));
}

/** The number of the texel that a folded coordinate lies in, from 0 to `last`. */
@inline function texelOf(coordinate: v128, size: v128, last: v128): v128 {
  return atMost(last, atLeast(splat(0), f32x4.floor(mul(coordinate, size))));
}

/** That texel's centre, as a fixed coordinate. */
@inline function toNearest(coordinate: v128, size: v128): v128 {
  return madd(texelOf(coordinate, size, sub(size, splat(1))), constant(TEXEL_STEPS), constant(WHOLE_TEXEL));
}

/** Its number, under the exponent of `ROUNDER`. */
@inline export function toWhole(coordinate: v128, size: v128, last: v128): v128 {
  return add(texelOf(coordinate, size, last), splat(ROUNDER));
}


@inline export function fixedX(kind: Filter, level: Level, u: v128): v128 {
  if (kind == Filter.Nearest) return toNearest(u, splatField(level, offsetof<Level>('width')));
  const low = splatField(level, offsetof<Level>('lowX')),
    high = splatField(level, offsetof<Level>('highX'));
  return toFixed(u, splatField(level, offsetof<Level>('spanX')), low, high);
}


@inline export function fixedY(kind: Filter, level: Level, v: v128): v128 {
  if (kind == Filter.Nearest) return toNearest(v, splatField(level, offsetof<Level>('height')));
  const low = splatField(level, offsetof<Level>('lowY')),
    high = splatField(level, offsetof<Level>('highY'));
  return toFixed(v, splatField(level, offsetof<Level>('spanY')), low, high);
}

/** In a volume. */
@inline export function fixedZ(kind: Filter, level: Level, mode: Wrap, w: v128): v128 {
  const layers = toFloat(splatField(level, offsetof<Level>('layers'))),
    folded = fold(mode, w);
  if (kind == Filter.Nearest) return toNearest(folded, layers);
  const span = mul(layers, constant(TEXEL_STEPS)),
    inset = insetOf(mode);
  return toFixed(folded, span, splat(ROUNDER + inset), add(span, splat(ROUNDER + 256 - inset)));
}

/** The bytes from a level's first layer to each lane's own, which must be there. */
@inline export function layerOffsets(level: Level, layers: v128): v128 {
  return i32x4.mul(layers, splatField(level, offsetof<Level>('layerBytes')));
}

/** The number of the slice after a fixed coordinate. */
@inline function nextSlice(z: v128): v128 {
  return i32x4.shr_u(i32x4.shl(z, 9), 17);
}

// A volume has no border of slices, so these two wrap around.
@inline export function nearerSlice(level: Level, z: v128): v128 {
  const minusOne = i32x4.splat(-1),
    count = splatField(level, offsetof<Level>('layers'));
  return layerOffsets(level, i32x4.min_u(i32x4.add(nextSlice(z), minusOne), i32x4.add(count, minusOne)));
}


@inline export function fartherSlice(level: Level, z: v128): v128 {
  const next = nextSlice(z);
  return layerOffsets(level, v128.and(next, i32x4.lt_s(next, splatField(level, offsetof<Level>('layers')))));
}

/** How far a fixed coordinate is on its way to the next texel, in 256ths. */
@inline export function stepsOf(fixed: v128): v128 {
  return v128.and(fixed, constant(LOW_BYTE));
}


@inline export function shareOf(fixed: v128): v128 {
  return mul(toFloat(stepsOf(fixed)), constant(ONE_STEP));
}

/** Takes the border and the exponent out of both coordinates, once. */
@inline export function cornerOf(level: Level): usize {
  return level.texels - ((reinterpret<i32>(ROUNDER) >> 8) + 1) * (level.rowBytes + (1 << level.texelShift));
}

/** Likewise for what `toWhole` gives. */
@inline export function wholeCornerOf(level: Level): usize {
  return level.texels - reinterpret<i32>(ROUNDER) * (level.rowBytes + (1 << level.texelShift));
}

/** Of each lane's lower left texel in the level's first layer. */
@inline export function addressesOf(level: Level, x: v128, y: v128, texelShift: i32): v128 {
  const corner = splatField(level, offsetof<Level>('corner'));
  return addressesFrom(corner, splatField(level, offsetof<Level>('rowBytes')), x, y, texelShift);
}


@inline export function addressesFrom(corner: v128, rowBytes: v128, x: v128, y: v128, texelShift: i32): v128 {
  return wholeAddressesFrom(corner, rowBytes, i32x4.shr_u(x, 8), i32x4.shr_u(y, 8), texelShift);
}

/** Likewise for what `toWhole` gives. */
@inline export function wholeAddressesFrom(
  corner: v128,
  rowBytes: v128,
  column: v128,
  row: v128,
  texelShift: i32,
): v128 {
  return i32x4.add(i32x4.mul(row, rowBytes), i32x4.add(i32x4.shl(column, texelShift), corner));
}

/** One 64-bit load brings a texel and its right neighbour: this gives those of two pixels. */
@inline export function loadPairs(a: usize, b: usize): v128 {
  return v128.load64_lane(b, v128.load64_zero(a), 1);
}


@inline export function leftsOf(front: v128, back: v128): v128 {
  return v128.shuffle<i32>(front, back, 0, 2, 4, 6);
}


@inline export function rightsOf(front: v128, back: v128): v128 {
  return v128.shuffle<i32>(front, back, 1, 3, 5, 7);
}
