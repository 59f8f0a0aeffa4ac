import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import type { JobDraw } from '../../bench/job.js';
import { renderWithRastrum } from '../../bench/renderers/rastrum.js';
import { pattern, random, type Random, torus } from '../../bench/shapes.js';
import { expectSameBytes, forSeeds } from '../support/assertions.js';
import { backdrop, bytesOf, GREEN, rectangle, RED } from '../support/meshes.js';
import { PIPELINE_FRAMES } from '../support/pipeline-frames.js';
import { finish, IN_WINDOW, openRasterizer } from '../support/render.js';
import { frame, from, scatter, spun } from '../support/scenes.js';
import { STATE_FRAMES } from '../support/state-frames.js';

describe('the thread count changes no byte', () => {
  test.each(Object.entries({ ...PIPELINE_FRAMES, ...STATE_FRAMES }))('of %s', async (_, [build]) => {
    const job = build(random(7));
    expectSameBytes(
      await renderWithRastrum(job, { threads: 3, frames: 2 }),
      await renderWithRastrum(job, { threads: 1 }),
    );
  });

  const ring = torus(90, 40);
  const texture = pattern(37, 64, { minFilter: 'linear-mipmap-linear' }, false);

  function anyDraw(next: Random): JobDraw {
    const pick = <const Choice>(...choices: Choice[]) => choices[Math.floor(next() * choices.length)];
    const mode = pick('triangles', 'triangle-strip', 'triangle-fan', 'lines', 'line-strip', 'line-loop', 'points');
    return {
      ...(next() < 0.4
        ? { mesh: ring, matrix: spun(next), texture }
        : { mesh: scatter(next, 20, 3, mode), matrix: from(2) }),
      blend: pick('none', 'none', 'alpha', 'premultiplied', 'additive'),
      cull: pick('none', 'back', 'front'),
      depthCompare: pick('less', 'less-equal', 'greater', 'always'),
      depthWrite: next() < 0.7,
      alphaCutoff: pick(0, 0, 0.3),
      lineWidth: pick(1, 3),
      pointSize: pick(1, 9),
    };
  }

  test('of random mixtures of draws', () =>
    forSeeds(8, async (next) => {
      const job = frame(
        Array.from({ length: 14 }, () => anyDraw(next)),
        { samples: next() < 0.5 ? 1 : 4 },
      );
      const threads = 2 + Math.floor(next() * 4);
      expectSameBytes(
        await renderWithRastrum(job, { threads, frames: 3 }),
        await renderWithRastrum(job, { threads: 1 }),
      );
    }));
});

test('by default there is a thread for each core', async () => {
  expect((await openRasterizer({ threads: undefined })).threads).toBe(availableParallelism());
});

test('two rasterizers finish side by side', async () => {
  const pictures = [RED, GREEN].map(async (color) => {
    const raster = await openRasterizer({ threads: 2 });
    raster.draw(raster.createMesh(backdrop()), { ...IN_WINDOW, color });
    return (await finish(raster)).colors();
  });
  expect(await Promise.all(pictures)).toEqual([[bytesOf(RED)], [bytesOf(GREEN)]]);
});

// These run the built package in a process of their own.
describe('idle workers', () => {
  async function afterOneFrame(script: string) {
    const source = `
      const { createRasterizer } = await import('rastrum');
      const raster = await createRasterizer({ width: 256, height: 256, threads: 3 });
      raster.draw(raster.createMesh({ positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0] }));
      const frame = await raster.finish();
      console.log(raster.threads, frame.color[0]);
      ${script}`;
    const options = { cwd: new URL('../..', import.meta.url), timeout: 45_000 };
    const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', source], options);
    return stdout.trim().split('\n');
  }

  test('do not keep Node alive', async () => {
    expect(await afterOneFrame('')).toEqual(['3 255']);
  });

  test('let a pending dispose come to its end', async () => {
    expect(await afterOneFrame("await raster.dispose(); console.log('disposed');")).toEqual(['3 255', 'disposed']);
  });

  test('use no CPU', async () => {
    // The engine may still be compiling at first, so this waits for a quiet spell. Spinning workers never give one.
    const script = `
      for (let spell = 0; spell < 50; spell++) {
        const before = process.cpuUsage();
        await new Promise((resolve) => setTimeout(resolve, 200));
        const { user, system } = process.cpuUsage(before);
        if (user + system > 5000) continue;
        console.log('quiet');
        break;
      }`;
    expect(await afterOneFrame(script)).toEqual(['3 255', 'quiet']);
  });
});

test('workers that touch a block’s pages while it is filled change none of its bytes', async () => {
  const raster = await openRasterizer({ width: 1024, height: 1024, threads: 4 });
  const mesh = raster.createMesh({ ...rectangle(-1, -1, 2, 2), uvs: [0, 1, 1, 1, 1, 0, 0, 0] });
  for (let round = 1; round <= 8; round++) {
    const data = new Uint8Array(
      Uint32Array.from({ length: 2 ** 20 }, (_, i) => Math.imul(i + 1, round * 2654435761)).buffer,
    );
    const texture = raster.createTexture({
      width: 1024,
      height: 1024,
      data,
      minFilter: 'nearest',
      magFilter: 'nearest',
    });
    raster.draw(mesh, { texture, depthTest: false });
    expect(Buffer.compare((await raster.finish()).color, data)).toBe(0);
  }
});
