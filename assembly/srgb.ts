// The sRGB transfer functions, as polynomials that stay within a sixteenth of a level of the exact curves.
import { choose, madd, mul, saturate, splat } from './simd';

/** From sRGB in 0..1 to linear light. */
@inline export function decodeSrgb(c: v128): v128 {
  const high = madd(madd(splat(-0.11114819), c, splat(0.51832853)), c, splat(0.56379885));
  const curve = madd(madd(high, c, splat(0.027960027)), c, splat(0.0010607878));
  return choose(f32x4.le(c, splat(0.04045)), mul(c, splat(1 / 12.92)), curve);
}

/** From linear light to sRGB in 0..255. */
@inline export function encodeSrgb(linear: v128): v128 {
  const light = saturate(linear);
  const t = f32x4.sqrt(f32x4.sqrt(light));
  const curve = madd(madd(madd(splat(-33.769406), t, splat(241.05436)), t, splat(66.14994)), t, splat(-18.434987));
  return choose(f32x4.le(light, splat(0.0031308)), mul(light, splat(12.92 * 255)), curve);
}
