// Finds where a batch of quads reads in one level of bytes, or in two.
import { BATCH_QUADS, Filter, Level, Texture, Wrap } from '../layout';
import { Vec4, after, atMost, recordAt, splat } from '../simd';
import { reserve } from '../workspace';
import { addressesFrom, fixedX, fixedY, fold, toFixedInside, toFixedWithin } from './address';
import { keepTouched, outgrowsCache } from '../cache';
import { ofQuad } from './steps';

/** Where a quad reads: the lower left texel for each pixel, and the weights of its neighbours in 256ths. */
@unmanaged
export class Footprint {
  addresses: v128;
  weightX: v128;
  weightY: v128;

  /** The same quad's in the next level. */
  @inline get coarser(): Footprint {
    return changetype<Footprint>(changetype<usize>(this) + LEVEL_BYTES);
  }


  @inline set(corner: v128, rowBytes: v128, x: v128, y: v128): void {
    // The low byte in both halves: an index with its top bit set gives zero.
    const lowByteTwice = i16x8(-256, -256, -252, -252, -248, -248, -244, -244);
    this.addresses = addressesFrom(corner, rowBytes, x, y, 2);
    this.weightX = v128.swizzle(x, lowByteTwice);
    this.weightY = v128.swizzle(y, lowByteTwice);
  }


  @inline address(lane: usize): usize {
    return load<usize>(changetype<usize>(this) + lane * 4);
  }
}

const LEVEL_BYTES: usize = BATCH_QUADS * offsetof<Footprint>();
/** A batch of them for each of two levels. */
const footprints = reserve(2 * LEVEL_BYTES);


@inline function locateWith(
  kind: Filter,
  wrapS: Wrap,
  wrapT: Wrap,
  level: Level,
  uv: Vec4,
  footprint: Footprint,
  end: Footprint,
): void {
  // Read once: the engine would not move loads out of the loop.
  const spanX = splat(level.spanX),
    lowX = splat(level.lowX),
    highX = splat(level.highX);
  const spanY = splat(level.spanY),
    lowY = splat(level.lowY),
    highY = splat(level.highY);
  const rowBytes = i32x4.splat(level.rowBytes),
    corner = i32x4.splat(level.corner);
  do {
    const u = fold(wrapS, uv.x),
      v = fold(wrapT, uv.y);
    const x = kind == Filter.Linear ? toFixedWithin(wrapS, u, spanX, lowX, highX) : fixedX(kind, level, u),
      y = kind == Filter.Linear ? toFixedWithin(wrapT, v, spanY, lowY, highY) : fixedY(kind, level, v);
    footprint.set(corner, rowBytes, x, y);
    uv = ofQuad(uv, 1);
  } while ((footprint = after(footprint)) != end);
}

/** Two texels in two quads reach most lines. */
@inline function prefetchTexels(at: usize, end: usize, rowBytes: i32): void {
  let sum = 0;
  do
    sum += load<i32>(changetype<Footprint>(at).address(0)) + load<i32>(changetype<Footprint>(at).address(3) + rowBytes);
  while ((at += 2 * offsetof<Footprint>()) < end);
  keepTouched(sum);
}

function locateInto(texture: Texture, kind: Filter, level: Level, uv: Vec4, count: i32, list: usize): void {
  const first = changetype<Footprint>(list),
    end = recordAt<Footprint>(list, count);
  const wrapS = texture.wrapS,
    wrapT = texture.wrapT;
  const isUsual = kind == Filter.Linear && wrapS == wrapT;
  if (isUsual && wrapS == Wrap.Repeat) locateWith(Filter.Linear, Wrap.Repeat, Wrap.Repeat, level, uv, first, end);
  else if (isUsual && wrapS == Wrap.Clamp) locateWith(Filter.Linear, Wrap.Clamp, Wrap.Clamp, level, uv, first, end);
  else locateWith(kind, wrapS, wrapT, level, uv, first, end);
  if (outgrowsCache(level)) prefetchTexels(list, changetype<usize>(end), level.rowBytes);
}

/** For the usual trilinear sampler, which folds each coordinate once for both levels. */
function locateRepeatedInTwo(level: Level, uv: Vec4, end: Footprint): void {
  const next = after(level);
  const spanX = splat(level.spanX),
    spanY = splat(level.spanY),
    nextSpanX = splat(next.spanX),
    nextSpanY = splat(next.spanY);
  const rowBytes = i32x4.splat(level.rowBytes),
    corner = i32x4.splat(level.corner),
    nextRowBytes = i32x4.splat(next.rowBytes),
    nextCorner = i32x4.splat(next.corner);
  let footprint = changetype<Footprint>(footprints);
  do {
    // The limit is for NaN.
    const u = atMost(splat(1), fold(Wrap.Repeat, uv.x)),
      v = atMost(splat(1), fold(Wrap.Repeat, uv.y));
    footprint.set(corner, rowBytes, toFixedInside(u, spanX), toFixedInside(v, spanY));
    footprint.coarser.set(nextCorner, nextRowBytes, toFixedInside(u, nextSpanX), toFixedInside(v, nextSpanY));
    uv = ofQuad(uv, 1);
  } while ((footprint = after(footprint)) != end);
  if (outgrowsCache(level)) prefetchTexels(footprints, changetype<usize>(end), level.rowBytes);
  if (outgrowsCache(next)) prefetchTexels(footprints + LEVEL_BYTES, changetype<usize>(end.coarser), next.rowBytes);
}

/** Returns the first of `count` footprints. `uv` lies in the first fragment. */
@inline export function locate(texture: Texture, kind: Filter, level: Level, uv: Vec4, count: i32): Footprint {
  locateInto(texture, kind, level, uv, count, footprints);
  return changetype<Footprint>(footprints);
}

/** Likewise, and the `coarser` of each. */
@inline export function locateInTwo(texture: Texture, level: Level, uv: Vec4, count: i32): Footprint {
  if (texture.minFilter == Filter.Linear && texture.wrapS == Wrap.Repeat && texture.wrapT == Wrap.Repeat) {
    locateRepeatedInTwo(level, uv, recordAt<Footprint>(footprints, count));
  } else {
    locateInto(texture, texture.minFilter, level, uv, count, footprints);
    locateInto(texture, texture.minFilter, after(level), uv, count, footprints + LEVEL_BYTES);
  }
  return changetype<Footprint>(footprints);
}
