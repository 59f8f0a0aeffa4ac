// Look-ups in one shadow map.
import { ShadowMap } from '../../../layout';
import {
  Vec4,
  allX,
  allY,
  atLeast,
  atMost,
  gatherWords,
  mix,
  splat,
  splatField,
  sub,
  toFloat,
  toInteger,
} from '../../../simd';
import { addressesOf } from '../../../texture/address';


@inline export function toMapOf(map: ShadowMap): Vec4 {
  return changetype<Vec4>(map);
}

/** Texel centres are at whole numbers. */
@inline function keepInside(map: ShadowMap, coordinate: v128): v128 {
  return atMost(splat(map.side - 1.01), atLeast(splat(0), coordinate));
}


@inline function depthsAt(map: ShadowMap, column: v128, row: v128): v128 {
  const origin = splatField(map, offsetof<ShadowMap>('depths'));
  return addressesOf(origin, splatField(map, offsetof<ShadowMap>('rowBytes')), i32x4.splat(sizeof<f32>()), column, row);
}


@inline export function nearestDepth(map: ShadowMap, x: v128, y: v128): v128 {
  return gatherWords(depthsAt(map, toInteger(keepInside(map, x)), toInteger(keepInside(map, y))));
}

/** Mixes the tests of a texel and the one on its right. */
@inline function testRow(a: usize, b: usize, c: usize, d: usize, depth: v128, share: v128): v128 {
  const first = v128.load64_zero(a),
    second = v128.load64_zero(b),
    third = v128.load64_zero(c),
    fourth = v128.load64_zero(d);
  const left = v128.and(f32x4.le(depth, allX(first, second, third, fourth)), splat(1)),
    right = v128.and(f32x4.le(depth, allY(first, second, third, fourth)), splat(1));
  return mix(left, right, share);
}

/** How much of the light reaches a place in the map, from 0 to 1. What lies beyond the far plane is tested as on it. */
@inline export function testLight(map: ShadowMap, mapX: v128, mapY: v128, mapZ: v128): v128 {
  const x = keepInside(map, mapX),
    y = keepInside(map, mapY),
    depth = atMost(splat(1), mapZ);
  const column = toInteger(sub(x, splat(0.5))),
    row = toInteger(sub(y, splat(0.5))),
    share = sub(x, toFloat(column));
  const addresses = depthsAt(map, column, row),
    up = <usize>map.rowBytes;
  const a = <usize>i32x4.extract_lane(addresses, 0),
    b = <usize>i32x4.extract_lane(addresses, 1),
    c = <usize>i32x4.extract_lane(addresses, 2),
    d = <usize>i32x4.extract_lane(addresses, 3);
  return mix(
    testRow(a, b, c, d, depth, share),
    testRow(a + up, b + up, c + up, d + up, depth, share),
    sub(y, toFloat(row)),
  );
}
