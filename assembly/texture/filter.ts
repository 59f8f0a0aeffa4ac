// Filters one level of a texture in 16-bit fixed point: first the addresses of a batch, then its texels.
import { BATCH_QUADS, FRAGMENT_BYTES, Filter, Level, Texture, Wrap } from '../layout';
import { evenBytes, inBothHalves, oddBytes } from '../rgba8';
import {
  ROUNDER,
  Vec4,
  after,
  atMost,
  highHalves,
  lowHalves,
  madd,
  mix,
  mul,
  recordAt,
  saturate,
  splat,
  sub,
  toFloat,
  zipLow,
} from '../simd';
import { reserve } from '../workspace';

/** The value of a full channel. */
export const TEXEL_ONE: f32 = 255 * 256;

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

/** Anything, NaN included, lands in 0..1: that alone keeps every texel address inside the level. */
@inline export function wrap(mode: Wrap, value: v128): v128 {
  if (mode == Wrap.Repeat) return saturate(sub(value, f32x4.floor(value)));
  if (mode == Wrap.Clamp) return saturate(value);
  return saturate(f32x4.abs(sub(value, mul(f32x4.nearest(mul(value, splat(0.5))), splat(2)))));
}

/** A coordinate in 256ths of a texel from the centre of the border's first texel, under the exponent of `ROUNDER`. */
@inline function toFixed(kind: Filter, coordinate: v128, size: v128): v128 {
  if (kind == Filter.Linear) return madd(coordinate, mul(size, splat(256)), splat(ROUNDER + 128));
  return madd(atMost(sub(size, splat(1)), f32x4.floor(mul(coordinate, size))), splat(256), splat(ROUNDER + 256));
}

/** The address of each lane's lower left texel. The exponent is taken out of both coordinates here, once. */
@inline function addressesOf(x: v128, y: v128, texels: usize, rowBytes: i32): v128 {
  const origin = i32x4.splat(<i32>texels - (reinterpret<i32>(ROUNDER) >> 8) * (rowBytes + 4));
  return i32x4.add(
    i32x4.add(i32x4.mul(i32x4.shr_u(y, 8), i32x4.splat(rowBytes)), i32x4.shl(i32x4.shr_u(x, 8), 2)),
    origin,
  );
}


@inline function fractionOf(fixed: v128): v128 {
  return inBothHalves(v128.and(fixed, i32x4.splat(255)));
}


@inline function locateWith(kind: Filter, wrapS: Wrap, wrapT: Wrap, level: Level, uv: Vec4, end: Footprint): void {
  const width = splat(level.width),
    height = splat(level.height);
  const texels = level.texels,
    rowBytes = level.rowBytes;
  let footprint = changetype<Footprint>(footprints);
  do {
    const x = toFixed(kind, wrap(wrapS, uv.x), width),
      y = toFixed(kind, wrap(wrapT, uv.y), height);
    footprint.addresses = addressesOf(x, y, texels, rowBytes);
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

/** One 64-bit load brings a texel and its right neighbour: this gives left, left, right, right of two pixels. */
@inline function loadPairs(a: usize, b: usize): v128 {
  return zipLow(v128.load64_zero(a), v128.load64_zero(b));
}

/** Weighs the 2×2 texels at four addresses. If it `mixes`, the result goes by `share` into what `out` holds. */
@inline function weigh(
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  rowBytes: i32,
  weightX: v128,
  weightY: v128,
  out: Texel,
  mixes: bool,
  share: i32,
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
  out.redBlue = mixes ? lerpFixed(out.redBlue, redBlue, i16x8.splat(<i16>share)) : redBlue;
  out.greenAlpha = mixes ? lerpFixed(out.greenAlpha, greenAlpha, i16x8.splat(<i16>share)) : greenAlpha;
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
      mixes ? load<u8>(shares) : 0,
    );
    shares += 4;
    out = nextFragment(out);
  } while ((at = after(at)) != end);
}

/** Filters one quad linearly, at coordinates that are wrapped already, without a batch's trips through memory. */
@inline export function filterQuad(level: Level, u: v128, v: v128, out: Texel, mixes: bool, share: i32): void {
  const x = toFixed(Filter.Linear, u, splat(level.width)),
    y = toFixed(Filter.Linear, v, splat(level.height));
  const at = addressesOf(x, y, level.texels, level.rowBytes);
  weigh(
    i32x4.extract_lane(at, 0),
    i32x4.extract_lane(at, 1),
    i32x4.extract_lane(at, 2),
    i32x4.extract_lane(at, 3),
    level.rowBytes,
    fractionOf(x),
    fractionOf(y),
    out,
    mixes,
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

/** One quad of a cube map. The z of `place` holds each lane's face. */
export function filterFaces(texture: Texture, kind: Filter, level: Level, place: Vec4, out: Texel): void {
  const end = locate(texture, kind, level, place, 1);
  const footprint = changetype<Footprint>(footprints);
  footprint.addresses = i32x4.add(footprint.addresses, i32x4.mul(place.z, i32x4.splat(texture.faceBytes)));
  gather(level.rowBytes, end, out, false, 0);
}


@inline function weightOf(fixed: v128): v128 {
  return mul(toFloat(i32x4.shr_u(fixed, 16)), splat(1.0 / 256));
}

/** One quad of a texture whose texels are floats. */
export function gatherFloats(texture: Texture, kind: Filter, level: Level, uv: Vec4): v128 {
  locate(texture, kind, level, uv, 1);
  const footprint = changetype<Footprint>(footprints);
  const a = footprint.address(0),
    b = footprint.address(1),
    c = footprint.address(2),
    d = footprint.address(3);
  const rowBytes = level.rowBytes,
    weightX = weightOf(footprint.weightX);
  const lowerAB = loadPairs(a, b),
    lowerCD = loadPairs(c, d);
  const upperAB = loadPairs(a + rowBytes, b + rowBytes),
    upperCD = loadPairs(c + rowBytes, d + rowBytes);
  const lower = mix(lowHalves(lowerAB, lowerCD), highHalves(lowerAB, lowerCD), weightX);
  return mix(
    lower,
    mix(lowHalves(upperAB, upperCD), highHalves(upperAB, upperCD), weightX),
    weightOf(footprint.weightY),
  );
}
