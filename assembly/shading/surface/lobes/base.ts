// The base of a material: a mix of a metal and a non-metal, which is glossy over a matt body.
import { Draw, Lobes, SurfaceLight, SurfaceView } from '../../../layout';
import { add, atLeast, div, madd, mix, mul, recordAt, saturate, splat, sub } from '../../../simd';
import { aimAt, answerSurroundings, askMirrored, findIrradiance, lampChannel } from '../lights';
import { albedosOf, findHalfway, ggx, schlick } from '../microfacets';
import { SurfacePoint, pointAt } from '../point';
import { bendAcrossGrain, stretchedGgx } from './anisotropy';

/** Starts each point's `reflected`. */
export function lightBase(draw: Draw, view: SurfaceView, lobes: Lobes, count: i32): void {
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const albedos = albedosOf(lobes, point.finish.roughness, point.view.w);
    point.layer.x = albedos.x;
    point.layer.y = albedos.y;
  }
  findSurroundings(view, lobes, count);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    reflectSurroundings(lobes, point);
    for (let index = 0; index < view.lightCount; index++)
      reflectLamp(recordAt<SurfaceLight>(view.lights, index), draw.positionSlot, lobes, point);
  }
}

/** What one bounce between facets mirrors, of light from all sides. */
@inline export function firstBounce(point: SurfacePoint, headOn: v128, edgeOn: v128): v128 {
  return madd(headOn, point.layer.x, mul(edgeOn, point.layer.y));
}

/** What all later bounces do, by Fdez-Agüera's series. */
@inline function laterBounces(point: SurfacePoint, headOn: v128, first: v128): v128 {
  const one = splat(1);
  const kept = mul(sub(one, add(point.layer.x, point.layer.y)), mix(headOn, one, splat(1.0 / 21)));
  return div(mul(first, kept), sub(one, kept));
}

/** The matt light of one channel, from the light on the front and that on the back. */
@inline function mattChannel(point: SurfacePoint, index: usize, front: v128, back: v128): v128 {
  const both = mix(mul(point.color.channel(index), front), mul(point.leak.channel(index), back), point.leak.w);
  return mul(both, sub(splat(1), point.glass.x));
}

/** Leaves what each point mirrors in its `reflected`, the light on its front in `spare`, and on its back in `toLight`. */
function findSurroundings(view: SurfaceView, lobes: Lobes, count: i32): void {
  const first = pointAt(0);
  for (let point = first, end = pointAt(count); point != end; point = point.next) {
    askMirrored(
      view,
      lobes.anisotropy ? bendAcrossGrain(point) : point.normal,
      point.view,
      point.finish.roughness,
      point.reflected,
    );
  }
  answerSurroundings(view, first.reflected, count);
  findIrradiance(view, 1, first.spare, count);
  if (lobes.diffuseTransmission) findIrradiance(view, -1, first.toLight, count);
}

function reflectSurroundings(lobes: Lobes, point: SurfacePoint): void {
  const one = splat(1),
    finish = point.finish;
  // Each is read before its place is written to.
  const mirrored = point.reflected,
    front = point.spare,
    back = lobes.diffuseTransmission ? point.toLight : front;

  const hasMetal = v128.any_true(finish.metallic),
    hasOther = v128.any_true(sub(one, finish.metallic));
  let index: usize = 0;
  do {
    const sharp = mirrored.channel(index),
      blurred = front.channel(index);
    let light = splat(0);
    if (hasOther) {
      const gloss = point.gloss.channel(index),
        first = firstBounce(point, gloss, point.gloss.w),
        later = laterBounces(point, gloss, first);
      const matt = mul(mattChannel(point, index, blurred, back.channel(index)), sub(one, add(first, later)));
      light = madd(sharp, first, madd(blurred, later, matt));
    }
    if (hasMetal) {
      const metal = point.metal.channel(index),
        first = firstBounce(point, metal, one);
      const ofMetal = madd(sharp, first, mul(blurred, laterBounces(point, metal, first)));
      // Unlike `mix`, this is exact at both ends, where another quad would skip a half.
      light = madd(light, sub(one, finish.metallic), mul(ofMetal, finish.metallic));
    }
    point.reflected.setChannel(index, mul(light, finish.occlusion));
  } while (++index < 3);
}

function reflectLamp(light: SurfaceLight, positionSlot: i32, lobes: Lobes, point: SurfacePoint): void {
  const one = splat(1),
    zero = splat(0),
    metallic = point.finish.metallic;
  const toLight = aimAt(light, point, positionSlot),
    half = findHalfway(point);
  const cosine = point.normal.along(toLight),
    lit = atLeast(zero, cosine);
  const alpha = mul(point.finish.roughness, point.finish.roughness);
  const facets = lobes.anisotropy
    ? stretchedGgx(point, alpha, half, lit)
    : ggx(mul(alpha, alpha), saturate(point.normal.along(half)), lit, point.view.w);
  const lost = sub(div(one, add(point.layer.x, point.layer.y)), one);

  for (let index: usize = 0; index < 3; index++) {
    const gloss = point.gloss.channel(index),
      metal = point.metal.channel(index);
    const glossShare = schlick(gloss, point.gloss.w, half.w);
    const share = mix(glossShare, schlick(metal, one, half.w), metallic);
    const mirrored = mul(mul(mul(facets, lit), share), madd(mix(gloss, metal, metallic), lost, one));
    // Light from behind meets the gloss at its own angle, which the halfway direction says nothing about.
    const matt = mattChannel(point, index, mul(lit, sub(one, glossShare)), mul(sub(lit, cosine), sub(one, gloss)));
    const sent = mul(madd(matt, sub(one, metallic), mirrored), toLight.w);
    point.reflected.setChannel(index, madd(sent, lampChannel(light, index), point.reflected.channel(index)));
  }
}
