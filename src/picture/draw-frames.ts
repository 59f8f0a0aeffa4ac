// Poses, frames, lights and draws a model that has been loaded for this purpose: it is changed on the way.
import type { Frame, Rasterizer, Renderer, SceneNode, View } from 'rastrum';
import { readDepthImage } from './depth-image.js';
import { dimLights } from './dim-lights.js';
import { lowestOf } from './extent.js';
import type { Motion } from './motion.js';
import type { RenderModelOptions } from './options.js';
import { colorWires, enlargeLinesAndPoints, fixPointSize } from './lines-and-points.js';
import { downsample } from './supersample.js';
import { RendererLease, withRasterizer } from './shared-rasterizer.js';
import { standUpright, viewsOf } from './views.js';

export async function* drawFrames(raster: Rasterizer, scene: SceneNode, motion: Motion, options: RenderModelOptions) {
  const { lights = 'auto', background, style, shading, exposure, variant, signal, onWarning } = options;
  const { environmentMap, environmentRotation, shadows, supersample = 1, depthBits, pointSize } = options;
  const { frames, extent, up } = motion;
  if (lights === 'studio') for (const node of scene.traverse()) node.light = undefined;
  if (style === 'wireframe') colorWires(scene);
  if (pointSize !== undefined) fixPointSize(scene, pointSize);
  if (supersample > 1) enlargeLinesAndPoints(scene, supersample);
  const look = {
    background,
    style,
    shading,
    exposure,
    variant,
    environmentMap,
    environmentRotation,
    shadows,
    // The ground stays where it is while the model jumps.
    ground: lowestOf(extent.bounds, up),
    edgeWidth: supersample,
    environment: lights === 'file' ? 0 : 1,
    signal,
  };
  let views: View[] = [];

  async function drawFrame(renderer: Renderer, index: number) {
    const shown = motion.show(index);
    if (index === 0 || (motion.movesCameras && options.camera !== undefined))
      views = viewsOf(scene, extent, [0, 0, raster.width, raster.height], { ...options, up });
    if (index === 0 && lights === 'auto' && isLit(options)) {
      const halvings = await dimLights(raster, renderer, scene, { camera: views[0].camera, variant }, signal);
      if (halvings > 0)
        onWarning?.(`the model's lights would wash it out, and were dimmed to 1/${1n << BigInt(halvings)}`);
    }
    const frame = await renderer.render(...standUpright(shown, views, environmentMap || shadows ? up : 'y'), look);
    if (isBlank(frame, raster)) onWarning?.(`nothing was drawn${frames > 1 ? ` in frame ${index}` : ''}`);
    if (depthBits === 16) return readDepthImage(raster, views, extent.bounds);
    if (supersample > 1) return downsample(frame, supersample);
    // The rasterizer's next user draws over it.
    return options.raster ? { ...frame, color: frame.color.slice() } : frame;
  }

  const lease = new RendererLease(raster, scene, environmentMap);
  try {
    for (let index = 0; index < frames; index++) {
      yield await withRasterizer(raster, options, async () => {
        let goesOn = false;
        try {
          const picture = await drawFrame(lease.renderer, index);
          goesOn = index < frames - 1;
          return picture;
        } finally {
          // The rasterizer's next user may need the memory.
          if (!goesOn) lease.end();
        }
      });
    }
  } finally {
    lease.end();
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
