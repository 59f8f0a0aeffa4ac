// Adds light to each point's radiance: glTF's metallic-roughness model, or its matt part alone. This is the short way,
// for a material without extensions; lobes/ has the whole.
import { Draw, Surface, SurfaceLight, SurfaceView } from '../../layout';
import {
  add,
  atLeast,
  inverseLength,
  madd,
  mix,
  mul,
  recordAt,
  saturate,
  splat,
  splatX,
  splatY,
  splatZ,
  sub,
} from '../../simd';
import { aimAt, findIrradiance, findMirrorDirection } from './lights';
import { fifthPower, ggx } from './microfacets';
import { SurfacePoint, pointAt } from './point';
import { studioIrradiance, studioRadiance } from './studio';

/** The share that a non-metal mirrors when seen head on. */
const DIELECTRIC: f32 = 0.04;

/** Adds `light` × (colour × `tinted` + `white`). */
@inline function reflect(point: SurfacePoint, light: v128, tinted: v128, white: v128): void {
  const radiance = point.radiance,
    color = point.color;
  radiance.x = madd(splatX(light), madd(color.x, tinted, white), radiance.x);
  radiance.y = madd(splatY(light), madd(color.y, tinted, white), radiance.y);
  radiance.z = madd(splatZ(light), madd(color.z, tinted, white), radiance.z);
}

export function illuminate(draw: Draw, surface: Surface, isPhysical: bool, count: i32): void {
  const view = surface.view;
  if (view.blurredMap) addMattMap(view, splat(1 - surface.transmission), count);
  else if (isPhysical) addSurroundings(view, splat(1 - surface.transmission), count);
  else addMattSurroundings(view, splat(1 - surface.transmission), count);
  for (let index = 0; index < view.lightCount; index++) {
    addLight(
      recordAt<SurfaceLight>(view.lights, index),
      draw.positionSlot,
      isPhysical,
      splat(1 - surface.transmission),
      count,
    );
  }
}

/** Matt shading reads no occlusion map, so only shadows give it any. */
@inline function mattShare(view: SurfaceView, point: SurfacePoint, opacity: v128): v128 {
  return view.shadows ? mul(opacity, point.finish.occlusion) : opacity;
}

function addMattSurroundings(view: SurfaceView, opacity: v128, count: i32): void {
  const environment = splat(view.environment),
    ambient = view.ambient;
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const studio = mul(studioIrradiance(point.normal.x, point.normal.y, point.normal.z), environment);
    const radiance = point.radiance,
      color = point.color,
      share = mattShare(view, point, opacity);
    radiance.x = madd(mul(color.x, share), add(studio, splatX(ambient)), radiance.x);
    radiance.y = madd(mul(color.y, share), add(studio, splatY(ambient)), radiance.y);
    radiance.z = madd(mul(color.z, share), add(studio, splatZ(ambient)), radiance.z);
  } while ((point = point.next) != end);
}

/** Under an environment map, physical shading always has lobes. */
function addMattMap(view: SurfaceView, opacity: v128, count: i32): void {
  findIrradiance(view, 1, pointAt(0).spare, count);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const light = point.spare,
      share = mattShare(view, point, opacity);
    for (let index: usize = 0; index < 3; index++)
      point.radiance.setChannel(
        index,
        madd(mul(point.color.channel(index), share), light.channel(index), point.radiance.channel(index)),
      );
  }
}

/** Leaves each point's irradiance in its `toLight.x`, and what it mirrors in `spare.w`. In two loops, the divisions of several points overlap. */
function mirrorStudio(count: i32): void {
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    findMirrorDirection(point.normal, point.view, point.view.w, point.finish.roughness, point.spare);
    point.toLight.x = studioIrradiance(point.normal.x, point.normal.y, point.normal.z);
  } while ((point = point.next) != end);
  point = pointAt(0);
  do {
    const towards = point.spare;
    towards.w = studioRadiance(towards.x, towards.y, towards.z, towards.w, point.toLight.x);
  } while ((point = point.next) != end);
}

