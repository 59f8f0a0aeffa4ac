// The fragment stage of a material, step by step. Light is linear and in eye space until the last step.
import { Blend, Draw, NO_SLOT, Surface, SurfaceShading } from '../../layout';
import { Quad, quadsBetween } from '../../quad';
import { interpolateVaryings } from '../fragments';
import { cutOut } from './cut-out';
import { expose, keepColor, showColor, showDepth, showNormals, showPremultiplied, transmit } from './display';
import { illuminate } from './lighting';
import { showSurroundings } from './lights';
import { shadeLobes } from './lobes/lobes';
import { divideByOpacity } from './lobes/transmission';
import { emit, findColor, findFinish } from './maps';
import { findNormals, findViews } from './normals';
import { shadeGround } from './shadows/ground';
import { findShadows } from './shadows/shadows';

export function shadeSurface(draw: Draw, surface: Surface, first: Quad, end: Quad): void {
  const count = quadsBetween(first, end);
  const shading = surface.shading;
  const view = surface.view;
  const smoothCount = draw.varyingCount - i32(draw.pointSizeSlot != NO_SLOT);
  if (smoothCount) interpolateVaryings(first, end, smoothCount);
  findColor(draw, surface, count);
  if (!surface.keepsAlpha) cutOut(draw.alphaCutoff, first, end);
  if (shading == SurfaceShading.Unlit) return draw.outputs ? keepColor(false, count) : showColor(count);
  if (shading == SurfaceShading.Depth) return showDepth(view.depthWhite, view.depthBlack, draw.positionSlot, count);

  const isPhysical = shading == SurfaceShading.Physical,
    lobes = surface.lobes;
  if (isPhysical) findFinish(surface, count);
  if (draw.positionSlot != NO_SLOT) findViews(view.eye, draw.positionSlot, count);
  if (shading == SurfaceShading.Background) {
    showSurroundings(view, count);
  } else if (lobes) {
    shadeLobes(draw, surface, lobes, first, end);
  } else {
    findNormals(draw, surface.normalMap, surface.normalScale, true, first, end);
    if (shading == SurfaceShading.Normals) return showNormals(count);
    if (shading == SurfaceShading.Ground) {
      shadeGround(draw, view, count);
      return draw.outputs ? keepColor(false, count) : showColor(count);
    }
    if (view.shadows) findShadows(draw, surface, count);
    emit(surface, count);
    illuminate(draw, surface, isPhysical, count);
    if (surface.transmission > 0) transmit(surface, count);
  }

  const isGlass = lobes != null && lobes.transmission > 0;
  if (isGlass) divideByOpacity(view.exposure, count);
  expose(view.exposure, view.toneMapping && !draw.outputs, count);
  const premultiplies = isGlass && draw.blend == Blend.None;
  if (draw.outputs) keepColor(premultiplies, count);
  else if (premultiplies) showPremultiplied(count);
  else showColor(count);
}
