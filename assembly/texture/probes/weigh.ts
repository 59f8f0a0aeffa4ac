// Reads the probes that are in place, and sums each quad's texels by their weights.
import { Texture } from '../../layout';
import { evenBytes, oddBytes } from '../../rgba8';
import { Vec4, add, after, allW, allX, allY, allZ, atLeast, madd, mul, splat, sub, toFloat } from '../../simd';
import { decodeSrgb } from '../../srgb';
import { keepTouched, outgrowsCache } from '../../cache';
import { Texel } from '../texels';
import { ofQuad } from '../steps';
import { FULL_WEIGHT, Probe, probed, probes, probesEnd } from './place';

const FULL_SUM: f32 = 255 * <f32>FULL_WEIGHT;
/** Between texels that differ by no more levels, the sRGB curve is straight to within 0.7 of a level. */
const LOW_CONTRAST: i8 = 12;
/** From `bendOf` to linear light. With it, black and white in equal parts give exactly a half. */
const BEND_SCALE: f32 = 1.00688e-5;
/** The coefficients of `bendOf` in linear light, for a byte in 0..1. */
const SQUARE: f32 = BEND_SCALE * 255 * 255;
const CUBE: f32 = (SQUARE * 255) / 512;

/** For texels that are not colours. `out` lies in the first of `count` fragments. */
export function weighData(texture: Texture, count: i32, out: Texel): void {
  weigh(texture, false, count, changetype<usize>(out));
}

/** For sRGB texels, which are mixed in linear light. `out` gets rgba in 0..1. */
export function weighColors(texture: Texture, count: i32, out: Vec4): void {
  weigh(texture, true, count, changetype<usize>(out));
}

/** Pairs a pixel's lower and upper texels: red and green on the left, blue and alpha there, and then the right ones. */
@inline function loadBlock(probe: Probe, lane: usize, shift: usize): v128 {
  const at = probe.address(lane) + shift;
  return v128.shuffle<i16>(v128.load64_zero(at), v128.load64_zero(at + probe.rowBytes), 0, 8, 1, 9, 2, 10, 3, 11);
}


@inline function addWeighed(sum: v128, left: v128, right: v128, probe: Probe): v128 {
  return i32x4.add(sum, i32x4.add(i32x4.dot_i16x8_s(left, probe.left), i32x4.dot_i16x8_s(right, probe.right)));
}

/** Two sums, as values of 8.8 bits in the halves of each lane. */
@inline function joinSums(low: v128, high: v128): v128 {
  return v128.or(i32x4.shr_u(low, 6), i32x4.shl(i32x4.shr_u(high, 6), 16));
}

/** From the least and the greatest of the lower texels, and those of the upper ones beside them. */
@inline function contrastOf(least: v128, greatest: v128): v128 {
  return i8x16.sub_sat_u(greatest, i8x16.min_u(least, v128.or(i32x4.shl(least, 16), i32x4.shr_u(least, 16))));
}

/** Neighbours mostly read the same lines, and skipping some lets more misses overlap. */
@inline function prefetchProbes(shift: usize): void {
  const end = changetype<usize>(probesEnd);
  let at = changetype<usize>(probes),
    sum = 0;
  do {
    const probe = changetype<Probe>(at),
      toUpper = shift + probe.rowBytes;
    sum += load<i32>(probe.address(0) + shift) + load<i32>(probe.address(1) + toUpper);
    sum += load<i32>(probe.address(2) + shift) + load<i32>(probe.address(3) + toUpper);
  } while ((at += 3 * offsetof<Probe>()) < end);
  keepTouched(sum);
}


