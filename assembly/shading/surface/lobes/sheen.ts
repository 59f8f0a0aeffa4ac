// KHR_materials_sheen: fibres that stand up from cloth catch the light at its rim, and shade what is under them.
import { exp2, log2 } from '../../../approximate';
import { Draw, Lobes, SurfaceLight, SurfaceView } from '../../../layout';
import { add, atLeast, div, madd, mul, recordAt, saturate, splat, sub } from '../../../simd';
import { brightest } from '../display';
import { aimAt, findIrradiance, lampChannel } from '../lights';
import { readColor, readFactor } from '../maps';
import { albedosOf, findHalfway } from '../microfacets';
import { pointAt } from '../point';

/** Smoother than this, the lobe is all in a line at the horizon. */
const MIN_SHEEN_ROUGHNESS: f32 = 0.07;


@inline export function hasSheen(lobes: Lobes): bool {
  return v128.any_true(lobes.sheenColor);
}

export function findSheen(lobes: Lobes, count: i32): void {
  readColor(lobes.sheenColor, lobes.sheenColorMap, pointAt(0).sheen, count);
  readFactor(lobes.sheenRoughness, lobes.sheenRoughnessMap, 3, pointAt(0).sheen, 3, count);
}

export function addSheen(draw: Draw, view: SurfaceView, lobes: Lobes, count: i32): void {
  findIrradiance(view, 1, pointAt(0).spare, count);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const color = point.sheen,
      reflected = point.reflected,
      light = point.spare;
    const roughness = atLeast(splat(MIN_SHEEN_ROUGHNESS), color.w),
      albedo = albedosOf(lobes, roughness, point.view.w).z;
    reflected.scale(saturate(sub(splat(1), mul(brightest(color), albedo))));
    const share = mul(albedo, point.finish.occlusion);
    for (let index: usize = 0; index < 3; index++)
      reflected.setChannel(
        index,
        madd(mul(color.channel(index), light.channel(index)), share, reflected.channel(index)),
      );

    for (let number = 0; number < view.lightCount; number++) {
      const lamp = recordAt<SurfaceLight>(view.lights, number),
        toLight = aimAt(lamp, point, draw.positionSlot),
        lit = saturate(point.normal.along(toLight));
      const sent = mul(
        fibres(roughness, point.normal.along(findHalfway(point)), lit, point.view.w),
        mul(lit, toLight.w),
      );
      for (let index: usize = 0; index < 3; index++)
        reflected.setChannel(
          index,
          madd(mul(color.channel(index), lampChannel(lamp, index)), sent, reflected.channel(index)),
        );
    }
  }
}

/** Estevez and Kulla's distribution, times π, with Ashikhmin's shadowing. */
@inline function fibres(roughness: v128, normalDotHalf: v128, lit: v128, facing: v128): v128 {
  const power = div(splat(1), mul(roughness, roughness));
  const sineSquared = atLeast(splat(1e-6), sub(splat(1), mul(normalDotHalf, normalDotHalf)));
  const spread = mul(madd(power, splat(0.5), splat(1)), exp2(mul(mul(power, splat(0.5)), log2(sineSquared))));
  return mul(spread, saturate(div(splat(0.25), sub(add(lit, facing), mul(lit, facing)))));
}
