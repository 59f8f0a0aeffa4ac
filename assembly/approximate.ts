// Functions that WebAssembly lacks, as series that are good to about five digits, and the same on every machine.
import { add, atLeast, atMost, choose, div, madd, mul, signOf, splat, sub, toFloat, toInteger } from './simd';

export const PI: f32 = 3.14159265;
/** Of the angle by which each look-up turns from the last, to spread evenly over a disc. */
export const GOLDEN_COSINE: f32 = -0.73736888;
export const GOLDEN_SINE: f32 = 0.67549029;

export function exp2(x: v128): v128 {
  const bounded = atMost(splat(126), atLeast(splat(-126), x)),
    whole = f32x4.nearest(bounded);
  const t = mul(sub(bounded, whole), splat(0.69314718));
  const series = madd(
    madd(madd(madd(splat(1.0 / 120), t, splat(1.0 / 24)), t, splat(1.0 / 6)), t, splat(0.5)),
    t,
    splat(1),
  );
  return i32x4.add(madd(series, t, splat(1)), i32x4.shl(toInteger(whole), 23));
}

/** Of positive numbers. */
export function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, splat(0.70710678)), 23),
    mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = div(sub(mantissa, splat(1)), add(mantissa, splat(1))),
    squared = mul(s, s);
  const series = madd(madd(madd(splat(1.0 / 7), squared, splat(0.2)), squared, splat(1.0 / 3)), squared, splat(1));
  return madd(mul(s, series), splat(2.88539008), toFloat(exponent));
}

export function cosine(angle: v128): v128 {
  // As the sine of an angle within a quarter turn of zero.
  const turns = mul(angle, splat(0.5 / PI));
  const x = mul(sub(splat(0.25), f32x4.abs(sub(turns, f32x4.nearest(turns)))), splat(2 * PI)),
    squared = mul(x, x);
  const tail = madd(madd(splat(1.0 / 362880), squared, splat(-1.0 / 5040)), squared, splat(1.0 / 120));
  return mul(x, madd(madd(tail, squared, splat(-1.0 / 6)), squared, splat(1)));
}

/** The angle of a point, from −π to π. */
export function arctangent(y: v128, x: v128): v128 {
  const across = f32x4.abs(x),
    up = f32x4.abs(y);
  // Measured from the diagonal, and then halved, the angle is small enough for its series.
  const slope = div(sub(up, across), atLeast(splat(1e-30), add(up, across)));
  const t = div(slope, add(splat(1), f32x4.sqrt(madd(slope, slope, splat(1))))),
    squared = mul(t, t);
  const tail = madd(madd(splat(1.0 / 9), squared, splat(-1.0 / 7)), squared, splat(0.2));
  const angle = madd(add(t, t), madd(madd(tail, squared, splat(-1.0 / 3)), squared, splat(1)), splat(PI / 4));
  return v128.xor(choose(f32x4.lt(x, splat(0)), sub(splat(PI), angle), angle), signOf(y));
}
