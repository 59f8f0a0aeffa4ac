// The readers: each filters a batch of quads from one level, in one of the ways that texels can be read. They are small
// and many so that none has to ask what it is reading. A quad's coordinates are in x and y, the bytes from the level's
// first layer to each lane's own in z, and the reference in w. The result takes their place.
import { outgrowsCache } from '../cache';
import { passesBiased } from '../compare';
import { Filter, Format, Level, Reading } from '../layout';
import { unpackPixels } from '../rgba8';
import { Vec4, add, constant, mix, mul, splat, splatField, splatW, splatX, splatY, splatZ, toFloat } from '../simd';
import { leftsOf, loadPairs, rightsOf, shareOf, stepsOf } from './address';
import { fractionOf, weighBytes } from './filter';
import { Spot, findLinearSpots, findNearestSpots, prefetchSpots } from './spots';
import { ofQuad } from './steps';
import { FloatTexel, Texel } from './texels';

/** A multiple of 255, so that alpha stays exact. */
export const FULL_SHORT: f32 = 255 * 128;
/** The four weights of shorts add up to this. */
const SHORT_WEIGHTS = 1 << 14;
const ONE = memory.data<f32>([1]);
const PER_FULL_SHORT = memory.data<f32>([1 / FULL_SHORT]);
const PER_WEIGHED_SHORT = memory.data<f32>([1 / (FULL_SHORT * <f32>SHORT_WEIGHTS)]);


@inline export function setRed(level: Level, red: v128, out: Vec4): void {
  out.set(red, splat(0), splat(0), splatField(level.format, offsetof<Format>('one')));
}

/** From the integer channels of four pixels. */
@inline function setFromShorts(a: v128, b: v128, c: v128, d: v128, scale: v128, out: Vec4): void {
  out.setTransposed(mul(toFloat(a), scale), mul(toFloat(b), scale), mul(toFloat(c), scale), mul(toFloat(d), scale));
}


@inline function biasedReference(level: Level, reference: v128): v128 {
  const least = splatField(level, offsetof<Level>('leastReference')),
    greatest = splatField(level, offsetof<Level>('greatestReference'));
  // Adding zero turns −0 into 0.
  const bounded = i32x4.min_s(i32x4.max_s(add(reference, splat(0)), least), greatest);
  return i32x4.add(bounded, splatField(level, offsetof<Level>('compareBias')));
}

/** One texel for each lane, whose address is in z. */
@inline export function readTexels(reading: Reading, level: Level, out: Vec4): void {
  const at = changetype<Spot>(out),
    a = at.address(0),
    b = at.address(1),
    c = at.address(2),
    d = at.address(3);
  if (reading == Reading.Vector) out.setTransposed(v128.load(a), v128.load(b), v128.load(c), v128.load(d));
  else if (reading == Reading.Shorts)
    setFromShorts(
      v128.load16x4_u(a),
      v128.load16x4_u(b),
      v128.load16x4_u(c),
      v128.load16x4_u(d),
      constant(PER_FULL_SHORT),
      out,
    );
  else if (reading == Reading.Bytes) unpackPixels(at.words, false, out);
  else setRed(level, at.words, out);
}


@inline function bilinear(a: v128, b: v128, c: v128, d: v128, shareX: v128, shareY: v128): v128 {
  return mix(mix(a, b, shareX), mix(c, d, shareX), shareY);
}

/** All channels of one pixel, as does `weighShortPixel`. */
@inline export function weighVectorPixel(lower: usize, rowBytes: i32, shareX: v128, shareY: v128): v128 {
  const upper = lower + rowBytes;
  return bilinear(v128.load(lower), v128.load(lower, 16), v128.load(upper), v128.load(upper, 16), shareX, shareY);
}

/** Each 32 bits of `left` and `right` have the weights of a lower and an upper texel. */
@inline function weighShortPixel(at: usize, rowBytes: i32, left: v128, right: v128): v128 {
  const lower = v128.load(at),
    upper = v128.load(at + rowBytes);
  return i32x4.add(
    i32x4.dot_i16x8_s(v128.shuffle<i16>(lower, upper, 0, 8, 1, 9, 2, 10, 3, 11), left),
    i32x4.dot_i16x8_s(v128.shuffle<i16>(lower, upper, 4, 12, 5, 13, 6, 14, 7, 15), right),
  );
}


@inline function weighShorts(at: Spot, rowBytes: i32, out: Vec4): void {
  // The weights of the lower and the upper row, each then shared out between left and right.
  const upper = i32x4.shl(stepsOf(at.y), 6);
  const rows = v128.or(i32x4.sub(i32x4.splat(SHORT_WEIGHTS), upper), i32x4.shl(upper, 16));
  const right = i16x8.q15mulr_sat_s(rows, i16x8.shl(fractionOf(at.x), 7)),
    left = i16x8.sub(rows, right);
  setFromShorts(
    weighShortPixel(at.address(0), rowBytes, splatX(left), splatX(right)),
    weighShortPixel(at.address(1), rowBytes, splatY(left), splatY(right)),
    weighShortPixel(at.address(2), rowBytes, splatZ(left), splatZ(right)),
    weighShortPixel(at.address(3), rowBytes, splatW(left), splatW(right)),
    constant(PER_WEIGHED_SHORT),
    out,
  );
}


@inline function weighVectors(at: Spot, rowBytes: i32, out: Vec4): void {
  const shareX = shareOf(at.x),
    shareY = shareOf(at.y);
  out.setTransposed(
    weighVectorPixel(at.address(0), rowBytes, splatX(shareX), splatX(shareY)),
    weighVectorPixel(at.address(1), rowBytes, splatY(shareX), splatY(shareY)),
    weighVectorPixel(at.address(2), rowBytes, splatZ(shareX), splatZ(shareY)),
    weighVectorPixel(at.address(3), rowBytes, splatW(shareX), splatW(shareY)),
  );
}

