// Shadows of the studio or the panorama. The host takes importance samples of it, each with a small shadow map. Their hard
// shadows add up to soft ones, and to ambient occlusion.
import { ShadowMap, Shadows } from '../../../layout';
import { add, atLeast, madd, mul, recordAt, saturate, splat, splatW, splatX, splatY, splatZ } from '../../../simd';
import { pointAt } from '../point';
import { testLight, toMapOf } from './map';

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
      toMap = toMapOf(map),
      height = splat(lift * map.texelSize);
    const towardsX = splatX(map.light),
      towardsY = splatY(map.light),
      towardsZ = splatZ(map.light),
      light = splatW(map.light);
    let point = pointAt(0);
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
      const open = testLight(
        map,
        toMap.timesPoint(0, x, y, z),
        toMap.timesPoint(1, x, y, z),
        toMap.timesPoint(2, x, y, z),
      );
      point.spare.x = add(point.spare.x, weight);
      point.spare.y = madd(open, weight, point.spare.y);
    } while ((point = point.next) != end);
  }
}
