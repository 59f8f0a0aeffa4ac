import { createRasterizer, type Frame } from 'rastrum';
import { createBaseline } from '../../../bench/baseline/index.js';
import type { Drawer, Job } from '../../../bench/job.js';
import { once } from '../../../bench/once.js';
import type { Lane } from './messages.js';

export interface Runner extends Drawer {
  threads: number;
}

function openBaseline(job: Job): Runner {
  const baseline = createBaseline(job);
  return { threads: 1, drawFrame: () => baseline.drawFrame(), readColor: () => baseline.color.slice() };
}

// The benchmark's own drawer also takes shaders, and would bring the compiler into this page.
async function openWebAssembly(job: Job, threads: number): Promise<Runner> {
  const raster = await createRasterizer({ width: job.width, height: job.height, threads });
  const meshOf = once(raster.createMesh.bind(raster));
  const textureOf = once(raster.createTexture.bind(raster));
  const calls = job.draws.map(({ mesh, texture, ...state }) => ({
    mesh: meshOf(mesh),
    options: { ...state, texture: texture && textureOf(texture) },
  }));
  let frame: Frame;
  return {
    threads: raster.threads,
    async drawFrame() {
      raster.clear({ color: job.clear, depth: job.clearDepth });
      for (const { mesh, options } of calls) raster.draw(mesh, options);
      frame = await raster.finish();
    },
    readColor: () => new Uint8Array(frame.color),
  };
}

/** Uploads the job's meshes and textures, which is not timed. */
export async function openRunner(lane: Lane, job: Job, threads: number): Promise<Runner> {
  return lane === 'baseline' ? openBaseline(job) : openWebAssembly(job, lane === 'single' ? 1 : threads);
}
