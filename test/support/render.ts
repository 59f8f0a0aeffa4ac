import { createRasterizer } from 'rastrum';
import { onTestFinished } from 'vitest';
import type { Job, JobDraw } from '../../bench/job.js';
import { renderWithRastrum } from '../../bench/renderers/rastrum.js';
import { TRANSPARENT, windowToClip } from './meshes.js';
import { Picture } from './picture.js';

export type Rasterizer = Awaited<ReturnType<typeof createRasterizer>>;
type FrameOptions = Partial<Omit<Job, 'draws'>> & { threads?: number };

/** Draw options for positions in the window coordinates of the default 16 × 16 frame. */
export const IN_WINDOW = { matrix: windowToClip(16, 16) };

/** Draws on a transparent 16 × 16 frame. A draw without a matrix has its positions in window coordinates. */
export async function render(draws: JobDraw | JobDraw[], options: FrameOptions = {}): Promise<Picture> {
  const { width = 16, height = 16, clear = TRANSPARENT, threads = 1, ...more } = options;
  const placed = [draws].flat().map((draw) => ({ matrix: windowToClip(width, height), ...draw }));
  const { color, depth } = await renderWithRastrum({ width, height, clear, draws: placed, ...more }, { threads });
  return new Picture(width, height, color, depth);
}

/** A 16 × 16 rasterizer on one thread that is disposed when the test ends. */
export async function openRasterizer(options: Omit<FrameOptions, 'clear' | 'clearDepth'> = {}): Promise<Rasterizer> {
  const raster = await createRasterizer({ width: 16, height: 16, threads: 1, ...options });
  onTestFinished(() => raster.dispose());
  return raster;
}

export async function finish(raster: Rasterizer): Promise<Picture> {
  const { width, height, color } = await raster.finish();
  return new Picture(width, height, color, raster.readDepth());
}