@inline function weigh(texture: Texture, isSrgb: bool, count: i32, out: usize): void {
  const shift = texture.texels - probed.texels,
    end = ofQuad(out, count),
    zero = i32x4.splat(0);
  if (outgrowsCache(texture)) prefetchProbes(shift);
  let probe = probes;
  do {
    const first = probe;
    let red = zero,
      green = zero,
      blue = zero,
      alpha = zero;
    let leastRedGreen = i32x4.splat(-1),
      leastBlueAlpha = leastRedGreen,
      greatestRedGreen = zero,
      greatestBlueAlpha = zero;
    let isLast: bool;
    do {
      const a = loadBlock(probe, 0, shift),
        b = loadBlock(probe, 1, shift),
        c = loadBlock(probe, 2, shift),
        d = loadBlock(probe, 3, shift);
      let left = allX(a, b, c, d),
        right = allZ(a, b, c, d);
      red = addWeighed(red, evenBytes(left), evenBytes(right), probe);
      green = addWeighed(green, oddBytes(left), oddBytes(right), probe);
      if (isSrgb) leastRedGreen = i8x16.min_u(leastRedGreen, i8x16.min_u(left, right));
      if (isSrgb) greatestRedGreen = i8x16.max_u(greatestRedGreen, i8x16.max_u(left, right));
      left = allY(a, b, c, d);
      right = allW(a, b, c, d);
      blue = addWeighed(blue, evenBytes(left), evenBytes(right), probe);
      alpha = addWeighed(alpha, oddBytes(left), oddBytes(right), probe);
      if (isSrgb) leastBlueAlpha = i8x16.min_u(leastBlueAlpha, i8x16.min_u(left, right));
      if (isSrgb) greatestBlueAlpha = i8x16.max_u(greatestBlueAlpha, i8x16.max_u(left, right));
      isLast = probe.isLast;
      probe = after(probe);
    } while (!isLast);

    if (isSrgb) {
      const color = changetype<Vec4>(out),
        scale = splat(1 / FULL_SUM);
      const meanRed = mul(toFloat(red), scale),
        meanGreen = mul(toFloat(green), scale),
        meanBlue = mul(toFloat(blue), scale);
      color.set(decodeSrgb(meanRed), decodeSrgb(meanGreen), decodeSrgb(meanBlue), mul(toFloat(alpha), scale));
      const contrast = i8x16.max_u(
        contrastOf(leastRedGreen, greatestRedGreen),
        contrastOf(leastBlueAlpha, greatestBlueAlpha),
      );
      if (v128.any_true(i8x16.sub_sat_u(contrast, i8x16.splat(LOW_CONTRAST))))
        addBends(first, probe, shift, meanRed, meanGreen, meanBlue, color);
    } else {
      changetype<Texel>(out).setFixed(joinSums(red, blue), joinSums(green, alpha));
    }
  } while ((out = ofQuad(out, 1)) != end);
}

/** Decodes sRGB bytes, but for a scale and a straight line: a cubic that bends as the curve does, and fits 16 bits. */
@inline function bendOf(bytes: v128): v128 {
  return i16x8.mul(bytes, i16x8.add(i16x8.shr_u(i16x8.mul(bytes, bytes), 9), i16x8.sub(bytes, i16x8.splat(255))));
}


@inline function excessOf(bends: v128, mean: v128): v128 {
  const bentMean = mul(madd(madd(mean, splat(CUBE), splat(SQUARE)), mean, splat(-SQUARE)), mean);
  return atLeast(splat(0), sub(mul(toFloat(bends), splat(BEND_SCALE / <f32>FULL_WEIGHT)), bentMean));
}

/**
 * The mean of decoded texels lies above their decoded mean, which `color` has. A cubic only has to tell by how much,
 * so most of its error cancels.
 */
@inline function addBends(
  probe: Probe,
  end: Probe,
  shift: usize,
  meanRed: v128,
  meanGreen: v128,
  meanBlue: v128,
  color: Vec4,
): void {
  let red = i32x4.splat(0),
    green = red,
    blue = red;
  do {
    const a = loadBlock(probe, 0, shift),
      b = loadBlock(probe, 1, shift),
      c = loadBlock(probe, 2, shift),
      d = loadBlock(probe, 3, shift);
    const left = allX(a, b, c, d),
      right = allZ(a, b, c, d);
    red = addWeighed(red, bendOf(evenBytes(left)), bendOf(evenBytes(right)), probe);
    green = addWeighed(green, bendOf(oddBytes(left)), bendOf(oddBytes(right)), probe);
    blue = addWeighed(blue, bendOf(evenBytes(allY(a, b, c, d))), bendOf(evenBytes(allW(a, b, c, d))), probe);
  } while ((probe = after(probe)) != end);
  color.x = add(color.x, excessOf(red, meanRed));
  color.y = add(color.y, excessOf(green, meanGreen));
  color.z = add(color.z, excessOf(blue, meanBlue));
}
