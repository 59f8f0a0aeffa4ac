import { SceneNode, createRenderer, lookAt, ortho, planeGeometry } from 'rastrum';
import type { Camera, Material, Renderer, SceneNodeOptions } from 'rastrum';
import { Picture } from '../support/picture.js';
import { openRasterizer } from '../support/render.js';

export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];
export const NOTHING = [0, 0, 0, 0];

/** Shows −1..1 in x and y, from z = 5. */
export const FRONT: Camera = { view: lookAt([0, 0, 5], [0, 0, 0], [0, 1, 0]), projection: ortho(-1, 1, -1, 1, 1, 9) };

export const unlit = (bytes: number[]): Material => ({ shading: 'unlit', color: bytes.map((byte) => byte / 255) });

/** A unit square that faces +z. */
export function square(material: Material, options: SceneNodeOptions = {}): SceneNode {
  return new SceneNode({ parts: [{ geometry: planeGeometry(), material }], ...options });
}

export const group = (...children: SceneNode[]): SceneNode => new SceneNode({ children });

export const translation = (x: number, y: number, z: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];

/** A renderer that lasts as long as the test, and a `draw` that copies its frames. */
export async function openStage(width = 32, height = width, samples: 1 | 4 = 1) {
  const raster = await openRasterizer({ width, height, samples });
  const renderer = createRenderer(raster);
  async function draw(...[scene, views, options]: Parameters<Renderer['render']>) {
    const { color, stats } = await renderer.render(scene, views, options);
    return Object.assign(new Picture(width, height, color, raster.readDepth()), { stats });
  }
  return { raster, renderer, draw, viewport: [0, 0, width, height] };
}
