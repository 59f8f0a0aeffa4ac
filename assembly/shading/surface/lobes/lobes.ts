// A material with glTF's extensions, from its base to its top layer. It pays only for the lobes that it has.
import { Draw, Lobes, Surface } from '../../../layout';
import { Quad, quadsBetween } from '../../../quad';
import { splat } from '../../../simd';
import { emit, readColor, readFactor } from '../maps';
import { findNormals } from '../normals';
import { pointAt } from '../point';
import { findShadows } from '../shadows/shadows';
import { findGrain } from './anisotropy';
import { lightBase } from './base';
import { addClearcoat, findCoatNormals } from './clearcoat';
import { addFilm } from './iridescence';
import { addSheen } from './sheen';
import { findReflectance } from './specular';
import { refract } from './transmission';

/** Takes each point from its colour, finish and view to its radiance. */
export function shadeLobes(draw: Draw, surface: Surface, lobes: Lobes, first: Quad, end: Quad): void {
  const count = quadsBetween(first, end),
    view = surface.view;
  if (lobes.clearcoat) findCoatNormals(draw, lobes, first, end);
  findNormals(draw, surface.normalMap, surface.normalScale, true, first, end);
  if (view.shadows) findShadows(draw, surface, count);
  if (lobes.anisotropy) findGrain(draw, lobes, first, end);
  findReflectance(lobes, count);
  if (lobes.iridescence) addFilm(lobes, count);
  findPassingShares(lobes, count);

  lightBase(draw, view, lobes, count);
  if (lobes.transmission) refract(draw, view, lobes, count);
  if (v128.any_true(lobes.sheenColor)) addSheen(draw, view, lobes, count);
  emit(surface, count);
  for (let point = pointAt(0), last = pointAt(count); point != last; point = point.next)
    point.radiance.addScaled(point.reflected, splat(1));
  if (lobes.clearcoat) addClearcoat(draw, view, lobes, count);
}

/** Both kinds of transmission take their share from the matt light of the base. */
function findPassingShares(lobes: Lobes, count: i32): void {
  const point = pointAt(0);
  readFactor(lobes.transmission, lobes.transmissionMap, 0, point.glass, 0, count);
  readFactor(lobes.diffuseTransmission, lobes.diffuseTransmissionMap, 3, point.leak, 3, count);
  readColor(lobes.diffuseTransmissionColor, lobes.diffuseTransmissionColorMap, point.leak, count);
}
