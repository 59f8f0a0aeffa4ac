// Texture filtering in 16-bit fixed point, a quad at a time.
// A filtered texel takes two planes: red with blue, and green with alpha, each channel in 8.8 bits.
import { Filter, Level, Texture, Wrap } from '../layout';
import { evenBytes, inBothHalves, oddBytes } from '../rgba8';
import { BATCH_QUADS, PLANE, plane, setPlane } from '../shading/fragments';
import {
  ROUNDER,
  allX,
  allY,
  allZ,
  atLeast,
  highHalves,
  lowHalves,
  madd,
  mul,
  recordAt,
  saturate,
  splat,
  sub,
  toFloat,
  toInteger,
  zipLow,
} from '../simd';
import { reserve } from '../workspace';

/** The value of a full channel. */
export const TEXEL_ONE: f32 = 255 * 256;


@inline export function texelRed(texel: usize): v128 {
  return toFloat(v128.and(plane(texel, 0), i32x4.splat(0xffff)));
}

@inline export function texelGreen(texel: usize): v128 {
  return toFloat(v128.and(plane(texel, 1), i32x4.splat(0xffff)));
}

@inline export function texelBlue(texel: usize): v128 {
  return toFloat(i32x4.shr_u(plane(texel, 0), 16));
}

@inline export function texelAlpha(texel: usize): v128 {
  return toFloat(i32x4.shr_u(plane(texel, 1), 16));
}

/** Two planes of coordinates, wrapped into 0..1. */
let wrapped: usize = 0;
/** For each quad, its level of detail in 256ths. */
let details: usize = 0;
let coarserTexels: usize = 0;

export function reserveSamplerScratch(): void {
  wrapped = reserve(2 * PLANE);
  details = reserve(BATCH_QUADS * 4);
  coarserTexels = reserve(2 * PLANE);
}

/** Filters the texture at two planes of coordinates. The level of detail comes from the differences in each quad. */
export function sampleQuads(texture: Texture, uvs: usize, count: i32, out: usize): void {
  wrapPlane(texture.wrapS, uvs, count, wrapped);
  wrapPlane(texture.wrapT, uvs + PLANE, count, wrapped + PLANE);
  const base = changetype<Level>(texture.levels);
  if (texture.levelCount == 1 && texture.minFilter == texture.magFilter)
    return filter(texture.magFilter, base, 0, count, out);

  findDetails(texture, uvs, count);
  // Neighbouring quads mostly want the same levels, so they are filtered together.
  for (let first = 0, end = 1; first < count; first = end++) {
    const choice = levelChoice(texture, first);
    while (end < count && levelChoice(texture, end) == choice) end++;
    if (choice < 0) {
      filter(texture.magFilter, base, first, end, out);
      continue;
    }
    filter(texture.minFilter, recordAt<Level>(texture.levels, choice), first, end, out);
    if (texture.mipFilter == Filter.Nearest || choice == texture.levelCount - 1) continue;
    filter(texture.minFilter, recordAt<Level>(texture.levels, choice + 1), first, end, coarserTexels);
    mixLevels(first, end, out);
  }
}

/** Anything, NaN included, lands in 0..1: that alone keeps every texel address inside the level. */
function wrapPlane(wrap: Wrap, from: usize, count: i32, to: usize): void {
  const end = from + count * 16;
  for (; from < end; from += 16, to += 16) {
    let value = v128.load(from);
    if (wrap == Wrap.Repeat) value = sub(value, f32x4.floor(value));
    else if (wrap == Wrap.Mirror) value = f32x4.abs(sub(value, mul(f32x4.nearest(mul(value, splat(0.5))), splat(2))));
    v128.store(to, saturate(value));
  }
}

/** The level of detail is log₂ of the texels that one pixel step spans. Four quads go through at a time. */
function findDetails(texture: Texture, uvs: usize, count: i32): void {
  const base = changetype<Level>(texture.levels);
  const width = splat(base.width),
    height = splat(base.height);
  for (let quad = 0; quad < count; quad += 4, uvs += 64) {
    const u0 = plane(uvs, 0),
      u1 = plane(uvs + 16, 0),
      u2 = plane(uvs + 32, 0),
      u3 = plane(uvs + 48, 0);
    const rightU = mul(sub(allY(u0, u1, u2, u3), allX(u0, u1, u2, u3)), width),
      upU = mul(sub(allZ(u0, u1, u2, u3), allX(u0, u1, u2, u3)), width);
    const v0 = plane(uvs, 1),
      v1 = plane(uvs + 16, 1),
      v2 = plane(uvs + 32, 1),
      v3 = plane(uvs + 48, 1);
    const rightV = mul(sub(allY(v0, v1, v2, v3), allX(v0, v1, v2, v3)), height),
      upV = mul(sub(allZ(v0, v1, v2, v3), allX(v0, v1, v2, v3)), height);
    const spanSquared = atLeast(
      atLeast(splat(0.5), madd(rightU, rightU, mul(rightV, rightV))),
      madd(upU, upU, mul(upV, upV)),
    );
    v128.store(details + quad * 4, toInteger(mul(roughLog2(spanSquared), splat(128))));
  }
}

/** Within 0.008, and exact for powers of two. A float's bits are already a piecewise linear logarithm. */
@inline function roughLog2(value: v128): v128 {
  const linear = mul(toFloat(i32x4.sub(value, splat(1))), splat(1 / ROUNDER));
  const fraction = sub(linear, f32x4.floor(linear));
  return madd(mul(fraction, splat(0.346)), sub(splat(1), fraction), linear);
}

