// The terms that every specular lobe is made of.
import { Vec4, add, atLeast, div, madd, mix, mul, saturate, splat, sub } from '../../simd';
import { ShadingPoint } from './point';

/** Of an index of refraction of 1.5, rounded as `f0Between` rounds it. */
export const DIELECTRIC_F0: f32 = <f32>0.2 * <f32>0.2;

/** The reflectance at normal incidence, from the indices of refraction of two media. */
@inline export function f0Between(inside: v128, outside: v128): v128 {
  const ratio = div(sub(inside, outside), add(inside, outside));
  return mul(ratio, ratio);
}

/** How far Schlick's Fresnel term is on its way from F0 to F90. */
@inline export function schlickWeight(cosine: v128): v128 {
  const rest = sub(splat(1), cosine),
    squared = mul(rest, rest);
  return mul(mul(squared, squared), rest);
}


@inline export function schlick(f0: v128, f90: v128, weight: v128): v128 {
  return mix(f0, f90, weight);
}

/** Leaves the half vector between the light and the eye in the point's `spare`, and in w its `schlickWeight`. */
@inline export function findHalfVector(point: ShadingPoint): Vec4 {
  const half = point.spare,
    toLight = point.toLight,
    toEye = point.view;
  half.setNormalized(add(toLight.x, toEye.x), add(toLight.y, toEye.y), add(toLight.z, toEye.z));
  half.w = schlickWeight(saturate(half.along(toEye)));
  return half;
}

/** The GGX distribution, times π, times height-correlated Smith visibility. */
@inline export function ggx(alpha: v128, nDotH: v128, nDotL: v128, nDotV: v128): v128 {
  const one = splat(1),
    alphaSquared = mul(alpha, alpha),
    peak = mix(one, alphaSquared, mul(nDotH, nDotH));
  const shadowing = madd(
    nDotL,
    f32x4.sqrt(mix(mul(nDotV, nDotV), one, alphaSquared)),
    mul(nDotV, f32x4.sqrt(mix(mul(nDotL, nDotL), one, alphaSquared))),
  );
  return div(mul(alphaSquared, splat(0.5)), atLeast(splat(1e-20), mul(mul(peak, peak), shadowing)));
}

// What GGX reflects of light from all sides, as fits to its integrals. They are within 0.03 where nDotV is above 0.2.

/** GGX counts only one bounce between facets. This is the light that it loses, over the light that it keeps. */
@inline export function lostEnergy(roughness: v128, nDotV: v128): v128 {
  const alpha = mul(roughness, roughness),
    slope = madd(alpha, madd(nDotV, splat(3.386), splat(-0.876)), madd(nDotV, splat(-1.255), splat(0.991)));
  return atLeast(splat(0), mul(alpha, slope));
}

/** The directional albedo of a lobe whose F0 and F90 are 1. */
@inline export function whiteAlbedo(roughness: v128, nDotV: v128): v128 {
  return div(splat(1), add(splat(1), lostEnergy(roughness, nDotV)));
}

/** The mean of `schlickWeight` over the lobe. */
@inline export function meanSchlickWeight(roughness: v128, nDotV: v128): v128 {
  const alpha = mul(roughness, roughness),
    rest = sub(splat(1), nDotV),
    restSquared = mul(rest, rest);
  let smoothness = sub(splat(1), alpha);
  smoothness = mul(smoothness, smoothness);
  smoothness = mul(smoothness, smoothness);
  return mul(
    mul(restSquared, rest),
    madd(restSquared, mul(smoothness, smoothness), mul(sub(roughness, alpha), splat(0.65))),
  );
}

/** The directional albedo of any lobe, for one bounce. */
@inline export function specularAlbedo(f0: v128, f90: v128, roughness: v128, nDotV: v128): v128 {
  return mul(whiteAlbedo(roughness, nDotV), schlick(f0, f90, meanSchlickWeight(roughness, nDotV)));
}
