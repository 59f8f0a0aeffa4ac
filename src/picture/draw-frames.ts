// Poses, frames, lights and draws a model that has been loaded for this purpose: it is changed on the way.
import { type Frame, type Rasterizer, SceneNode, applyAnimation, encodePng } from 'rastrum';
import type { Model } from '../loaders/types.js';
import { borrowRenderer } from './borrow-renderer.js';
import { checkVariant, choose } from './choose.js';
import { dimLights } from './dim-lights.js';
import { extentOf, sweep, upVector } from './extent.js';
import type { RenderModelOptions } from './options.js';
import { standUpright } from './upright.js';
import { fitsToPoints, viewsOf } from './views.js';

export async function* drawFrames(raster: Rasterizer, model: Model, frames: number, options: RenderModelOptions) {
  const { scene, animations } = model;
  const { animation, time, up, lights = 'auto', background, style, shading, exposure, variant, onWarning } = options;
  const { environmentMap, environmentRotation } = options;
  checkVariant(model.variants, variant);
  if (animation !== undefined || time !== undefined)
    applyAnimation(choose('animation', animations, animation ?? 0), time ?? 0);
  if (lights === 'studio') for (const node of scene.traverse()) node.light = undefined;

  const extent = frames > 1 ? sweep(extentOf(scene, true), up) : extentOf(scene, fitsToPoints(options));
  const views = viewsOf(scene, extent, [0, 0, raster.width, raster.height], options);
  const { renderer, giveBack } = borrowRenderer(raster, scene, environmentMap);
  try {
    if (lights === 'auto' && isLit(options)) {
      const halvings = await dimLights(raster, renderer, scene, { camera: views[0].camera, variant });
      if (halvings > 0)
        onWarning?.(`the model's lights would wash it out, and were dimmed to 1/${1n << BigInt(halvings)}`);
    }
    const look = {
      background,
      style,
      shading,
      exposure,
      variant,
      environmentMap,
      environmentRotation,
      environment: lights === 'file' ? 0 : 1,
    };
    for (let i = 0; i < frames; i++) {
      const shown = i === 0 ? scene : turned(scene, extent.center, upVector(up), (2 * Math.PI * i) / frames);
      const frame = await renderer.render(...standUpright(shown, views, environmentMap && up), look);
      if (isBlank(frame, raster)) onWarning?.(`nothing was drawn${frames > 1 ? ` in frame ${i}` : ''}`);
      yield await encodePng(frame);
    }
  } finally {
    giveBack();
  }
}

function isLit({ shading = 'physical', style }: RenderModelOptions): boolean {
  return ['physical', 'lambert', 'flat'].includes(shading) && style !== 'wireframe' && style !== 'hidden-line';
}

function turned(scene: SceneNode, center: number[], axis: number[], radians: number): SceneNode {
  const centered = new SceneNode({ translation: center.map((value) => -value), children: [scene] });
  return new SceneNode({ translation: center, children: [centered] }).rotate(radians, axis);
}

/** A frame of one colour may also be one face that fills it, which the depths tell. */
function isBlank({ color }: Frame, raster: Rasterizer): boolean {
  for (let at = 4; at < color.length; at++) if (color[at] !== color[at & 3]) return false;
  return raster.readDepth().every((depth) => depth === 1);
}
