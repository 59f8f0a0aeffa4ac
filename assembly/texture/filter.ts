// Fetches the texels of a batch's taps, and filters them. One loop is specialised for each way to read texels.
import { passesBiased } from '../compare';
import { FetchMode, Filter, Format, Texture } from '../layout';
import { oddBytes } from '../rgba8';
import { Vec4, add, after, mix, mul, splat, splatField, splatW, splatX, splatY, splatZ, toFloat } from '../simd';
import { reserve } from '../workspace';
import { ONE_STEP, Tap, hasTaps, lowByte, lowByteTwice, taps } from './address';
import { FloatTexel, PER_TEXEL_ONE, Texel, ofQuad } from './batch';
import { filterShorts } from './filter-shorts';

/** The mean of a quad's taps so far, in whichever form its filter keeps it. */
const mean = changetype<Vec4>(reserve(offsetof<Vec4>()));

/** The place of a filter loop in the table of functions. Each leaves floats, or the bits of integers. */
export function filterFunctionOf(fetchMode: FetchMode): u32 {
  if (fetchMode == FetchMode.Bytes) return filterBytesToFloats.index;
  if (fetchMode == FetchMode.RedByte) return filterRedBytes.index;
  if (fetchMode == FetchMode.Shorts) return filterShorts.index;
  if (fetchMode == FetchMode.Word) return filterWords.index;
  return fetchMode == FetchMode.Vector ? filterVectors.index : filterShadows.index;
}

export function filterBytes<Out>(kernel: Filter, texture: Texture, count: i32, out: Out): void {
  filterWith(FetchMode.Bytes, kernel, texture, count, out);
}

function filterBytesToFloats(kernel: Filter, texture: Texture, count: i32, out: FloatTexel): void {
  filterWith(FetchMode.Bytes, kernel, texture, count, out);
}

function filterRedBytes(kernel: Filter, texture: Texture, count: i32, out: FloatTexel): void {
  filterWith(FetchMode.RedByte, kernel, texture, count, out);
}

function filterWords(kernel: Filter, texture: Texture, count: i32, out: FloatTexel): void {
  filterWith(FetchMode.Word, kernel, texture, count, out);
}

function filterVectors(kernel: Filter, texture: Texture, count: i32, out: FloatTexel): void {
  filterWith(FetchMode.Vector, kernel, texture, count, out);
}

/** Each quad's reference is in the w of its `out`. */
function filterShadows(kernel: Filter, texture: Texture, count: i32, out: FloatTexel): void {
  filterWith(FetchMode.Shadow, kernel, texture, count, out);
}


@inline function filterWith<Out>(fetchMode: FetchMode, kernel: Filter, texture: Texture, count: i32, out: Out): void {
  if (kernel == Filter.Linear) filterQuads(fetchMode, Filter.Linear, texture, count, out);
  else filterQuads(fetchMode, Filter.Nearest, texture, count, out);
}

/** `out` lies in the first of `count` fragments. In most batches each quad has one tap, or each has two. */
@inline function filterQuads<Out>(fetchMode: FetchMode, kernel: Filter, texture: Texture, count: i32, out: Out): void {
  const end = ofQuad(out, count);
  let tap = taps;
  if ((kernel == Filter.Linear || fetchMode == FetchMode.Vector) && hasTaps(count)) {
    do {
      filterTap(fetchMode, kernel, true, true, texture, tap, out);
      tap = after(tap);
    } while ((out = ofQuad(out, 1)) != end);
  } else if (
    fetchMode <= FetchMode.RedByte &&
    kernel == Filter.Linear &&
    texture.anisotropy == 1 &&
    hasTaps(2 * count)
  ) {
    do {
      filterTap(fetchMode, kernel, true, false, texture, tap, out);
      filterTap(fetchMode, kernel, false, true, texture, after(tap), out);
      tap = after(after(tap));
    } while ((out = ofQuad(out, 1)) != end);
  } else {
    do tap = filterQuad(fetchMode, kernel, texture, tap, out);
    while ((out = ofQuad(out, 1)) != end);
  }
}

