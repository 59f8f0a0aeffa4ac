// Percentage-closer soft shadows of a lamp. A blocker search finds how far away the caster is, and a filter as wide as the
// penumbra then finds how much light gets past. Both sample a disc in the receiver's plane, which avoids self-shadowing.
import { GOLDEN_COSINE, GOLDEN_SINE } from '../../../approximate';
import { PunctualLight, SampleKind, ShadowMap, ViewUniforms, WIDEST_PENUMBRA } from '../../../layout';
import {
  Vec4,
  add,
  atLeast,
  atMost,
  choose,
  div,
  madd,
  mul,
  recordAt,
  saturate,
  signOf,
  splat,
  sub,
} from '../../../simd';
import { sample } from '../../../texture/sample';
import { reserve } from '../../../workspace';
import { findLightVector } from '../lights';
import { ShadingPoint, pointAt } from '../point';

const SEARCHES = 16;
const TESTS = 24;
/** In texels: how far a point moves towards a lamp that grazes its facet, to get past the next one. */
const GRAZING_STEP: f32 = 24;

/** The receiver's depth at each place of a search. */
const receivers = changetype<Vec4>(reserve(SEARCHES * sizeof<v128>()));

/** Fills in each point's `unshadowed`. `lift` is the normal offset, in texels. */
export function shadeFromLamps(view: ViewUniforms, positionSlot: i32, lift: f32, count: i32): void {
  for (let index = 0; index < view.lightCount; index++) {
    const light = recordAt<PunctualLight>(view.lights, index);
    if (!light.shadowMapCount) continue;
    for (let quad = 0; quad < count; quad++) shadeFromLamp(light, pointAt(quad), positionSlot, lift);
  }
}

function shadeFromLamp(light: PunctualLight, point: ShadingPoint, positionSlot: i32, lift: f32): void {
  let share = splat(1);
  point.unshadowed.setChannel(light.shadowNumber, share);
  if (!v128.any_true(f32x4.gt(findLightVector(light, point, positionSlot).w, splat(0)))) return;
  const position = point.varyings(positionSlot);
  for (let index = 0; index < light.shadowMapCount; index++) {
    const map = recordAt<ShadowMap>(light.shadowMaps, index),
      toMap = changetype<Vec4>(map);
    // A map has a margin, into which only soft edges reach.
    const w = toMap.timesPoint(3, position.x, position.y, position.z),
      middle = mul(w, splat(0.5)),
      reach = mul(w, splat(0.5 - (light.shadowMapCount > 1 ? <f32>WIDEST_PENUMBRA / map.depths.width : 0)));
    const x = f32x4.abs(sub(toMap.timesPoint(0, position.x, position.y, position.z), middle)),
      y = f32x4.abs(sub(toMap.timesPoint(1, position.x, position.y, position.z), middle));
    const isInside = f32x4.lt(atLeast(x, y), reach);
    if (v128.any_true(isInside)) share = choose(isInside, testPcss(map, point, position, w, lift), share);
  }
  point.unshadowed.setChannel(light.shadowNumber, share);
}


@inline function placeInMap(map: ShadowMap, vector: Vec4, isPoint: bool): void {
  const toMap = changetype<Vec4>(map),
    x = vector.x,
    y = vector.y,
    z = vector.z;
  for (let row: usize = 0; row < 4; row++)
    vector.setChannel(row, isPoint ? toMap.timesPoint(row, x, y, z) : toMap.timesDirection(row, x, y, z));
}

