import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll, afterEach, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium, serveFolder } from '../support/chromium.js';

export { shouldSkipChromium } from '../support/chromium.js';

/** For `expect.poll`. */
export const PATIENCE = { timeout: 180_000 };

const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export interface VisitOptions extends BrowserContextOptions {
  /** Default true. */
  isolated?: boolean;
}

export interface App {
  /** Opens a page of the built app, such as `'race.html'`, or a whole URL. It closes with the test. */
  visit(page: string, options?: VisitOptions): Promise<Page>;
  /** Console errors, uncaught errors and requests to other origins. Any that are left fail the test. */
  errors: string[];
}

function collectErrors(page: Page, origin: string, errors: string[]): void {
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('request', (request) => {
    const url = new URL(request.url());
    if (url.protocol !== 'data:' && url.origin !== origin) errors.push(`a request left the origin: ${url.href}`);
  });
}

/**
 * Call it inside `describe`. It serves dist/viewer to a Chromium without WebGL. With RASTRUM_REBUILD_VIEWER=race.html,
 * it builds that page afresh into a folder of its own instead.
 */
export function useApp(): App {
  const rebuiltPage = process.env.RASTRUM_REBUILD_VIEWER;
  const errors: string[] = [];
  let folder = fromRoot('dist/viewer');
  let browser: Browser;

  beforeAll(async () => {
    if (rebuiltPage) {
      folder = mkdtempSync(join(tmpdir(), 'rastrum-viewer-'));
      await build({
        configFile: fromRoot('vite.config.js'),
        logLevel: 'error',
        build: { outDir: folder },
        plugins: [{ name: 'one-page', options: (all) => ({ ...all, input: fromRoot(`src/viewer/${rebuiltPage}`) }) }],
      });
    }
    browser = await launchChromium(['--disable-gpu', '--disable-webgl', '--disable-webgl2', '--disable-3d-apis']);
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    if (rebuiltPage) rmSync(folder, { recursive: true });
  });

  async function visit(address: string, { isolated = true, ...options }: VisitOptions = {}): Promise<Page> {
    const server = await serveFolder(folder, { isolated });
    onTestFinished(() => server.close());
    // With reduced motion pages start still, so their pictures do not depend on the time.
    const context = await browser.newContext({
      viewport: { width: 900, height: 600 },
      reducedMotion: 'reduce',
      ...options,
    });
    onTestFinished(() => context.close());
    const page = await context.newPage();
    const url = new URL(address, server.url);
    collectErrors(page, url.origin, errors);
    await page.addInitScript(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 3 }));
    await page.goto(url.href);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(isolated);
    const vendor = await page.evaluate(
      () => document.createElement('canvas').getContext('webgl')?.getParameter(0x1f00) as unknown,
    );
    expect(vendor).toBe(address.endsWith('webgl.html') ? 'Rastrum' : undefined);
    return page;
  }

  return { visit, errors };
}
