import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { PATIENCE, shouldSkipChromium, useApp } from './support.js';

/** A canvas's width, its number of colours, the share of it that is not near black, and a hash. */
const survey = (page: Page, slot: string) =>
  page.locator(slot === 'preview' ? '#preview' : `#${slot}-picture`).evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    const pixels = new Uint32Array(data.buffer);
    return {
      width: canvas.width,
      colors: new Set(pixels).size,
      bright: pixels.filter((pixel) => pixel & 0x808080).length / pixels.length,
      hash: pixels.reduce((hash, pixel) => (Math.imul(hash, 31) + pixel) | 0, 0),
    };
  });

describe.skipIf(shouldSkipChromium())('the race page', () => {
  const app = useApp();

  it.each([true, false])('races, charts and compares, with isolation %s', async (isolated) => {
    const page = await app.visit('race.html', { isolated });
    expect(await page.getByText('not cross-origin isolated').isVisible()).toBe(!isolated);
    await page.getByRole('button', { name: 'Run' }).click();
    await expect.poll(() => page.getByRole('status').textContent(), PATIENCE).toBe('Finished.');

    const rows = await page.locator('#chart li').allTextContents();
    expect(rows).toEqual([
      expect.stringMatching(/^JavaScript[\d.]+ ms$/),
      expect.stringMatching(/^WebAssembly, 1 thread[\d.]+ ms · [\d.]+× as/),
      ...(isolated ? [expect.stringMatching(/^WebAssembly, 3 threads[\d.]+ ms · [\d.]+× as/)] : []),
    ]);
    const times = rows.map((row) => Number(/([\d.]+) ms/.exec(row)![1]));
    const bars = await page
      .locator('.bar')
      .evaluateAll((all) => all.map((bar) => bar.clientWidth / bar.parentElement!.clientWidth));
    bars.forEach((bar, lane) => expect(bar).toBeCloseTo(times[lane] / Math.max(...times), 1));

    const [baseline, single, difference] = await Promise.all(
      ['baseline', 'single', 'difference'].map((slot) => survey(page, slot)),
    );
    for (const picture of [baseline, single]) {
      expect(picture.colors).toBeGreaterThan(1000);
      expect(picture.bright).toBeGreaterThan(0.1);
    }
    expect(difference.width).toBe(1920);
    expect(difference.bright).toBeLessThan(0.01);
    expect(difference.colors > 1).toBe(baseline.hash !== single.hash);
    expect(await page.getByText('No pixels differ between one thread and all').count()).toBe(isolated ? 1 : 0);
    if (isolated) expect(await survey(page, 'threaded')).toEqual(single);
  });

  it('opens with a picture of the workload, and no empty box', async () => {
    const page = await app.visit('race.html');
    await expect.poll(async () => (await survey(page, 'preview')).colors, PATIENCE).toBeGreaterThan(1000);
    expect(await page.locator('canvas:visible').count()).toBe(1);
    const { hash } = await survey(page, 'preview');
    await page.getByLabel('Workload').selectOption('blend');
    await expect.poll(async () => (await survey(page, 'preview')).hash, PATIENCE).not.toBe(hash);
  });

  it('is started and stopped by keyboard on a phone, and leaves no worker behind', async () => {
    const page = await app.visit('race.html', { viewport: { width: 360, height: 700 } });
    const status = () => page.getByRole('status').textContent();
    await page.getByLabel('Workload').selectOption('overdraw');
    expect(await page.locator('#description').textContent()).toContain('Eight opaque');
    await page.getByLabel('Workload').press('Tab');
    await page.keyboard.press('Enter');
    await expect.poll(status, PATIENCE).toMatch(/Warming up|Round/);
    await page.keyboard.press('Enter');
    expect(await status()).toBe('Stopped.');
    await expect.poll(() => page.workers().length, PATIENCE).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  it('shows the workload that its menu names after Back', async () => {
    const page = await app.visit('race.html');
    await page.selectOption('#workload', 'lines');
    await page.getByRole('link', { name: 'Shaders' }).click();
    await page.goBack();
    const isLines = (await page.inputValue('#workload')) === 'lines';
    expect(await page.textContent('#description')).toContain(isLines ? 'wireframe' : 'landscape');
  });
});
