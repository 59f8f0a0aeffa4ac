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
  splatX,
  splatY,
  splatZ,
  stepRight,
  stepUp,
  sub,
  toFloat,
  toInteger,
} from '../simd';
import { reserve } from '../workspace';
import { stepOnFace } from './cube';

/** Within 0.008, and exact for powers of two. A float's bits are already a piecewise linear logarithm. */
@inline export function roughLog2(value: v128): v128 {
  const linear = mul(toFloat(i32x4.sub(value, splat(1))), splat(1 / ROUNDER));
  const fraction = sub(linear, f32x4.floor(linear));
  return madd(mul(fraction, splat(0.346)), sub(splat(1), fraction), linear);
}

/** For a whole quad of a plain texture, in 256ths: from 0 to its last level. */
@inline export function quadDetail(texture: Texture, u: v128, v: v128): i32 {
  const base = changetype<Level>(texture.levels);
  // Lanes 1 and 2 hold the steps to the right and upwards.
  const across = mul(sub(u, splatX(u)), splat(base.width)),
    up = mul(sub(v, splatX(v)), splat(base.height));
  const spans = madd(across, across, mul(up, up));
  const longest = atLeast(atLeast(splat(1), splatY(spans)), splatZ(spans));
  return min(i32x4.extract_lane(toInteger(mul(roughLog2(longest), splat(128))), 0), texture.lastLevel << 8);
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

let steps: usize = 0;

export function reserveDetailScratch(): void {
  steps = reserve(2 * offsetof<Vec4>());
}

/** The squared number of texels that a step spans. */
@inline function spanSquared(texture: Texture, step: Vec4): v128 {
  const base = changetype<Level>(texture.levels);
  const across = mul(step.x, splat(base.width)),
    up = mul(step.y, splat(base.height));
  const flat = madd(across, across, mul(up, up));
  if (texture.type != TextureType.Volume) return flat;
  const deep = mul(step.z, splat(<f32>base.layers));
  return madd(deep, deep, flat);
}

/** Fills in what the request's derivatives say. `place` has the coordinates on a cube's face. */
export function measureStretch(request: SampleRequest, texture: Texture, place: Vec4, out: Stretch): void {
  const right = recordAt<Vec4>(steps, 0),
    up = recordAt<Vec4>(steps, 1);
  if (request.kind == SampleKind.Gradient) {
    right.set(request.xPerX, request.yPerX, request.zPerX, splat(0));
    up.set(request.xPerY, request.yPerY, request.zPerY, splat(0));
  } else {
    right.set(stepRight(request.x), stepRight(request.y), stepRight(request.z), splat(0));
    up.set(stepUp(request.x), stepUp(request.y), stepUp(request.z), splat(0));
  }
  if (texture.type == TextureType.Cube) {
    stepOnFace(changetype<Vec4>(request), place, right);
    stepOnFace(changetype<Vec4>(request), place, up);
  }
  const alongX = spanSquared(texture, right),
    alongY = spanSquared(texture, up);
  let longest = atLeast(atLeast(splat(1e-30), alongX), alongY);

  if (texture.anisotropy > 1) {
    // Taps along the longer step make up for a level that is only as coarse as the shorter one needs.
    const shortest = atLeast(splat(1), atMost(alongX, alongY));
    const ratio = atMost(splat(texture.anisotropy), atLeast(splat(1), f32x4.sqrt(div(longest, shortest))));
    const reach = sub(splat(1), div(splat(1), ratio)),
      isWide = f32x4.gt(alongX, alongY);
    out.u = mul(choose(isWide, right.x, up.x), reach);
    out.v = mul(choose(isWide, right.y, up.y), reach);
    const pairs = atLeast(ratio, highHalves(ratio, ratio));
    out.taps = <i32>(max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1)) + 0.9);
    longest = div(longest, mul(ratio, ratio));
  }
  out.detail = mul(roughLog2(longest), splat(0.5));
}
