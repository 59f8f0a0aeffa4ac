// The light that reaches a point: from a lamp, and from the environment.
import { LightKind, PunctualLight, SampleKind, Texture, ViewUniforms } from '../../layout';
import {
  Vec4,
  add,
  atMost,
  dot3,
  inverseLength,
  madd,
  mul,
  saturate,
  signOf,
  splat,
  splatField,
  splatX,
  splatY,
  splatZ,
  sub,
} from '../../simd';
import { ofQuad } from '../../texture/batch';
import { levelOfRoughness } from '../../texture/panorama';
import { sample } from '../../texture/sample';
import { ShadingPoint, pointAt } from './point';
import { isWhollyRough, studioIrradiance, studioRadiance } from './studio';

/** Fills in the point's `toLight`, and returns it. */
@inline export function findLightVector(light: PunctualLight, point: ShadingPoint, positionSlot: i32): Vec4 {
  const one = splat(1),
    axis = light.towardsLight;
  let x = splatX(axis),
    y = splatY(axis),
    z = splatZ(axis),
    strength = one;
  if (light.kind != LightKind.Directional) {
    const position = point.varyings(positionSlot);
    x = sub(splatX(light.position), position.x);
    y = sub(splatY(light.position), position.y);
    z = sub(splatZ(light.position), position.z);
    const reach = mul(dot3(x, y, z, x, y, z), splat(light.inverseRangeSquared));
    const scale = inverseLength(x, y, z);
    x = mul(x, scale);
    y = mul(y, scale);
    z = mul(z, scale);
    const cone = saturate(
      madd(dot3(x, y, z, splatX(axis), splatY(axis), splatZ(axis)), splat(light.coneScale), splat(light.coneOffset)),
    );
    strength = mul(mul(mul(scale, scale), saturate(sub(one, mul(reach, reach)))), mul(cone, cone));
  }
  if (light.shadowMapCount) strength = mul(strength, point.unshadowed.channel(light.shadowNumber));
  point.toLight.set(x, y, z, strength);
  return point.toLight;
}

/** One channel of a lamp's colour, which holds the 1 / π of every lobe. */
@inline export function lampChannel(light: PunctualLight, index: usize): v128 {
  return splatField(light, offsetof<PunctualLight>('color') + index * 4);
}

// The environment is read for a whole batch, in two steps. A request leaves a `SampleRequest` for the panorama, or the
// studio's grey in x. Resolving turns either into rgb. Each `Vec4` that is given lies in the first point.

/** Towards an eye-space direction. */
@inline function requestPanorama(view: ViewUniforms, x: v128, y: v128, z: v128, lod: v128, out: Vec4): void {
  const rotation = changetype<Vec4>(changetype<usize>(view) + offsetof<ViewUniforms>('toMapX'));
  out.set(
    rotation.timesDirection(0, x, y, z),
    rotation.timesDirection(1, x, y, z),
    rotation.timesDirection(2, x, y, z),
    lod,
  );
}

/** The light on a diffuse surface that faces along `normal` times `side`: 1 would leave its colour as it is. */
export function requestIrradiance(view: ViewUniforms, normal: Vec4, side: f32, out: Vec4, count: i32): void {
  const map = view.prefilteredMap,
    sign = signOf(splat(side));
  if (map) requestIrradianceOf(true, view, normal, sign, out, count);
  else requestIrradianceOf(false, view, normal, sign, out, count);
}


@inline function requestIrradianceOf(
  hasMap: bool,
  view: ViewUniforms,
  normal: Vec4,
  sign: v128,
  out: Vec4,
  count: i32,
): void {
  do {
    const x = v128.xor(normal.x, sign),
      y = v128.xor(normal.y, sign),
      z = v128.xor(normal.z, sign);
    // At the greatest roughness, GGX's lobe is the cosine.
    if (hasMap) requestPanorama(view, x, y, z, splat(<f32>changetype<Texture>(view.prefilteredMap).lastLevel), out);
    else out.x = studioIrradiance(x, y, z);
    normal = ofQuad(normal, 1);
    out = ofQuad(out, 1);
  } while (--count);
}

