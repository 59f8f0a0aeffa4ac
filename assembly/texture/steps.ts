// How far a texture's coordinates move from pixel to pixel, for four quads at a time: one to a lane.
import { FRAGMENT_BYTES } from '../layout';
import { Vec4, allX, allY, allZ, atLeast, madd, mul, splat, sub, toInteger } from '../simd';
import { roughLog2 } from './detail';

export const enum Axis {
  U,
  V,
}

/** The same field of a later fragment. */
@inline export function ofQuad<T>(field: T, quad: i32): T {
  return changetype<T>(changetype<usize>(field) + quad * FRAGMENT_BYTES);
}


@inline function texelsOfStep(uv: Vec4, axis: Axis, size: v128, isUp: bool): v128 {
  const first = changetype<usize>(uv) + axis * 16;
  const a = v128.load(first),
    b = v128.load(ofQuad(first, 1)),
    c = v128.load(ofQuad(first, 2)),
    d = v128.load(ofQuad(first, 3));
  return mul(sub(isUp ? allZ(a, b, c, d) : allY(a, b, c, d), allX(a, b, c, d)), size);
}

/** `uv` lies in the first of the four fragments. The texture has `size` texels along the axis. */
@inline export function texelsRight(uv: Vec4, axis: Axis, size: v128): v128 {
  return texelsOfStep(uv, axis, size, false);
}


@inline export function texelsUp(uv: Vec4, axis: Axis, size: v128): v128 {
  return texelsOfStep(uv, axis, size, true);
}

/** The level of detail in 256ths, from the longer of the two steps. */
@inline export function detailOfSteps(rightU: v128, rightV: v128, upU: v128, upV: v128): v128 {
  const spanSquared = atLeast(
    atLeast(splat(0.5), madd(rightU, rightU, mul(rightV, rightV))),
    madd(upU, upU, mul(upV, upV)),
  );
  return toInteger(mul(roughLog2(spanSquared), splat(128)));
}
