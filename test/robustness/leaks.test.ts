// What nothing uses goes away. Each case is a program of its own on the built package, which may call `gc()`.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';

const PRELUDE = `
  import { setTimeout } from 'node:timers/promises';
  import { SceneNode, createRasterizer, createRenderer, fitCamera } from 'rastrum';
  import { createCanvas } from 'rastrum/webgl';
  import * as THREE from 'three';

  const MB = 2 ** 20;
  const live = { workers: 0, memories: 0 };
  process.on('worker', (worker) => (live.workers++, worker.on('exit', () => live.workers--)));
  const collected = new FinalizationRegistry(() => live.memories--);
  WebAssembly.Memory = class extends WebAssembly.Memory {
    constructor(options) { super(options); live.memories++; collected.register(this); }
  };
  const until = async (isDone) => { while (!isDone()) await setTimeout(50), gc(); };
  const held = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);

  function fill(canvas) {
    const gl = canvas.getContext('webgl2');
    gl.clearColor(0, 1, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    canvas.readFrame();
    return gl;
  }

  function drawWithThree() {
    const canvas = createCanvas(32, 32, { threads: 1 });
    const renderer = new THREE.WebGLRenderer({ canvas });
    const box = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshStandardMaterial());
    renderer.render(box, new THREE.PerspectiveCamera().translateZ(3));
    canvas.readFrame();
    return { renderer, dispose: () => [box.geometry, box.material, renderer].forEach((part) => part.dispose()) };
  }

  function keptByEach(work) {
    const after = (calls) => { while (calls--) work(); return held(); };
    const before = after(8);
    return (after(16) - before) / 16 / MB;
  }`;

async function run(body: string) {
  const source = `${PRELUDE}\nconsole.log(JSON.stringify(await (async () => { ${body} })()));`;
  const options = { cwd: new URL('../..', import.meta.url), timeout: 100_000 };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--expose-gc', '--input-type=module', '-e', source],
    options,
  );
  // three.js logs each loss of a context after that.
  return JSON.parse(stdout.split('\n', 1)[0]);
}

describe('idle workers', () => {
  it('end, and come back for the next frames', async () => {
    const body = `const raster = await createRasterizer({ width: 256, height: 256, threads: 3 });
      await raster.finish({ signal: new AbortController().signal });
      const before = live.workers;
      await until(() => live.workers === 0);
      raster.clear({ color: [1, 0, 0, 1] });
      const red = (await raster.finish()).color[0];
      await setTimeout(1);
      return [before, red, live.workers, raster.threads];`;
    expect(await run(body)).toEqual([3, 255, 2, 3]);
  });

  it('let go of a rasterizer and a context that are dropped', async () => {
    const body = `await (async () => {
        await (await createRasterizer({ width: 256, height: 256, threads: 2 })).finish();
        fill(createCanvas(256, 256, { threads: 2 }));
      })();
      const before = live.memories;
      await until(() => live.workers === 0 && live.memories === 0);
      return before;`;
    expect(await run(body)).toBe(2);
  });
});

it("the memory that a large frame took goes, and a small context's picture stays", async () => {
  const body = `const small = createCanvas(8, 8, { threads: 2 });
    fill(small);
    fill(createCanvas(4000, 3000, { threads: 2 })).getExtension('WEBGL_lose_context').loseContext();
    await until(() => live.memories === 0);
    return [...small.readFrame().color.subarray(0, 4)];`;
  expect(await run(body)).toEqual([0, 255, 0, 255]);
});

describe("in one task, a request for three.js's picture", () => {
  it('keeps next to nothing once it is disposed of', async () => {
    expect(await run('return keptByEach(() => drawWithThree().dispose());')).toBeLessThan(0.15);
  });

  it('keeps little more than three.js does if only its context is lost', async () => {
    expect(await run('return keptByEach(() => drawWithThree().renderer.forceContextLoss());')).toBeLessThan(0.6);
  });
});

describe('a renderer that is given a new geometry for each frame', () => {
  const loop = (options) => `const raster = await createRasterizer({ width: 8, height: 8, threads: 1, ${options} });
    const renderer = createRenderer(raster);
    const camera = fitCamera({ min: [-1, -1, -1], max: [1, 1, 1] });
    for (let frame = 0; frame < 100; frame++) {
      const texture = { width: 1024, height: 1024, data: new Uint8Array(4 * MB), minFilter: 'nearest' };
      const geometry = { positions: new Float32Array(9 * 2 ** 15).fill(0.5, 0, 1), uvs: new Float32Array(6 * 2 ** 15) };
      await renderer.render(new SceneNode({ parts: [{ geometry, material: { colorMap: { texture } } }] }), camera);
      if (frame % 4 === 0) gc();
    }
    return raster.memoryBytes / MB;`;

  it('frees the old ones', async () => {
    // Together they take over 600 MB.
    expect(await run(loop(''))).toBeLessThan(250);
  });

  it('stays within a memory limit', async () => {
    expect(await run(loop('memoryLimit: 24 * MB'))).toBeLessThanOrEqual(24);
  });
});
