// Prefiltering an environment map is slow, so each rasterizer keeps one renderer, and that keeps the last model's map.
import { type EnvironmentMap, type Rasterizer, type Renderer, type SceneNode, createRenderer } from 'rastrum';

const kept = new WeakMap<Rasterizer, { renderer: Renderer; map: EnvironmentMap }>();

export class RendererLoan {
  private borrowed: Renderer | undefined;

  constructor(
    private readonly raster: Rasterizer,
    private readonly scene: SceneNode,
    private readonly map: EnvironmentMap | undefined,
  ) {}

  /** The loan starts here, so that one who waits for a turn takes over from the one before. */
  get renderer(): Renderer {
    if (this.borrowed) return this.borrowed;
    const last = kept.get(this.raster);
    kept.delete(this.raster);
    if (last?.map !== this.map) last?.renderer.release();
    return (this.borrowed = last?.renderer ?? createRenderer(this.raster));
  }

  /** Frees all that the scene took. */
  end(): void {
    const { borrowed: renderer, raster, map } = this;
    this.borrowed = undefined;
    if (!renderer || !map || kept.has(raster)) return renderer?.release();
    renderer.release(this.scene);
    kept.set(raster, { renderer, map });
  }
}