/** The finer of the levels that a quad reads, or −1 when the texture is magnified there. */
@inline function levelChoice(texture: Texture, quad: i32): i32 {
  const detail = load<i32>(details + quad * 4);
  if (detail <= 0) return -1;
  return min((texture.mipFilter == Filter.Nearest ? detail + 127 : detail) >> 8, texture.levelCount - 1);
}


@inline function filter(kind: Filter, level: Level, first: i32, end: i32, out: usize): void {
  if (kind == Filter.Linear) filterLinear(level, wrapped + first * 16, wrapped + end * 16, out + first * 16);
  else filterNearest(level, wrapped + first * 16, wrapped + end * 16, out + first * 16);
}

function filterNearest(level: Level, at: usize, end: usize, out: usize): void {
  const width = splat(level.width),
    height = splat(level.height);
  const origin = i32x4.splat(<i32>level.texels + level.rowBytes + 4);
  for (; at < end; at += 16, out += 16) {
    const column = toInteger(f32x4.floor(mul(plane(at, 0), width))),
      row = toInteger(f32x4.floor(mul(plane(at, 1), height)));
    const addresses = i32x4.add(i32x4.add(i32x4.mul(row, i32x4.splat(level.rowBytes)), i32x4.shl(column, 2)), origin);
    let texels = v128.load32_zero(i32x4.extract_lane(addresses, 0));
    texels = v128.load32_lane(i32x4.extract_lane(addresses, 1), texels, 1);
    texels = v128.load32_lane(i32x4.extract_lane(addresses, 2), texels, 2);
    texels = v128.load32_lane(i32x4.extract_lane(addresses, 3), texels, 3);
    setPlane(out, 0, i16x8.shl(texels, 8));
    setPlane(out, 1, i16x8.shl(oddBytes(texels), 8));
  }
}

/** From bytes to 8.8 bits. The product may wrap; the sum cannot. */
@inline function lerpBytes(from: v128, to: v128, weight: v128): v128 {
  return i16x8.add(i16x8.shl(from, 8), i16x8.mul(i16x8.sub(to, from), weight));
}

/** Between two values of 8.8 bits, by a weight in 256ths. Only the difference is cut to whole levels. */
@inline function lerpFixed(from: v128, to: v128, weight: v128): v128 {
  return i16x8.add(from, i16x8.mul(i16x8.sub(oddBytes(to), oddBytes(from)), weight));
}

/** One 64-bit load brings a texel and its right neighbour: this gives left, left, right, right of two pixels. */
@inline function loadPairs(a: usize, b: usize): v128 {
  return zipLow(v128.load64_zero(a), v128.load64_zero(b));
}

function filterLinear(level: Level, at: usize, end: usize, out: usize): void {
  const width = splat(level.width * 256),
    height = splat(level.height * 256);
  // Half a texel back to the centres, and a whole one forward for the border.
  const rounder = splat(ROUNDER + 128);
  const rowBytes = level.rowBytes;
  // The rounder's exponent stays in the coordinates; it is taken out of the address here, once.
  const exponent = reinterpret<i32>(ROUNDER) >> 8;
  const origin = i32x4.splat(<i32>level.texels - exponent * (rowBytes + 4));
  for (; at < end; at += 16, out += 16) {
    const x = madd(plane(at, 0), width, rounder),
      y = madd(plane(at, 1), height, rounder);
    const addresses = i32x4.add(
      i32x4.add(i32x4.mul(i32x4.shr_u(y, 8), i32x4.splat(rowBytes)), i32x4.shl(i32x4.shr_u(x, 8), 2)),
      origin,
    );
    const a: usize = i32x4.extract_lane(addresses, 0),
      b: usize = i32x4.extract_lane(addresses, 1),
      c: usize = i32x4.extract_lane(addresses, 2),
      d: usize = i32x4.extract_lane(addresses, 3);
    const weightX = inBothHalves(v128.and(x, i32x4.splat(255))),
      weightY = inBothHalves(v128.and(y, i32x4.splat(255)));

    const lowerAB = loadPairs(a, b),
      lowerCD = loadPairs(c, d);
    const lowerLeft = lowHalves(lowerAB, lowerCD),
      lowerRight = highHalves(lowerAB, lowerCD);
    const lowerEven = lerpBytes(evenBytes(lowerLeft), evenBytes(lowerRight), weightX),
      lowerOdd = lerpBytes(oddBytes(lowerLeft), oddBytes(lowerRight), weightX);
    const upperAB = loadPairs(a + rowBytes, b + rowBytes),
      upperCD = loadPairs(c + rowBytes, d + rowBytes);
    const upperLeft = lowHalves(upperAB, upperCD),
      upperRight = highHalves(upperAB, upperCD);
    const upperEven = lerpBytes(evenBytes(upperLeft), evenBytes(upperRight), weightX),
      upperOdd = lerpBytes(oddBytes(upperLeft), oddBytes(upperRight), weightX);
    setPlane(out, 0, lerpFixed(lowerEven, upperEven, weightY));
    setPlane(out, 1, lerpFixed(lowerOdd, upperOdd, weightY));
  }
}

function mixLevels(first: i32, end: i32, out: usize): void {
  for (let quad = first; quad < end; quad++) {
    const weight = i16x8.splat(load<u8>(details + quad * 4));
    const finer = out + quad * 16,
      coarser = coarserTexels + quad * 16;
    setPlane(finer, 0, lerpFixed(plane(finer, 0), plane(coarser, 0), weight));
    setPlane(finer, 1, lerpFixed(plane(finer, 1), plane(coarser, 1), weight));
  }
}
