// The manual's pages, as they stand there.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PROJECT } from '../install/install.js';
import { shouldSkipChromium } from '../support/chromium.js';
import { expectNewPicture, readCanvas } from '../viewer/model-page.js';
import { PATIENCE } from '../viewer/support.js';
import { drag, useSite } from './site.js';

const examplesIn = (page: string) =>
  Array.from(readFileSync(join(PROJECT, page), 'utf8').matchAll(/^```html\n(.*?)^```$/gms), ([, html]) => html);
const [EXAMPLE, OWN_LOOP] = examplesIn('docs/page.md');
const [TAG, SHORTEST] = examplesIn('README.md');

/** A cube with a name. */
const BOX = {
  'fox.glb': `o <b>Crate\n${[0, 1, 2, 3, 4, 5, 6, 7].map((i) => `v ${i & 1} ${(i >> 1) & 1} ${i >> 2}\n`).join('')}f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n`,
};

describe.skipIf(shouldSkipChromium())('the manual', () => {
  const open = useSite();
  const colorsOf = async (page) => (await readCanvas(page)).colorCount;

  it.each([true, false])('has a page that is resized, dragged, picked and closed (isolated: %s)', async (isolated) => {
    const page = await open(EXAMPLE.replace("'fox.glb', {", "'fox.glb', { format: 'obj',"), {
      isolated,
      files: BOX,
      deviceScaleFactor: 2,
    });
    await page.waitForFunction(() => document.querySelector('button')!.onclick);
    expect(await page.textContent('#status')).toBe(`Loaded ${BOX['fox.glb'].length} bytes`);
    expect(await readCanvas(page)).toMatchObject({ width: 1000, height: 800 });

    await expectNewPicture(page, () => drag(page, [250, 200], [70, 20]));
    expect(await page.textContent('#status')).toMatch(/^Loaded/);
    const heightOf = async () => (await readCanvas(page)).extent[1];
    const dragged = await readCanvas(page);
    await page.setViewportSize({ width: 640, height: 500 });
    await expect.poll(async () => (await readCanvas(page)).width, PATIENCE).toBe(1280);
    expect(Math.abs((await heightOf()) - dragged.extent[1])).toBeLessThanOrEqual(2);
    await page.setViewportSize({ width: 500, height: 500 });
    await expect.poll(async () => (await readCanvas(page)).width, PATIENCE).toBe(1000);
    expect((await readCanvas(page)).edges).toEqual(dragged.edges);

    await page.mouse.click(250, 200);
    expect(await page.textContent('#status')).toBe('Picked <b>Crate');
    await page.mouse.click(5, 5);
    expect(await page.textContent('#status')).toBe('Picked nothing');

    const last = await readCanvas(page);
    await page.click('button');
    await expect.poll(() => page.workers().length, PATIENCE).toBe(0);
    await drag(page, [250, 200], [70, 0]);
    await page.setViewportSize({ width: 400, height: 500 });
    await page.mouse.click(200, 200);
    expect(await readCanvas(page)).toEqual(last);
    expect(await page.textContent('#status')).toBe('Picked nothing');
  });

  it.each([
    ['the first page', EXAMPLE],
    ['the shortest page', SHORTEST],
    ['a loop of your own', OWN_LOOP],
  ])('has %s, which draws as it stands', async (_, html) => {
    const page = await open(html);
    await expect.poll(() => colorsOf(page), PATIENCE).toBeGreaterThan(3);
    await page.setViewportSize({ width: 420, height: 500 });
    await expect.poll(async () => (await readCanvas(page)).width, PATIENCE).toBe(420);
  });

  it('has the tag that gives a page WebGL', async () => {
    const page = await open(TAG);
    expect(await page.evaluate("document.createElement('canvas').getContext('webgl2').getParameter(0x1f00)")).toBe(
      'Rastrum',
    );
  });
});
