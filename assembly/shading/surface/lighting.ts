// Lights a material, from its base to its top layer. It pays only for the lobes that it has.
import { Draw, Lobes, Material, ShadingModel } from '../../layout';
import { Quad, quadsBetween } from '../../quad';
import { Vec4, atMost, mul, saturate, splat } from '../../simd';
import { lightBase } from './base';
import { f0Between } from './brdf';
import { findAnisotropy } from './lobes/anisotropy';
import { addClearcoat, findClearcoat } from './lobes/clearcoat';
import { addFilm } from './lobes/iridescence';
import { addSheen, findSheen, hasSheen } from './lobes/sheen';
import { refract } from './lobes/transmission';
import { addEmission, findEmission, isEmissive, readColor, readFactor } from './maps';
import { findNormals } from './normals';
import { Packing, pack, planPacking, unpack } from './packing';
import { pointAt } from './point';
import { findShadows } from './shadows/shadows';

/** Takes each point from its colour, finish and view to its radiance. */
export function illuminate(draw: Draw, material: Material, first: Quad, end: Quad): void {
  const view = material.view,
    lobes = material.lobes;
  let count = quadsBetween(first, end);

  // First comes all that reads a map, or compares a pixel with its neighbours.
  if (lobes && lobes.clearcoat) findClearcoat(draw, lobes, first, end);
  findNormals(draw, material.normalMap, material.normalScale, true, first, end);
  if (lobes) findLobes(draw, lobes, first, end);
  findEmission(material, count);
  // After the maps, since its look-ups replace the taps that they share.
  if (view.shadows) findShadows(draw, material, count);

  // Lambert shading costs less than moving a pixel does.
  const packing = material.shading == ShadingModel.Physical ? planPacking(first, count) : null;
  if (packing) {
    packPoints(packing, draw, material);
    count = packing.count;
  }

  lightBase(material, draw.positionSlot, count);
  if (lobes && lobes.transmission) refract(draw, view, lobes, count);
  if (lobes && hasSheen(lobes)) addSheen(draw, view, lobes, count);
  addEmission(material, pointAt(0).radiance, count);
  if (lobes && lobes.clearcoat) addClearcoat(draw, view, count);

  if (!packing) return;
  unpack(packing, pointAt(0).radiance);
  if (lobes && lobes.transmission) unpack(packing, pointAt(0).transmission);
}

function findLobes(draw: Draw, lobes: Lobes, first: Quad, end: Quad): void {
  const count = quadsBetween(first, end),
    point = pointAt(0);
  if (lobes.anisotropy) findAnisotropy(draw, lobes, first, end);
  findF0(lobes, count);
  if (lobes.iridescence) addFilm(lobes, count);
  readFactor(lobes.transmission, lobes.transmissionMap, 0, point.transmission, 0, count);
  if (lobes.transmission) readFactor(lobes.thickness, lobes.thicknessMap, 1, point.transmission, 1, count);
  readFactor(lobes.diffuseTransmission, lobes.diffuseTransmissionMap, 3, point.diffuseTransmission, 3, count);
  readColor(lobes.diffuseTransmissionColor, lobes.diffuseTransmissionColorMap, point.diffuseTransmission, count);
  if (hasSheen(lobes)) findSheen(lobes, count);
}

/** KHR_materials_ior and KHR_materials_specular. */
function findF0(lobes: Lobes, count: i32): void {
  readColor(lobes.specularColor, lobes.specularColorMap, pointAt(0).dielectricF0, count);
  readFactor(lobes.specular, lobes.specularMap, 3, pointAt(0).dielectricF0, 3, count);
  const ofIor = f0Between(splat(lobes.ior), splat(1));
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const f0 = point.dielectricF0;
    for (let index: usize = 0; index < 3; index++) {
      f0.setChannel(index, mul(atMost(splat(1), mul(f0.channel(index), ofIor)), f0.w));
      point.metalF0.setChannel(index, saturate(point.color.channel(index)));
    }
  }
}

function packPoints(packing: Packing, draw: Draw, material: Material): void {
  const view = material.view,
    lobes = material.lobes,
    point = pointAt(0);
  pack(packing, point.color);
  pack(packing, point.normal);
  pack(packing, point.view);
  pack(packing, changetype<Vec4>(point.finish));
  if (isEmissive(material)) pack(packing, point.emission);
  if (view.lightCount || (lobes != null && lobes.transmission > 0)) pack(packing, point.varyings(draw.positionSlot));
  if (view.shadows) pack(packing, point.unshadowed);
  if (!lobes) return;
  pack(packing, point.dielectricF0);
  pack(packing, point.metalF0);
  if (lobes.anisotropy) pack(packing, point.anisotropy);
  if (lobes.transmission) pack(packing, point.transmission);
  if (lobes.diffuseTransmission) pack(packing, point.diffuseTransmission);
  if (hasSheen(lobes)) pack(packing, point.sheen);
  if (lobes.clearcoat) pack(packing, point.clearcoat);
  if (lobes.clearcoat) pack(packing, point.clearcoatNormal);
}