/** Returns the next quad's first tap. */
@inline function filterQuad<Out>(fetchMode: FetchMode, kernel: Filter, texture: Texture, tap: Tap, out: Out): Tap {
  assert(tap.isFirst);
  if (after(tap).isFirst) {
    filterTap(fetchMode, kernel, true, true, texture, tap, out);
    return after(tap);
  }
  filterTap(fetchMode, kernel, true, false, texture, tap, out);
  tap = after(tap);
  if (!after(tap).isFirst) {
    do filterTap(fetchMode, kernel, false, false, texture, tap, out);
    while (!after((tap = after(tap))).isFirst);
  }
  filterTap(fetchMode, kernel, false, true, texture, tap, out);
  return after(tap);
}

/** A quad's first tap starts the mean, and its last one leaves it in `out`. */
@inline function filterTap<Out>(
  fetchMode: FetchMode,
  kernel: Filter,
  isFirst: bool,
  isLast: bool,
  texture: Texture,
  tap: Tap,
  out: Out,
): void {
  if (fetchMode == FetchMode.Bytes) filterByteTap(kernel, isFirst, isLast, tap, out);
  else if (fetchMode == FetchMode.Vector) filterVectorTap(kernel, isFirst, isLast, tap, changetype<Vec4>(out));
  else filterRedTap(fetchMode, kernel, isFirst, isLast, texture, tap, changetype<Vec4>(out));
}

/** As a nearest filter's taps do, and a full-screen pass's. A weight of zero times an infinite neighbour would be NaN. */
@inline function readsCentres(kernel: Filter, tap: Tap): bool {
  return kernel == Filter.Nearest || !v128.any_true(lowByte(v128.or(tap.weightX, tap.weightY)));
}

// Texels of four bytes. One 64-bit load brings a texel and its right neighbour.

@inline function fetchPairs(tap: Tap, isUpper: bool, lane: usize): v128 {
  const first = v128.load64_zero(isUpper ? tap.upperAt(lane) : tap.lowerAt(lane));
  return v128.load64_lane(isUpper ? tap.upperAt(lane + 1) : tap.lowerAt(lane + 1), first, 1);
}


@inline function leftsOf(front: v128, back: v128): v128 {
  return v128.shuffle<i32>(front, back, 0, 2, 4, 6);
}


@inline function rightsOf(front: v128, back: v128): v128 {
  return v128.shuffle<i32>(front, back, 1, 3, 5, 7);
}


@inline function fetchNearest(tap: Tap): v128 {
  const front = v128.load32_lane(tap.lowerAt(1), v128.load32_zero(tap.lowerAt(0)), 1);
  return v128.load32_lane(tap.lowerAt(3), v128.load32_lane(tap.lowerAt(2), front, 2), 3);
}

// Four channels of bytes are filtered in 8.8 fixed point, two channels to a vector.

@inline function filterByteTap<Out>(kernel: Filter, isFirst: bool, isLast: bool, tap: Tap, out: Out): void {
  let redBlue: v128, greenAlpha: v128;
  if (kernel == Filter.Nearest) {
    const texels = fetchNearest(tap);
    redBlue = i16x8.shl(texels, 8);
    greenAlpha = v128.and(texels, i16x8.splat(-256));
  } else {
    const lowerFront = fetchPairs(tap, false, 0),
      lowerBack = fetchPairs(tap, false, 2),
      a = leftsOf(lowerFront, lowerBack),
      b = rightsOf(lowerFront, lowerBack);
    const upperFront = fetchPairs(tap, true, 0),
      upperBack = fetchPairs(tap, true, 2),
      c = leftsOf(upperFront, upperBack),
      d = rightsOf(upperFront, upperBack);
    // Four weights that add up to 256, and are exact wherever the texels lie on a plane.
    const weightX = lowByteTwice(tap.weightX),
      weightY = lowByteTwice(tap.weightY),
      ofD = oddBytes(i16x8.add(i16x8.mul(weightX, weightY), i16x8.splat(128))),
      ofC = i16x8.sub(weightY, ofD),
      ofB = i16x8.sub(weightX, ofD),
      ofA = i16x8.sub(i16x8.sub(i16x8.splat(256), weightX), ofC);
    greenAlpha = weighedSum(oddBytes(a), oddBytes(b), oddBytes(c), oddBytes(d), ofA, ofB, ofC, ofD);
    // The odd bytes stay in this sum, and their part is taken out afterwards.
    redBlue = i16x8.sub(weighedSum(a, b, c, d, ofA, ofB, ofC, ofD), i16x8.shl(greenAlpha, 8));
  }
  const soFar = changetype<Texel>(mean);
  if (!isFirst) {
    const share = lowByteTwice(tap.share);
    redBlue = mixFixed(soFar.redBlue, redBlue, share);
    greenAlpha = mixFixed(soFar.greenAlpha, greenAlpha, share);
    // The mean keeps its fraction, which can lift it past a full channel. A program would see that.
    if (isLast && out instanceof FloatTexel) {
      redBlue = i16x8.min_u(redBlue, i16x8.splat(-256));
      greenAlpha = i16x8.min_u(greenAlpha, i16x8.splat(-256));
    }
  }
  if (isLast) out.setFixed(redBlue, greenAlpha);
  else soFar.setFixed(redBlue, greenAlpha);
}


