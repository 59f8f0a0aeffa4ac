// KHR_materials_sheen: fibres that stand up from cloth catch the light at its rim, and shade what is under them.
import { exp2, log2 } from '../../../approximate';
import { Draw, Lobes, PunctualLight, SampleKind, Texture, ViewUniforms } from '../../../layout';
import { add, atLeast, div, madd, mul, recordAt, saturate, splat, sub } from '../../../simd';
import { sample } from '../../../texture/sample';
import { findHalfVector } from '../brdf';
import { brightest } from '../display';
import { findLightVector, lampChannel } from '../lights';
import { readColor, readFactor } from '../maps';
import { pointAt } from '../point';

/** Smoother than this, the lobe is all in a line at the horizon. */
const MIN_SHEEN_ROUGHNESS: f32 = 0.07;


@inline export function hasSheen(lobes: Lobes): bool {
  return lobes.sheenAlbedo != null;
}

export function findSheen(lobes: Lobes, count: i32): void {
  readColor(lobes.sheenColor, lobes.sheenColorMap, pointAt(0).sheen, count);
  readFactor(lobes.sheenRoughness, lobes.sheenRoughnessMap, 3, pointAt(0).sheen, 3, count);
}

/** Leaves the directional albedo in each point's `layer.x`. */
function findAlbedo(table: Texture, count: i32): void {
  const inner = splat(1 - 1 / table.width),
    half = splat(0.5 / table.width);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    point.sheen.w = atLeast(splat(MIN_SHEEN_ROUGHNESS), point.sheen.w);
    point.layer.x = madd(point.sheen.w, inner, half);
    point.layer.y = madd(f32x4.sqrt(point.nDotV), inner, half);
  }
  sample(table, pointAt(0).layer, count, SampleKind.Level);
}

/** Comes after the base, which has found the irradiance. */
export function addSheen(draw: Draw, view: ViewUniforms, lobes: Lobes, count: i32): void {
  findAlbedo(changetype<Texture>(lobes.sheenAlbedo), count);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const color = point.sheen,
      radiance = point.radiance,
      light = point.irradiance;
    const roughness = color.w,
      albedo = point.layer.x;
    radiance.scale(saturate(sub(splat(1), mul(brightest(color), albedo))));
    const share = mul(albedo, point.finish.occlusion);
    for (let index: usize = 0; index < 3; index++)
      radiance.setChannel(index, madd(mul(color.channel(index), light.channel(index)), share, radiance.channel(index)));

    for (let number = 0; number < view.lightCount; number++) {
      const lamp = recordAt<PunctualLight>(view.lights, number),
        toLight = findLightVector(lamp, point, draw.positionSlot),
        nDotL = saturate(point.normal.along(toLight));
      const sent = mul(
        charlie(roughness, point.normal.along(findHalfVector(point)), nDotL, point.nDotV),
        mul(nDotL, toLight.w),
      );
      for (let index: usize = 0; index < 3; index++)
        radiance.setChannel(
          index,
          madd(mul(color.channel(index), lampChannel(lamp, index)), sent, radiance.channel(index)),
        );
    }
  }
}

/** Estevez and Kulla's Charlie distribution, times π, times Ashikhmin's visibility. */
@inline function charlie(roughness: v128, nDotH: v128, nDotL: v128, nDotV: v128): v128 {
  const power = div(splat(1), mul(roughness, roughness));
  const sineSquared = atLeast(splat(1e-6), sub(splat(1), mul(nDotH, nDotH)));
  const spread = mul(madd(power, splat(0.5), splat(1)), exp2(mul(mul(power, splat(0.5)), log2(sineSquared))));
  return mul(spread, saturate(div(splat(0.25), sub(add(nDotL, nDotV), mul(nDotL, nDotV)))));
}
