import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import * as rastrumInNode from 'rastrum';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchChromium, serveFolder, shouldSkipChromium, type StaticServer } from '../support/chromium.js';

/** The page's global, inside `page.evaluate`. */
declare const rastrum: typeof rastrumInNode;

const PLAIN_PAGE = `<!doctype html>
<script type="importmap">{ "imports": { "rastrum": "./dist/index.js" } }</script>
<script type="module">import * as rastrum from 'rastrum'; window.rastrum = rastrum;</script>`;

describe.skipIf(shouldSkipChromium())('output from the built package, on a page with only an import map', () => {
  let folder: string;
  let server: StaticServer;
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'rastrum-'));
    cpSync(new URL('../../dist', import.meta.url), join(folder, 'dist'), { recursive: true });
    writeFileSync(join(folder, 'index.html'), PLAIN_PAGE);
    server = await serveFolder(folder, { isolated: true });
    browser = await launchChromium();
    page = await browser.newPage();
    await page.goto(server.url);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(folder, { recursive: true });
  });

  it.each(['HTMLCanvasElement', 'OffscreenCanvas'])('blits frames of changing size to an %s', async (kind) => {
    const results = await page.evaluate((kind) => {
      const canvas = kind === 'OffscreenCanvas' ? new OffscreenCanvas(9, 9) : document.createElement('canvas');
      return [2, 2, 5].map((width, turn) => {
        const color = new Uint8Array(new SharedArrayBuffer(width * 3 * 4));
        color.forEach((_, i) => (color[i] = i % 4 === 3 ? 255 : i + turn));
        rastrum.blit({ width, height: 3, color }, canvas);
        const { data } = (canvas.getContext('2d') as CanvasImageData).getImageData(0, 0, canvas.width, canvas.height);
        return { sent: [...color], shown: [...data] };
      });
    }, kind);
    for (const { sent, shown } of results) expect(shown).toEqual(sent);
  });

  it('blits a frame drawn on threads', async () => {
    const result = await page.evaluate(async () => {
      const raster = await rastrum.createRasterizer({ width: 1, height: 1, threads: 2 });
      const { threads } = raster;
      const canvas = new OffscreenCanvas(1, 1);
      raster.clear({ color: [1, 0, 1, 1] });
      rastrum.blit(await raster.finish(), canvas);
      await raster.dispose();
      return { threads, pixel: [...canvas.getContext('2d')!.getImageData(0, 0, 1, 1).data] };
    });
    expect(result).toEqual({ threads: 2, pixel: [255, 0, 255, 255] });
  });

  it('refuses a canvas that has another kind of context', async () => {
    const blitting = page.evaluate(() => {
      const canvas = document.createElement('canvas');
      canvas.getContext('bitmaprenderer');
      rastrum.blit({ width: 1, height: 1, color: new Uint8Array(4) }, canvas);
    });
    await expect(blitting).rejects.toThrow('canvas already has a context that is not 2D');
  });

  it('encodes the same PNG file as Node', async () => {
    const bytes = Array.from({ length: 30 * 20 * 4 }, (_, i) => (i * i) % 251);
    const inBrowser = await page.evaluate(
      async (bytes) => [...(await rastrum.encodePng({ width: 30, height: 20, color: Uint8Array.from(bytes) }))],
      bytes,
    );
    expect(inBrowser).toEqual([
      ...(await rastrumInNode.encodePng({ width: 30, height: 20, color: Uint8Array.from(bytes) })),
    ]);
  });
});
