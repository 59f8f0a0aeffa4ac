// Gouraud shading of opaque vertex colours, from a plane equation for each primitive. A vector holds one pixel's
// channels, so the four pixels of a quad may each come from another primitive, and narrowing clamps and packs them.
import { VertexBatch } from '../geometry/vertex-batch';
import { Draw, Program } from '../layout';
import { INVERSE_W, Primitive, PrimitiveGroup, Quad, WEIGHT_1, WEIGHT_2, planeAt, quadX, quadY } from '../quad';
import { Vec4, add, after, max3, allW, div, madd, mul, splat, splatW, splatX, splatY, splatZ, sub } from '../simd';
import { fragments } from './fragments';

/** Floats near this one have eight bits after the point. */
const FIXED_POINT: f32 = 49152;
const BRIGHTEST: f32 = 16;

/** One primitive's colour across the tile. */
@unmanaged
export class Gradient {
  /** At corner 0, in 0..255 above `FIXED_POINT`. Equal colours at all corners therefore come out exactly. */
  base: v128;
  /** A plane of the change in red, green and blue from there, over w; and of 1 / w. */
  origin: v128;
  perX: v128;
  perY: v128;


  @inline at(x: v128, y: v128): v128 {
    return planeAt(this.origin, this.perX, this.perY, x, y);
  }
}


@inline export function hasPlainColors(draw: Draw): bool {
  return !draw.varyingCount && !draw.texture && !draw.material && !draw.outputs && !draw.program;
}


@inline export function hasOpaqueColors(draw: Draw): bool {
  const mesh = draw.mesh;
  return mesh.colors != 0 && !mesh.colorsHaveAlpha && !draw.discards && f32x4.extract_lane(draw.color, 3) == 1;
}


@inline export function hasGradients(draw: Draw): bool {
  return draw.isGouraud || (hasPlainColors(draw) && hasOpaqueColors(draw));
}

/** Whether a program has given every vertex an opaque colour that fixed point can hold. A fourth varying is alpha. */
export function hasOpaqueVaryings(batch: VertexBatch, count: i32): bool {
  const hasAlpha = changetype<Program>(batch.draw.program).smoothCount == 4;
  let brightest = splat(0),
    isOpaque = i32x4.splat(-1),
    block = batch.varyings;
  do {
    const color = changetype<Vec4>(block);
    // As integers, NaN is greater than any number.
    brightest = i32x4.max_s(brightest, max3(f32x4.abs(color.x), f32x4.abs(color.y), f32x4.abs(color.z)));
    if (hasAlpha) isOpaque = v128.and(isOpaque, f32x4.eq(color.w, splat(1)));
    block += batch.varyingBlockBytes;
  } while ((count -= 4) > 0);
  return i32x4.all_true(v128.and(isOpaque, f32x4.le(brightest, splat(BRIGHTEST))));
}


@inline function baseOf(color: v128): v128 {
  return madd(color, splat(255), splat(FIXED_POINT + 0.5));
}

/** In every lane, the RGBA8 of a gradient that has this colour at all corners. */
@inline export function flatPixel(color: v128): v128 {
  const fixed = i32x4.sub(baseOf(color), splat(FIXED_POINT)),
    channels = i16x8.shr_u(i16x8.narrow_i32x4_u(fixed, fixed), 8);
  return i8x16.narrow_i16x8_u(channels, channels);
}

/** One of a plane's three terms, from the same term of the primitive's planes. */
@inline function termOf(primitive: Primitive, term: usize, to1: v128, to2: v128): v128 {
  const at = changetype<usize>(primitive) + term;
  const change = madd(to1, v128.load32_splat(at, WEIGHT_1), mul(to2, v128.load32_splat(at, WEIGHT_2)));
  return v128.load32_lane(at, change, 3, INVERSE_W);
}


@inline function cornerColor(inVaryings: bool, primitive: Primitive, corner: usize, colors: usize, tint: v128): v128 {
  if (!inVaryings) return mul(v128.load(colors + primitive.vertexId(corner) * 16), tint);
  const red = primitive.vertex(corner);
  return v128.load32_lane(red, v128.load32_lane(red, v128.load32_lane(red, splat(1), 0), 1, 16), 2, 32);
}


@inline function setGradient(
  inVaryings: bool,
  out: Gradient,
  primitive: Primitive,
  colors: usize,
  tint: v128,
): Gradient {
  const at0 = cornerColor(inVaryings, primitive, 0, colors, tint),
    to1 = sub(cornerColor(inVaryings, primitive, 1, colors, tint), at0),
    to2 = sub(cornerColor(inVaryings, primitive, 2, colors, tint), at0);
  out.base = baseOf(at0);
  out.origin = termOf(primitive, 0, to1, to2);
  out.perX = termOf(primitive, 16, to1, to2);
  out.perY = termOf(primitive, 32, to1, to2);
  primitive.gradient = changetype<usize>(out);
  return after(out);
}

/** Gives each primitive of `count` groups its gradient, from `out` on. */
export function setUpGradients(draw: Draw, group: PrimitiveGroup, count: i32, out: Gradient): void {
  if (draw.isGouraud) setUpEach(true, draw, group, count, out);
  else setUpEach(false, draw, group, count, out);
}


@inline function setUpEach(inVaryings: bool, draw: Draw, group: PrimitiveGroup, count: i32, out: Gradient): void {
  const colors = draw.mesh.colors,
    tint = draw.color;
  do {
    out = setGradient(inVaryings, out, group.lane(0), colors, tint);
    out = setGradient(inVaryings, out, group.lane(1), colors, tint);
    out = setGradient(inVaryings, out, group.lane(2), colors, tint);
    out = setGradient(inVaryings, out, group.lane(3), colors, tint);
    group = group.at(1);
  } while (--count);
}

/** One pixel's channels, in 8.8 bits. Alpha comes out at twice its range, and saturates. */
@inline function channelsOf(gradient: Gradient, overW: v128, w: v128): v128 {
  return i32x4.sub(madd(overW, w, gradient.base), splat(FIXED_POINT));
}

/** The quad at `offset` as RGBA8, with a gradient for each of its pixels. */
@inline export function gradientPixels(a: Gradient, b: Gradient, c: Gradient, d: Gradient, offset: u32): v128 {
  const x = quadX(offset),
    y = quadY(offset);
  const left = splatX(x),
    right = splatY(x),
    bottom = splatX(y),
    top = splatZ(y);
  const atA = a.at(left, bottom),
    atB = b.at(right, bottom),
    atC = c.at(left, top),
    atD = d.at(right, top);
  // Outside a sliver 1 / w may vanish, and processors differ in the NaN that would follow.
  const w = div(splat(255), add(allW(atA, atB, atC, atD), splat(1e-36)));
  const lower = i16x8.narrow_i32x4_u(channelsOf(a, atA, splatX(w)), channelsOf(b, atB, splatY(w))),
    upper = i16x8.narrow_i32x4_u(channelsOf(c, atC, splatZ(w)), channelsOf(d, atD, splatW(w)));
  return i8x16.narrow_i16x8_u(i16x8.shr_u(lower, 8), i16x8.shr_u(upper, 8));
}

export function shadeGradients(quad: Quad, end: Quad): void {
  let fragment = fragments;
  do {
    const gradient = changetype<Gradient>(quad.primitive.gradient);
    fragment.pixels = gradientPixels(gradient, gradient, gradient, gradient, quad.offset);
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}
