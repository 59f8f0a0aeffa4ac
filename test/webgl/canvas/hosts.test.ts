// The loader, content security policies, and each way that the manual gives to get threads.
import { statSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { NO_WEBGL_FLAGS, SWIFTSHADER_FLAGS, shouldSkipChromium } from '../../support/chromium.js';
import { PROJECT, useChromium } from './browser.js';

const DOCUMENT_ISOLATION = { 'Document-Isolation-Policy': 'isolate-and-credentialless' };
const SCRIPTS =
  "performance.getEntriesByType('resource').map(({ name }) => name.split('/').at(-1)).filter((name) => name.endsWith('.js'))";

function listen(page: Page): string[] {
  const messages: string[] = [];
  page.on('console', (message) => message.text().includes('Rastrum') && messages.push(message.text()));
  return messages;
}

/** Draws in the background with two contexts, and gives their pixels. */
const draw = (page: Page) =>
  page.evaluate(`import('/dist/webgl.js').then(({ createCanvas }) => Promise.all([0, 1].map(async (blue) => {
    const canvas = createCanvas(64, 64, { threads: 2 });
    const gl = canvas.getContext('webgl2');
    gl.clearColor(1, 0, blue, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    return (await canvas.readFrameAsync()).color.slice(0, 4).join();
  })))`);
const PIXELS = ['255,0,0,255', '255,0,255,255'];

async function expectThreads(page: Page) {
  const messages = listen(page);
  expect(await draw(page)).toEqual(PIXELS);
  await expect.poll(() => page.workers().length, { timeout: 10_000 }).toBeGreaterThan(0);
  const threads =
    "import('/dist/index.js').then((it) => it.createRasterizer({ width: 8, height: 8, threads: 2 })).then((it) => it.threads)";
  expect(await page.evaluate(threads)).toBe(2);
  expect(messages).toEqual([]);
}

it('keeps the loader under 1 kB', () => {
  expect(statSync(`${PROJECT}dist/webgl-loader.js`).size).toBeLessThan(1000);
});

describe.skipIf(shouldSkipChromium())('where the browser has WebGL', () => {
  const open = useChromium(SWIFTSHADER_FLAGS);

  it('the loader fetches nothing, and changes nothing', async () => {
    const page = await open('loader.html');
    expect(await page.evaluate(`[vendor, devicePixelRatio, ${SCRIPTS}]`)).toEqual(['WebKit', 1, ['webgl-loader.js']]);
  });

  it('installWebGL says what it took over', async () => {
    const page = await open('blank.html');
    const calls =
      "import('/dist/webgl.js').then(({ installWebGL }) => [installWebGL(), installWebGL({ when: 'always' })])";
    expect(await page.evaluate(calls)).toEqual([[], [1, 2]]);
  });
});

describe.skipIf(shouldSkipChromium())('where the browser has none', () => {
  const open = useChromium();
  const under = (policy: string) => ({ isolated: true, headers: { 'Content-Security-Policy': policy } });

  it("the loader gives it to the page's next script, with the tag's options", async () => {
    const page = await open('loader.html');
    expect(await page.evaluate(`[vendor, devicePixelRatio, ${SCRIPTS}]`)).toEqual([
      'Rastrum',
      0.5,
      ['webgl-loader.js', 'webgl-fallback.js'],
    ]);
  });

  it('a nonce and Trusted Types get no violation, and threads start', async () => {
    const policy =
      "script-src 'nonce-n0nce' 'wasm-unsafe-eval'; worker-src blob:; require-trusted-types-for 'script'; trusted-types rastrum rastrum-loader";
    const page = await open('loader.html', under(policy));
    await page.evaluate('gl.clear(gl.COLOR_BUFFER_BIT), gl.finish()');
    await expect.poll(() => page.workers().length, { timeout: 10_000 }).toBeGreaterThan(0);
    expect(await page.evaluate('[vendor, violations]')).toEqual(['Rastrum', []]);
  });

  it('a policy that forbids WebAssembly leaves the page as it was, and gets one line', async () => {
    const page = await open('loader.html', under("script-src 'nonce-n0nce'"));
    const messages = listen(page);
    await page.reload();
    await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve)));
    expect(await page.evaluate('[vendor, devicePixelRatio]')).toEqual([null, 1]);
    expect(messages).toEqual([expect.stringContaining('cannot compile WebAssembly')]);
  });

  it('an ordinary page is told once how to get threads', async () => {
    const page = await open('blank.html');
    const messages = listen(page);
    expect(await draw(page)).toEqual(PIXELS);
    expect(messages).toEqual([expect.stringContaining('Document-Isolation-Policy')]);
  });

  it.each([
    DOCUMENT_ISOLATION,
    { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'credentialless' },
  ])('a page gets threads with %j', async (headers) => expectThreads(await open('blank.html', { headers })));

  it('a page gets threads from a service worker', async () => {
    const page = await open('blank.html');
    await page.evaluate(
      "navigator.serviceWorker.register('isolate.js').then(() => navigator.serviceWorker.ready).then(() => {})",
    );
    await page.reload();
    await expectThreads(page);
  });

  it('a page gets threads from a route', async () => {
    const page = await open('blank.html');
    await page.route('**/*.html', async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, headers: { ...response.headers(), ...DOCUMENT_ISOLATION } });
    });
    await page.reload();
    await expectThreads(page);
  });
});

describe.skipIf(shouldSkipChromium())("with Chromium's flag for shared memory", () => {
  const open = useChromium([...NO_WEBGL_FLAGS, '--enable-features=SharedArrayBuffer']);

  it('a page that is not isolated gets threads', async () => {
    const page = await open('blank.html');
    expect(await page.evaluate('crossOriginIsolated')).toBe(false);
    await expectThreads(page);
  });
});
