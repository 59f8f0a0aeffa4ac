// Prefiltering an environment map is slow, so each rasterizer keeps one renderer, and that keeps the last model's map.
import { type EnvironmentMap, type Rasterizer, type Renderer, type SceneNode, createRenderer } from 'rastrum';

const kept = new WeakMap<Rasterizer, { renderer: Renderer; map: EnvironmentMap }>();

/** `giveBack` frees all that the scene took. */
export function borrowRenderer(raster: Rasterizer, scene: SceneNode, map: EnvironmentMap | undefined) {
  const last = kept.get(raster);
  kept.delete(raster);
  if (last?.map !== map) last?.renderer.release();
  const renderer = last?.renderer ?? createRenderer(raster);
  function giveBack(): void {
    if (!map) return renderer.release();
    renderer.release(scene);
    kept.set(raster, { renderer, map });
  }
  return { renderer, giveBack };
}
