import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { shouldSkipChromium, useApp } from './support.js';

const ORANGE = [242, 140, 38];
const RED = [217, 26, 64];
const PAPER = [245, 245, 242];
const SPACES = ['World space', 'Canonical cube', 'Viewport'];

const settled = (page: Page) => page.locator('main[aria-busy=false]').waitFor();
const figure = (page: Page, name: string) => page.getByRole('img', { name, exact: true });
const status = (page: Page, section: string) =>
  page.getByRole('region', { name: section }).getByRole('status').innerText();
const slide = (page: Page, name: string, value: number) =>
  page.getByRole('slider', { name, exact: true }).fill(String(value));

/** The share of a figure that has a colour, and the middle of it in a 400 × 300 window. */
async function find(page: Page, name: string, color: number[]) {
  await settled(page);
  return figure(page, name).evaluate((canvas: HTMLCanvasElement, wanted) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, width, height);
    let [count, x, y] = [0, 0, 0];
    for (let pixel = 0; pixel < width * height; pixel++) {
      if (wanted.some((part, channel) => Math.abs(data[4 * pixel + channel] - part) > 3)) continue;
      count++;
      x += (pixel % width) + 0.5;
      y += height - Math.floor(pixel / width) - 0.5;
    }
    return { share: count / (width * height), x: (400 * x) / count / width, y: (300 * y) / count / height };
  }, color);
}

/** The share of pixels in which the two railway pictures clearly differ. */
async function texturingDifference(page: Page) {
  await settled(page);
  return page
    .getByRole('img', { name: /Perspective-correct|Screen-linear/ })
    .evaluateAll((canvases: HTMLCanvasElement[]) => {
      const [first, second] = canvases.map(
        (canvas) => canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height).data,
      );
      return (
        (4 * first.filter((value, index) => index % 4 === 0 && Math.abs(value - second[index]) > 40).length) /
        first.length
      );
    });
}

async function coordinates(page: Page, space: string) {
  const line = page.getByRole('row').filter({ has: page.getByRole('rowheader', { name: space }) });
  return (await line.getByRole('cell').allInnerTexts()).filter(Boolean).map((text) => Number(text.replace('−', '-')));
}

async function expectDotAt(page: Page, name: string, [x, y]: number[]) {
  const dot = await find(page, name, RED);
  expect(Math.hypot(dot.x - x, dot.y - y)).toBeLessThan(1.5);
}

