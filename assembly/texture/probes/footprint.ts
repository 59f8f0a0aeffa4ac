// What a pixel sees of a texture is an ellipse. Its width chooses the level, and its length the number of probes.
import { BATCH_QUADS, Filter, Texture } from '../../layout';
import {
  Vec4,
  add,
  atLeast,
  atMost,
  choose,
  div,
  madd,
  mul,
  recordAt,
  saturate,
  splat,
  sub,
  toInteger,
} from '../../simd';
import { reserve } from '../../workspace';
import { roughLog2 } from '../detail';
import { Axis, detailOfSteps, ofQuad, texelsRight, texelsUp } from '../steps';

/** Probes lie at most this many texels apart. From two on, some texels would have no weight. */
const SPACING: f32 = 1.75;
/** An ellipse may be taken for this much wider than it is, which saves probes and blurs less than mixing levels does. */
const SLACK: f32 = 1.25;
/** An anisotropic filter mixes two levels only over this part of the way from one to the next, around its middle. */
const MIXED_PART: f32 = 0.25;

/** Of one quad. */
@unmanaged
export class Footprint {
  /** The long axis, in texture coordinates. */
  axisU: f32;
  axisV: f32;
  /** The finer level, and in the low byte the coarser one's share. Negative where the texture is magnified. */
  detail: i32;
  /** Of the finer level: from 1 to the texture's anisotropy. */
  probeCount: i32;
}

export const footprints = reserve(BATCH_QUADS * offsetof<Footprint>());

/** Four quads go through at a time. `uv` lies in the first of `count` fragments. */
export function measureFootprints(texture: Texture, uv: Vec4, count: i32): void {
  const width = splat(texture.width),
    height = splat(texture.height);
  let quad = 0;
  do {
    const first = ofQuad(uv, quad);
    const rightU = texelsRight(first, Axis.U, width),
      upU = texelsUp(first, Axis.U, width),
      rightV = texelsRight(first, Axis.V, height),
      upV = texelsUp(first, Axis.V, height);
    const out = changetype<Vec4>(recordAt<Footprint>(footprints, quad));
    if (texture.anisotropy > 1) fitEllipses(texture, rightU, rightV, upU, upV, out);
    else fitCircles(texture, rightU, rightV, upU, upV, out);
  } while ((quad += 4) < count);
}

/** As wide as the longer of the two steps, which are in texels. */
@inline function fitCircles(texture: Texture, rightU: v128, rightV: v128, upU: v128, upV: v128, out: Vec4): void {
  const detail = detailOfSteps(rightU, rightV, upU, upV);
  const isMagnified = i32x4.lt_s(detail, i32x4.splat(1));
  out.setTransposed(splat(0), splat(0), v128.or(chooseLevels(texture, detail), isMagnified), i32x4.splat(1));
}

/** The axes are the eigenvectors of the steps' covariance, so a footprint may be stretched along a diagonal too. */
@inline function fitEllipses(texture: Texture, rightU: v128, rightV: v128, upU: v128, upV: v128, out: Vec4): void {
  const uu = madd(rightU, rightU, mul(upU, upU)),
    vv = madd(rightV, rightV, mul(upV, upV)),
    uv = madd(rightU, rightV, mul(upU, upV));
  const mean = mul(add(uu, vv), splat(0.5)),
    lean = sub(uu, mean);
  const spread = f32x4.sqrt(madd(lean, lean, mul(uv, uv)));
  const longSquared = atLeast(splat(1), add(mean, spread)),
    most = splat(texture.anisotropy);
  const widened = atMost(longSquared, mul(sub(mean, spread), splat(SLACK * SLACK)));
  const shortSquared = atLeast(atLeast(splat(1), div(longSquared, mul(most, most))), widened);

  const exact = mul(roughLog2(shortSquared), splat(0.5)),
    whole = f32x4.floor(exact);
  const share = saturate(madd(sub(exact, whole), splat(1 / MIXED_PART), splat(0.5 - 0.5 / MIXED_PART)));
  const detail = chooseLevels(texture, toInteger(mul(add(whole, share), splat(256))));

  // A level halves the length, which takes one off its exponent.
  const long = f32x4.sqrt(longSquared),
    inLevel = i32x4.sub(long, i32x4.shl(i32x4.shr_u(detail, 8), 23));
  const probeCount = f32x4.ceil(atMost(most, atLeast(splat(1), mul(inLevel, splat(1 / SPACING)))));

  const leansToU = f32x4.gt(lean, splat(0)),
    larger = add(f32x4.abs(lean), spread);
  const scale = div(long, f32x4.sqrt(atLeast(splat(1e-30), madd(larger, larger, mul(uv, uv)))));
  out.setTransposed(
    div(mul(choose(leansToU, larger, uv), scale), splat(texture.width)),
    div(mul(choose(leansToU, uv, larger), scale), splat(texture.height)),
    detail,
    toInteger(probeCount),
  );
}

/** Holds levels of detail, in 256ths, to what the texture has and its filter reads. */
@inline function chooseLevels(texture: Texture, detail: v128): v128 {
  if (texture.mipFilter == Filter.Nearest) detail = v128.and(i32x4.add(detail, i32x4.splat(127)), i32x4.splat(-256));
  return i32x4.min_u(detail, i32x4.splat(texture.lastLevel << 8));
}
