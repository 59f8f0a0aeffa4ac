// Reads one quad from one layer of a level, in each of the ways that texels can be read.
import { Compare, Filter, Level, Reading, Texture } from '../layout';
import { unpackChannel, unpackPixels } from '../rgba8';
import {
  Vec4,
  atLeast,
  atMost,
  gatherWords,
  highHalves,
  lowHalves,
  mix,
  mul,
  splat,
  splatW,
  splatX,
  splatY,
  splatZ,
  toFloat,
} from '../simd';
import { reserve } from '../workspace';
import { addressesOf, fold, loadPairs, toFixed } from './address';
import { Texel, weighBytes } from './filter';

/** What a shadow look-up compares depths with. */
@unmanaged
class Comparison {
  reference: v128;
  compare: Compare;

  /** 1 where the reference passes, and otherwise 0. */
  @inline of(depth: v128): v128 {
    const reference = this.reference,
      compare = this.compare;
    if (compare == Compare.LessEqual) return v128.and(f32x4.le(reference, depth), splat(1));
    const less = v128.and(f32x4.lt(reference, depth), splat(<f32>(compare & 1))),
      equal = v128.and(f32x4.eq(reference, depth), splat(<f32>((compare >> 1) & 1))),
      greater = v128.and(f32x4.gt(reference, depth), splat(<f32>(compare >> 2)));
    return v128.or(v128.or(less, equal), greater);
  }
}

let comparison = changetype<Comparison>(0);
export let spareTexel = changetype<Texel>(0);

export function reserveReadScratch(): void {
  comparison = changetype<Comparison>(reserve(offsetof<Comparison>()));
  spareTexel = changetype<Texel>(reserve(offsetof<Texel>()));
}

/** Comes before a `Reading.Shadow`. */
@inline export function setComparison(texture: Texture, reference: v128): void {
  const format = changetype<Level>(texture.levels).format;
  comparison.reference = atMost(splatX(format.high), atLeast(splatX(format.low), reference));
  comparison.compare = texture.compare;
}


@inline function setRed(level: Level, red: v128, out: Vec4): void {
  out.set(red, splat(0), splat(0), i32x4.splat(level.format.one));
}


@inline function vectorAt(addresses: v128, lane: i32): usize {
  if (lane == 0) return i32x4.extract_lane(addresses, 0);
  if (lane == 1) return i32x4.extract_lane(addresses, 1);
  return lane == 2 ? i32x4.extract_lane(addresses, 2) : i32x4.extract_lane(addresses, 3);
}

/** One texel for each lane. */
@inline export function readTexels(reading: Reading, level: Level, at: v128, out: Vec4): void {
  if (reading == Reading.Vector) {
    return out.setTransposed(
      v128.load(vectorAt(at, 0)),
      v128.load(vectorAt(at, 1)),
      v128.load(vectorAt(at, 2)),
      v128.load(vectorAt(at, 3)),
    );
  }
  const words = gatherWords(at);
  if (reading == Reading.Word) setRed(level, words, out);
  else if (reading == Reading.Shadow) out.x = comparison.of(words);
  else if (reading == Reading.Srgb) unpackPixels(words, true, out);
  else unpackPixels(words, false, out);
}

/** The share of the next texel, in a coordinate from `toFixed`. */
@inline export function shareOf(fixed: v128): v128 {
  return mul(toFloat(v128.and(fixed, i32x4.splat(255))), splat(1.0 / 256));
}


@inline function bilinear(a: v128, b: v128, c: v128, d: v128, shareX: v128, shareY: v128): v128 {
  return mix(mix(a, b, shareX), mix(c, d, shareX), shareY);
}

/** All channels of one pixel. */
@inline function weighVectors(lower: usize, rowBytes: i32, shareX: v128, shareY: v128): v128 {
  const upper = lower + rowBytes;
  return bilinear(v128.load(lower), v128.load(lower, 16), v128.load(upper), v128.load(upper, 16), shareX, shareY);
}


@inline function weighSrgb(index: i32, a: v128, b: v128, c: v128, d: v128, shareX: v128, shareY: v128): v128 {
  return bilinear(
    unpackChannel(a, index, true),
    unpackChannel(b, index, true),
    unpackChannel(c, index, true),
    unpackChannel(d, index, true),
    shareX,
    shareY,
  );
}

/** 2×2 texels for each lane, of which `at` has the lower left. */
@inline function weighTexels(reading: Reading, level: Level, at: v128, x: v128, y: v128, out: Vec4): void {
  const rowBytes = level.rowBytes;
  if (reading == Reading.Bytes) {
    weighBytes(at, rowBytes, x, y, spareTexel, false, 0);
    return spareTexel.copyTo(out);
  }
  const shareX = shareOf(x),
    shareY = shareOf(y);
  const first = vectorAt(at, 0),
    second = vectorAt(at, 1),
    third = vectorAt(at, 2),
    fourth = vectorAt(at, 3);
  if (reading == Reading.Vector) {
    return out.setTransposed(
      weighVectors(first, rowBytes, splatX(shareX), splatX(shareY)),
      weighVectors(second, rowBytes, splatY(shareX), splatY(shareY)),
      weighVectors(third, rowBytes, splatZ(shareX), splatZ(shareY)),
      weighVectors(fourth, rowBytes, splatW(shareX), splatW(shareY)),
    );
  }
  const lowerFront = loadPairs(first, second),
    lowerBack = loadPairs(third, fourth);
  const upperFront = loadPairs(first + rowBytes, second + rowBytes),
    upperBack = loadPairs(third + rowBytes, fourth + rowBytes);
  const a = lowHalves(lowerFront, lowerBack),
    b = highHalves(lowerFront, lowerBack),
    c = lowHalves(upperFront, upperBack),
    d = highHalves(upperFront, upperBack);
  if (reading == Reading.Word) return setRed(level, bilinear(a, b, c, d, shareX, shareY), out);
  if (reading == Reading.Shadow) {
    out.x = bilinear(comparison.of(a), comparison.of(b), comparison.of(c), comparison.of(d), shareX, shareY);
    return;
  }
  out.x = weighSrgb(0, a, b, c, d, shareX, shareY);
  out.y = weighSrgb(1, a, b, c, d, shareX, shareY);
  out.z = weighSrgb(2, a, b, c, d, shareX, shareY);
  out.w = weighSrgb(3, a, b, c, d, shareX, shareY);
}

/** `origins` has the address of each lane's layer or face. */
export function readLayer(
  texture: Texture,
  reading: Reading,
  kind: Filter,
  level: Level,
  out: Vec4,
  origins: v128,
  u: v128,
  v: v128,
): void {
  const x = toFixed(kind, texture.wrapS, fold(texture.wrapS, u), splat(level.width)),
    y = toFixed(kind, texture.wrapT, fold(texture.wrapT, v), splat(level.height));
  const at = addressesOf(x, y, origins, level.rowBytes, level.texelShift);
  if (kind == Filter.Nearest) readTexels(reading, level, at, out);
  else weighTexels(reading, level, at, x, y, out);
}


@inline export function mixInto(out: Vec4, other: Vec4, share: v128): void {
  out.set(
    mix(out.x, other.x, share),
    mix(out.y, other.y, share),
    mix(out.z, other.z, share),
    mix(out.w, other.w, share),
  );
}
