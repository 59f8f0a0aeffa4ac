// Pages of a project that has installed the package, in a Chromium without WebGL.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { openFolder } from '../cli/command.js';
import { PROJECT } from '../install/install.js';
import { stagedGlb } from '../loaders/staged-model.js';
import { NO_WEBGL_FLAGS, launchChromium, serveFolder } from '../support/chromium.js';

export const SCRIPTED = `<canvas style="width: 100%; height: 100vh; display: block"></canvas>
<script type="module">
  import * as core from './node_modules/rastrum/dist/index.js';
  import { showModel } from './node_modules/rastrum/dist/page.js';
  const frames = [];
  Object.assign(window, core, { showModel, canvas: document.querySelector('canvas'), reports: frames });
  window.onFrame = (report) => frames.push(report);
</script>`;

export function useSite() {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium(NO_WEBGL_FLAGS)));
  afterAll(() => browser.close());

  return async (html: string, { isolated = true, files = {}, ...options } = {}): Promise<Page> => {
    const page = `<!doctype html><link rel="icon" href="data:,"><body style="margin: 0">${html}`;
    const { folder } = openFolder({ 'index.html': page, 'fox.glb': await stagedGlb(), ...files });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(PROJECT, join(folder, 'node_modules/rastrum'));
    const server = await serveFolder(folder, { isolated });
    const tab = await browser.newPage({ viewport: { width: 500, height: 500 }, reducedMotion: 'reduce', ...options });
    const errors: Error[] = [];
    tab.on('pageerror', (error) => errors.push(error));
    onTestFinished(async () => {
      await tab.close();
      await server.close();
      expect(errors).toEqual([]);
    });
    await tab.goto(server.url);
    return tab;
  };
}

export async function drag(page: Page, [x, y]: number[], [across, down]: number[], steps = 3): Promise<void> {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + across, y + down, { steps });
  await page.mouse.up();
}
