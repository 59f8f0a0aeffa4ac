// Opens somebody else's page, unchanged, and steps through its animation frames.
import { readdirSync } from 'node:fs';
import { decode } from 'fast-png';
import type { Browser, Page } from 'playwright-core';

const VIEWPORT = { width: 960, height: 540 };
/** Pages load more files after their first frames, so each of these waits for the network to be quiet. */
const LOADING_FRAMES = 4;
const QUIET_MS = 500;

export interface OutsidePage {
  page: Page;
  /** Draws the next frame, and gives its milliseconds. */
  step: () => Promise<number>;
  /** RGBA8, as it was when it had loaded. */
  picture: Uint8Array;
}

export const listPages = (folder: string, pattern: RegExp): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.html') && pattern.test(path))
    .sort();

/** Runs in the page. Time and chance are scripted, so that every renderer draws the same frames. */
function takeOverFrames(): void {
  let [seed, time, serial] = [1, 0, 0];
  const realNow = performance.now.bind(performance);
  const due = new Map<number, FrameRequestCallback>();
  const contexts = new Set<WebGLRenderingContext>();
  Math.random = () => (seed = (seed * 16807) % (2 ** 31 - 1)) / (2 ** 31 - 1);
  performance.now = Date.now = () => time;
  window.requestAnimationFrame = (callback) => (due.set(++serial, callback), serial);
  window.cancelAnimationFrame = (id) => void due.delete(id);
  const canvases = HTMLCanvasElement.prototype as { getContext: (this: unknown, ...args: string[]) => unknown };
  const { getContext } = canvases;
  canvases.getContext = function (...args) {
    const context = getContext.apply(this, args);
    if (context && args[0].includes('webgl')) contexts.add(context as WebGLRenderingContext);
    return context;
  };
  function step(): number {
    const callbacks = [...due.values()];
    due.clear();
    const start = realNow();
    time += 1000 / 60;
    for (const callback of callbacks) callback(time);
    // A frame ends when one of its pixels has been read back.
    for (const gl of contexts) {
      const bound = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      gl.bindFramebuffer(gl.FRAMEBUFFER, bound);
    }
    return realNow() - start;
  }
  Object.assign(window, { step });
}

export function decodeScreenshot(png: Uint8Array): Uint8Array {
  const { width, height, channels, data } = decode(png);
  return new Uint8Array(width * height * 4).map((_, at) =>
    at % 4 === 3 ? 255 : data[(at >> 2) * channels + (at % 4)],
  );
}

/** `script` is the path of Rastrum's fallback script, for a browser that has no WebGL. */
export async function openPage(browser: Browser, url: string, script?: string): Promise<OutsidePage> {
  const page = await browser.newPage({ viewport: VIEWPORT });
  const errors: Error[] = [];
  let requests = 0;
  page.on('pageerror', (error) => errors.push(error));
  page.on('requestfinished', () => requests++);
  if (script) await page.addInitScript({ path: script });
  await page.addInitScript(takeOverFrames);
  await page.goto(url, { waitUntil: 'networkidle', timeout: 0 });
  const step = () => page.evaluate<number>('step()');
  for (let frame = 0; frame < LOADING_FRAMES; frame++) {
    for (let seen = -1; seen < requests; await page.waitForTimeout(QUIET_MS)) seen = requests;
    await step();
  }
  if (errors.length > 0) throw errors[0];
  await page.addStyleTag({ content: 'body :not(canvas) { visibility: hidden } canvas { visibility: visible }' });
  return { page, step, picture: decodeScreenshot(await page.screenshot({ timeout: 0 })) };
}

export async function stepFrames({ step }: OutsidePage, count: number): Promise<number[]> {
  const times: number[] = [];
  while (times.length < count) times.push(await step());
  return times;
}