/**
 * The prefiltered radiance of a specular lobe, in each point's `reflection`, which may be `normal`. Its roughness is the y of
 * `layer`. A rough lobe fades to the studio's `irradiance`, which was requested for that normal.
 */
export function requestReflection(view: ViewUniforms, normal: Vec4, layer: Vec4, irradiance: Vec4, count: i32): void {
  const map = view.prefilteredMap,
    first = pointAt(0),
    end = pointAt(count);
  // In two loops, the divisions of several points overlap.
  let point = first,
    leastRoughness = splat(1);
  do {
    findDominantDirection(normal, point.view, layer.y, point.reflection);
    leastRoughness = atMost(leastRoughness, layer.y);
    normal = ofQuad(normal, 1);
    layer = ofQuad(layer, 1);
  } while ((point = point.next) != end);
  point = first;
  if (map) {
    do {
      const out = point.reflection;
      requestPanorama(view, out.x, out.y, out.z, levelOfRoughness(map, out.w), out);
    } while ((point = point.next) != end);
  } else if (isWhollyRough(mul(leastRoughness, leastRoughness))) {
    for (; point != end; point = point.next, irradiance = ofQuad(irradiance, 1)) point.reflection.x = irradiance.x;
  } else {
    do {
      const out = point.reflection;
      out.x = studioRadiance(out.x, out.y, out.z, mul(out.w, out.w), irradiance.x);
      irradiance = ofQuad(irradiance, 1);
    } while ((point = point.next) != end);
  }
}

/** Likewise, for a normal that is not the base's. */
export function requestReflectionAlong(view: ViewUniforms, normal: Vec4, layer: Vec4, count: i32): void {
  if (!view.prefilteredMap) requestIrradiance(view, normal, 1, pointAt(0).spare, count);
  requestReflection(view, normal, layer, pointAt(0).spare, count);
}

/** A rough lobe peaks between the mirror direction and the normal. `out` gets a unit vector, and in w the roughness. */
@inline function findDominantDirection(normal: Vec4, toEye: Vec4, roughness: v128, out: Vec4): void {
  const one = splat(1),
    alpha = mul(roughness, roughness),
    blur = mul(alpha, alpha);
  const alongNormal = madd(add(normal.w, normal.w), sub(one, blur), blur),
    alongView = sub(blur, one);
  out.setNormalized(
    madd(normal.x, alongNormal, mul(toEye.x, alongView)),
    madd(normal.y, alongNormal, mul(toEye.y, alongView)),
    madd(normal.z, alongNormal, mul(toEye.z, alongView)),
  );
  out.w = roughness;
}

/** Whether resolving would give three equal channels. */
@inline export function isGrey(view: ViewUniforms): bool {
  return !view.prefilteredMap && (i32x4.bitmask(f32x4.eq(view.ambient, splatX(view.ambient))) & 7) == 7;
}

/** With the environment's strength, and the ambient light. */
export function resolveEnvironment(view: ViewUniforms, light: Vec4, count: i32): void {
  const map = view.prefilteredMap,
    strength = splat(view.environment),
    ambient = view.ambient;
  if (map) sample(map, light, count, SampleKind.Level);
  if (map && view.environment == 1 && !v128.any_true(ambient)) return;
  do {
    light.setXyz(
      madd(light.x, strength, splatX(ambient)),
      madd(map ? light.y : light.x, strength, splatY(ambient)),
      madd(map ? light.z : light.x, strength, splatZ(ambient)),
    );
    light = ofQuad(light, 1);
  } while (--count);
}

/** Gives each point the radiance of the panorama behind it. */
export function showPanorama(view: ViewUniforms, count: i32): void {
  const map = changetype<Texture>(view.sharpMap);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const toEye = point.view;
    requestPanorama(view, f32x4.neg(toEye.x), f32x4.neg(toEye.y), f32x4.neg(toEye.z), splat(0), point.radiance);
  }
  sample(map, pointAt(0).radiance, count, SampleKind.Implicit);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next)
    point.radiance.scale(splat(view.environment));
}
