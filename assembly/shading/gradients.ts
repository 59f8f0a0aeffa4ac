// Vertex colours alone. With a vector for each pixel instead of each channel, narrowing clamps and packs them.
import { Blend, Draw } from '../layout';
import { add, after, atLeast, choose, div, madd, mul, splat, splatW, splatX, splatY, splatZ, sub } from '../simd';
import { Quad, pixelMask, quadX, quadY } from '../tile/quad';
import { fragments } from './fragments';

/** Floats near this one have eight bits after the point. */
const FIXED_POINT: f32 = 49152;

/** One pixel's four channels, in 8.8 bits. */
@inline function gradientAt(origin: v128, to1: v128, to2: v128, weight1: v128, weight2: v128): v128 {
  return i32x4.sub(add(madd(to1, weight1, mul(to2, weight2)), origin), splat(FIXED_POINT));
}


@inline function pixelsOf(quad: Quad, colors: usize, tint: v128): v128 {
  const primitive = quad.primitive;
  const x = quadX(quad.offset),
    y = quadY(quad.offset);
  // Outside a sliver 1 / w may vanish, and processors differ in the NaN that would follow.
  const w = div(splat(1), atLeast(splat(1e-32), primitive.inverseWAt(x, y)));
  const weight1 = mul(primitive.weight1OverWAt(x, y), w),
    weight2 = mul(primitive.weight2OverWAt(x, y), w);
  const at0 = mul(v128.load(colors + primitive.vertex(0) * 16), tint);
  const to1 = sub(mul(v128.load(colors + primitive.vertex(1) * 16), tint), at0),
    to2 = sub(mul(v128.load(colors + primitive.vertex(2) * 16), tint), at0);
  const origin = add(at0, splat(FIXED_POINT + 0.5));
  const lower = i16x8.narrow_i32x4_u(
    gradientAt(origin, to1, to2, splatX(weight1), splatX(weight2)),
    gradientAt(origin, to1, to2, splatY(weight1), splatY(weight2)),
  );
  const upper = i16x8.narrow_i32x4_u(
    gradientAt(origin, to1, to2, splatZ(weight1), splatZ(weight2)),
    gradientAt(origin, to1, to2, splatW(weight1), splatW(weight2)),
  );
  return i8x16.narrow_i16x8_u(i16x8.shr_u(lower, 8), i16x8.shr_u(upper, 8));
}

export function shadeGradients(draw: Draw, quad: Quad, end: Quad): void {
  const tint = mul(draw.color, splat(255)),
    colors = draw.mesh.colors;
  let fragment = fragments;
  do {
    fragment.pixels = pixelsOf(quad, colors, tint);
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}


@inline export function hasPlainColors(draw: Draw): bool {
  return !draw.varyingCount && !draw.texture && !draw.surface && !draw.program;
}

/** Whether the draw's pixels are vertex colours alone, and simply replace what is there. */
@inline export function hasOpaqueGradients(draw: Draw): bool {
  const isOpaque = draw.blend == Blend.None && draw.colorMask == ~0 && !draw.discards;
  return isOpaque && hasPlainColors(draw) && draw.mesh.colors != 0;
}

/** Shades and merges in one go, into a buffer of one sample a pixel. */
export function paintGradients(draw: Draw, quad: Quad, end: Quad, buffer: usize): void {
  const tint = mul(draw.color, splat(255)),
    colors = draw.mesh.colors;
  do {
    const pixels = pixelsOf(quad, colors, tint),
      at = buffer + quad.offset;
    v128.store(at, choose(pixelMask(quad.coverage), pixels, v128.load(at)));
  } while ((quad = after(quad)) != end);
}
