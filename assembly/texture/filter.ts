// Filters one level of bytes in 16-bit fixed point: first the addresses of a batch, then its texels.
import { BATCH_QUADS, FRAGMENT_BYTES, Filter, Level, Texture, Wrap } from '../layout';
import { evenBytes, inBothHalves, oddBytes } from '../rgba8';
import { Vec4, after, atMost, recordAt, splat } from '../simd';
import { reserve } from '../workspace';
import {
  addressesFrom,
  fixedX,
  fixedY,
  fold,
  leftsOf,
  loadPairs,
  rightsOf,
  stepsOf,
  toFixedInside,
  toFixedWithin,
} from './address';
import { Texel } from './texels';

/** Where a quad reads: the lower left texel for each pixel, and the weights of its neighbours in 256ths. */
@unmanaged
class Footprint {
  addresses: v128;
  weightX: v128;
  weightY: v128;

  /** The same quad's in the next level. */
  @inline get coarser(): Footprint {
    return changetype<Footprint>(changetype<usize>(this) + LEVEL_BYTES);
  }


  @inline set(corner: v128, rowBytes: v128, x: v128, y: v128): void {
    // `fractionOf` in one step: an index with its top bit set gives zero.
    const lowByteTwice = i16x8(-256, -256, -252, -252, -248, -248, -244, -244);
    this.addresses = addressesFrom(corner, rowBytes, x, y, 2);
    this.weightX = v128.swizzle(x, lowByteTwice);
    this.weightY = v128.swizzle(y, lowByteTwice);
  }


  @inline address(lane: usize): usize {
    return load<usize>(changetype<usize>(this) + lane * 4);
  }
}

/** Levels up to this size gain nothing from `prefetchTexels`. */
const CACHED_BYTES = 2 * 1024 * 1024;

/** A batch of them for each of two levels. */
let footprints: usize = 0;
const LEVEL_BYTES: usize = BATCH_QUADS * offsetof<Footprint>();
/** What the finer of the two gave. */
let finer = changetype<Texel>(0);

export function reserveFilterScratch(): void {
  footprints = reserve(2 * LEVEL_BYTES);
  finer = changetype<Texel>(reserve(offsetof<Texel>()));
}


@inline function nextFragment<T>(field: T): T {
  return changetype<T>(changetype<usize>(field) + FRAGMENT_BYTES);
}


@inline export function fractionOf(fixed: v128): v128 {
  return inBothHalves(stepsOf(fixed));
}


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
    uv = nextFragment(uv);
  } while ((footprint = after(footprint)) != end);
}

/** Exported, so that the optimiser keeps the loads. */
export let touchedTexels = 0;

/** The loop that weighs texels is too long for its cache misses to overlap. Two texels in two quads reach most lines. */
@inline function prefetchTexels(at: usize, end: usize, rowBytes: i32): void {
  let sum = 0;
  do
    sum += load<i32>(changetype<Footprint>(at).address(0)) + load<i32>(changetype<Footprint>(at).address(3) + rowBytes);
  while ((at += 2 * offsetof<Footprint>()) < end);
  touchedTexels = sum;
}

function locate(texture: Texture, kind: Filter, level: Level, uv: Vec4, count: i32, list: usize): void {
  const first = changetype<Footprint>(list),
    end = recordAt<Footprint>(list, count);
  const wrapS = texture.wrapS,
    wrapT = texture.wrapT;
  const isUsual = kind == Filter.Linear && wrapS == wrapT;
  if (isUsual && wrapS == Wrap.Repeat) locateWith(Filter.Linear, Wrap.Repeat, Wrap.Repeat, level, uv, first, end);
  else if (isUsual && wrapS == Wrap.Clamp) locateWith(Filter.Linear, Wrap.Clamp, Wrap.Clamp, level, uv, first, end);
  else locateWith(kind, wrapS, wrapT, level, uv, first, end);
  if (level.layerBytes > CACHED_BYTES) prefetchTexels(list, changetype<usize>(end), level.rowBytes);
}

/** `locate` for the usual trilinear sampler, which folds each coordinate once for both levels. */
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
    uv = nextFragment(uv);
  } while ((footprint = after(footprint)) != end);
  if (level.layerBytes > CACHED_BYTES) prefetchTexels(footprints, changetype<usize>(end), level.rowBytes);
  if (next.layerBytes > CACHED_BYTES)
    prefetchTexels(footprints + LEVEL_BYTES, changetype<usize>(end.coarser), next.rowBytes);
}


@inline function weighedSum(a: v128, b: v128, c: v128, d: v128, ofA: v128, ofB: v128, ofC: v128, ofD: v128): v128 {
  return i16x8.add(i16x8.add(i16x8.mul(a, ofA), i16x8.mul(b, ofB)), i16x8.add(i16x8.mul(c, ofC), i16x8.mul(d, ofD)));
}

/** Between two values of 8.8 bits. Only their difference is cut to whole levels. */
@inline function lerpFixed(from: v128, to: v128, weight: v128): v128 {
  return i16x8.add(from, i16x8.mul(i16x8.sub(oddBytes(to), oddBytes(from)), weight));
}