describe.skipIf(shouldSkipChromium())('the pipeline page', () => {
  const app = useApp();

  describe.each([true, false])('isolated: %s', (isolated) => {
    async function open(width = 1100) {
      const page = await app.visit('pipeline.html', { isolated, viewport: { width, height: 800 } });
      await settled(page);
      return page;
    }

    it('follows a vertex through every space, and cuts its triangle', async () => {
      const page = await open();
      for (const name of SPACES) expect((await find(page, name, ORANGE)).share).toBeGreaterThan(0.002);
      expect(await status(page, 'From the model')).toContain('needs no clipping');
      await expectDotAt(page, 'Viewport', await coordinates(page, 'Window'));

      const ring = page.getByLabel('Vertex in the window');
      const [before, box] = [await coordinates(page, 'Window'), (await ring.boundingBox())!];
      const scale = 400 / (await figure(page, 'Viewport').boundingBox())!.width;
      await ring.hover();
      await page.mouse.down();
      await page.mouse.move(box.x + box.width / 2 + 40, box.y + box.height / 2 - 20, { steps: 2 });
      await page.mouse.up();
      await expectDotAt(page, 'Viewport', [before[0] + 40 * scale, before[1] + 20 * scale]);
      const clip = await coordinates(page, 'Clip');
      (await coordinates(page, 'Normalized')).forEach((part, axis) =>
        expect(part).toBeCloseTo(clip[axis] / clip[3], 1),
      );

      await page.getByRole('button', { name: 'Reset' }).click();
      const whole = await find(page, 'Viewport', ORANGE);
      await page.getByRole('button', { name: 'Cut with the near plane' }).click();
      expect(await status(page, 'From the model')).toContain('cut by the near plane, leaving 4 corners');
      expect((await find(page, 'Viewport', ORANGE)).share).toBeLessThan(0.9 * whole.share);

      await slide(page, 'Width', 120);
      expect(await page.getByRole('table', { name: 'Viewport matrix' }).innerText()).toMatch(
        /\n60\.00\s+0\.00\s+0\.00\s+80\.00/,
      );
      expect((await find(page, 'Viewport', PAPER)).x).toBeCloseTo(80, -1);
      await page.getByLabel('Orthographic').check();
      expect((await coordinates(page, 'Clip'))[3]).toBe(1);

      await slide(page, 'Near', 10);
      expect(await status(page, 'From the model')).toContain('dropped');
      expect((await find(page, 'Canonical cube', ORANGE)).share).toBe(0);
    });

    it('shows the vanishing point, both texturings and z-fighting', async () => {
      const page = await open();
      const meeting = async () =>
        /\((\d+), (\d+)\)/
          .exec(await status(page, 'Vanishing'))!
          .slice(1)
          .map(Number);
      expect((await meeting())[0]).toBe(200);
      const coarse = await texturingDifference(page);
      expect(coarse).toBeGreaterThan(0.05);
      await slide(page, 'Quads', 40);
      expect(await texturingDifference(page)).toBeLessThan(coarse / 2);
      await slide(page, 'Heading', 20);
      expect((await meeting())[0]).toBeLessThan(100);
      await expectDotAt(page, 'Screen-linear', await meeting());

      const wrong = async (bits: number) => (await find(page, `${bits} bits`, ORANGE)).share;
      expect(await wrong(8)).toBeGreaterThan(await wrong(16));
      expect(await wrong(16)).toBeGreaterThan(0.1);
      expect(await wrong(24)).toBe(0);
      expect(await page.locator('figcaption', { hasText: '24 bits' }).innerText()).toContain('; 0% of the panel');
      await page.getByRole('slider', { name: 'Near plane' }).press('End');
      expect(await wrong(16)).toBe(0);
      expect(await wrong(8)).toBeGreaterThan(0.1);
      expect(await status(page, 'Depth and')).toContain('distance 9.58');
      await page.getByRole('slider', { name: 'Near plane' }).press('Home');
      expect(await wrong(24)).toBeGreaterThan(0.1);
      expect(await figure(page, 'Depth against distance: it reaches 1.0000 at distance 10').count()).toBe(1);
    });

    it('works by keyboard, and follows the window down to a phone', async () => {
      const page = await open();
      await page.setViewportSize({ width: 360, height: 700 });
      const excess = (canvas: HTMLCanvasElement) => canvas.width - canvas.clientWidth;
      await expect.poll(() => figure(page, 'World space').evaluate(excess), { timeout: 30_000 }).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

      const before = await find(page, 'World space', RED);
      await page.getByRole('link', { name: 'WebGL' }).focus();
      for (const key of ['Tab', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowLeft', 'PageDown'])
        await page.keyboard.press(key);
      expect(await coordinates(page, 'Model')).toEqual([-0.1, 1.7, -0.3, 1]);
      expect((await find(page, 'World space', RED)).y).toBeGreaterThan(before.y + 3);
    });

    it('keeps the pictures on a phone’s screen with each slider that changes them', async () => {
      const page = await open();
      await page.setViewportSize({ width: 360, height: 640 });
      const unseen = await page.locator('input[type=range]').evaluateAll((sliders) =>
        sliders.flatMap((slider) => {
          slider.scrollIntoView({ block: 'center' });
          const shows = (each: Element) => {
            const { top, bottom, left, width } = each.getBoundingClientRect();
            const found = document.elementFromPoint(left + width / 2, bottom - 4);
            return top >= 0 && bottom <= innerHeight && each.parentElement!.contains(found);
          };
          return [slider, ...slider.closest('section')!.querySelectorAll('canvas')].every(shows)
            ? []
            : slider.parentElement!.textContent;
        }),
      );
      expect(unseen).toEqual([]);
    });
  });

  it('shows the numbers with the figures on a laptop, and names only the planes that shape the triangle', async () => {
    const page = await app.visit('pipeline.html', { viewport: { width: 1280, height: 800 } });
    await settled(page);
    const { y, height } = (await page.getByRole('table', { name: 'The red vertex' }).boundingBox())!;
    expect(y + height).toBeLessThan(800);
    // The vertex is beyond the top plane too, but the near plane has cut that part away already.
    for (const [name, value] of Object.entries({ 'Vertex y': 3, 'Vertex z': 3, Near: 4 }))
      await slide(page, name, value);
    expect(await status(page, 'From the model')).toContain('cut by the near plane,');
  });
});
