// Calls that share a rasterizer take turns, a frame at a time, and each leaves it at the size that it had.
import { type EnvironmentMap, type Rasterizer, type Renderer, type SceneNode, createRenderer } from 'rastrum';
import { checkInteger } from '../common/check.js';
import { untilAborted } from '../common/pace.js';
import type { RenderModelOptions } from './options.js';

const MAX_SIDE = 16384;

const lastTurns = new WeakMap<Rasterizer, Promise<unknown>>();

function resize(raster: Rasterizer, [width, height]: number[]): void {
  if (width !== raster.width || height !== raster.height) raster.resize(width, height);
}

function supersampled(size: number[], factor: number): number[] {
  if (factor === 1) return size;
  const [width, height] = size.map((side, i) => checkInteger(i ? 'height' : 'width', side, 1, MAX_SIDE) * factor);
  if (Math.max(width, height) > MAX_SIDE)
    throw new RangeError(`supersampled, the frame is ${width}×${height}; the limit is ${MAX_SIDE} a side`);
  return [width, height];
}

/** Runs `work` when the rasterizer is free, with it at the supersampled size. */
export async function withRasterizer<Result>(
  raster: Rasterizer,
  options: RenderModelOptions,
  work: () => Promise<Result>,
) {
  const earlier = lastTurns.get(raster) ?? Promise.resolve();
  const turn = untilAborted(earlier, options.signal).then(async () => {
    const own = [raster.width, raster.height];
    const { width = own[0], height = own[1], supersample = 1 } = options;
    resize(raster, supersampled([width, height], supersample));
    try {
      return await work();
    } finally {
      if (options.raster) resize(raster, own);
    }
  });
  // Neither result is kept.
  lastTurns.set(
    raster,
    Promise.allSettled([earlier, turn]).then(() => {}),
  );
  return turn;
}

/** Prefiltering an environment map is slow, so each rasterizer keeps one renderer, with the last model's map. */
const kept = new WeakMap<Rasterizer, { renderer: Renderer; map: EnvironmentMap }>();

export class RendererLease {
  private borrowed: Renderer | undefined;

  constructor(
    private readonly raster: Rasterizer,
    private readonly scene: SceneNode,
    private readonly map: EnvironmentMap | undefined,
  ) {}

  /** The lease starts on first use, so that a call which waits for the rasterizer takes over from the one before. */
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
