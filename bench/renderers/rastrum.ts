// Renders a job with Rastrum, through its public exports alone.
import { createRasterizer } from 'rastrum';
import type { Job, Rendering, RenderOptions } from '../job.js';

/** Calls `make` once for each distinct key. */
function once<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => {
    const value = made.get(key) ?? make(key);
    made.set(key, value);
    return value;
  };
}

export async function renderWithRastrum(job: Job, { frames = 1, threads }: RenderOptions = {}): Promise<Rendering> {
  const raster = await createRasterizer({ width: job.width, height: job.height, samples: job.samples, threads });
  try {
    const meshOf = once(raster.createMesh.bind(raster));
    const textureOf = once(raster.createTexture.bind(raster));
    const calls = job.draws.map(({ mesh, texture, ...state }) => ({
      mesh: meshOf(mesh),
      options: { ...state, texture: texture && textureOf(texture) },
    }));

    const times: number[] = [];
    for (;;) {
      const start = performance.now();
      raster.clear({ color: job.clear, depth: job.clearDepth });
      for (const { mesh, options } of calls) raster.draw(mesh, options);
      const frame = await raster.finish();
      times.push(performance.now() - start);
      if (times.length < frames) continue;
      return { times, color: new Uint8Array(frame.color), depth: new Float32Array(raster.readDepth()) };
    }
  } finally {
    await raster.dispose();
  }
}