@inline function weighedSum(a: v128, b: v128, c: v128, d: v128, ofA: v128, ofB: v128, ofC: v128, ofD: v128): v128 {
  return i16x8.add(i16x8.add(i16x8.mul(a, ofA), i16x8.mul(b, ofB)), i16x8.add(i16x8.mul(c, ofC), i16x8.mul(d, ofD)));
}

/** Between two values of 8.8 bits. Only their difference is cut to whole levels. */
@inline function mixFixed(from: v128, to: v128, share: v128): v128 {
  return i16x8.add(from, i16x8.mul(i16x8.sub(oddBytes(to), oddBytes(from)), share));
}

// The other formats here are filtered in floats.

/** A weight or a share of a tap, in 0..1. */
@inline function toFraction(steps: v128): v128 {
  return mul(toFloat(lowByte(steps)), splat(ONE_STEP));
}


@inline function bilinear(a: v128, b: v128, c: v128, d: v128, x: v128, y: v128): v128 {
  return mix(mix(a, b, x), mix(c, d, x), y);
}

/** From a weight to two for a dot product: what it leaves of 256 in each lane's low half, and itself in the high one. */
@inline function withComplement(weight: v128): v128 {
  return i16x8.add(v128.xor(weight, i32x4.splat(0xffff)), i32x4.splat(257));
}

// A texel with one channel: a vector holds those of four pixels.

@inline function filterRedTap(
  fetchMode: FetchMode,
  kernel: Filter,
  isFirst: bool,
  isLast: bool,
  texture: Texture,
  tap: Tap,
  out: Vec4,
): void {
  let red =
    fetchMode == FetchMode.RedByte
      ? redOfBytes(kernel, tap)
      : redOfWords(fetchMode == FetchMode.Shadow, kernel, texture, tap, out);
  if (!isFirst) red = mix(mean.x, red, toFraction(tap.share));
  if (!isLast) mean.x = red;
  else if (fetchMode == FetchMode.Shadow) out.x = red;
  else {
    if (fetchMode == FetchMode.RedByte) red = mul(red, splat(PER_TEXEL_ONE));
    const grey =
      fetchMode == FetchMode.Word ? v128.and(red, splatField(texture, offsetof<Texture>('luminanceMask'))) : splat(0);
    out.set(red, grey, grey, splatField(texture.format, offsetof<Format>('one')));
  }
}

/** In 256ths of a level. */
@inline function redOfBytes(kernel: Filter, tap: Tap): v128 {
  if (kernel == Filter.Nearest) return toFloat(i32x4.shr_u(i32x4.shl(fetchNearest(tap), 24), 16));
  const weights = withComplement(lowByteTwice(tap.weightX));
  return mix(redOfRow(tap, false, weights), redOfRow(tap, true, weights), toFraction(tap.weightY));
}

/** Green is zero, so the low half of a texel is its red. */
@inline function redOfRow(tap: Tap, isUpper: bool, weights: v128): v128 {
  const low = i32x4.splat(0xffff),
    reds = i16x8.narrow_i32x4_s(v128.and(fetchPairs(tap, isUpper, 0), low), v128.and(fetchPairs(tap, isUpper, 2), low));
  return toFloat(i32x4.dot_i16x8_s(reds, weights));
}

