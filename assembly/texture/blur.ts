// A look-up in a small level of floats that does not show its squares.
import { exp2 } from '../approximate';
import { Filter, Level, Texture } from '../layout';
import {
  Vec4,
  atLeast,
  atMost,
  madd,
  mul,
  recordAt,
  saturate,
  splat,
  splatW,
  splatX,
  splatY,
  splatZ,
  sub,
  toInteger,
} from '../simd';
import { addressesOf, fixedX, fixedY, shareOf } from './address';
import { weighVectorPixel } from './read';

/** Four look-ups this many texels off the middle blur about as a cubic B-spline does. */
const TAP_OFFSET: f32 = 0.41;

/** For a texture that clamps. Each level that any lane wants is read for all, and counts for the lanes that do. */
export function sampleBlurred(texture: Texture, u: v128, v: v128, detail: v128, out: Vec4): void {
  const reach = mul(mul(exp2(detail), saturate(detail)), splat(TAP_OFFSET)),
    taps = v128.any_true(reach) ? 4 : 1;
  const bounded = atMost(splat(<f32>texture.lastLevel), atLeast(splat(0), detail)),
    pairs = atMost(bounded, v128.shuffle<f32>(bounded, bounded, 2, 3, 0, 1));
  let number = i32x4.extract_lane(toInteger(f32x4.floor(atMost(pairs, splatY(pairs)))), 0);
  out.set(splat(0), splat(0), splat(0), splat(0));
  for (; ; number++) {
    const weight = mul(saturate(sub(splat(1), f32x4.abs(sub(bounded, splat(<f32>number))))), splat(1 / <f32>taps));
    for (let tap = 0; tap < taps; tap++) {
      const x = madd(reach, splat((tap & 1 ? <f32>1 : -1) / texture.width), u),
        y = madd(reach, splat((tap & 2 ? <f32>1 : -1) / texture.height), v);
      addPixels(recordAt<Level>(texture.levels, number), x, y, weight, out);
    }
    if (!v128.any_true(f32x4.gt(bounded, splat(<f32>number)))) break;
  }
  out.setTransposed(out.x, out.y, out.z, out.w);
}

/** `sum` has a vector for each pixel. */
@inline function addPixels(level: Level, u: v128, v: v128, weight: v128, sum: Vec4): void {
  const x = fixedX(Filter.Linear, level, u),
    y = fixedY(Filter.Linear, level, v);
  const at = addressesOf(level, x, y, 4),
    rowBytes = level.rowBytes,
    across = shareOf(x),
    up = shareOf(y);
  sum.x = madd(
    weighVectorPixel(i32x4.extract_lane(at, 0), rowBytes, splatX(across), splatX(up)),
    splatX(weight),
    sum.x,
  );
  sum.y = madd(
    weighVectorPixel(i32x4.extract_lane(at, 1), rowBytes, splatY(across), splatY(up)),
    splatY(weight),
    sum.y,
  );
  sum.z = madd(
    weighVectorPixel(i32x4.extract_lane(at, 2), rowBytes, splatZ(across), splatZ(up)),
    splatZ(weight),
    sum.z,
  );
  sum.w = madd(
    weighVectorPixel(i32x4.extract_lane(at, 3), rowBytes, splatW(across), splatW(up)),
    splatW(weight),
    sum.w,
  );
}
