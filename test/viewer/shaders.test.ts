import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { PATIENCE, shouldSkipChromium, useApp } from './support.js';

const survey = (page: Page) =>
  page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const { width, height } = canvas;
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, width, height);
    const pixels = new Uint32Array(data.buffer);
    const centre = 4 * ((height >> 1) * width + (width >> 1));
    return {
      centre: [...data.subarray(centre, centre + 3)],
      colors: new Set(pixels).size,
      hash: pixels.reduce((hash, pixel) => (Math.imul(hash, 31) + pixel) | 0, 0),
    };
  });

const expectStatus = (page: Page, text: string) =>
  expect.poll(() => page.getByRole('status').textContent(), PATIENCE).toContain(text);
const expectCentre = (page: Page, rgb: number[]) =>
  expect.poll(async () => (await survey(page)).centre, PATIENCE).toEqual(rgb);
const expectChange = (page: Page, hash: number) =>
  expect.poll(async () => (await survey(page)).hash, PATIENCE).not.toBe(hash);
const typeFragment = (page: Page, body: string) =>
  page.getByLabel('Fragment shader').fill(`out vec4 color;\nvoid main() {\n${body}\n}`);

describe.skipIf(shouldSkipChromium())('the shader page', () => {
  const app = useApp();

  async function open(options?: Parameters<typeof app.visit>[1]): Promise<Page> {
    const page = await app.visit('shaders.html', options);
    await expectStatus(page, 'Compiled.');
    return page;
  }

  it.each([true, false])('keeps the last good picture through mistakes, with isolation %s', async (isolated) => {
    const page = await open({ isolated });
    await page.getByLabel('Mesh').selectOption('Sphere');
    await typeFragment(page, 'color = vec4(1, 0, 0, 1);');
    await expectCentre(page, [255, 0, 0]);
    const good = await survey(page);

    await typeFragment(page, 'color = missing;');
    await expectStatus(page, 'fragment shader, line 3');
    expect(await page.locator('.faulty').textContent()).toBe('3');
    expect(await survey(page)).toEqual(good);
    await page.getByRole('button', { name: /Line 3, column 9: .*missing/ }).press('Enter');
    await page.keyboard.type('vec4(0, 1, 0, 1); // ');
    await expectCentre(page, [0, 255, 0]);
    expect(await page.locator('.faulty').count()).toBe(0);

    await typeFragment(page, 'color = vec4(0); while (color.r < 1.0) color.b += 1.0;');
    await expectStatus(page, 'is a loop');
    await expectCentre(page, [0, 255, 0]);
    await typeFragment(page, 'color = vec4(0, 0, 1, 1);');
    await expectCentre(page, [0, 0, 255]);

    await page.getByLabel('Vertex shader').fill('\n#error <img src=x>');
    await expectStatus(page, 'vertex shader, line 2');
    expect(await page.locator('#vertex-error').textContent()).toContain('img');
    expect(await page.locator('img').count()).toBe(0);
  });

  it('stops a loop that is within its budget but would take hours, and recovers', async () => {
    const page = await open();
    const good = await survey(page);
    await typeFragment(page, 'color = gl_FragCoord; for (int i = 0; i < 1000000; i++) color = sin(color * 3.0);');
    await expectStatus(page, 'A frame was stopped');
    expect(await survey(page)).toEqual(good);
    await page.getByRole('button', { name: 'Reset' }).click();
    await expectStatus(page, 'Compiled.');
  });

  it('keeps edits through a reload, until they are reset', async () => {
    const page = await open();
    await page.getByLabel('Example').selectOption({ index: 1 });
    const original = await page.getByLabel('Fragment shader').inputValue();
    await page.getByLabel('Mesh').selectOption('Sphere');
    await typeFragment(page, 'color = vec4(1, 0, 1, 1);');
    await page.reload();
    await expectCentre(page, [255, 0, 255]);
    expect(await page.getByLabel('Mesh').inputValue()).toBe('Sphere');
    await page.getByRole('button', { name: 'Reset' }).click();
    await page.reload();
    expect(await page.getByLabel('Fragment shader').inputValue()).toBe(original);
  });

  it('draws every example on a phone, keeps edits, and animates', async () => {
    const page = await open({ viewport: { width: 360, height: 700 } });
    const examples = await page.locator('#example option').allTextContents();
    expect(examples.length).toBeGreaterThan(2);
    const edited = `// Mine.\n${await page.getByLabel('Vertex shader').inputValue()}`;
    await page.getByLabel('Vertex shader').fill(edited);
    for (const example of examples.reverse()) {
      const before = await survey(page);
      await page.getByLabel('Example').selectOption(example);
      await expectChange(page, before.hash);
      expect((await survey(page)).colors).toBeGreaterThan(200);
    }
    expect(await page.getByLabel('Vertex shader').inputValue()).toBe(edited);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

    const still = await survey(page);
    await page.getByLabel('Animate').press('Space');
    await expectChange(page, still.hash);
  });

  const fragmentOf = (page: Page) => page.getByLabel('Fragment shader').inputValue();

  it('loses no edit to another tab, to Back or to Reset', async () => {
    const first = await open();
    const second = await first.context().newPage();
    await second.goto(first.url());
    await typeFragment(first, '// one');
    await second.getByLabel('Mesh').selectOption('Box');
    await expect.poll(() => first.getByLabel('Mesh').inputValue(), PATIENCE).toBe('Box');
    for (const page of [first, second]) await expect.poll(() => fragmentOf(page), PATIENCE).toContain('// one');

    await first.getByLabel('Animate').check();
    await first.getByRole('link', { name: 'Race' }).click();
    await typeFragment(second, '// two');
    await first.goBack();
    await expectStatus(first, 'Compiled.');
    expect([await fragmentOf(first), await first.getByLabel('Animate').isChecked()]).toEqual([
      expect.stringContaining('// two'),
      false,
    ]);

    await first.getByRole('button', { name: 'Reset' }).dblclick();
    expect(await fragmentOf(first)).not.toContain('// two');
    await first.reload();
    await first.getByRole('button', { name: 'Undo' }).click();
    expect([await fragmentOf(first), await first.getByLabel('Mesh').inputValue()]).toEqual([
      expect.stringContaining('// two'),
      'Box',
    ]);
  });

  it('opens the drafts of 00ac68f, and says when it cannot store one', async () => {
    const page = await open();
    const stored = {
      'chosen example': 'Julia set',
      'Julia set/vertex': '',
      'Julia set/fragment': '=// mine\nbroken',
      'Julia set/mesh': '=Grid',
    };
    await page.evaluate(
      (items) => Object.entries(items).forEach(([key, value]) => localStorage.setItem(`rastrum-shaders/${key}`, value)),
      stored,
    );
    await page.reload();
    await expectStatus(page, 'Error in the fragment shader');
    expect([
      await fragmentOf(page),
      await page.getByLabel('Mesh').inputValue(),
      await page.textContent('#timing'),
    ]).toEqual(['// mine\nbroken', 'Grid', '']);

    await page.getByLabel('Example').selectOption('Glazed ring');
    await expectStatus(page, 'Compiled.');
    await page.getByLabel('Example').selectOption('Julia set');
    await expectStatus(page, 'Error in the fragment shader');
    expect([(await survey(page)).colors, await page.textContent('#timing')]).toEqual([1, '']);

    await page.evaluate('Storage.prototype.setItem = () => { throw new Error("full"); }; 0');
    await page
      .getByLabel('Fragment shader')
      .fill('uniform float iTime; out vec4 color; void main() { color = vec4(iTime); }');
    await expectStatus(page, 'does not supply iTime');
    expect(await page.getByRole('alert').textContent()).toContain('refuses to store');
  });
});
