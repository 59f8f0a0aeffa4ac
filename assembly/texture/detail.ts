// The level of detail: log₂ of the texels that one pixel step spans.
import { Level, SampleKind, SampleRequest, Texture, TextureType } from '../layout';
import {
  ROUNDER,
  Vec4,
  atLeast,
  atMost,
  choose,
  div,
  highHalves,
  madd,
  mul,
  recordAt,
  splat,
  splatField,
  splatX,
  splatY,
  stepRight,
  stepUp,
  sub,
  toFloat,
  toInteger,
} from '../simd';
import { reserve } from '../workspace';
import { stepOnFace } from './cube';
import { sampleKind } from './look-up';

/** Within 0.008, and exact for powers of two. A float's bits are already a piecewise linear logarithm. */
@inline export function roughLog2(value: v128): v128 {
  const linear = mul(toFloat(i32x4.sub(value, splat(1))), splat(1 / ROUNDER));
  const fraction = sub(linear, f32x4.floor(linear));
  return madd(mul(fraction, splat(0.346)), sub(splat(1), fraction), linear);
}

/** In 256ths, from the squared span in the first lane. */
@inline export function detailOf(texture: Texture, spanSquared: v128): i32 {
  const detail = toInteger(mul(roughLog2(atLeast(splat(1), spanSquared)), splat(128)));
  return min(i32x4.extract_lane(detail, 0), texture.lastLevel << 8);
}

/** Of a flat texture: lanes 1 and 2 get the squared texels of a step to the right and of one upwards. */
@inline export function spansAcrossQuad(texture: Texture, u: v128, v: v128): v128 {
  const across = mul(sub(u, splatX(u)), splatField(texture, offsetof<Level>('width'))),
    up = mul(sub(v, splatX(v)), splatField(texture, offsetof<Level>('height')));
  return madd(across, across, mul(up, up));
}

/** The part of a texture that each lane's pixel sees. */
@unmanaged
export class Stretch {
  detail: v128;
  /** From the first tap of an anisotropic filter to the last. */
  u: v128;
  v: v128;
  taps: i32;
}

const steps = reserve(2 * offsetof<Vec4>());

/** The squared number of texels that a step spans. */
@inline function spanSquared(texture: Texture, step: Vec4): v128 {
  const across = mul(step.x, splat(texture.width)),
    up = mul(step.y, splat(texture.height));
  const flat = madd(across, across, mul(up, up));
  if (texture.type != TextureType.Volume) return flat;
  const deep = mul(step.z, splat(<f32>texture.layers));
  return madd(deep, deep, flat);
}

/** Fills in what the derivatives of `given` say. `place` has the coordinates on a cube's face. */
export function measureStretch(request: SampleRequest, texture: Texture, given: Vec4, place: Vec4, out: Stretch): void {
  const right = recordAt<Vec4>(steps, 0),
    up = recordAt<Vec4>(steps, 1);
  if (sampleKind == SampleKind.Gradient) {
    right.set(request.xPerX, request.yPerX, request.zPerX, splat(0));
    up.set(request.xPerY, request.yPerY, request.zPerY, splat(0));
  } else {
    right.set(stepRight(given.x), stepRight(given.y), stepRight(given.z), splat(0));
    up.set(stepUp(given.x), stepUp(given.y), stepUp(given.z), splat(0));
  }
  if (texture.type == TextureType.Cube) {
    stepOnFace(given, place, right);
    stepOnFace(given, place, up);
  }
  const alongX = spanSquared(texture, right),
    alongY = spanSquared(texture, up);
  let longest = atLeast(atLeast(splat(1e-30), alongX), alongY);
  if (texture.anisotropy > 1) {
    const isWide = f32x4.gt(alongX, alongY);
    const u = choose(isWide, right.x, up.x),
      v = choose(isWide, right.y, up.y);
    longest = spreadTaps(texture, longest, atMost(alongX, alongY), u, v, out);
  }
  out.detail = mul(roughLog2(longest), splat(0.5));
}

/**
 * Taps along the longer step, (u, v), make up for a level that is only as coarse as the shorter one needs.
 * Takes squared spans, and returns the one that is left for each tap.
 */
@inline export function spreadTaps(
  texture: Texture,
  longest: v128,
  shortest: v128,
  u: v128,
  v: v128,
  out: Stretch,
): v128 {
  const one = splat(1);
  const ratio = atMost(splat(texture.anisotropy), atLeast(one, f32x4.sqrt(div(longest, atLeast(one, shortest)))));
  const share = div(one, ratio);
  out.u = mul(u, sub(one, share));
  out.v = mul(v, sub(one, share));
  // To the nearest whole number: taps may lie a little more than a texel apart.
  const pairs = atLeast(ratio, highHalves(ratio, ratio));
  out.taps = i32x4.extract_lane(toInteger(atLeast(pairs, splatY(pairs))), 0);
  return mul(longest, mul(share, share));
}
