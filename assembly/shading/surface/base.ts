// The base of every lit material: glTF's mix of a metal and a dielectric, which is a specular lobe over a diffuse one.
// Each loop is specialised for a `Model`, which only leaves out terms that would change no bit.
import { Lobes, Surface, SurfaceLight, SurfaceShading } from '../../layout';
import {
  Vec4,
  add,
  atLeast,
  div,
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
import { DIELECTRIC_F0, findHalfVector, ggx, lostEnergy, meanSchlickWeight, schlick, whiteAlbedo } from './brdf';
import { aimAt, askIrradiance, askMirrored, askMirroredAlong, isGrey, resolveEnvironment } from './lights';
import { anisotropicGgx, bendNormals } from './lobes/anisotropy';
import { SurfacePoint, pointAt } from './point';

const enum Model {
  /** No specular lobe, and no metal. */
  Lambert,
  /** Every extension has its default. */
  Plain,
  Layered,
}

/** Starts each point's radiance. With lobes, it also leaves the irradiance, resolved. */
export function lightBase(material: Surface, positionSlot: i32, count: i32): void {
  const view = material.view,
    model = material.shading != SurfaceShading.Physical ? Model.Lambert : material.lobes ? Model.Layered : Model.Plain;
  lightByEnvironment(model, material, count);
  for (let index = 0; index < view.lightCount; index++) {
    const lamp = recordAt<SurfaceLight>(view.lights, index);
    if (model == Model.Lambert) reflectLamp(Model.Lambert, material, lamp, positionSlot, count);
    else if (model == Model.Plain) reflectLamp(Model.Plain, material, lamp, positionSlot, count);
    else reflectLamp(Model.Layered, material, lamp, positionSlot, count);
  }
}

function lightByEnvironment(model: Model, material: Surface, count: i32): void {
  const view = material.view,
    lobes = material.lobes,
    first = pointAt(0);
  if (view.environment == 0 && !v128.any_true(view.ambient)) {
    const zero = splat(0);
    for (let point = first, end = pointAt(count); point != end; point = point.next) {
      point.radiance.setXyz(zero, zero, zero);
      point.irradiance.setXyz(zero, zero, zero);
    }
    return;
  }
  askIrradiance(view, first.normal, 1, first.irradiance, count);
  const finish = changetype<Vec4>(first.finish);
  if (lobes && lobes.anisotropy) {
    bendNormals(count);
    askMirroredAlong(view, first.mirrored, finish, count);
  } else if (model != Model.Lambert) {
    askMirrored(view, first.normal, finish, first.irradiance, count);
  }
  if (model == Model.Lambert && isGrey(view)) return reflectEnvironment(Model.Lambert, true, material, count);
  if (model == Model.Plain && isGrey(view)) return reflectEnvironment(Model.Plain, true, material, count);

  resolveEnvironment(view, first.irradiance, count);
  if (model == Model.Lambert) return reflectEnvironment(Model.Lambert, false, material, count);
  resolveEnvironment(view, first.mirrored, count);
  if (!lobes) return reflectEnvironment(Model.Plain, false, material, count);
  if (lobes.diffuseTransmission) {
    askIrradiance(view, first.normal, -1, first.spare, count);
    resolveEnvironment(view, first.spare, count);
  }
  reflectEnvironment(Model.Layered, false, material, count);
}


@inline function dielectricF0(model: Model, point: SurfacePoint, index: usize): v128 {
  return model == Model.Layered ? point.dielectricF0.channel(index) : splat(DIELECTRIC_F0);
}


@inline function dielectricF90(model: Model, point: SurfacePoint): v128 {
  return model == Model.Layered ? point.dielectricF0.w : splat(1);
}


@inline function metalF0(model: Model, point: SurfacePoint, index: usize): v128 {
  return model == Model.Layered ? point.metalF0.channel(index) : saturate(point.color.channel(index));
}

/** One channel of the diffuse lobe, from the light on the front and that on the back. Transmission takes its share. */
@inline function diffuse(model: Model, point: SurfacePoint, index: usize, front: v128, back: v128): v128 {
  const reflected = mul(point.color.channel(index), front);
  if (model != Model.Layered) return reflected;
  const through = point.diffuseTransmission;
  return mul(mix(reflected, mul(through.channel(index), back), through.w), sub(splat(1), point.transmission.x));
}

/** Where the environment `isGrey`, the look-ups are not resolved, and all channels share the work on the first. */
@inline function reflectEnvironment(model: Model, grey: bool, material: Surface, count: i32): void {
  const one = splat(1),
    view = material.view,
    strength = splat(view.environment),
    ambient = splatX(view.ambient),
    opacity = splat(1 - material.transmission),
    hasShadows = view.shadows != null,
    hasBack = model == Model.Layered && changetype<Lobes>(material.lobes).diffuseTransmission != 0;
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const irradiance = point.irradiance,
      irradianceR = grey ? madd(irradiance.x, strength, ambient) : irradiance.x,
      irradianceG = grey ? irradianceR : irradiance.y,
      irradianceB = grey ? irradianceR : irradiance.z;
    if (model == Model.Lambert) {
      // It reads no occlusion map, so only shadows give it any.
      point.radiance.setScaled(
        diffuse(model, point, 0, irradianceR, one),
        diffuse(model, point, 1, irradianceG, one),
        diffuse(model, point, 2, irradianceB, one),
        hasShadows ? mul(opacity, point.finish.occlusion) : opacity,
      );
      continue;
    }
    const mirrored = point.mirrored,
      mirroredR = grey ? madd(mirrored.x, strength, ambient) : mirrored.x,
      mirroredG = grey ? mirroredR : mirrored.y,
      mirroredB = grey ? mirroredR : mirrored.z;
    const finish = point.finish,
      metallic = finish.metallic,
      roughness = finish.roughness,
      nDotV = point.nDotV;
    // The split sum: one bounce reflects F0 × scale + F90 × bias.
    const white = whiteAlbedo(roughness, nDotV),
      bias = mul(white, meanSchlickWeight(roughness, nDotV)),
      scale = sub(white, bias);
    // Fdez-Agüera's series: all bounces reflect the first one's albedo over 1 − lost × (20 F0 + 1) / 21.
    const perF0 = mul(sub(one, white), splat(20.0 / 21)),
      kept = madd(white, splat(1.0 / 21), splat(20.0 / 21));

    // Sums, unlike `mix`, are exact at both ends, so skipping a half changes no pixel.
    const ofMetal = mul(metallic, finish.occlusion),
      ofDielectric = sub(finish.occlusion, ofMetal);
    let red = splat(0),
      green = red,
      blue = red;
    if (v128.any_true(ofDielectric)) {
      const ownBias = model == Model.Layered ? mul(dielectricF90(model, point), bias) : bias,
        back = hasBack ? point.spare : irradiance;
      red = mul(
        dielectricLight(model, point, 0, scale, ownBias, kept, perF0, mirroredR, irradianceR, back),
        ofDielectric,
      );
      green = mul(
        dielectricLight(model, point, 1, scale, ownBias, kept, perF0, mirroredG, irradianceG, back),
        ofDielectric,
      );
      blue = mul(
        dielectricLight(model, point, 2, scale, ownBias, kept, perF0, mirroredB, irradianceB, back),
        ofDielectric,
      );
    }
    if (v128.any_true(ofMetal)) {
      const ownScale = mul(scale, ofMetal),
        ownBias = mul(bias, ofMetal);
      red = add(red, metalLight(metalF0(model, point, 0), ownScale, ownBias, kept, perF0, mirroredR, irradianceR));
      green = add(green, metalLight(metalF0(model, point, 1), ownScale, ownBias, kept, perF0, mirroredG, irradianceG));
      blue = add(blue, metalLight(metalF0(model, point, 2), ownScale, ownBias, kept, perF0, mirroredB, irradianceB));
    }
    point.radiance.setXyz(red, green, blue);
  } while ((point = point.next) != end);
}

