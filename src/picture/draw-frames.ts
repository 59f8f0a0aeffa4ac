// Poses, frames, lights and draws a model that has been loaded for this purpose: it is changed on the way.
import type { Frame, Rasterizer, SceneNode } from 'rastrum';
import { borrowRenderer } from './borrow-renderer.js';
import { readDepthImage } from './depth-image.js';
import { dimLights } from './dim-lights.js';
import { lowestOf } from './extent.js';
import type { Motion } from './motion.js';
import type { RenderModelOptions } from './options.js';
import { enlargeStrokes, shrink } from './supersample.js';
import { standUpright } from './upright.js';
import { viewsOf } from './views.js';

/** `raster` has the supersampled size. A picture lasts until the next is asked for. */
export async function* drawFrames(raster: Rasterizer, scene: SceneNode, motion: Motion, options: RenderModelOptions) {
  const { up, lights = 'auto', background, style, shading, exposure, variant, onWarning } = options;
  const { environmentMap, environmentRotation, shadows, supersample = 1, depthBits } = options;
  const { frames, extent } = motion;
  if (lights === 'studio') for (const node of scene.traverse()) node.light = undefined;
  if (supersample > 1) enlargeStrokes(scene, supersample);

  const placeViews = () => viewsOf(scene, extent, [0, 0, raster.width, raster.height], options);
  let views = placeViews();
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
      shadows,
      // It stays where it is while the model jumps.
      ground: lowestOf(extent.bounds, up),
      edgeWidth: supersample,
      environment: lights === 'file' ? 0 : 1,
    };
    for (let i = 0; i < frames; i++) {
      const shown = motion.show(i);
      if (motion.movesCameras && options.camera !== undefined) views = placeViews();
      const frame = await renderer.render(...standUpright(shown, views, environmentMap || shadows ? up : 'y'), look);
      if (isBlank(frame, raster)) onWarning?.(`nothing was drawn${frames > 1 ? ` in frame ${i}` : ''}`);
      if (depthBits === 16) yield readDepthImage(raster, views, extent.bounds);
      else yield supersample > 1 ? shrink(frame, supersample) : frame;
    }
  } finally {
    giveBack();
  }
}

function isLit({ shading = 'physical', style }: RenderModelOptions): boolean {
  return ['physical', 'lambert', 'flat'].includes(shading) && style !== 'wireframe' && style !== 'hidden-line';
}

/** A frame of one colour may also be one face that fills it, which the depths tell. */
function isBlank({ color }: Frame, raster: Rasterizer): boolean {
  for (let at = 4; at < color.length; at++) if (color[at] !== color[at & 3]) return false;
  return raster.readDepth().every((depth) => depth === 1);
}
