// Renders a job with Rastrum, through its public exports alone.
import { createRasterizer, type Frame, type Rasterizer } from 'rastrum';
import type { Drawer, Job, Rendering, RenderOptions } from '../job.js';
import { once } from '../once.js';
import { timeFrames } from '../race.js';

export interface RastrumDrawer extends Required<Drawer> {
  raster: Rasterizer;
}

/** Closes `raster` if `prepare`, which returns the function that draws a frame, fails. */
export async function drawerOn(raster: Rasterizer, prepare: () => () => Promise<Frame>): Promise<RastrumDrawer> {
  try {
    const draw = prepare();
    let frame: Frame;
    return {
      raster,
      drawFrame: async () => void (frame = await draw()),
      readColor: () => new Uint8Array(frame.color),
      close: () => raster.dispose(),
    };
  } catch (error) {
    await raster.dispose();
    throw error;
  }
}

export async function openRastrum(job: Job, threads?: number): Promise<RastrumDrawer> {
  const raster = await createRasterizer({ width: job.width, height: job.height, samples: job.samples, threads });
  return drawerOn(raster, () => {
    const meshOf = once(raster.createMesh.bind(raster));
    const textureOf = once(raster.createTexture.bind(raster));
    const calls = job.draws.map(({ mesh, texture, ...state }) => ({
      mesh: meshOf(mesh),
      options: { ...state, texture: texture && textureOf(texture) },
    }));
    return () => {
      raster.clear({ color: job.clear, depth: job.clearDepth });
      for (const { mesh, options } of calls) raster.draw(mesh, options);
      return raster.finish();
    };
  });
}

export async function renderWithRastrum(job: Job, { frames = 1, threads }: RenderOptions = {}): Promise<Rendering> {
  const drawer = await openRastrum(job, threads);
  try {
    const times = await timeFrames(drawer, { frames, seconds: 0 });
    return { times, color: drawer.readColor(), depth: new Float32Array(drawer.raster.readDepth()) };
  } finally {
    await drawer.close();
  }
}
