// KHR_materials_clearcoat: a thin clear layer with a normal and a roughness of its own, over all the rest.
import { Draw, Lobes, PunctualLight, ViewUniforms } from '../../../layout';
import { Quad, quadsBetween } from '../../../quad';
import { add, atLeast, atMost, madd, mul, recordAt, saturate, splat, sub } from '../../../simd';
import { DIELECTRIC_F0, findHalfVector, ggx, schlick, schlickWeight, specularAlbedo } from '../brdf';
import { findLightVector, lampChannel, requestReflectionAlong, resolveEnvironment } from '../lights';
import { MIN_ROUGHNESS, readFactor } from '../maps';
import { findNormals } from '../normals';
import { pointAt } from '../point';

/** Comes before the base's normals, whose place it borrows. */
export function findClearcoat(draw: Draw, lobes: Lobes, first: Quad, end: Quad): void {
  const count = quadsBetween(first, end);
  readFactor(lobes.clearcoat, lobes.clearcoatMap, 0, pointAt(0).clearcoat, 0, count);
  readFactor(lobes.clearcoatRoughness, lobes.clearcoatRoughnessMap, 1, pointAt(0).clearcoat, 1, count);
  findNormals(draw, lobes.clearcoatNormalMap, lobes.clearcoatNormalScale, false, first, end);
  for (let point = pointAt(0), last = pointAt(count); point != last; point = point.next)
    point.clearcoatNormal.set(point.normal.x, point.normal.y, point.normal.z, point.nDotV);
}

export function addClearcoat(draw: Draw, view: ViewUniforms, count: i32): void {
  const one = splat(1),
    f0 = splat(DIELECTRIC_F0),
    first = pointAt(0),
    end = pointAt(count);
  for (let point = first; point != end; point = point.next)
    point.clearcoat.y = atMost(one, add(atLeast(splat(MIN_ROUGHNESS), point.clearcoat.y), point.finish.curvature));
  requestReflectionAlong(view, first.clearcoatNormal, first.clearcoat, count);
  resolveEnvironment(view, first.reflection, count);

  for (let point = first; point != end; point = point.next) {
    const normal = point.clearcoatNormal,
      nDotV = atMost(one, normal.w),
      strength = point.clearcoat.x,
      roughness = point.clearcoat.y,
      radiance = point.radiance;
    radiance.scale(sub(one, mul(strength, schlick(f0, one, schlickWeight(nDotV)))));
    radiance.addScaled(
      point.reflection,
      mul(specularAlbedo(f0, one, roughness, nDotV), mul(strength, point.finish.occlusion)),
    );

    const alpha = mul(roughness, roughness);
    for (let number = 0; number < view.lightCount; number++) {
      const lamp = recordAt<PunctualLight>(view.lights, number),
        toLight = findLightVector(lamp, point, draw.positionSlot),
        half = findHalfVector(point),
        nDotL = saturate(normal.along(toLight));
      const facets = mul(ggx(alpha, saturate(normal.along(half)), nDotL, nDotV), schlick(f0, one, half.w));
      const sent = mul(mul(facets, strength), mul(nDotL, toLight.w));
      for (let index: usize = 0; index < 3; index++)
        radiance.setChannel(index, madd(lampChannel(lamp, index), sent, radiance.channel(index)));
    }
  }
}