/** If it `compares`, each depth first becomes 1 or 0. */
@inline function redOfWords(compares: bool, kernel: Filter, texture: Texture, tap: Tap, request: Vec4): v128 {
  const reference = compares ? biasedReference(texture, request.w) : splat(0),
    limit = compares ? splatField(texture, offsetof<Texture>('compareLimit')) : splat(0),
    one = compares ? splat(1) : splat(0);
  if (compares ? kernel == Filter.Nearest : readsCentres(kernel, tap))
    return tested(compares, fetchNearest(tap), reference, limit, one);
  const lowerFront = fetchPairs(tap, false, 0),
    lowerBack = fetchPairs(tap, false, 2),
    upperFront = fetchPairs(tap, true, 0),
    upperBack = fetchPairs(tap, true, 2);
  const a = tested(compares, leftsOf(lowerFront, lowerBack), reference, limit, one),
    b = tested(compares, rightsOf(lowerFront, lowerBack), reference, limit, one),
    c = tested(compares, leftsOf(upperFront, upperBack), reference, limit, one),
    d = tested(compares, rightsOf(upperFront, upperBack), reference, limit, one);
  // Few quads lie on a shadow's edge.
  if (compares && !v128.any_true(v128.or(v128.or(v128.xor(a, b), v128.xor(c, d)), v128.xor(a, c)))) return a;
  return bilinear(a, b, c, d, toFraction(tap.weightX), toFraction(tap.weightY));
}


@inline function tested(compares: bool, words: v128, reference: v128, limit: v128, one: v128): v128 {
  return compares ? v128.and(passesBiased(reference, words, limit), one) : words;
}


@inline function biasedReference(texture: Texture, reference: v128): v128 {
  const least = splatField(texture, offsetof<Texture>('leastReference')),
    greatest = splatField(texture, offsetof<Texture>('greatestReference'));
  // Adding zero turns −0 into 0.
  const bounded = i32x4.min_s(i32x4.max_s(add(reference, splat(0)), least), greatest);
  return i32x4.add(bounded, splatField(texture, offsetof<Texture>('compareBias')));
}

// A texel of four floats: a vector holds the channels of one pixel.

@inline function filterVectorTap(kernel: Filter, isFirst: bool, isLast: bool, tap: Tap, out: Vec4): void {
  if (kernel == Filter.Nearest) addVectors(Filter.Nearest, isFirst, isLast, tap, out);
  else if (readsCentres(kernel, tap)) addVectors(Filter.Nearest, isFirst, isLast, tap, out);
  else addVectors(Filter.Linear, isFirst, isLast, tap, out);
}


@inline function addVectors(kernel: Filter, isFirst: bool, isLast: bool, tap: Tap, out: Vec4): void {
  const x = toFraction(tap.weightX),
    y = toFraction(tap.weightY);
  if (isFirst && isLast) {
    return out.setTransposed(
      vectorOf(kernel, tap, 0, splatX(x), splatX(y)),
      vectorOf(kernel, tap, 1, splatY(x), splatY(y)),
      vectorOf(kernel, tap, 2, splatZ(x), splatZ(y)),
      vectorOf(kernel, tap, 3, splatW(x), splatW(y)),
    );
  }
  // Each pixel is stored before the next is read, or the engine would run out of registers.
  const share = isFirst ? x : toFraction(tap.share),
    soFar = mean;
  addPixel(isFirst, soFar, 0, vectorOf(kernel, tap, 0, splatX(x), splatX(y)), splatX(share));
  addPixel(isFirst, soFar, 1, vectorOf(kernel, tap, 1, splatY(x), splatY(y)), splatY(share));
  addPixel(isFirst, soFar, 2, vectorOf(kernel, tap, 2, splatZ(x), splatZ(y)), splatZ(share));
  addPixel(isFirst, soFar, 3, vectorOf(kernel, tap, 3, splatW(x), splatW(y)), splatW(share));
  if (isLast) out.setTransposed(soFar.x, soFar.y, soFar.z, soFar.w);
}


@inline function addPixel(isFirst: bool, soFar: Vec4, lane: usize, pixel: v128, share: v128): void {
  soFar.setChannel(lane, isFirst ? pixel : mix(soFar.channel(lane), pixel, share));
}


@inline function vectorOf(kernel: Filter, tap: Tap, lane: usize, x: v128, y: v128): v128 {
  const lower = tap.lowerAt(lane);
  if (kernel == Filter.Nearest) return v128.load(lower);
  const upper = tap.upperAt(lane);
  return bilinear(v128.load(lower), v128.load(lower, 16), v128.load(upper), v128.load(upper, 16), x, y);
}
