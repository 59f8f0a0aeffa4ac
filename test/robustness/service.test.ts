// What keeps a service up: signals, memory limits, and turns on one rasterizer.
import { spawnSync } from 'node:child_process';
import { SceneNode, createRasterizer, createRenderer, planeGeometry } from 'rastrum';
import { compileProgram } from 'rastrum/glsl';
import { renderModel, renderTurntable } from 'rastrum/loaders';
import { describe, expect, it } from 'vitest';
import { quadGlb } from '../loaders/quad-model.js';
import { readPicture } from '../loaders/staged-model.js';
import { FRONT, square, unlit } from '../scene/stage.js';
import { openRasterizer } from '../support/render.js';

const MB = 2 ** 20;
const SCREEN = { positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0] };

function abortedSoon() {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new Error('enough')), 100);
  return controller.signal;
}

async function expectUsable(raster) {
  raster.clear();
  raster.draw(raster.createMesh(SCREEN), { color: [0, 1, 0, 1] });
  const { color } = await raster.finish({ signal: new AbortController().signal });
  expect([...color.subarray(-4)]).toEqual([0, 255, 0, 255]);
}

// Left alone, each of these frames would take hours.
describe.each([1, 2])('a signal that a timer aborts, on %d threads', (threads) => {
  it('ends a frame of endless layers', async () => {
    const raster = await openRasterizer({ width: 1024, height: 1024, threads });
    raster.draw(raster.createMesh(SCREEN), { instances: 2 ** 24, blend: 'alpha', depthTest: false });
    await expect(raster.finish({ signal: abortedSoon() })).rejects.toThrow('enough');
    expect((await raster.finish()).color.some((level) => level > 0)).toBe(false);
    await expectUsable(raster);
  });

  it('ends a slow program within its tile', async () => {
    const raster = await openRasterizer({ width: 64, height: 64, threads });
    const program = await compileProgram(raster, {
      vertex: 'in vec3 position; void main() { gl_Position = vec4(position, 1); }',
      fragment: `out vec4 color; void main() {
        for (int i = 0; i < 100000; i++) color.x = sin(color.x + gl_FragCoord.x);
      }`,
    });
    raster.draw(raster.createMesh(SCREEN), { program, instances: 5000, blend: 'alpha', depthTest: false });
    await expect(raster.finish({ signal: abortedSoon() })).rejects.toThrow('enough');
    await expectUsable(raster);
  });
});

describe('a signal', () => {
  it.each([1, 4])('leaves only the clear colour to capture, with %d samples', async (samples) => {
    const raster = await openRasterizer({ width: 256, height: 256, samples });
    await expectUsable(raster);
    raster.clear({ color: [0, 0, 1, 1] });
    raster.draw(raster.createMesh(SCREEN), { instances: 2 ** 24, blend: 'alpha', depthTest: false });
    await expect(raster.finish({ signal: abortedSoon() })).rejects.toThrow('enough');
    const texture = raster.captureTexture();
    raster.clear();
    raster.draw(raster.createMesh({ ...SCREEN, uvs: [0, 0, 2, 0, 0, 2] }), { texture });
    const { color } = await raster.finish();
    expect(color.every((level, at) => level === [0, 0, 255, 255][at % 4])).toBe(true);
  });

  it('ends a frame that waits for another, and leaves that one alone', async () => {
    const raster = await openRasterizer({ width: 1024, height: 1024 });
    const first = new AbortController();
    raster.draw(raster.createMesh(SCREEN), { instances: 2 ** 24, blend: 'alpha', depthTest: false });
    const slow = raster.finish({ signal: first.signal });
    await expect(raster.finish({ signal: abortedSoon() })).rejects.toThrow('enough');
    first.abort(new Error('first'));
    await expect(slow).rejects.toThrow('first');
  });

  it('ends the queueing of a scene, while another frame waits and is drawn whole', async () => {
    const renderer = createRenderer(await openRasterizer({ width: 8, height: 8 }));
    const geometry = planeGeometry();
    const heavy = new SceneNode({ parts: Array.from({ length: 2000 }, () => ({ geometry, material: {} })) });
    const views = Array.from({ length: 1000 }, () => ({ camera: FRONT }));
    const ended = renderer.render(heavy, views, { signal: abortedSoon() });
    const next = renderer.render(square(unlit([255, 0, 0, 255]), { scale: [2, 2, 2] }), FRONT);
    await expect(ended).rejects.toThrow('enough');
    expect([...(await next).color.subarray(0, 4)]).toEqual([255, 0, 0, 255]);
  });

  it('changes no byte, and is checked', async () => {
    const [glb, options] = [await quadGlb(), { width: 96, height: 96, shadows: true }];
    const { signal } = new AbortController();
    expect(await renderModel(glb, { ...options, signal })).toEqual(await renderModel(glb, options));
    await expect(renderModel(glb, { signal: AbortSignal.abort(new Error('late')) })).rejects.toThrow(/^late$/);
    await expect(renderModel(glb, { signal: 5 })).rejects.toThrow('signal must be an AbortSignal, not 5');
  });
});

