// The fragment stage of a material, step by step. Light is linear and in eye space until the last step.
import { Blend, Draw, Material, NO_SLOT, ShadingModel } from '../../layout';
import { Quad, quadsBetween, sampleX, sampleY } from '../../quad';
import { after, madd, splat, sub } from '../../simd';
import { frame } from '../../workspace';
import { keepOnly } from '../fragments';
import { expose, keepColor, showColor, showDepth, showNormals, showPremultiplied, transmit } from './display';
import { illuminate } from './lighting';
import { showPanorama } from './lights';
import { divideByOpacity } from './lobes/transmission';
import { addEmission, findColor, findEmission, findFinish } from './maps';
import { findNormals, findViews } from './normals';
import { pointAt } from './point';
import { shadeGround } from './shadows/ground';

/** The fragments have their varyings. */
export function shadeMaterial(draw: Draw, material: Material, first: Quad, end: Quad): void {
  const count = quadsBetween(first, end);
  const shading = material.shading;
  const view = material.view;
  findColor(draw, material, count);
  if (!material.keepsAlpha) cutOut(draw.alphaCutoff, first, end);
  if (shading == ShadingModel.Depth) return showDepth(view.depthWhite, view.depthBlack, draw.positionSlot, count);
  if (shading == ShadingModel.Unlit) {
    // Lines and points without normals take no light, but still give off their own.
    findEmission(material, count);
    addEmission(material, pointAt(0).color, count);
    return draw.outputs ? keepColor(false, count) : showColor(count);
  }

  if (shading == ShadingModel.Physical) findFinish(material, count);
  if (draw.positionSlot != NO_SLOT) findViews(view.eye, draw.positionSlot, count);
  if (shading == ShadingModel.Normals || shading == ShadingModel.Ground) {
    findNormals(draw, material.normalMap, material.normalScale, true, first, end);
    if (shading == ShadingModel.Normals) return showNormals(count);
    shadeGround(draw, view, count);
    return draw.outputs ? keepColor(false, count) : showColor(count);
  }
  if (shading == ShadingModel.Background) showPanorama(view, count);
  else illuminate(draw, material, first, end);
  if (material.transmission > 0) transmit(material, count);

  const lobes = material.lobes,
    isGlass = lobes != null && lobes.transmission > 0;
  if (isGlass) divideByOpacity(view.exposure, count);
  expose(view.exposure, view.toneMapping && !draw.outputs, count);
  const premultiplies = isGlass && draw.blend == Blend.None;
  if (draw.outputs) keepColor(premultiplies, count);
  else if (premultiplies) showPremultiplied(count);
  else showColor(count);
}

/** An alpha mask. What is not discarded is wholly opaque. */
function cutOut(cutoff: f32, quad: Quad, end: Quad): void {
  let point = pointAt(0);
  do {
    if (cutoff != 0) {
      if (frame.samples > 1) quad.coverage &= <u16>samplesReaching(splat(cutoff), point.color.w);
      else keepOnly(quad, f32x4.ge(point.color.w, splat(cutoff)));
    }
    point.color.w = splat(1);
    point = point.next;
  } while ((quad = after(quad)) != end);
}

/** Follows alpha's slope from each pixel's centre to its samples, so that a mask's edge is as smooth as a triangle's. */
@inline function samplesReaching(cutoff: v128, alpha: v128): i32 {
  const perX = sub(v128.shuffle<f32>(alpha, alpha, 1, 1, 3, 3), v128.shuffle<f32>(alpha, alpha, 0, 0, 2, 2)),
    perY = sub(v128.shuffle<f32>(alpha, alpha, 2, 3, 2, 3), v128.shuffle<f32>(alpha, alpha, 0, 1, 0, 1));
  let samples = 0;
  for (let sample = 0; sample < 4; sample++) {
    const there = madd(perX, splat(<f32>sampleX(sample) / 8), madd(perY, splat(<f32>sampleY(sample) / 8), alpha));
    samples |= i32x4.bitmask(f32x4.ge(there, cutoff)) << (sample * 4);
  }
  return samples;
}
