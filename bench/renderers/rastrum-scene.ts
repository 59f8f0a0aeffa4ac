import { createRasterizer, createRenderer } from 'rastrum';
import type { RasterizerOptions, RenderOptions, SceneNode } from 'rastrum';
import type { Shot } from '../shot.js';
import { drawerOn, type RastrumDrawer } from './rastrum.js';

export async function openRastrumScene(
  scene: SceneNode,
  { width, height, camera }: Shot,
  { samples, threads, ...look }: Pick<RasterizerOptions, 'samples' | 'threads'> & RenderOptions,
): Promise<RastrumDrawer> {
  const raster = await createRasterizer({ width, height, samples, threads });
  return drawerOn(raster, () => {
    const renderer = createRenderer(raster);
    return () => renderer.render(scene, camera, look);
  });
}
