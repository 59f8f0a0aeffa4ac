// A Chromium with no WebGL of its own, and the project served to it.
import { fileURLToPath } from 'node:url';
import { decode } from 'fast-png';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { NO_WEBGL_FLAGS, launchChromium, serveFolder } from '../../support/chromium.js';

export const PROJECT = fileURLToPath(new URL('../../..', import.meta.url));
export const FALLBACK = `${PROJECT}dist/webgl-fallback.js`;
export const SITE = 'test/webgl/canvas/site/';

export async function serveProject(options = {}): Promise<string> {
  const server = await serveFolder(PROJECT, { isolated: false, ...options });
  onTestFinished(() => server.close());
  return server.url + SITE;
}

/** Gives a function that opens a page. An error that nothing in the page catches fails the test. */
export function useChromium(flags = NO_WEBGL_FLAGS) {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium(flags)));
  afterAll(() => browser.close());

  return async (name: string, { hasInitScript = false, ...serving } = {}): Promise<Page> => {
    const page = await browser.newPage();
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    if (hasInitScript) await page.addInitScript({ path: FALLBACK });
    await page.goto((await serveProject(serving)) + name);
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    return page;
  };
}

/** What is on the screen where the page's first canvas is, as RGBA. */
export async function screenshotOfCanvas(page: Page): Promise<number[]> {
  const { data, channels } = decode(await page.locator('canvas').first().screenshot());
  return Array.from({ length: (data.length / channels) * 4 }, (_, i) =>
    i % 4 === 3 ? 255 : data[(i >> 2) * channels + (i % 4)],
  );
}
