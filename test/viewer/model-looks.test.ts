// The viewer's panoramas, shadows, variants and cameras.
import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { GltfFile, pixelPng } from '../loaders/gltf-file.js';
import { radiance } from '../loaders/panoramas.js';
import { drop, expectNewPicture, readCanvas } from './model-page.js';
import { PATIENCE, shouldSkipChromium, useApp } from './support.js';

const [RED, GREEN, BLUE] = [0, 1, 2].map((channel) => [0, 1, 2, 3].map((i) => (i === channel || i === 3 ? 255 : 0)));
const BACKGROUND = [28, 31, 38, 255];

/** Red towards −z, and blue towards +z. */
const HALVES = radiance(
  4,
  2,
  [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => (i & 2 ? [0, 0, 128, 128] : [128, 0, 0, 128])),
);

/** An upright red triangle that may be green instead. One camera is so close as to see nothing else, and backs away. */
function sign(): string {
  const file = new GltfFile();
  const { json, material, primitive } = file;
  const paint = (bytes: number[]) => ({ baseColorFactor: bytes.map((byte) => byte / 255) }) as never;
  Object.assign(material, { name: 'Red', pbrMetallicRoughness: paint(RED), doubleSided: true });
  json.materials.push({ name: 'Green', pbrMetallicRoughness: paint(GREEN) });
  for (const each of json.materials) file.extend(each, 'KHR_materials_unlit', {});
  file.extend(json, 'KHR_materials_variants', { variants: [{ name: '<b>Go' }] });
  file.extend(primitive, 'KHR_materials_variants', { mappings: [{ material: 1, variants: [0] }] });
  json.cameras = [{ type: 'perspective', perspective: { yfov: 0.5, znear: 0.01, aspectRatio: 3 } }];
  json.nodes.push({ name: '<i>Close', camera: 0 }, { camera: 0, scale: [0, 0, 0] });
  json.scenes[0].nodes.push(1, 2);
  const input = file.accessor('SCALAR', [0, 1], { min: [0], max: [1] });
  const output = file.accessor('VEC3', [0.25, 0.25, 0.2, 0.25, 0.25, 4]);
  json.animations = [
    { channels: [{ sampler: 0, target: { node: 1, path: 'translation' } }], samplers: [{ input, output }] },
  ];
  return JSON.stringify(json);
}

/** At these shares of the canvas's width and height. */
const pixelAt = (page: Page, across: number, down = across) =>
  page
    .locator('canvas')
    .evaluate(
      (canvas: HTMLCanvasElement, [x, y]) => [
        ...canvas.getContext('2d')!.getImageData(x * canvas.width, y * canvas.height, 1, 1).data,
      ],
      [across, down],
    );

const expectPixel = (page: Page, share: number, color: number[]) =>
  expect.poll(() => pixelAt(page, share), PATIENCE).toEqual(color);

const expectPicture = (page: Page, digest: string) =>
  expect.poll(async () => (await readCanvas(page)).digest, PATIENCE).toBe(digest);

