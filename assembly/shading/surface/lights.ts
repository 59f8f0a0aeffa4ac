// The light that reaches a point: from a lamp, and from the surroundings.
import { LightKind, SampleKind, SurfaceLight, SurfaceView, Texture } from '../../layout';
import {
  Vec4,
  add,
  atLeast,
  dot3,
  inverseLength,
  madd,
  mul,
  saturate,
  splat,
  splatField,
  splatX,
  splatY,
  splatZ,
  stepRight,
  sub,
} from '../../simd';
import { ofQuad } from '../../texture/batch';
import { lodOf } from '../../texture/lod';
import { levelOfRoughness } from '../../texture/panorama';
import { sample } from '../../texture/sample';
import { SurfacePoint, pointAt } from './point';
import { studioIrradiance, studioRadiance } from './studio';

/** Fills in the point's `toLight`, and returns it. */
@inline export function aimAt(light: SurfaceLight, point: SurfacePoint, positionSlot: i32): Vec4 {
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
@inline export function lampChannel(light: SurfaceLight, index: usize): v128 {
  return splatField(light, offsetof<SurfaceLight>('color') + index * 4);
}

/** Leaves a look-up towards an eye-space direction in `out`. */
@inline function askMap(view: SurfaceView, x: v128, y: v128, z: v128, lod: v128, out: Vec4): void {
  const turn = changetype<Vec4>(changetype<usize>(view) + offsetof<SurfaceView>('toMapX'));
  out.set(turn.timesDirection(0, x, y, z), turn.timesDirection(1, x, y, z), turn.timesDirection(2, x, y, z), lod);
}


@inline function setSurroundings(view: SurfaceView, red: v128, green: v128, blue: v128, out: Vec4): void {
  const strength = splat(view.environment),
    ambient = view.ambient;
  out.set(
    madd(red, strength, splatX(ambient)),
    madd(green, strength, splatY(ambient)),
    madd(blue, strength, splatZ(ambient)),
    strength,
  );
}


@inline function setGrey(view: SurfaceView, light: v128, out: Vec4): void {
  setSurroundings(view, light, light, light, out);
}

/** Puts the light in the place of each point's look-up in a panorama. `first` is that of the first point. */
export function answerSurroundings(view: SurfaceView, first: Vec4, count: i32): void {
  if (!view.blurredMap) return;
  sample(changetype<Texture>(view.blurredMap), first, count, SampleKind.Level);
  if (view.environment == 1 && !v128.any_true(view.ambient)) return;
  for (let light = first; count--; light = ofQuad(light, 1)) setSurroundings(view, light.x, light.y, light.z, light);
}

/** The light on a matt surface that faces along each point's normal times `side`: 1 would leave its colour as it is. */
export function findIrradiance(view: SurfaceView, side: f32, out: Vec4, count: i32): void {
  const map = view.blurredMap;
  for (let point = pointAt(0), end = pointAt(count), light = out; point != end; point = point.next) {
    const x = mul(point.normal.x, splat(side)),
      y = mul(point.normal.y, splat(side)),
      z = mul(point.normal.z, splat(side));
    // At the greatest roughness, GGX's lobe is the cosine.
    if (map) askMap(view, x, y, z, splat(<f32>map.lastLevel), light);
    else setGrey(view, studioIrradiance(x, y, z), light);
    light = ofQuad(light, 1);
  }
  answerSurroundings(view, out, count);
}

/** A rough surface mirrors from nearer its normal. `out` gets a unit vector, and in w the square of the roughness. */
@inline export function findMirrorDirection(normal: Vec4, toEye: Vec4, facing: v128, roughness: v128, out: Vec4): void {
  const one = splat(1),
    alpha = mul(roughness, roughness),
    blur = mul(alpha, alpha);
  const alongNormal = madd(add(facing, facing), sub(one, blur), blur),
    alongView = sub(blur, one);
  out.setNormalized(
    madd(normal.x, alongNormal, mul(toEye.x, alongView)),
    madd(normal.y, alongNormal, mul(toEye.y, alongView)),
    madd(normal.z, alongNormal, mul(toEye.z, alongView)),
  );
  out.w = alpha;
}

/** What a surface mirrors towards the eye, once `answerSurroundings` has followed. `out` may be `normal`. */
@inline export function askMirrored(view: SurfaceView, normal: Vec4, toEye: Vec4, roughness: v128, out: Vec4): void {
  const map = view.blurredMap,
    matt = map ? splat(0) : studioIrradiance(normal.x, normal.y, normal.z);
  findMirrorDirection(normal, toEye, normal.along(toEye), roughness, out);
  if (map) askMap(view, out.x, out.y, out.z, levelOfRoughness(map, roughness), out);
  else setGrey(view, studioRadiance(out.x, out.y, out.z, out.w, matt), out);
}

/** Gives each point the radiance of the map behind it. */
export function showSurroundings(view: SurfaceView, count: i32): void {
  const map = changetype<Texture>(view.sharpMap);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const toEye = point.view,
      stepX = stepRight(toEye.x),
      stepY = stepRight(toEye.y),
      stepZ = stepRight(toEye.z);
    const span = mul(dot3(stepX, stepY, stepZ, stepX, stepY, stepZ), splat(0.25 * map.width * map.width));
    const lod = lodOf(atLeast(splat(1), span));
    askMap(view, f32x4.neg(toEye.x), f32x4.neg(toEye.y), f32x4.neg(toEye.z), lod, point.radiance);
  }
  sample(map, pointAt(0).radiance, count, SampleKind.Level);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next)
    point.radiance.scale(splat(view.environment));
}