/** With `compares`, each depth first becomes 1 or 0. */
@inline function weighWords(level: Level, at: Spot, rowBytes: i32, compares: bool): v128 {
  const lowerFront = loadPairs(at.address(0), at.address(1)),
    lowerBack = loadPairs(at.address(2), at.address(3));
  const upperFront = loadPairs(at.address(0) + rowBytes, at.address(1) + rowBytes),
    upperBack = loadPairs(at.address(2) + rowBytes, at.address(3) + rowBytes);
  let a = leftsOf(lowerFront, lowerBack),
    b = rightsOf(lowerFront, lowerBack),
    c = leftsOf(upperFront, upperBack),
    d = rightsOf(upperFront, upperBack);
  if (compares) {
    const biased = biasedReference(level, at.reference),
      limit = splatField(level, offsetof<Level>('compareLimit')),
      one = constant(ONE);
    a = v128.and(passesBiased(biased, a, limit), one);
    b = v128.and(passesBiased(biased, b, limit), one);
    c = v128.and(passesBiased(biased, c, limit), one);
    d = v128.and(passesBiased(biased, d, limit), one);
  }
  return bilinear(a, b, c, d, shareOf(at.x), shareOf(at.y));
}


@inline function readNearest(reading: Reading, level: Level, at: Spot, out: Vec4): void {
  if (reading != Reading.Shadow) return readTexels(reading, level, out);
  const limit = splatField(level, offsetof<Level>('compareLimit'));
  out.x = v128.and(passesBiased(biasedReference(level, at.reference), at.words, limit), constant(ONE));
}


@inline function readLinear(reading: Reading, level: Level, at: Spot, rowBytes: i32, out: Vec4): void {
  if (reading == Reading.Bytes)
    weighBytes(at.addresses, rowBytes, at.x, at.y, changetype<FloatTexel>(out), false, changetype<Texel>(0), at.x);
  else if (reading == Reading.Shorts) weighShorts(at, rowBytes, out);
  else if (reading == Reading.Vector) weighVectors(at, rowBytes, out);
  else if (reading == Reading.Word) setRed(level, weighWords(level, at, rowBytes, false), out);
  else out.x = weighWords(level, at, rowBytes, true);
}


@inline function read(reading: Reading, kind: Filter, level: Level, quad: Vec4, count: i32): void {
  if (kind == Filter.Nearest) findNearestSpots(level, quad, count);
  else findLinearSpots(level, quad, count);
  const isWide = reading == Reading.Vector || reading == Reading.Shorts;
  if (kind == Filter.Linear && isWide && outgrowsCache(level)) prefetchSpots(level, changetype<Spot>(quad), count);
  const rowBytes = level.rowBytes;
  do {
    const at = changetype<Spot>(quad);
    if (kind == Filter.Nearest) readNearest(reading, level, at, quad);
    else readLinear(reading, level, at, rowBytes, quad);
    quad = ofQuad(quad, 1);
  } while (--count);
}

function nearestBytes(level: Level, first: Vec4, count: i32): void {
  read(Reading.Bytes, Filter.Nearest, level, first, count);
}

function linearBytes(level: Level, first: Vec4, count: i32): void {
  read(Reading.Bytes, Filter.Linear, level, first, count);
}

function nearestShorts(level: Level, first: Vec4, count: i32): void {
  read(Reading.Shorts, Filter.Nearest, level, first, count);
}

function linearShorts(level: Level, first: Vec4, count: i32): void {
  read(Reading.Shorts, Filter.Linear, level, first, count);
}

function nearestWord(level: Level, first: Vec4, count: i32): void {
  read(Reading.Word, Filter.Nearest, level, first, count);
}

function linearWord(level: Level, first: Vec4, count: i32): void {
  read(Reading.Word, Filter.Linear, level, first, count);
}

function nearestVector(level: Level, first: Vec4, count: i32): void {
  read(Reading.Vector, Filter.Nearest, level, first, count);
}

function linearVector(level: Level, first: Vec4, count: i32): void {
  read(Reading.Vector, Filter.Linear, level, first, count);
}

function nearestShadow(level: Level, first: Vec4, count: i32): void {
  read(Reading.Shadow, Filter.Nearest, level, first, count);
}

function linearShadow(level: Level, first: Vec4, count: i32): void {
  read(Reading.Shadow, Filter.Linear, level, first, count);
}

/** The reader's place in the table of functions. */
export function readerOf(reading: Reading, kind: Filter): u32 {
  const isLinear = kind == Filter.Linear;
  if (reading == Reading.Bytes) return isLinear ? linearBytes.index : nearestBytes.index;
  if (reading == Reading.Shorts) return isLinear ? linearShorts.index : nearestShorts.index;
  if (reading == Reading.Word) return isLinear ? linearWord.index : nearestWord.index;
  if (reading == Reading.Vector) return isLinear ? linearVector.index : nearestVector.index;
  return isLinear ? linearShadow.index : nearestShadow.index;
}

/** Calls a reader, or one of a texture's routines. */
@inline export function callReader(reader: u32, level: Level, first: Vec4, count: i32): void {
  call_indirect<void>(reader, level, first, count);
}


@inline export function mixInto(out: Vec4, other: Vec4, share: v128): void {
  out.set(
    mix(out.x, other.x, share),
    mix(out.y, other.y, share),
    mix(out.z, other.z, share),
    mix(out.w, other.w, share),
  );
}