/** Leaves the middle of a disc and its two axes, in the map's space, in the point's `spare`, `layer` and `reflection`. */
function placeDisc(map: ShadowMap, point: ShadingPoint, position: Vec4, texel: v128, lift: f32): void {
  const facet = point.facet,
    toLight = point.toLight,
    middle = point.spare;
  // A leaf that is lit from behind is tested on that side.
  const side = signOf(point.normal.along(toLight)),
    grazing = saturate(madd(v128.xor(facet.along(toLight), side), splat(-4), splat(1)));
  middle.set(position.x, position.y, position.z, position.z);
  middle.addScaled(facet, v128.xor(mul(texel, splat(lift)), side));
  middle.addScaled(toLight, mul(mul(grazing, grazing), mul(texel, splat(lift ? GRAZING_STEP : 0))));
  point.layer.setCross(facet, toLight);
  // Any axis will do under a lamp that stands straight over the facet.
  point.layer.addScaled(point.view, splat(1e-4));
  point.layer.x = add(point.layer.x, splat(2e-4));
  point.reflection.setCross(point.layer, facet);
  point.reflection.setNormalized(point.reflection.x, point.reflection.y, point.reflection.z);
  point.layer.setCross(facet, point.reflection);
  placeInMap(map, middle, true);
  placeInMap(map, point.layer, false);
  placeInMap(map, point.reflection, false);
}


@inline function onDisc(point: ShadingPoint, row: usize, x: v128, y: v128): v128 {
  return madd(point.layer.channel(row), x, madd(point.reflection.channel(row), y, point.spare.channel(row)));
}

function testPcss(map: ShadowMap, point: ShadingPoint, position: Vec4, w: v128, lift: f32): v128 {
  const texel = mul(w, splat(map.texelSize)),
    widest = mul(texel, splat(<f32>WIDEST_PENUMBRA));
  placeDisc(map, point, position, texel, lift);
  const radius = atMost(widest, atLeast(texel, mul(mul(searchBlockers(map, point, widest), w), splat(map.spread))));
  requestDisc(point, radius, false);
  sample(map.comparisons, pointAt(0).shadowRequest, TESTS, SampleKind.Level, true);
  let sum = splat(0);
  for (let index = 0; index < TESTS; index++) sum = add(sum, pointAt(index).shadowRequest.x);
  return div(sum, splat(<f32>TESTS));
}

/** The mean distance to what is nearer to the lamp. */
@inline function searchBlockers(map: ShadowMap, point: ShadingPoint, radius: v128): v128 {
  requestDisc(point, radius, true);
  sample(map.depths, pointAt(0).shadowRequest, SEARCHES, SampleKind.Level);
  let sum = splat(0),
    count = splat(1e-9);
  for (let index = 0; index < SEARCHES; index++) {
    const blocker = pointAt(index).shadowRequest.x,
      receiver = receivers.channel(index),
      isNearer = f32x4.lt(blocker, atMost(splat(1), receiver));
    sum = add(sum, v128.and(sub(receiver, blocker), isNearer));
    count = add(count, v128.and(splat(1), isNearer));
  }
  return div(sum, count);
}

/** Spreads look-ups over the disc, along a golden spiral. */
@inline function requestDisc(point: ShadingPoint, radius: v128, searches: bool): void {
  const count = searches ? SEARCHES : TESTS;
  let turnX: f32 = 1,
    turnY: f32 = 0;
  for (let index = 0; index < count; index++) {
    // A search looks more closely near its middle.
    const share = (<f32>index + 0.5) / <f32>count,
      distance = searches ? share : sqrt<f32>(share);
    const a = mul(radius, splat(distance * turnX)),
      b = mul(radius, splat(distance * turnY));
    const scale = div(splat(1), onDisc(point, 3, a, b)),
      request = pointAt(index).shadowRequest;
    request.x = mul(onDisc(point, 0, a, b), scale);
    request.y = mul(onDisc(point, 1, a, b), scale);
    const depth = mul(onDisc(point, 2, a, b), scale);
    // What lies beyond the far plane is tested as on it.
    if (searches) receivers.setChannel(index, depth);
    else request.w = atMost(splat(1), depth);
    const nextX = turnX * GOLDEN_COSINE - turnY * GOLDEN_SINE;
    turnY = turnX * GOLDEN_SINE + turnY * GOLDEN_COSINE;
    turnX = nextX;
  }
}
