// Varyings at a sample's place, where the usual interpolation takes them at the pixel's centre.
import { Quad, quadX, quadY, sampleX, sampleY } from '../../quad';
import { add, mul, splat } from '../../simd';
import { interpolate } from '../fragments';

/** In a sample's place, this stands for the pixel's centre. */
export const CENTRE = -1;

/** The perspective-correct weight of corner 1 or 2. */
@inline export function weightAtSample(quad: Quad, sample: i32, corner: i32): v128 {
  const primitive = quad.primitive,
    x = add(quadX(quad.offset), splat(sample == CENTRE ? 0 : <f32>sampleX(sample) / 8)),
    y = add(quadY(quad.offset), splat(sample == CENTRE ? 0 : <f32>sampleY(sample) / 8));
  return mul(corner == 1 ? primitive.weight1OverWAt(x, y) : primitive.weight2OverWAt(x, y), primitive.wAt(x, y));
}


@inline export function varyingAt(quad: Quad, slot: usize, weight1: v128, weight2: v128): v128 {
  const primitive = quad.primitive,
    a = v128.load32_splat(primitive.vertex(0) + slot * 16),
    b = v128.load32_splat(primitive.vertex(1) + slot * 16),
    c = v128.load32_splat(primitive.vertex(2) + slot * 16);
  return interpolate(a, b, c, weight1, weight2);
}
