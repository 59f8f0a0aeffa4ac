// What every glossy lobe is made of.
import { Lobes, SampleKind } from '../../layout';
import { Vec4, add, atLeast, div, madd, mix, mul, saturate, splat, sub } from '../../simd';
import { sample } from '../../texture/sample';
import { reserve } from '../../workspace';
import { SurfacePoint } from './point';


@inline export function fifthPower(value: v128): v128 {
  const squared = mul(value, value);
  return mul(mul(squared, squared), value);
}

/** The share that is mirrored at an angle, by Schlick. `grazing` is the fifth power of 1 − its cosine. */
@inline export function schlick(headOn: v128, edgeOn: v128, grazing: v128): v128 {
  return mix(headOn, edgeOn, grazing);
}

/** GGX's facets, times π, with height-correlated Smith shadowing. `lit` and `facing` are the light's and the eye's cosine. */
@inline export function ggx(alphaSquared: v128, normalDotHalf: v128, lit: v128, facing: v128): v128 {
  const one = splat(1),
    peak = mix(one, alphaSquared, mul(normalDotHalf, normalDotHalf));
  const shadowing = madd(
    lit,
    f32x4.sqrt(mix(mul(facing, facing), one, alphaSquared)),
    mul(facing, f32x4.sqrt(mix(mul(lit, lit), one, alphaSquared))),
  );
  return div(mul(alphaSquared, splat(0.5)), atLeast(splat(1e-20), mul(mul(peak, peak), shadowing)));
}

/** Leaves the direction halfway between the light and the eye in the point's `spare`, and in w its `grazing`. */
@inline export function findHalfway(point: SurfacePoint): Vec4 {
  const half = point.spare,
    toLight = point.toLight,
    toEye = point.view;
  half.setNormalized(add(toLight.x, toEye.x), add(toLight.y, toEye.y), add(toLight.z, toEye.z));
  half.w = fifthPower(sub(splat(1), saturate(half.along(toEye))));
  return half;
}

const albedos = changetype<Vec4>(reserve(offsetof<Vec4>()));

/** See `Lobes.albedos`. The result holds until the next look-up. */
@inline export function albedosOf(lobes: Lobes, roughness: v128, facing: v128): Vec4 {
  const table = lobes.albedos,
    inner = splat(1 - 1 / table.width),
    half = splat(0.5 / table.width);
  albedos.x = madd(roughness, inner, half);
  albedos.y = madd(f32x4.sqrt(facing), inner, half);
  sample(table, albedos, 1, SampleKind.Level);
  return albedos;
}
