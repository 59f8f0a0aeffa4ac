// Depth with 16 bits. A frame has only 8, so it is read from the depth buffer.
import { type Bounds, type Camera, type Rasterizer, type View, eyeDistance } from 'rastrum';
import { describe } from '../common/check.js';
import { lowestIn } from '../scene/graph/bounds.js';
import type { RenderModelOptions } from './options.js';

export interface DepthImage {
  width: number;
  height: number;
  /** Top row first. */
  greys: Uint16Array;
}

const WHITE = 0xffff;

export function checkDepthOptions(options: RenderModelOptions): void {
  const { depthBits = 8, shading, style = 'solid', imageFormat = 'png', supersample = 1, layout } = options;
  if (depthBits === 8) return;
  if (depthBits !== 16) throw new RangeError(`depthBits must be 8 or 16, not ${describe(depthBits)}`);
  const needs = {
    "shading 'depth'": shading === 'depth',
    'the solid style': style === 'solid',
    'a PNG file': imageFormat === 'png',
    'no supersampling': supersample === 1,
    "another layout than 'red-cyan'": layout !== 'red-cyan',
  };
  for (const [need, isMet] of Object.entries(needs))
    if (!isMet) throw new RangeError(`depth with 16 bits needs ${need}`);
}

/** The least and the greatest eye distance of a box. */
function spanOf(bounds: Bounds, { view, projection }: Camera): [number, number] {
  const nearest = lowestIn(bounds, -view[2], -view[6], -view[10], -view[14]);
  const farthest = -lowestIn(bounds, view[2], view[6], view[10], view[14]);
  const near = Math.max(nearest, projection[11] === 0 ? -Infinity : 0);
  // A flat thing that faces the camera still needs a span.
  return [near, Math.max(farthest, near + (Math.abs(near) || 1) / 1024)];
}

/** The last frame's eye distances, from white at the near end of `bounds` to 1 at the far end. 0 is nothing. */
export function readDepthImage(raster: Rasterizer, views: readonly View[], bounds: Bounds): DepthImage {
  const { width, height } = raster;
  const depths = raster.readDepth();
  const greys = new Uint16Array(width * height);
  for (const { camera, viewport = [0, 0, width, height] } of views) {
    const [near, far] = spanOf(bounds, camera);
    // A viewport counts from the bottom, and holds the pixels whose centres it covers.
    const edges = [viewport[0], viewport[0] + viewport[2], viewport[1], viewport[1] + viewport[3]];
    const [left, right, bottom, top] = edges.map((edge) => Math.ceil(edge - 0.5));
    for (let row = height - top; row < height - bottom; row++) {
      for (let at = row * width + left; at < row * width + right; at++) {
        if (depths[at] === 1) continue;
        const nearness = (far - eyeDistance(camera, depths[at])) / (far - near);
        greys[at] = Math.min(Math.max(Math.round(nearness * WHITE), 1), WHITE);
      }
    }
  }
  return { width, height, greys };
}
