// Renders a job with Rastrum, through its public exports alone.
import { createRasterizer, type Frame, type Program, type Rasterizer } from 'rastrum';
import { IDENTITY, distinct } from '../job.js';
import type { Drawer, Job, JobShader, Rendering, RenderOptions } from '../job.js';
import { once } from '../once.js';
import { timeFrames } from '../race.js';

export interface RastrumDrawer extends Required<Drawer> {
  raster: Rasterizer;
}

type DrawFrame = () => Promise<Frame>;

/** Closes `raster` if `prepare`, which returns the function that draws a frame, fails. */
export async function drawerOn(
  raster: Rasterizer,
  prepare: () => DrawFrame | Promise<DrawFrame>,
): Promise<RastrumDrawer> {
  try {
    const draw = await prepare();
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

async function compileShaders(raster: Rasterizer, job: Job): Promise<Map<JobShader, Program>> {
  const programs = new Map<JobShader, Program>();
  for (const shader of distinct(job.draws.map((draw) => draw.shader))) {
    // Imported late, so that a job without shaders does not pay for loading the compiler.
    const { compileProgram } = await import('rastrum/glsl');
    programs.set(shader, await compileProgram(raster, { ...shader, strict: true }));
  }
  return programs;
}

export async function openRastrum(job: Job, threads?: number): Promise<RastrumDrawer> {
  const raster = await createRasterizer({ width: job.width, height: job.height, samples: job.samples, threads });
  return drawerOn(raster, async () => {
    const programs = await compileShaders(raster, job);
    const meshOf = once(raster.createMesh.bind(raster));
    const textureOf = once(raster.createTexture.bind(raster));
    const calls = job.draws.map(({ mesh, texture, shader, ...state }) => {
      const map = texture && textureOf(texture);
      if (!shader) return { mesh: meshOf(mesh), options: { ...state, texture: map } };
      const { matrix = IDENTITY, color: tint = [1, 1, 1, 1], ...rest } = state;
      return {
        mesh: meshOf(mesh),
        options: { ...rest, program: programs.get(shader), uniforms: { matrix, tint, map } },
      };
    });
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
