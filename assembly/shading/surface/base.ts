// The base of every lit material: glTF's mix of a metal and a dielectric, which is a specular lobe over a diffuse one.
// Each loop is specialised for a `Variant`, which only leaves out terms that would change no bit.
import { Lobes, Material, PunctualLight, ShadingModel } from '../../layout';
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
import {
  findLightVector,
  isGrey,
  requestIrradiance,
  requestReflection,
  requestReflectionAlong,
  resolveEnvironment,
} from './lights';
import { anisotropicGgx, bendNormals } from './lobes/anisotropy';
import { ShadingPoint, pointAt } from './point';

const enum Variant {
  /** No specular lobe, and no metal. */
  Lambert,
  /** Every extension has its default. */
  Plain,
  Layered,
}

/** Starts each point's radiance. With lobes, it also leaves the irradiance, resolved. */
export function lightBase(material: Material, positionSlot: i32, count: i32): void {
  const view = material.view,
    variant =
      material.shading != ShadingModel.Physical ? Variant.Lambert : material.lobes ? Variant.Layered : Variant.Plain;
  lightByEnvironment(variant, material, count);
  for (let index = 0; index < view.lightCount; index++) {
    const lamp = recordAt<PunctualLight>(view.lights, index);
    if (variant == Variant.Lambert) reflectLamp(Variant.Lambert, material, lamp, positionSlot, count);
    else if (variant == Variant.Plain) reflectLamp(Variant.Plain, material, lamp, positionSlot, count);
    else reflectLamp(Variant.Layered, material, lamp, positionSlot, count);
  }
}

function lightByEnvironment(variant: Variant, material: Material, count: i32): void {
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
  requestIrradiance(view, first.normal, 1, first.irradiance, count);
  const finish = changetype<Vec4>(first.finish);
  if (lobes && lobes.anisotropy) {
    bendNormals(count);
    requestReflectionAlong(view, first.reflection, finish, count);
  } else if (variant != Variant.Lambert) {
    requestReflection(view, first.normal, finish, first.irradiance, count);
  }
  if (variant == Variant.Lambert && isGrey(view)) return reflectEnvironment(Variant.Lambert, true, material, count);
  if (variant == Variant.Plain && isGrey(view)) return reflectEnvironment(Variant.Plain, true, material, count);

  resolveEnvironment(view, first.irradiance, count);
  if (variant == Variant.Lambert) return reflectEnvironment(Variant.Lambert, false, material, count);
  resolveEnvironment(view, first.reflection, count);
  if (!lobes) return reflectEnvironment(Variant.Plain, false, material, count);
  if (lobes.diffuseTransmission) {
    requestIrradiance(view, first.normal, -1, first.spare, count);
    resolveEnvironment(view, first.spare, count);
  }
  reflectEnvironment(Variant.Layered, false, material, count);
}


@inline function dielectricF0(variant: Variant, point: ShadingPoint, index: usize): v128 {
  return variant == Variant.Layered ? point.dielectricF0.channel(index) : splat(DIELECTRIC_F0);
}


@inline function dielectricF90(variant: Variant, point: ShadingPoint): v128 {
  return variant == Variant.Layered ? point.dielectricF0.w : splat(1);
}


@inline function metalF0(variant: Variant, point: ShadingPoint, index: usize): v128 {
  return variant == Variant.Layered ? point.metalF0.channel(index) : saturate(point.color.channel(index));
}

/** One channel of the diffuse lobe, from the light on the front and that on the back. Transmission takes its share. */
@inline function diffuse(variant: Variant, point: ShadingPoint, index: usize, front: v128, back: v128): v128 {
  const reflected = mul(point.color.channel(index), front);
  if (variant != Variant.Layered) return reflected;
  const through = point.diffuseTransmission;
  return mul(mix(reflected, mul(through.channel(index), back), through.w), sub(splat(1), point.transmission.x));
}

