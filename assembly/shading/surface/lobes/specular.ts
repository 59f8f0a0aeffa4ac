// KHR_materials_ior and KHR_materials_specular: what the base mirrors.
import { Lobes } from '../../../layout';
import { add, atMost, div, mul, saturate, splat, sub } from '../../../simd';
import { readColor, readFactor } from '../maps';
import { pointAt } from '../point';

/** Head on, between two media. */
@inline export function reflectanceBetween(inside: v128, outside: v128): v128 {
  const ratio = div(sub(inside, outside), add(inside, outside));
  return mul(ratio, ratio);
}

export function findReflectance(lobes: Lobes, count: i32): void {
  readColor(lobes.specularColor, lobes.specularColorMap, pointAt(0).gloss, count);
  readFactor(lobes.specular, lobes.specularMap, 3, pointAt(0).gloss, 3, count);
  const plain = reflectanceBetween(splat(lobes.ior), splat(1));
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const gloss = point.gloss;
    for (let index: usize = 0; index < 3; index++) {
      gloss.setChannel(index, mul(atMost(splat(1), mul(gloss.channel(index), plain)), gloss.w));
      point.metal.setChannel(index, saturate(point.color.channel(index)));
    }
  }
}
