// KHR_materials_clearcoat: a thin clear layer with a normal and a roughness of its own, over all the rest.
import { Draw, Lobes, SurfaceLight, SurfaceView } from '../../../layout';
import { Quad, quadsBetween } from '../../../quad';
import { add, atLeast, atMost, madd, mul, recordAt, saturate, splat, sub } from '../../../simd';
import { aimAt, answerSurroundings, askMirrored, lampChannel } from '../lights';
import { MIN_ROUGHNESS, readFactor } from '../maps';
import { albedosOf, fifthPower, findHalfway, ggx, schlick } from '../microfacets';
import { findNormals } from '../normals';
import { pointAt } from '../point';

const HEAD_ON: f32 = 0.04;

/** Comes before the base's normals, whose place it borrows. */
export function findCoat(draw: Draw, lobes: Lobes, first: Quad, end: Quad): void {
  const count = quadsBetween(first, end);
  readFactor(lobes.clearcoat, lobes.clearcoatMap, 0, pointAt(0).coat, 0, count);
  readFactor(lobes.clearcoatRoughness, lobes.clearcoatRoughnessMap, 1, pointAt(0).coat, 1, count);
  findNormals(draw, lobes.clearcoatNormalMap, lobes.clearcoatNormalScale, false, first, end);
  for (let point = pointAt(0), last = pointAt(count); point != last; point = point.next)
    point.coatNormal.set(point.normal.x, point.normal.y, point.normal.z, point.view.w);
}

export function addClearcoat(draw: Draw, view: SurfaceView, lobes: Lobes, count: i32): void {
  const one = splat(1),
    headOn = splat(HEAD_ON);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const roughness = atMost(one, add(atLeast(splat(MIN_ROUGHNESS), point.coat.y), point.finish.curvature)),
      albedos = albedosOf(lobes, roughness, atMost(one, point.coatNormal.w));
    point.coat.y = roughness;
    point.coat.z = madd(headOn, albedos.x, albedos.y);
    askMirrored(view, point.coatNormal, point.view, roughness, point.spare);
  }
  answerSurroundings(view, pointAt(0).spare, count);

  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const normal = point.coatNormal,
      facing = atMost(one, normal.w),
      strength = point.coat.x,
      roughness = point.coat.y,
      radiance = point.radiance;
    radiance.scale(sub(one, mul(strength, schlick(headOn, one, fifthPower(sub(one, facing))))));
    radiance.addScaled(point.spare, mul(point.coat.z, mul(strength, point.finish.occlusion)));

    const alpha = mul(roughness, roughness);
    for (let number = 0; number < view.lightCount; number++) {
      const lamp = recordAt<SurfaceLight>(view.lights, number),
        toLight = aimAt(lamp, point, draw.positionSlot),
        half = findHalfway(point),
        lit = saturate(normal.along(toLight));
      const facets = mul(
        ggx(mul(alpha, alpha), saturate(normal.along(half)), lit, facing),
        schlick(headOn, one, half.w),
      );
      const sent = mul(mul(facets, strength), mul(lit, toLight.w));
      for (let index: usize = 0; index < 3; index++)
        radiance.setChannel(index, madd(lampChannel(lamp, index), sent, radiance.channel(index)));
    }
  }
}
