import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { build, createServer } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { quadGlb, redAboveBlue, setTexture } from '../loaders/quad-model.js';
import { launchChromium, serveFolder, shouldSkipChromium } from '../support/chromium.js';

const PATIENCE = { timeout: 20_000 };

/** What the canvas shows: a digest of its bytes, and the share of pixels that are pure red or pure blue. */
function readCanvas(page: Page) {
  return page.locator('canvas').evaluate(async (canvas: HTMLCanvasElement) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, width, height);
    const colors = [...new Uint32Array(data.buffer)];
    const share = (channelMask: number) =>
      colors.filter((color) => (color & 0xffffff & ~channelMask) === 0).length / colors.length;
    const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', data)).join();
    return { width, digest, colorCount: new Set(colors).size, red: share(0xff), blue: share(0xff0000) };
  });
}

async function drop(page: Page, name: string, content: Uint8Array): Promise<void> {
  await page.evaluate(
    ({ name, bytes }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    { name, bytes: [...content] },
  );
}

async function dropQuad(page: Page, name = 'quad.glb'): Promise<void> {
  await drop(page, name, await quadGlb((quad) => setTexture(quad, redAboveBlue())));
  await page.locator('#stats', { hasText: /^2 triangles/ }).waitFor();
}

describe.skipIf(shouldSkipChromium())('the viewer', () => {
  let browser: Browser;
  let folder: string;
  const pageErrors: string[] = [];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'rastrum-'));
    browser = await launchChromium();
    await build({ logLevel: 'error', build: { outDir: join(folder, 'site') } });
  });
  afterEach(() => expect(pageErrors.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  /** With reduced motion the scene starts still, so its picture does not depend on the time. */
  async function visit(url: string, reducedMotion: 'reduce' | 'no-preference' = 'reduce'): Promise<Page> {
    const page = await browser.newPage({ viewport: { width: 640, height: 420 }, reducedMotion });
    onTestFinished(() => page.close());
    page.on('pageerror', (error) => pageErrors.push(error.message));
    await page.addInitScript(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 3 }));
    await page.goto(url);
    await page.locator('#stats', { hasText: 'triangles' }).waitFor();
    return page;
  }

  async function visitBuild(isolated: boolean): Promise<Page> {
    const server = await serveFolder(join(folder, 'site'), { isolated });
    onTestFinished(() => server.close());
    return visit(server.url);
  }

  it('turns on threads under the development server, and takes a dropped model', async () => {
    const server = await createServer({
      logLevel: 'error',
      cacheDir: join(folder, 'cache'),
      server: { host: '127.0.0.1', port: 0, watch: null },
    });
    onTestFinished(() => server.close());
    await server.listen();
    const page = await visit(server.resolvedUrls!.local[0], 'no-preference');
    expect(await page.textContent('#stats')).toContain('3 threads');

    const { digest } = await readCanvas(page);
    await expect.poll(async () => (await readCanvas(page)).digest, PATIENCE).not.toBe(digest);
    await dropQuad(page);
    expect(await page.textContent('#name')).toBe('quad.glb');
  });

  it('draws the same bytes on threads when isolated as on one thread when not', async () => {
    const pictures = [];
    for (const isolated of [true, false]) {
      const page = await visitBuild(isolated);
      expect(await page.evaluate(() => crossOriginIsolated)).toBe(isolated);
      expect(await page.textContent('#stats')).toContain(isolated ? '3 threads' : '1 thread');
      const builtIn = await readCanvas(page);
      await dropQuad(page);
      pictures.push({ builtIn, dropped: await readCanvas(page) });
    }
    const [{ builtIn, dropped }, notIsolated] = pictures;
    expect(builtIn.colorCount).toBeGreaterThan(1000);
    expect(Math.min(dropped.red, dropped.blue)).toBeGreaterThan(0.05);
    expect(notIsolated).toEqual({ builtIn, dropped });
  });

  it('reports a bad file as text, keeps its scene, and takes a good file afterwards', async () => {
    const page = await visitBuild(true);
    const before = await readCanvas(page);
    await drop(page, '<b>notes.glb', new TextEncoder().encode('no model here'));
    expect(await page.getByRole('alert').textContent()).toMatch(/^<b>notes\.glb: not a glTF file/);
    expect(await readCanvas(page)).toEqual(before);

    await dropQuad(page, '<b>quad.glb');
    expect(await page.textContent('#name')).toBe('<b>quad.glb');
    expect(await page.isHidden('#error')).toBe(true);
  });

  it('follows the size of the window', async () => {
    const page = await visitBuild(true);
    await page.setViewportSize({ width: 777, height: 420 });
    await expect.poll(async () => (await readCanvas(page)).width, PATIENCE).toBe(777);
  });
});
