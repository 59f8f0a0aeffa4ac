// three.js and regl, unchanged, in each place where people use them.
import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { encodePng } from 'rastrum';
import { createCanvas } from 'rastrum/webgl';
import createRegl from 'regl';
import { describe, expect, it } from 'vitest';
import { shouldSkipChromium } from '../../support/chromium.js';
import { postedInFirefox, shouldSkipFirefox } from '../../support/firefox.js';
import { PROJECT, screenshotOfCanvas, serveProject, useChromium } from './browser.js';
import { drawScene } from './site/scene.js';

function drawInNode({ threads = 1, shadows = true, scale = 1 } = {}) {
  const canvas = createCanvas(160 * scale, 120 * scale, { threads });
  const renderer = drawScene(canvas, { shadows });
  expect(renderer.getContext().getError()).toBe(0);
  const frame = canvas.readFrame();
  renderer.dispose();
  return frame;
}

let reference: Uint8Array | undefined;

/** three.js makes its vertices with Math.sin, whose last bit is the engine's own. */
function expectScene(color: number[]) {
  reference ??= drawInNode().color;
  expect(color).toHaveLength(reference.length);
  expect(color.filter((value, i) => Math.abs(value - reference![i]) > 1).length).toBeLessThan(10);
}

describe('in Node', () => {
  it('three.js draws a shadowed scene to the same PNG on 1 and 3 threads', async () => {
    const png = await encodePng(drawInNode({ scale: 3 }));
    expect(Buffer.from(await encodePng(drawInNode({ scale: 3, threads: 3 }))).equals(png)).toBe(true);

    const { data } = decode(png);
    const unshadowed = drawInNode({ scale: 3, shadows: false }).color;
    const count = (holds) => data.filter((_, i) => i % 4 === 0 && holds(i)).length;
    expect(
      count((i) => data[i] > 2 * data[i + 2]),
      'red pixels',
    ).toBeGreaterThan(10_000);
    expect(
      count((i) => data[i] < unshadowed[i] - 40),
      'pixels in shadow',
    ).toBeGreaterThan(2000);
    expect(
      count((i) => data[i] > unshadowed[i] + 1),
      'pixels that shadows light',
    ).toBe(0);
  });

  it('regl draws', () => {
    const canvas = createCanvas(2, 1, { threads: 1 });
    const regl = createRegl({ canvas: canvas as never });
    regl({
      vert: 'attribute vec2 at; void main() { gl_Position = vec4(at, 0, 1); }',
      frag: 'uniform sampler2D map; void main() { gl_FragColor = texture2D(map, gl_FragCoord.xy / 2.0); }',
      attributes: { at: { buffer: regl.buffer([-1, -1, 3, -1, -1, 3]), size: 2 } },
      uniforms: { map: regl.texture({ width: 2, height: 1, data: [255, 0, 0, 255, 0, 0, 255, 255] }) },
      count: 3,
    })();
    expect([...canvas.readFrame().color]).toEqual([255, 0, 0, 255, 0, 0, 255, 255]);
    regl.destroy();
  });
});

describe.skipIf(shouldSkipChromium())('in Chromium, three.js shows the scene', () => {
  const open = useChromium();
  // A string, so that the test runner leaves the import alone.
  const DRAW = `import('./scene.js').then(({ drawScene }) => void drawScene(document.querySelector('canvas')))`;
  const ADD_CANVAS = `document.body.innerHTML = '<canvas width="160" height="120"></canvas>'`;

  it.each([true, false])('from an init script, with isolation %s', async (isolated) => {
    const page = await open('blank.html', { hasInitScript: true, isolated });
    expect(await page.evaluate('crossOriginIsolated')).toBe(isolated);
    await page.evaluate(ADD_CANVAS);
    await page.evaluate(DRAW);
    expectScene(await screenshotOfCanvas(page));
  });

  it("from a script tag, on threads, under the manual's content security policy", async () => {
    const [, policy] = /^Content-Security-Policy: (.*)$/m.exec(readFileSync(`${PROJECT}docs/deployment.md`, 'utf8'))!;
    const page = await open('script-tag.html', { isolated: true, headers: { 'Content-Security-Policy': policy } });
    const complaints: string[] = [];
    page.on('console', (message) => /Content Security/i.test(message.text()) && complaints.push(message.text()));
    await page.evaluate(DRAW);
    expectScene(await screenshotOfCanvas(page));
    if (await page.evaluate('navigator.hardwareConcurrency > 1'))
      await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBeGreaterThan(0);
    expect(complaints).toEqual([]);
  });

  it('from a worker with an OffscreenCanvas', async () => {
    const page = await open('blank.html', { isolated: true });
    await page.evaluate(ADD_CANVAS);
    await page.evaluate(async () => {
      const [worker, canvas] = [new Worker('worker.js', { type: 'module' }), document.querySelector('canvas')!];
      const offscreen = canvas.transferControlToOffscreen();
      worker.postMessage(offscreen, [offscreen]);
      await new Promise((resolve, reject) => Object.assign(worker, { onmessage: resolve, onerror: reject }));
    });
    await expect.poll(async () => (await screenshotOfCanvas(page))[0], { timeout: 20_000 }).not.toBe(255);
    expectScene(await screenshotOfCanvas(page));
  });
});

it.skipIf(shouldSkipFirefox())('in Firefox, three.js draws the scene', async () => {
  const posted = JSON.parse(await postedInFirefox(`${await serveProject({ isolated: true })}library.html`));
  expect(posted).toMatchObject({ renderer: expect.stringContaining('Rastrum'), isIsolated: true });
  expectScene(posted.color);
});
