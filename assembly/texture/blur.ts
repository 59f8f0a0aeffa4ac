// A look-up in a small level that does not show its squares.
import { exp2 } from '../approximate';
import { Texture } from '../layout';
import { Vec4, madd, mul, saturate, splat } from '../simd';
import { sampleAtLevel } from './sample';

/** Four look-ups this many texels off the middle blur about as a cubic B-spline does. */
const TAP_OFFSET: f32 = 0.41;

export function sampleBlurred(texture: Texture, u: v128, v: v128, detail: v128, out: Vec4): void {
  const reach = mul(mul(exp2(detail), saturate(detail)), splat(TAP_OFFSET));
  const taps = v128.any_true(reach) ? 4 : 1,
    weight = splat(1 / <f32>taps);
  out.set(splat(0), splat(0), splat(0), splat(0));
  for (let tap = 0; tap < taps; tap++) {
    const x = madd(reach, splat((tap & 1 ? <f32>1 : -1) / texture.width), u),
      y = madd(reach, splat((tap & 2 ? <f32>1 : -1) / texture.height), v);
    const seen = sampleAtLevel(texture, x, y, x, detail);
    out.addScaled(seen, weight);
    out.w = madd(seen.w, weight, out.w);
  }
}
