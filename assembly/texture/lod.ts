// The level of detail. A pixel's footprint on a texture is an ellipse. An isotropic filter takes the level at which the
// footprint's length is one texel. An anisotropic one takes the level of its width, and covers its length with taps.
import { BATCH_QUADS, SampleKind, SampleRequest, Texture, TextureType } from '../layout';
import {
  ROUNDER,
  Vec4,
  add,
  allX,
  allY,
  allZ,
  atLeast,
  atMost,
  choose,
  div,
  madd,
  mul,
  saturate,
  splat,
  splatField,
  stepRight,
  stepUp,
  sub,
  toFloat,
  toInteger,
} from '../simd';
import { reserve } from '../workspace';
import { ofQuad } from './batch';
import { projectDerivatives } from './cube';

/** Anisotropic taps lie at most this many texels apart. From two on, some texels would have no weight. */
const TAP_SPACING: f32 = 1.75;
/** An ellipse may be taken for this much wider than it is, which saves taps and blurs less than mixing levels does. */
const SLACK: f32 = 1.25;
/** An anisotropic filter mixes two levels only over this part of the way from one to the next, around its middle. */
const MIXED_PART: f32 = 0.25;
const TINY: f32 = 1e-30;

/** Each field is a list with a word for each footprint. */
export const enum FootprintField {
  /** The finer level, and in the low byte the coarser one's share. −1 where the texture is magnified. */
  Lod,
  /** In the finer level: from 1 to the texture's anisotropy. */
  TapCount,
  /** The major axis, in texture coordinates. */
  AxisU,
  AxisV,
}

const FIELD_BYTES: usize = BATCH_QUADS * 4 * sizeof<u32>();

/** A place in those lists, which have a footprint either for each quad of a batch or for each of its pixels. */
@unmanaged
export class Footprint {

  @inline skip(count: i32): Footprint {
    return changetype<Footprint>(changetype<usize>(this) + count * 4);
  }


  @inline word(field: FootprintField): i32 {
    return load<i32>(changetype<usize>(this) + field * FIELD_BYTES);
  }

  /** Of the four footprints from this one on, or of this one in all lanes. */
  @inline vector(field: FootprintField, isFour: bool): v128 {
    const at = changetype<usize>(this) + field * FIELD_BYTES;
    return isFour ? v128.load(at) : v128.load32_splat(at);
  }


  @inline setFour(field: FootprintField, values: v128): void {
    v128.store(changetype<usize>(this) + field * FIELD_BYTES, values);
  }
}

export const footprints = changetype<Footprint>(reserve(4 * FIELD_BYTES));
const perX = changetype<Vec4>(reserve(offsetof<Vec4>()));
const perY = changetype<Vec4>(reserve(offsetof<Vec4>()));

/** One footprint for each quad, from the differences across it, four quads at a time. For a flat texture. */
export function findQuadFootprints(texture: Texture, uv: Vec4, count: i32): void {
  if (texture.anisotropy > 1) fitQuadFootprints(true, texture, uv, count);
  else fitQuadFootprints(false, texture, uv, count);
}


@inline function fitQuadFootprints(isAnisotropic: bool, texture: Texture, uv: Vec4, count: i32): void {
  const width = splat(texture.width),
    height = splat(texture.height);
  let quad = 0;
  do {
    const a = ofQuad(uv, quad);
    const u0 = a.x,
      u1 = ofQuad(a, 1).x,
      u2 = ofQuad(a, 2).x,
      u3 = ofQuad(a, 3).x;
    const v0 = a.y,
      v1 = ofQuad(a, 1).y,
      v2 = ofQuad(a, 2).y,
      v3 = ofQuad(a, 3).y;
    const u = allX(u0, u1, u2, u3),
      v = allX(v0, v1, v2, v3);
    const dudx = mul(sub(allY(u0, u1, u2, u3), u), width),
      dvdx = mul(sub(allY(v0, v1, v2, v3), v), height),
      dudy = mul(sub(allZ(u0, u1, u2, u3), u), width),
      dvdy = mul(sub(allZ(v0, v1, v2, v3), v), height);
    const out = footprints.skip(quad);
    if (isAnisotropic) fitEllipses(texture, dudx, dvdx, dudy, dvdy, splat(0), out);
    else out.setFour(FootprintField.Lod, selectLevels(texture, isotropicLod(squared(dudx, dvdx), squared(dudy, dvdy))));
  } while ((quad += 4) < count);
}

/** One footprint for each pixel, for any kind of texture and look-up. */
export function findPixelFootprints(
  texture: Texture,
  request: SampleRequest,
  count: i32,
  kind: SampleKind,
  compares: bool,
): void {
  const end = footprints.skip(4 * count);
  let footprint = footprints;
  if (kind == SampleKind.Level || !texture.needsLod) {
    do {
      footprint.setFour(FootprintField.Lod, selectLevels(texture, compares ? request.comparedLod : request.w));
      footprint.setFour(FootprintField.TapCount, i32x4.splat(1));
      request = ofQuad(request, 1);
    } while ((footprint = footprint.skip(4)) != end);
    return;
  }
  const width = splat(texture.width),
    height = splat(texture.height),
    depth = splat(<f32>texture.layers);
  do {
    findDerivatives(texture, request, kind);
    const bias = kind != SampleKind.Biased ? splat(0) : compares ? request.comparedLod : request.w,
      dudx = mul(perX.x, width),
      dvdx = mul(perX.y, height),
      dudy = mul(perY.x, width),
      dvdy = mul(perY.y, height);
    if (texture.anisotropy > 1) {
      fitEllipses(texture, dudx, dvdx, dudy, dvdy, bias, footprint);
    } else {
      const dwdx = mul(perX.z, depth),
        dwdy = mul(perY.z, depth),
        lod = isotropicLod(madd(dwdx, dwdx, squared(dudx, dvdx)), madd(dwdy, dwdy, squared(dudy, dvdy)));
      footprint.setFour(FootprintField.Lod, selectLevels(texture, add(lod, bias)));
    }
    request = ofQuad(request, 1);
  } while ((footprint = footprint.skip(4)) != end);
}