/** Weighs the 2×2 texels at four addresses. If it `mixes`, the result goes by `share` into `earlier`. */
@inline function weigh<Out>(
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  rowBytes: i32,
  weightX: v128,
  weightY: v128,
  out: Out,
  mixes: bool,
  earlier: Texel,
  share: v128,
): void {
  const lowerAB = loadPairs(a, b),
    lowerCD = loadPairs(c, d);
  const lowerLeft = leftsOf(lowerAB, lowerCD),
    lowerRight = rightsOf(lowerAB, lowerCD);
  const upperAB = loadPairs(a + rowBytes, b + rowBytes),
    upperCD = loadPairs(c + rowBytes, d + rowBytes);
  const upperLeft = leftsOf(upperAB, upperCD),
    upperRight = rightsOf(upperAB, upperCD);
  // Four weights that add up to 256, and are exact wherever the texels lie on a plane.
  const ofUpperRight = oddBytes(i16x8.add(i16x8.mul(weightX, weightY), i16x8.splat(128))),
    ofLowerRight = i16x8.sub(weightX, ofUpperRight),
    ofUpperLeft = i16x8.sub(weightY, ofUpperRight),
    ofLowerLeft = i16x8.sub(i16x8.sub(i16x8.splat(256), weightX), ofUpperLeft);
  const greenAlpha = weighedSum(
    oddBytes(lowerLeft),
    oddBytes(lowerRight),
    oddBytes(upperLeft),
    oddBytes(upperRight),
    ofLowerLeft,
    ofLowerRight,
    ofUpperLeft,
    ofUpperRight,
  );
  // The odd bytes stay in this sum, and their part is taken out afterwards.
  const both = weighedSum(
      lowerLeft,
      lowerRight,
      upperLeft,
      upperRight,
      ofLowerLeft,
      ofLowerRight,
      ofUpperLeft,
      ofUpperRight,
    ),
    redBlue = i16x8.sub(both, i16x8.shl(greenAlpha, 8));
  if (mixes) out.setFixed(lerpFixed(earlier.redBlue, redBlue, share), lerpFixed(earlier.greenAlpha, greenAlpha, share));
  else out.setFixed(redBlue, greenAlpha);
}

/** A nearest filter has weights of zero. */
@inline function weighFootprint<Out>(
  at: Footprint,
  rowBytes: i32,
  out: Out,
  mixes: bool,
  earlier: Texel,
  share: v128,
): void {
  weigh(
    at.address(0),
    at.address(1),
    at.address(2),
    at.address(3),
    rowBytes,
    at.weightX,
    at.weightY,
    out,
    mixes,
    earlier,
    share,
  );
}

/** Filters one quad, without a batch's trips through memory. `share` has 256ths in all 16-bit lanes. */
@inline export function weighBytes<Out>(
  at: v128,
  rowBytes: i32,
  x: v128,
  y: v128,
  out: Out,
  mixes: bool,
  earlier: Texel,
  share: v128,
): void {
  weigh(
    i32x4.extract_lane(at, 0),
    i32x4.extract_lane(at, 1),
    i32x4.extract_lane(at, 2),
    i32x4.extract_lane(at, 3),
    rowBytes,
    fractionOf(x),
    fractionOf(y),
    out,
    mixes,
    earlier,
    share,
  );
}

/** `uv` and `out` lie in the first of `count` fragments. */
export function filter<Out>(texture: Texture, kind: Filter, level: Level, uv: Vec4, count: i32, out: Out): void {
  locate(texture, kind, level, uv, count, footprints);
  const end = recordAt<Footprint>(footprints, count),
    rowBytes = level.rowBytes;
  let at = changetype<Footprint>(footprints);
  do {
    weighFootprint(at, rowBytes, out, false, finer, splat(0));
    out = nextFragment(out);
  } while ((at = after(at)) != end);
}

/** Likewise between a level and the next, by the low byte of each quad's i32 in `shares`. */
export function filterTwo<Out>(texture: Texture, level: Level, uv: Vec4, count: i32, shares: usize, out: Out): void {
  const end = recordAt<Footprint>(footprints, count);
  if (texture.minFilter == Filter.Linear && texture.wrapS == Wrap.Repeat && texture.wrapT == Wrap.Repeat) {
    locateRepeatedInTwo(level, uv, end);
  } else {
    locate(texture, texture.minFilter, level, uv, count, footprints);
    locate(texture, texture.minFilter, after(level), uv, count, footprints + LEVEL_BYTES);
  }
  const rowBytes = level.rowBytes,
    coarserRowBytes = after(level).rowBytes,
    earlier = finer;
  let at = changetype<Footprint>(footprints);
  do {
    weighFootprint(at, rowBytes, earlier, false, earlier, splat(0));
    weighFootprint(at.coarser, coarserRowBytes, out, true, earlier, evenBytes(v128.load16_splat(shares)));
    shares += 4;
    out = nextFragment(out);
  } while ((at = after(at)) != end);
}
