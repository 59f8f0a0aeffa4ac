// Filters one level of bytes in 16-bit fixed point: first the addresses of a batch, then its texels.
import { BATCH_QUADS, FRAGMENT_BYTES, Filter, Level, Texture, Wrap } from '../layout';
import { evenBytes, inBothHalves, oddBytes } from '../rgba8';
import { Vec4, after, constant, highHalves, lowHalves, mul, recordAt, splat, toFloat, toInteger } from '../simd';
import { reserve } from '../workspace';
import { addressesFrom, fixedX, fixedY, fold, loadPairs, stepsOf, toFixed } from './address';

/** The value of a full channel. */
export const TEXEL_ONE: f32 = 255 * 256;
const PER_TEXEL_ONE = memory.data<f32>([1 / TEXEL_ONE]);
const LOW_HALF = memory.data<u32>([0xffff]);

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
    this.redBlue = v128.or(toInteger(mul(color.x, scale)), i32x4.shl(toInteger(mul(color.z, scale)), 16));
    this.greenAlpha = v128.or(toInteger(mul(color.y, scale)), i32x4.shl(toInteger(mul(color.w, scale)), 16));
  }
}

/** The same in 0..1, as a program gets it. */
@unmanaged
export class FloatTexel {

  @inline setFixed(redBlue: v128, greenAlpha: v128): void {
    const scale = constant(PER_TEXEL_ONE),
      low = constant(LOW_HALF);
    changetype<Vec4>(this).set(
      mul(toFloat(v128.and(redBlue, low)), scale),
      mul(toFloat(v128.and(greenAlpha, low)), scale),
      mul(toFloat(i32x4.shr_u(redBlue, 16)), scale),
      mul(toFloat(i32x4.shr_u(greenAlpha, 16)), scale),
    );
  }
}

/** Where a quad reads: the lower left texel for each pixel, and the weights of its neighbours in 256ths. */
@unmanaged
class Footprint {
  addresses: v128;
  weightX: v128;
  weightY: v128;


  @inline address(lane: usize): usize {
    return load<usize>(changetype<usize>(this) + lane * 4);
  }
}

let footprints: usize = 0;

export function reserveFilterScratch(): void {
  footprints = reserve(BATCH_QUADS * offsetof<Footprint>());
}


@inline function nextFragment<T>(field: T): T {
  return changetype<T>(changetype<usize>(field) + FRAGMENT_BYTES);
}


@inline export function fractionOf(fixed: v128): v128 {
  return inBothHalves(stepsOf(fixed));
}


@inline function locateWith(kind: Filter, wrapS: Wrap, wrapT: Wrap, level: Level, uv: Vec4, end: Footprint): void {
  // Read once: the engine would not move loads out of the loop.
  const spanX = splat(level.spanX),
    lowX = splat(level.lowX),
    highX = splat(level.highX);
  const spanY = splat(level.spanY),
    lowY = splat(level.lowY),
    highY = splat(level.highY);
  const rowBytes = i32x4.splat(level.rowBytes),
    corner = i32x4.splat(level.corner);
  let footprint = changetype<Footprint>(footprints);
  do {
    const u = fold(wrapS, uv.x),
      v = fold(wrapT, uv.y);
    const x = kind == Filter.Linear ? toFixed(u, spanX, lowX, highX) : fixedX(kind, level, u),
      y = kind == Filter.Linear ? toFixed(v, spanY, lowY, highY) : fixedY(kind, level, v);
    footprint.addresses = addressesFrom(corner, rowBytes, x, y, 2);
    footprint.weightX = fractionOf(x);
    footprint.weightY = fractionOf(y);
    uv = nextFragment(uv);
  } while ((footprint = after(footprint)) != end);
}

/** Returns the end of the footprints. */
function locate(texture: Texture, kind: Filter, level: Level, uv: Vec4, count: i32): Footprint {
  const end = recordAt<Footprint>(footprints, count);
  const wrapS = texture.wrapS,
    wrapT = texture.wrapT;
  const isUsual = kind == Filter.Linear && wrapS == wrapT;
  if (isUsual && wrapS == Wrap.Repeat) locateWith(Filter.Linear, Wrap.Repeat, Wrap.Repeat, level, uv, end);
  else if (isUsual && wrapS == Wrap.Clamp) locateWith(Filter.Linear, Wrap.Clamp, Wrap.Clamp, level, uv, end);
  else locateWith(kind, wrapS, wrapT, level, uv, end);
  return end;
}

/** From bytes to 8.8 bits. The product may wrap; the sum cannot. */
@inline function lerpBytes(from: v128, to: v128, weight: v128): v128 {
  return i16x8.add(i16x8.shl(from, 8), i16x8.mul(i16x8.sub(to, from), weight));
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
  const lowerLeft = lowHalves(lowerAB, lowerCD),
    lowerRight = highHalves(lowerAB, lowerCD);
  const upperAB = loadPairs(a + rowBytes, b + rowBytes),
    upperCD = loadPairs(c + rowBytes, d + rowBytes);
  const upperLeft = lowHalves(upperAB, upperCD),
    upperRight = highHalves(upperAB, upperCD);
  const redBlue = lerpFixed(
    lerpBytes(evenBytes(lowerLeft), evenBytes(lowerRight), weightX),
    lerpBytes(evenBytes(upperLeft), evenBytes(upperRight), weightX),
    weightY,
  );
  const greenAlpha = lerpFixed(
    lerpBytes(oddBytes(lowerLeft), oddBytes(lowerRight), weightX),
    lerpBytes(oddBytes(upperLeft), oddBytes(upperRight), weightX),
    weightY,
  );
  if (mixes) out.setFixed(lerpFixed(earlier.redBlue, redBlue, share), lerpFixed(earlier.greenAlpha, greenAlpha, share));
  else out.setFixed(redBlue, greenAlpha);
}

/** A nearest filter has weights of zero. */
@inline function gather(rowBytes: i32, end: Footprint, out: Texel, mixes: bool, shares: usize): void {
  let at = changetype<Footprint>(footprints);
  do {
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
      out,
      i16x8.splat(mixes ? load<u8>(shares) : 0),
    );
    shares += 4;
    out = nextFragment(out);
  } while ((at = after(at)) != end);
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
export function filter(texture: Texture, kind: Filter, level: Level, uv: Vec4, count: i32, out: Texel): void {
  gather(level.rowBytes, locate(texture, kind, level, uv, count), out, false, 0);
}

/** Mixes a coarser level into `out`, by the low byte of each quad's i32 in `weights`. */
export function mixInLevel(texture: Texture, level: Level, uv: Vec4, count: i32, weights: usize, out: Texel): void {
  gather(level.rowBytes, locate(texture, texture.minFilter, level, uv, count), out, true, weights);
}