describe.skipIf(shouldSkipChromium())('the model viewer', () => {
  const app = useApp();

  async function visit(files?: Record<string, string | Uint8Array>) {
    const page = await app.visit('index.html', { viewport: { width: 660, height: 360 } });
    await page.locator('#stats', { hasText: 'triangles' }).waitFor();
    if (files) await expectNewPicture(page, () => drop(page, files));
    return page;
  }

  it('takes a dropped panorama as light and background, turns it, and goes back to the studio', async () => {
    const page = await visit();
    const studio = await readCanvas(page);
    expect(await page.isHidden('#rotation')).toBe(true);
    await expectNewPicture(page, () => drop(page, { '<b>halves.hdr': HALVES }));
    expect(await page.locator('#environment option').allTextContents()).toEqual(['Studio', '<b>halves.hdr']);
    expect(await page.textContent('#name')).toBe('Still life');
    expect(await pixelAt(page, 0)).toEqual(BACKGROUND);

    await page.selectOption('#view', 'front');
    await page.check('#backdrop');
    await expect.poll(async () => (await readCanvas(page)).red, PATIENCE).toBeGreaterThan(0.6);
    await page.fill('#rotation', '180');
    await expect.poll(async () => (await readCanvas(page)).blue, PATIENCE).toBeGreaterThan(0.6);
    expect(await page.textContent('#degrees')).toBe('180°');

    await page.selectOption('#view', 'three-quarter');
    await page.selectOption('#environment', 'studio');
    await expectPicture(page, studio.digest);
  });

  it('takes a panorama with a model or from the picker, and keeps it when the next is broken', async () => {
    const page = await visit({ 'sign.gltf': sign(), 'halves.hdr': HALVES });
    await page.check('#backdrop');
    expect(await page.textContent('#name')).toBe('sign.gltf');
    const choose = (name: string, bytes: Uint8Array) =>
      page.setInputFiles('#panorama', { name, mimeType: '', buffer: Buffer.from(bytes) });
    await choose('blue', pixelPng(...BLUE));
    await expect.poll(async () => (await readCanvas(page)).blue, PATIENCE).toBeGreaterThan(0.6);

    await choose('torn.hdr', HALVES.subarray(0, -9));
    expect(await page.getByRole('alert').textContent()).toMatch(/^torn\.hdr: /);
    expect(await page.locator('#environment option').allTextContents()).toEqual(['Studio', 'blue']);
    expect((await readCanvas(page)).blue).toBeGreaterThan(0.6);
  });

  it('draws shadows at rest, unless they are switched off', async () => {
    const page = await visit();
    const shadowed = await readCanvas(page);
    await expectNewPicture(page, () => page.uncheck('#shadows'));
    const plain = await readCanvas(page);
    await page.check('#shadows');
    await expectPicture(page, shadowed.digest);

    // With the clock stopped, the clip plays without moving.
    await page.evaluate(() => void (performance.now = () => 0));
    await page.click('#play');
    await expectPicture(page, plain.digest);
    await page.click('#play');
    await expectPicture(page, shadowed.digest);
  });

  it("offers a file's variants, and names the material that is on show", async () => {
    const page = await visit();
    expect([await page.isHidden('#variant'), await page.isHidden('#camera')]).toEqual([true, true]);
    await drop(page, { 'sign.gltf': sign() });
    await page.selectOption('#camera', '<i>Close');
    await expectPixel(page, 0.5, RED);
    await page.selectOption('#variant', '<b>Go');
    await expectPixel(page, 0.5, GREEN);
    await page.click('canvas');
    expect(await page.textContent('#picked')).toMatch(/ · Green · at 0\.2\d*, 0\.2\d*, /);
    await page.selectOption('#variant', { index: 0 });
    expect(await page.textContent('#picked')).not.toContain('Green');
    await page.selectOption('#variant', '<b>Go');

    await page.selectOption('#up', 'z');
    await page.press('canvas', 'Enter');
    expect(await page.textContent('#picked')).toMatch(/ · Green · at 0\.25, 0\.25, /);
  });

  it("looks through a file's camera, goes with it, and lets a gesture take over", async () => {
    const page = await visit({ 'sign.gltf': sign() });
    await page.uncheck('#shadows');
    const names = ['Fitted to the model', '<i>Close', 'Camera 1'];
    expect(await page.locator('#camera option').allTextContents()).toEqual(names);
    await page.selectOption('#camera', '<i>Close');
    await expectPixel(page, 0, RED);
    expect(await page.isDisabled('#view')).toBe(true);

    await page.fill('#time', '1');
    await expectPixel(page, 0, BACKGROUND);
    const { digest, extent } = await readCanvas(page);
    expect(Math.abs(extent[0] - extent[1])).toBeLessThanOrEqual(2);
    await expectNewPicture(page, () => page.press('canvas', 'ArrowLeft'));
    await page.press('canvas', 'Home');
    await expectPicture(page, digest);

    await page.selectOption('#camera', 'Camera 1');
    expect(await page.getByRole('alert').textContent()).toMatch(/scale of zero/);
  });
});