describe('a memory limit', () => {
  it('refuses what would pass it by name, and leaves the rasterizer usable', async () => {
    const raster = await openRasterizer({ width: 64, height: 64, threads: 2, memoryLimit: 40 * MB });
    const data = new Uint8Array(4096 * 4096 * 4);
    expect(() => raster.createTexture({ width: 4096, height: 4096, data })).toThrow(/memory limit of 40 MB/);
    expect(() => raster.resize(8192, 8192)).toThrow(/8192×8192 frame .* memory limit of 40 MB/);
    await expectUsable(raster);
    expect(raster.memoryBytes).toBeLessThanOrEqual(40 * MB);
  });

  it.each([
    [MB, /memory limit of 1 MB/],
    [0, /memoryLimit must be a positive number of bytes, not 0/],
    ['64', /memoryLimit must be/],
  ])('of %j stops a rasterizer from starting', (memoryLimit, message) =>
    expect(createRasterizer({ width: 8, height: 8, memoryLimit })).rejects.toThrow(message),
  );

  it.runIf(process.platform === 'linux')('is advised when address space is capped', () => {
    const script = `import('./dist/index.js').then((it) => it.createRasterizer({ width: 8, height: 8 })).catch((error) => console.log(error.message))`;
    const { stdout } = spawnSync('sh', ['-c', 'ulimit -v 4000000 && exec "$0" -e "$1"', process.execPath, script]);
    expect(String(stdout)).toMatch(/address space.*ulimit -v.*memoryLimit/);
  });
});

describe('calls that share a rasterizer', () => {
  it('each get their own size and picture, and leave it at its own', async () => {
    const [glb, raster] = [await quadGlb(), await openRasterizer({ width: 20, height: 10, samples: 4 })];
    const calls = [{ width: 64, height: 48 }, {}, { width: 16, height: 80, supersample: 2 }, { height: 33 }];
    const shared = await Promise.all(calls.map((options) => renderModel(glb, { ...options, raster })));
    for (const [i, options] of calls.entries())
      expect(shared[i]).toEqual(await renderModel(glb, { width: 20, height: 10, ...options, threads: 1 }));
    expect([raster.width, raster.height]).toEqual([20, 10]);
  });

  it('go on between the frames of a turntable, and after one has failed', async () => {
    const [glb, raster] = [await quadGlb(), await openRasterizer({ width: 20, height: 10 })];
    for await (const frame of renderTurntable(glb, 2, { raster, width: 32 })) {
      await expect(renderModel(glb, { raster, width: 0 })).rejects.toThrow(/width/);
      expect([frame, await renderModel(glb, { raster })].map((png) => readPicture(png).width)).toEqual([32, 20]);
    }
  });
});