/** Fills in `perX` and `perY`. */
@inline function findDerivatives(texture: Texture, request: SampleRequest, kind: SampleKind): void {
  if (kind == SampleKind.Gradient) {
    perX.setXyz(request.xPerX, request.yPerX, request.zPerX);
    perY.setXyz(request.xPerY, request.yPerY, request.zPerY);
  } else {
    perX.setXyz(stepRight(request.x), stepRight(request.y), stepRight(request.z));
    perY.setXyz(stepUp(request.x), stepUp(request.y), stepUp(request.z));
  }
  if (texture.type == TextureType.Cube) projectDerivatives(changetype<Vec4>(request), perX, perY);
  else if (texture.type != TextureType.Volume) perX.z = perY.z = splat(0);
}


@inline function squared(a: v128, b: v128): v128 {
  return madd(a, a, mul(b, b));
}

/** From the squared lengths, in texels, of a pixel's step along x and along y. */
@inline function isotropicLod(alongX: v128, alongY: v128): v128 {
  return lodOf(atLeast(atLeast(splat(TINY), alongX), alongY));
}

/**
 * Four footprints, from derivatives in texels. The axes are the eigenvectors of their covariance, so a footprint may be
 * stretched along a diagonal too.
 */
@inline function fitEllipses(
  texture: Texture,
  dudx: v128,
  dvdx: v128,
  dudy: v128,
  dvdy: v128,
  bias: v128,
  out: Footprint,
): void {
  const uu = squared(dudx, dudy),
    vv = squared(dvdx, dvdy),
    uv = madd(dudx, dvdx, mul(dudy, dvdy));
  const mean = mul(add(uu, vv), splat(0.5)),
    lean = sub(uu, mean),
    spread = f32x4.sqrt(squared(lean, uv));
  const most = splat(texture.anisotropy),
    majorSquared = atLeast(splat(TINY), add(mean, spread)),
    widened = atMost(majorSquared, mul(sub(mean, spread), splat(SLACK * SLACK))),
    minorSquared = atLeast(div(majorSquared, mul(most, most)), widened);

  const exact = add(lodOf(minorSquared), bias),
    whole = f32x4.floor(exact),
    share = saturate(madd(sub(exact, whole), splat(1 / MIXED_PART), splat(0.5 - 0.5 / MIXED_PART)));
  const lod = i32x4.max_s(selectLevels(texture, add(whole, share)), i32x4.splat(0));
  out.setFour(FootprintField.Lod, lod);

  // Each level halves the length, which takes one off its exponent.
  const major = f32x4.sqrt(majorSquared),
    inLevel = i32x4.sub(major, i32x4.shl(i32x4.shr_u(lod, 8), 23));
  const tapCount = f32x4.ceil(atMost(most, atLeast(splat(1), mul(inLevel, splat(1 / TAP_SPACING)))));
  out.setFour(FootprintField.TapCount, toInteger(tapCount));

  const leansToU = f32x4.gt(lean, splat(0)),
    larger = add(f32x4.abs(lean), spread),
    scale = div(major, f32x4.sqrt(atLeast(splat(TINY), squared(larger, uv))));
  out.setFour(FootprintField.AxisU, div(mul(choose(leansToU, larger, uv), scale), splat(texture.width)));
  out.setFour(FootprintField.AxisV, div(mul(choose(leansToU, uv, larger), scale), splat(texture.height)));
}

/** log₂ of a length in texels, from its square, to within 0.004. A float's bits are already a piecewise linear logarithm. */
@inline function lodOf(lengthSquared: v128): v128 {
  const linear = mul(toFloat(i32x4.sub(lengthSquared, splat(1))), splat(1 / ROUNDER)),
    fraction = sub(linear, f32x4.floor(linear));
  return mul(madd(mul(fraction, splat(0.346)), sub(splat(1), fraction), linear), splat(0.5));
}

/** Holds a level of detail to the sampler's bounds, the texture's levels and the mipmap filter. See `FootprintField.Lod`. */
@inline function selectLevels(texture: Texture, lod: v128): v128 {
  const least = splatField(texture, offsetof<Texture>('minLod')),
    greatest = splatField(texture, offsetof<Texture>('maxLod')),
    steps = toInteger(mul(atMost(greatest, atLeast(least, lod)), splat(256)));
  // A nearest mipmap filter rounds to whole levels, and halves down.
  const fraction = splatField(texture, offsetof<Texture>('droppedFraction')),
    rounded = v128.andnot(i32x4.add(steps, i32x4.shr_u(fraction, 1)), fraction),
    last = i32x4.shl(splatField(texture, offsetof<Texture>('lastLevel')), 8);
  return v128.or(i32x4.min_s(rounded, last), i32x4.lt_s(steps, i32x4.splat(1)));
}