/** Where the environment `isGrey`, the look-ups are not resolved, and all channels share the work on the first. */
@inline function reflectEnvironment(variant: Variant, grey: bool, material: Material, count: i32): void {
  const one = splat(1),
    view = material.view,
    strength = splat(view.environment),
    ambient = splatX(view.ambient),
    opacity = splat(1 - material.transmission),
    hasShadows = view.shadows != null,
    hasBack = variant == Variant.Layered && changetype<Lobes>(material.lobes).diffuseTransmission != 0;
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const irradiance = point.irradiance,
      irradianceR = grey ? madd(irradiance.x, strength, ambient) : irradiance.x,
      irradianceG = grey ? irradianceR : irradiance.y,
      irradianceB = grey ? irradianceR : irradiance.z;
    if (variant == Variant.Lambert) {
      // It reads no occlusion map, so only shadows give it any.
      point.radiance.setScaled(
        diffuse(variant, point, 0, irradianceR, one),
        diffuse(variant, point, 1, irradianceG, one),
        diffuse(variant, point, 2, irradianceB, one),
        hasShadows ? mul(opacity, point.finish.occlusion) : opacity,
      );
      continue;
    }
    const reflection = point.reflection,
      reflectionR = grey ? madd(reflection.x, strength, ambient) : reflection.x,
      reflectionG = grey ? reflectionR : reflection.y,
      reflectionB = grey ? reflectionR : reflection.z;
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
      const ownBias = variant == Variant.Layered ? mul(dielectricF90(variant, point), bias) : bias,
        back = hasBack ? point.spare : irradiance;
      red = mul(
        dielectricLight(variant, point, 0, scale, ownBias, kept, perF0, reflectionR, irradianceR, back),
        ofDielectric,
      );
      green = mul(
        dielectricLight(variant, point, 1, scale, ownBias, kept, perF0, reflectionG, irradianceG, back),
        ofDielectric,
      );
      blue = mul(
        dielectricLight(variant, point, 2, scale, ownBias, kept, perF0, reflectionB, irradianceB, back),
        ofDielectric,
      );
    }
    if (v128.any_true(ofMetal)) {
      const ownScale = mul(scale, ofMetal),
        ownBias = mul(bias, ofMetal);
      red = add(red, metalLight(metalF0(variant, point, 0), ownScale, ownBias, kept, perF0, reflectionR, irradianceR));
      green = add(
        green,
        metalLight(metalF0(variant, point, 1), ownScale, ownBias, kept, perF0, reflectionG, irradianceG),
      );
      blue = add(
        blue,
        metalLight(metalF0(variant, point, 2), ownScale, ownBias, kept, perF0, reflectionB, irradianceB),
      );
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
  reflection: v128,
  irradiance: v128,
): v128 {
  return mul(madd(f0, scale, bias), add(sub(reflection, irradiance), div(irradiance, sub(kept, mul(f0, perF0)))));
}

/** Likewise, over a diffuse lobe that gets what no bounce reflects. */
@inline function dielectricLight(
  variant: Variant,
  point: ShadingPoint,
  index: usize,
  scale: v128,
  bias: v128,
  kept: v128,
  perF0: v128,
  reflection: v128,
  irradiance: v128,
  back: Vec4,
): v128 {
  const f0 = dielectricF0(variant, point, index),
    first = madd(f0, scale, bias),
    all = div(first, sub(kept, mul(f0, perF0))),
    entering = sub(splat(1), all);
  const fromBack = variant == Variant.Layered ? mul(back.channel(index), entering) : entering;
  return add(
    madd(first, sub(reflection, irradiance), mul(all, irradiance)),
    diffuse(variant, point, index, mul(irradiance, entering), fromBack),
  );
}


@inline function reflectLamp(
  variant: Variant,
  material: Material,
  lamp: PunctualLight,
  positionSlot: i32,
  count: i32,
): void {
  const color = lamp.color,
    opacity = splat(1 - material.transmission),
    isAnisotropic = variant == Variant.Layered && changetype<Lobes>(material.lobes).anisotropy != 0;
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const toLight = findLightVector(lamp, point, positionSlot),
      cosine = point.normal.along(toLight),
      nDotL = atLeast(splat(0), cosine),
      incoming = mul(nDotL, toLight.w);
    let red: v128, green: v128, blue: v128;
    if (variant == Variant.Lambert) {
      const front = mul(incoming, opacity);
      red = diffuse(variant, point, 0, front, front);
      green = diffuse(variant, point, 1, front, front);
      blue = diffuse(variant, point, 2, front, front);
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
      red = lampLight(variant, point, 0, metallic, weight, lost, specular, front, back);
      green = lampLight(variant, point, 1, metallic, weight, lost, specular, front, back);
      blue = lampLight(variant, point, 2, metallic, weight, lost, specular, front, back);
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
  variant: Variant,
  point: ShadingPoint,
  index: usize,
  metallic: v128,
  weight: v128,
  lost: v128,
  specular: v128,
  front: v128,
  back: v128,
): v128 {
  const one = splat(1),
    ownF0 = dielectricF0(variant, point, index),
    ownF90 = dielectricF90(variant, point),
    f0 = mix(ownF0, metalF0(variant, point, index), metallic),
    f90 = variant == Variant.Layered ? mix(ownF90, one, metallic) : one;
  // Light from behind meets the surface at its own angle, which the half vector says nothing about.
  const scattered = diffuse(
    variant,
    point,
    index,
    mul(front, sub(one, schlick(ownF0, ownF90, weight))),
    mul(back, sub(one, ownF0)),
  );
  return madd(mul(specular, schlick(f0, f90, weight)), madd(f0, lost, one), scattered);
}
