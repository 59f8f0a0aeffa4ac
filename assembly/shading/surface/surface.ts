// The fragment stage of a material, step by step. Light is linear and in eye space until the last step.
import { Draw, Surface, SurfaceShading } from '../../layout';
import { after, splat } from '../../simd';
import { Quad, quadsBetween } from '../../quad';
import { interpolateVaryings, keepOnly } from '../fragments';
import { expose, showColor, showDepth, showNormals, transmit } from './display';
import { illuminate } from './lighting';
import { emit, findColor, findFinish } from './maps';
import { findDirections } from './normals';
import { pointAt } from './point';

export function shadeSurface(draw: Draw, surface: Surface, first: Quad, end: Quad): void {
  const count = quadsBetween(first, end);
  const shading = surface.shading;
  const view = surface.view;
  if (draw.varyingCount) interpolateVaryings(first, end, draw.varyingCount);
  findColor(draw, surface, count);
  if (!surface.keepsAlpha) cutOut(draw.alphaCutoff, first, end);
  if (shading == SurfaceShading.Unlit) return showColor(count);
  if (shading == SurfaceShading.Depth) return showDepth(view.depthWhite, view.depthBlack, draw.positionSlot, count);

  const isPhysical = shading == SurfaceShading.Physical;
  if (isPhysical || surface.transmission > 0) findFinish(surface, count);
  findDirections(draw, surface, first, end);
  if (shading == SurfaceShading.Normals) return showNormals(count);

  emit(surface, count);
  illuminate(draw, surface, isPhysical, count);
  if (surface.transmission > 0) transmit(surface, count);
  expose(view.exposure, view.toneMapping, count);
  showColor(count);
}

/** What is not discarded is wholly opaque. */
function cutOut(cutoff: f32, quad: Quad, end: Quad): void {
  let point = pointAt(0);
  do {
    if (cutoff != 0) keepOnly(quad, f32x4.ge(point.color.w, splat(cutoff)));
    point.color.w = splat(1);
    point = point.next;
  } while ((quad = after(quad)) != end);
}
