// A material with glTF's extensions, from its base to its top layer. It pays only for the lobes that it has.
import { Draw, Lobes, Surface, SurfaceView } from '../../../layout';
import { Quad, quadsBetween } from '../../../quad';
import { Vec4, splat } from '../../../simd';
import { emit, readColor, readFactor } from '../maps';
import { findNormals } from '../normals';
import { pointAt } from '../point';
import { findShadows } from '../shadows/shadows';
import { findGrain } from './anisotropy';
import { lightBase } from './base';
import { addClearcoat, findCoat } from './clearcoat';
import { addFilm } from './iridescence';
import { pack, planPacking, unpack } from './packing';
import { addSheen, findSheen, hasSheen } from './sheen';
import { findReflectance } from './specular';
import { refract } from './transmission';

/** Takes each point from its colour, finish and view to its radiance. */
export function shadeLobes(draw: Draw, surface: Surface, lobes: Lobes, first: Quad, end: Quad): void {
  describePoints(draw, surface, lobes, first, end);
  const count = planPacking(first, quadsBetween(first, end));
  packPoints(draw, surface.view, lobes);
  lightPoints(draw, surface.view, lobes, count);
  unpack(pointAt(0).radiance);
  if (lobes.transmission) unpack(pointAt(0).glass);
}

/** All that reads a map, or compares a pixel with its neighbours. */
function describePoints(draw: Draw, surface: Surface, lobes: Lobes, first: Quad, end: Quad): void {
  const count = quadsBetween(first, end);
  if (lobes.clearcoat) findCoat(draw, lobes, first, end);
  findNormals(draw, surface.normalMap, surface.normalScale, true, first, end);
  if (surface.view.shadows) findShadows(draw, surface, count);
  if (lobes.anisotropy) findGrain(draw, lobes, first, end);
  findReflectance(lobes, count);
  if (lobes.iridescence) addFilm(lobes, count);
  findPassingShares(lobes, count);
  if (hasSheen(lobes)) findSheen(lobes, count);
  emit(surface, count);
}

function packPoints(draw: Draw, view: SurfaceView, lobes: Lobes): void {
  const point = pointAt(0);
  pack(point.color);
  pack(point.normal);
  pack(point.view);
  pack(point.radiance);
  pack(changetype<Vec4>(point.finish));
  pack(point.gloss);
  pack(point.metal);
  if (view.lightCount || lobes.transmission) pack(point.varyings(draw.positionSlot));
  if (view.shadows) pack(point.unshadowed);
  if (lobes.anisotropy) pack(point.grain);
  if (lobes.transmission) pack(point.glass);
  if (lobes.diffuseTransmission) pack(point.leak);
  if (hasSheen(lobes)) pack(point.sheen);
  if (!lobes.clearcoat) return;
  pack(point.coat);
  pack(point.coatNormal);
}

function lightPoints(draw: Draw, view: SurfaceView, lobes: Lobes, count: i32): void {
  lightBase(draw, view, lobes, count);
  if (lobes.transmission) refract(draw, view, lobes, count);
  if (hasSheen(lobes)) addSheen(draw, view, lobes, count);
  for (let point = pointAt(0), last = pointAt(count); point != last; point = point.next)
    point.radiance.addScaled(point.reflected, splat(1));
  if (lobes.clearcoat) addClearcoat(draw, view, lobes, count);
}

/** Both kinds of transmission take their share from the matt light of the base. */
function findPassingShares(lobes: Lobes, count: i32): void {
  const point = pointAt(0);
  readFactor(lobes.transmission, lobes.transmissionMap, 0, point.glass, 0, count);
  if (lobes.transmission) readFactor(lobes.thickness, lobes.thicknessMap, 1, point.glass, 1, count);
  readFactor(lobes.diffuseTransmission, lobes.diffuseTransmissionMap, 3, point.leak, 3, count);
  readColor(lobes.diffuseTransmissionColor, lobes.diffuseTransmissionColorMap, point.leak, count);
}