/** The first bounce mirrors, and the later ones scatter as a diffuse lobe does. */
@inline function metalLight(
  f0: v128,
  scale: v128,
  bias: v128,
  kept: v128,
  perF0: v128,
  mirrored: v128,
  irradiance: v128,
): v128 {
  return mul(madd(f0, scale, bias), add(sub(mirrored, irradiance), div(irradiance, sub(kept, mul(f0, perF0)))));
}

/** Likewise, over a diffuse lobe that gets what no bounce reflects. */
@inline function dielectricLight(
  model: Model,
  point: SurfacePoint,
  index: usize,
  scale: v128,
  bias: v128,
  kept: v128,
  perF0: v128,
  mirrored: v128,
  irradiance: v128,
  back: Vec4,
): v128 {
  const f0 = dielectricF0(model, point, index),
    first = madd(f0, scale, bias),
    all = div(first, sub(kept, mul(f0, perF0))),
    entering = sub(splat(1), all);
  const fromBack = model == Model.Layered ? mul(back.channel(index), entering) : entering;
  return add(
    madd(first, sub(mirrored, irradiance), mul(all, irradiance)),
    diffuse(model, point, index, mul(irradiance, entering), fromBack),
  );
}


@inline function reflectLamp(model: Model, material: Surface, lamp: SurfaceLight, positionSlot: i32, count: i32): void {
  const color = lamp.color,
    opacity = splat(1 - material.transmission),
    isAnisotropic = model == Model.Layered && changetype<Lobes>(material.lobes).anisotropy != 0;
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const toLight = aimAt(lamp, point, positionSlot),
      cosine = point.normal.along(toLight),
      nDotL = atLeast(splat(0), cosine),
      incoming = mul(nDotL, toLight.w);
    let red: v128, green: v128, blue: v128;
    if (model == Model.Lambert) {
      const front = mul(incoming, opacity);
      red = diffuse(model, point, 0, front, front);
      green = diffuse(model, point, 1, front, front);
      blue = diffuse(model, point, 2, front, front);
    } else {
      const half = findHalfVector(point),
        roughness = point.finish.roughness,
        metallic = point.finish.metallic,
        alpha = mul(roughness, roughness);
      let facets = ggx(alpha, saturate(point.normal.along(half)), nDotL, point.nDotV);
      if (isAnisotropic) facets = anisotropicGgx(point, alpha, half, nDotL, facets);
      const specular = mul(facets, incoming),
        weight = half.w,
        lost = lostEnergy(roughness, point.nDotV),
        front = mul(incoming, sub(splat(1), metallic)),
        back = mul(mul(sub(nDotL, cosine), toLight.w), sub(splat(1), metallic));
      red = lampLight(model, point, 0, metallic, weight, lost, specular, front, back);
      green = lampLight(model, point, 1, metallic, weight, lost, specular, front, back);
      blue = lampLight(model, point, 2, metallic, weight, lost, specular, front, back);
    }
    const radiance = point.radiance;
    radiance.setXyz(
      madd(red, splatX(color), radiance.x),
      madd(green, splatY(color), radiance.y),
      madd(blue, splatZ(color), radiance.z),
    );
  } while ((point = point.next) != end);
}

/** `weight` is Schlick's, and `lost` the `lostEnergy`, which the specular lobe gets back in its own colour. */
@inline function lampLight(
  model: Model,
  point: SurfacePoint,
  index: usize,
  metallic: v128,
  weight: v128,
  lost: v128,
  specular: v128,
  front: v128,
  back: v128,
): v128 {
  const one = splat(1),
    ownF0 = dielectricF0(model, point, index),
    ownF90 = dielectricF90(model, point),
    f0 = mix(ownF0, metalF0(model, point, index), metallic),
    f90 = model == Model.Layered ? mix(ownF90, one, metallic) : one;
  // Light from behind meets the surface at its own angle, which the half vector says nothing about.
  const scattered = diffuse(
    model,
    point,
    index,
    mul(front, sub(one, schlick(ownF0, ownF90, weight))),
    mul(back, sub(one, ownF0)),
  );
  return madd(mul(specular, schlick(f0, f90, weight)), madd(f0, lost, one), scattered);
}
