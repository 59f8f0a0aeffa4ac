import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { createRasterizer, encodePng } from 'rastrum';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchChromium, serveFolder, shouldSkipChromium } from '../support/chromium.js';
import { openRasterizer } from '../support/render.js';
import { drawReference } from './reference.js';

const DIST = new URL('../../dist/', import.meta.url);
const SCREEN = { positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0] };
const [RED, GREEN] = [
  [1, 0, 0, 1],
  [0, 1, 0, 1],
];
const firstPixel = ({ color }) => [...color.subarray(0, 4)].map((byte) => byte / 255);

describe.each([1, 3])('on %i threads', (threads) => {
  async function openWithScreen() {
    const raster = await openRasterizer({ width: 200, height: 200, threads });
    const mesh = raster.createMesh(SCREEN);
    return { raster, mesh, paint: (color) => raster.draw(mesh, { color, depthTest: false }) };
  }

  it('overlapping finish() calls each give the draws made before them', async () => {
    const { raster, paint } = await openWithScreen();
    paint(RED);
    const first = raster.finish();
    paint(GREEN);
    const frames = await Promise.all([first, raster.finish(), raster.finish()]);
    expect(frames.map(firstPixel)).toEqual([RED, GREEN, GREEN]);
    expect(frames.map(({ stats }) => stats.submitted)).toEqual([1, 1, 0]);
  });

  it("a frame that was kept too long does not pass for the next one's picture", async () => {
    const { raster, paint } = await openWithScreen();
    paint(RED);
    const first = await raster.finish();
    const kept = { ...first, color: first.color.slice() };
    paint(GREEN);
    await raster.finish();
    await expect(encodePng(first)).rejects.toThrow(/replaced this frame/);
    expect([first.stats.submitted, firstPixel(kept)]).toEqual([1, RED]);
  });

  it('a frame under way keeps its size, and its resources', async () => {
    const { raster, mesh, paint } = await openWithScreen();
    paint(RED);
    const underWay = raster.finish();
    expect(() => raster.readDepth()).toThrow(/await finish\(\) first/);
    mesh.dispose();
    raster.resize(30, 20);
    raster.draw(raster.createMesh(SCREEN), { color: GREEN });
    const [old, resized] = [await underWay, await raster.finish()];
    expect([old.width, old.color.length, firstPixel(old)]).toEqual([200, 160_000, RED]);
    expect([resized.width, firstPixel(resized)]).toEqual([30, GREEN]);
  });

  it('dispose() lets a frame under way end, and refuses the next', async () => {
    const { raster, paint } = await openWithScreen();
    paint(RED);
    const [frame] = await Promise.all([raster.finish(), raster.dispose(), raster.dispose()]);
    expect(firstPixel(frame)).toEqual(RED);
    await expect(raster.finish()).rejects.toThrow(/disposed/);
  });

  it('several rasterizers draw side by side', async () => {
    const rasters = await Promise.all([0, 1, 2].map(() => openRasterizer({ width: 150, height: 100, threads })));
    const expected = await drawReference(rasters[0]);
    for (const picture of await Promise.all(rasters.map(drawReference))) expect(picture.equals(expected)).toBe(true);
  });
});

/** Runs in Node and in pages. Draws many layers, and calls `kill` just as the frame starts. */
async function drawWhileKilling(createRasterizer, kill, { clears, threads = 3 }) {
  const raster = await createRasterizer({ width: 512, height: 512, threads });
  const mesh = raster.createMesh({ positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0] });
  const started = raster.threads;
  const outcomes = [];
  for (const kills of [false, true, false]) {
    if (clears || !kills) raster.clear();
    for (let layer = 0; layer < 200; layer++)
      raster.draw(mesh, { color: [1 / 255, 0, 0, 1], blend: 'additive', depthTest: false });
    const frame = raster.finish();
    if (kills) kill(raster);
    const isWhole = ({ color }) => color.every((byte, at) => at % 4 || byte === (clears || !kills ? 200 : 255));
    outcomes.push(await frame.then(isWhole, (error) => error.message));
  }
  // A frame starts workers in the place of those that were lost.
  while (raster.threads < started || kill.isUnnoticed?.()) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    raster.draw(mesh);
    await raster.finish();
  }
  const left = raster.threads;
  await raster.dispose();
  return { started, outcomes, left };
}

