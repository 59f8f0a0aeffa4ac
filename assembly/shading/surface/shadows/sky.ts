// Shadows of the studio or the panorama. The host takes importance samples of it, each with a small shadow map. Their hard
// shadows add up to soft ones, and to ambient occlusion.
import { SampleKind, ShadowMap, Shadows } from '../../../layout';
import {
  Vec4,
  add,
  atLeast,
  atMost,
  madd,
  mul,
  recordAt,
  saturate,
  splat,
  splatW,
  splatX,
  splatY,
  splatZ,
} from '../../../simd';
import { sample } from '../../../texture/sample';
import { ShadingPoint, pointAt } from '../point';

/**
 * Leaves the light that faces each point in its `spare.x`, and what arrives of it in y. `lift` is in texels.
 * With `favoursAbove`, low light counts for less, which keeps a shadow near what casts it.
 */
export function sumSky(shadows: Shadows, positionSlot: i32, lift: f32, favoursAbove: bool, count: i32): void {
  const zero = splat(0),
    end = pointAt(count);
  for (let point = pointAt(0); point != end; point = point.next) point.spare.x = point.spare.y = splat(1e-30);
  for (let index = 0; index < shadows.skyMapCount; index++) {
    const map = recordAt<ShadowMap>(shadows.skyMaps, index),
      toMap = changetype<Vec4>(map),
      height = splat(lift * map.texelSize);
    const towardsX = splatX(map.light),
      towardsY = splatY(map.light),
      towardsZ = splatZ(map.light),
      light = splatW(map.light);
    // The look-ups of the points that face the light are packed together. Each keeps its weight and its point in `layer`.
    let point = pointAt(0),
      requests = 0;
    do {
      // What only a smoothed normal faces is left out, or each facet of a round thing would shade itself.
      const facet = point.facet,
        clearance = facet.dot(towardsX, towardsY, towardsZ);
      if (!(f32x4.extract_lane(clearance, 0) > 0)) continue;
      const lit = atLeast(zero, point.normal.dot(towardsX, towardsY, towardsZ)),
        weight = mul(mul(lit, light), favoursAbove ? mul(lit, lit) : saturate(mul(clearance, splat(4))));
      const position = point.varyings(positionSlot);
      const x = madd(facet.x, height, position.x),
        y = madd(facet.y, height, position.y),
        z = madd(facet.z, height, position.z);
      const place = pointAt(requests++);
      place.shadowRequest.x = toMap.timesPoint(0, x, y, z);
      place.shadowRequest.y = toMap.timesPoint(1, x, y, z);
      place.shadowRequest.w = atMost(splat(1), toMap.timesPoint(2, x, y, z));
      place.layer.x = weight;
      place.layer.y = i32x4.splat(changetype<i32>(point));
      point.spare.x = add(point.spare.x, weight);
    } while ((point = point.next) != end);
    if (!requests) continue;
    sample(map.comparisons, pointAt(0).shadowRequest, requests, SampleKind.Level, true);
    for (let place = pointAt(0); requests--; place = place.next) {
      const sums = changetype<ShadingPoint>(i32x4.extract_lane(place.layer.y, 0)).spare;
      sums.y = madd(place.shadowRequest.x, place.layer.x, sums.y);
    }
  }
}