function addSurroundings(view: SurfaceView, opacity: v128, count: i32): void {
  const environment = view.environment,
    ambient = view.ambient,
    one = splat(1);
  const hasAmbient = v128.any_true(ambient);
  if (environment == 0 && !hasAmbient) return;
  mirrorStudio(count);
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const finish = point.finish;
    const facing = point.view.w,
      roughness = finish.roughness,
      metallic = finish.metallic;
    // Over the whole sky, Fresnel's rise at grazing angles is the weaker the rougher the surface is.
    const grazing = mul(fifthPower(sub(one, facing)), mul(sub(one, roughness), sub(one, roughness)));
    const fresnel = mix(splat(DIELECTRIC), one, grazing);
    const matt = mul(mul(mul(sub(one, metallic), sub(one, fresnel)), opacity), finish.occlusion);
    const tintedGloss = mul(mul(metallic, sub(one, grazing)), finish.occlusion);
    const whiteGloss = mul(mix(fresnel, grazing, metallic), finish.occlusion);
    if (hasAmbient) reflect(point, ambient, add(matt, tintedGloss), whiteGloss);

    const mirrored = point.spare.w;
    const irradiance = point.toLight.x;
    reflect(point, splat(environment), madd(matt, irradiance, mul(tintedGloss, mirrored)), mul(whiteGloss, mirrored));
  } while ((point = point.next) != end);
}

function addLight(light: SurfaceLight, positionSlot: i32, isPhysical: bool, opacity: v128, count: i32): void {
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const toLight = aimAt(light, point, positionSlot);
    const x = toLight.x,
      y = toLight.y,
      z = toLight.z,
      strength = toLight.w;
    const lit = atLeast(splat(0), point.normal.dot(x, y, z));
    if (isPhysical) reflectPhysically(point, light.color, x, y, z, lit, mul(lit, strength), opacity);
    else reflect(point, light.color, mul(mul(lit, strength), opacity), splat(0));
  } while ((point = point.next) != end);
}

/** GGX with height-correlated Smith shadowing and Schlick's Fresnel. The light's colour already holds the 1 / π. */
@inline function reflectPhysically(
  point: SurfacePoint,
  color: v128,
  x: v128,
  y: v128,
  z: v128,
  lit: v128,
  incoming: v128,
  opacity: v128,
): void {
  const one = splat(1),
    toEye = point.view,
    facing = toEye.w,
    metallic = point.finish.metallic;
  const alpha = mul(point.finish.roughness, point.finish.roughness),
    alphaSquared = mul(alpha, alpha);
  const halfX = add(x, toEye.x),
    halfY = add(y, toEye.y),
    halfZ = add(z, toEye.z);
  const scale = inverseLength(halfX, halfY, halfZ);
  const normalDotHalf = saturate(mul(point.normal.dot(halfX, halfY, halfZ), scale));
  const grazing = fifthPower(sub(one, saturate(mul(toEye.dot(halfX, halfY, halfZ), scale))));

  const gloss = mul(ggx(alphaSquared, normalDotHalf, lit, facing), incoming);

  const fresnel = mix(splat(DIELECTRIC), one, grazing);
  const matt = mul(mul(mul(sub(one, metallic), sub(one, fresnel)), opacity), incoming);
  const tinted = mul(mul(metallic, sub(one, grazing)), gloss),
    white = mul(mix(fresnel, grazing, metallic), gloss);

  // Light that bounces between facets is lost to that formula. This fit of the loss, to within 4%, gives it back.
  const lost = atLeast(
    splat(0),
    mul(alpha, madd(alpha, madd(facing, splat(3.386), splat(-0.876)), madd(facing, splat(-1.255), splat(0.991)))),
  );
  const tintedGain = mul(lost, metallic),
    whiteGain = madd(mul(lost, splat(DIELECTRIC)), sub(one, metallic), one);
  const radiance = point.radiance,
    own = point.color;
  radiance.x = madd(splatX(color), reflectedChannel(own.x, matt, tinted, white, tintedGain, whiteGain), radiance.x);
  radiance.y = madd(splatY(color), reflectedChannel(own.y, matt, tinted, white, tintedGain, whiteGain), radiance.y);
  radiance.z = madd(splatZ(color), reflectedChannel(own.z, matt, tinted, white, tintedGain, whiteGain), radiance.z);
}


@inline function reflectedChannel(
  color: v128,
  matt: v128,
  tinted: v128,
  white: v128,
  tintedGain: v128,
  whiteGain: v128,
): v128 {
  return madd(madd(color, tinted, white), madd(color, tintedGain, whiteGain), mul(color, matt));
}