describe('in Node', () => {
  /** Ends the workers once one of them has a tile in hand. */
  function kill({ device: { pool } }) {
    const post = pool.scheduler.post.bind(pool.scheduler);
    pool.scheduler.post = (kind, count) => {
      post(kind, count);
      if (kind !== 'drawTile') return;
      pool.scheduler.post = post;
      for (let spin = 0; spin < 1e9 && !pool.scheduler.isBusy(1); spin++);
      for (const { worker } of pool.slots) void worker.thread.then((thread) => thread.terminate());
    };
  }

  it('a frame that starts from a clear outlives its workers, which are replaced', async () => {
    expect(await drawWhileKilling(createRasterizer, kill, { clears: true })).toEqual({
      started: 3,
      outcomes: [true, true, true],
      left: 3,
    });
  });

  it('a frame that goes on from the last is whole or an error, and the next is whole', async () => {
    const { outcomes } = await drawWhileKilling(createRasterizer, kill, { clears: false });
    expect(outcomes).toEqual([true, expect.toBeOneOf([true, expect.stringMatching(/worker thread stopped/)]), true]);
  });

  it("a rasterizer has threads inside a user's worker", async () => {
    const source = `import('${new URL('index.js', DIST)}').then(async ({ createRasterizer }) =>
      require('node:worker_threads').parentPort.postMessage(await (${String(drawWhileKilling)})(createRasterizer, () => {}, { clears: true })))`;
    const [result] = await once(new Worker(source, { eval: true }), 'message');
    expect(result).toEqual({ started: 3, outcomes: [true, true, true], left: 3 });
  });
});

describe.skipIf(shouldSkipChromium())('in Chromium', () => {
  let browser, server;
  beforeAll(async () => {
    [browser, server] = await Promise.all([launchChromium(), serveFolder(fileURLToPath(DIST), { isolated: true })]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  async function inPage(script, policy?) {
    const page = await browser.newPage();
    const headers = {
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
      ...(policy && { 'Content-Security-Policy': policy }),
    };
    await page.route(server.url, (route) =>
      route.fulfill({ headers, contentType: 'text/html', body: '<!doctype html>' }),
    );
    await page.goto(server.url);
    return page.evaluate(`(async () => { const draw = ${String(drawWhileKilling)}; ${script} })()`);
  }
  const IMPORT = () => `const { createRasterizer } = await import('${server.url}index.js');`;

  it('a policy that forbids workers leaves one thread', async () => {
    const script = `${IMPORT()} return [crossOriginIsolated, await draw(createRasterizer, () => {}, { clears: true })];`;
    expect(await inPage(script, "default-src 'self' 'wasm-unsafe-eval'")).toEqual([
      true,
      { started: 1, outcomes: [true, true, true], left: 1 },
    ]);
  });

  it('workers that end without an event are noticed, and replaced', async () => {
    const script = `const workers = [];
      globalThis.Worker = class extends Worker { constructor(...args) { super(...args); workers.push(this); } };
      ${IMPORT()}
      const kill = Object.assign(() => workers.forEach((worker) => worker.terminate()), { isUnnoticed: () => workers.length < 4 });
      return draw(createRasterizer, kill, { clears: true });`;
    expect(await inPage(script)).toEqual({ started: 3, outcomes: [true, true, true], left: 3 });
  });

  it('no worker is lost while the memory grows under it', async () => {
    const script = `let started = 0;
      globalThis.Worker = class extends Worker { constructor(...args) { super(...args); started++; } };
      ${IMPORT()}
      const raster = await createRasterizer({ width: 256, height: 256, threads: 3 });
      const data = new Uint8Array(512 * 512 * 4);
      for (let count = 0; count < 400; count++) raster.createTexture({ width: 512, height: 512, data });
      await new Promise((resolve) => setTimeout(resolve, 100));
      await raster.finish();
      return [started, raster.threads];`;
    expect(await inPage(script)).toEqual([2, 3]);
  });

  it("a rasterizer has threads inside a user's worker", async () => {
    const source = `${IMPORT()} postMessage(await (${String(drawWhileKilling)})(createRasterizer, () => {}, { clears: true }));`;
    const script = `const url = URL.createObjectURL(new Blob([${JSON.stringify(source)}], { type: 'text/javascript' }));
      return new Promise((resolve) => (new Worker(url, { type: 'module' }).onmessage = ({ data }) => resolve(data)));`;
    expect(await inPage(script)).toEqual({ started: 3, outcomes: [true, true, true], left: 3 });
  });
});
