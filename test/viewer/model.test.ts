import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { createServer } from 'vite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openFolder } from '../cli/command.js';
import { GltfFile } from '../loaders/gltf-file.js';
import { redAboveBlue } from '../loaders/quad-model.js';
import { drop, expectNewPicture, expectQuad, quadFiles, readCanvas } from './model-page.js';
import { PATIENCE, shouldSkipChromium, useApp, type VisitOptions } from './support.js';

const QUAD = quadFiles(redAboveBlue());

describe.skipIf(shouldSkipChromium())('the model viewer', () => {
  const app = useApp();

  async function visit(options?: VisitOptions) {
    const page = await app.visit('index.html', { viewport: { width: 700, height: 420 }, ...options });
    await page.locator('#stats', { hasText: 'triangles' }).waitFor();
    return page;
  }

  it('draws the same opening scene on threads as on one', async () => {
    const [threaded, single] = [await visit(), await visit({ isolated: false })];
    expect(await threaded.textContent('#stats')).toContain('3 threads');
    expect(await single.textContent('#stats')).toContain('1 thread (not cross-origin isolated)');
    const picture = await readCanvas(threaded);
    expect(picture.colorCount).toBeGreaterThan(5000);
    expect(await readCanvas(single)).toEqual(picture);
  });

  it.each([true, false])(
    'takes a broken file, a model, a click, a drag and a resize (isolated: %s)',
    async (isolated) => {
      const page = await visit({ isolated, deviceScaleFactor: 2 });
      const opening = await readCanvas(page);
      expect(opening.width).toBe(800);
      await drop(page, { '<b>notes.glb': 'no model here' });
      expect(await page.getByRole('alert').textContent()).toMatch(/^<b>notes\.glb: not a glTF file/);
      expect(await readCanvas(page)).toEqual(opening);

      await drop(page, QUAD);
      await expectQuad(page);
      expect(await page.textContent('#name')).toBe('quad.obj');
      expect(await page.isHidden('#error')).toBe(true);

      await expectNewPicture(page, () => page.selectOption('#view', 'front'));
      await expectNewPicture(page, () => page.click('canvas'));
      expect(await page.textContent('#picked')).toMatch(/^<i>Sheet · <u>Paper · at 0\.\d+, 0\.\d+, /);

      await expectNewPicture(page, () => page.press('canvas', '-'));
      await page.setViewportSize({ width: 877, height: 380 });
      await expect.poll(async () => (await readCanvas(page)).width, PATIENCE).toBe(2 * 577);
      const [across, tall] = (await readCanvas(page)).extent;
      expect(Math.abs(across - tall)).toBeLessThanOrEqual(2);

      await page.mouse.move(200, 200);
      await page.mouse.down();
      await page.mouse.move(300, 200, { steps: 3 });
      await page.mouse.up();
      const shape = async () => (await readCanvas(page)).extent.reduce((across, tall) => across / tall);
      await expect.poll(shape, PATIENCE).toBeLessThan(0.7);
      await page.press('canvas', 'Home');
      await expect.poll(shape, PATIENCE).toBeCloseTo(1, 1);
    },
  );

  it('starts turning under the development server, and takes a dropped model', async () => {
    const server = await createServer({
      logLevel: 'error',
      cacheDir: openFolder({}).folder,
      server: { host: '127.0.0.1', port: 0, watch: null },
    });
    onTestFinished(() => server.close());
    await server.listen();
    const page = await app.visit(server.resolvedUrls!.local[0], { reducedMotion: 'no-preference' });
    await page.locator('#stats', { hasText: '3 threads' }).waitFor();
    await expect.poll(async () => Number(await page.inputValue('#time')), PATIENCE).toBeGreaterThan(0);
    await drop(page, QUAD);
    await expectQuad(page);
  });

  it('draws every choice of every menu', async () => {
    const page = await visit({ viewport: { width: 650, height: 260 } });
    await page.uncheck('#shadows');
    // Each of these repeats the picture before it.
    const repeats = ['physical', 'perspective', 'auto'];
    for (const menu of ['#view', '#projection', '#up', '#layout', '#shading', '#style']) {
      const values = await page
        .locator(`${menu} option`)
        .evaluateAll((all: HTMLOptionElement[]) => all.map(({ value }) => value));
      for (const value of [...values.slice(1), values[0]].filter((value) => !repeats.includes(value)))
        await expectNewPicture(page, () => page.selectOption(menu, value));
    }
    await page.selectOption('#projection', 'cabinet');
    await expectNewPicture(page, () => page.selectOption('#view', 'isometric'));
    expect(await page.inputValue('#projection')).toBe('automatic');
    await expectNewPicture(page, () => page.selectOption('#layout', 'side-by-side'));
    expect(await page.textContent('#error')).toBe('');
  });

  it('opens a folder, offers its models, and lists what is missing', async () => {
    const page = await visit();
    const { folder } = openFolder({ ...QUAD, 'torn.obj': QUAD['quad.obj'].replace('quad.mtl', 'lost.mtl') });
    await page.setInputFiles('#folder', folder);
    await expectQuad(page);
    await expectNewPicture(page, () => page.selectOption('#model', { index: 1 }));
    expect(await page.textContent('#warnings')).toContain('lost.mtl');
  });

  it('plays, rests when paused, and saves what it shows', async () => {
    const page = await visit();
    await expectNewPicture(page, () => page.click('#play'));
    await page.click('#play');
    await expectNewPicture(page, () => page.fill('#time', '21'));
    await page.locator('#seconds', { hasText: '21.0 s' }).waitFor();

    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
    expect(download.suggestedFilename()).toBe('Still life.png');
    const pixels = Uint8Array.from(decode(readFileSync(await download.path())).data);
    expect(new Uint8Array(await crypto.subtle.digest('SHA-256', pixels)).join()).toBe((await readCanvas(page)).digest);

    const framesDrawn = await page.evaluate(async () => {
      let count = 0;
      new MutationObserver(() => count++).observe(document.querySelector('#stats')!, { childList: true });
      for (let i = 0; i < 20; i++) await new Promise(requestAnimationFrame);
      return count;
    });
    expect(framesDrawn).toBe(0);
  });

  it('starts each file with y up', async () => {
    const page = await visit();
    await drop(page, QUAD);
    await expectQuad(page);
    const upright = await readCanvas(page);
    await expectNewPicture(page, () => page.selectOption('#up', 'z'));
    await expectNewPicture(page, () => drop(page, QUAD));
    expect(await page.inputValue('#up')).toBe('y');
    expect(await readCanvas(page)).toEqual(upright);
  });

  it('opens a model whose buffer, or whose texture, is dropped after it', async () => {
    const page = await visit();
    const { json } = new GltfFile();
    const bytes = Buffer.from(json.buffers[0].uri.split(',')[1], 'base64');
    json.buffers[0].uri = 'my%20data.bin';
    await drop(page, { 'sign.gltf': JSON.stringify(json) });
    await page.getByRole('alert').filter({ hasText: 'data.bin' }).waitFor();
    await drop(page, { 'my data.bin': bytes });
    await page.locator('#name', { hasText: 'sign.gltf' }).waitFor();
    expect(await page.isHidden('#error')).toBe(true);

    const { 'maps/paper.png': paper, ...rest } = QUAD;
    await drop(page, rest);
    await page.locator('#warnings', { hasText: 'paper.png' }).waitFor();
    await expectNewPicture(page, () => drop(page, { 'paper.png': paper }));
    await expectQuad(page);
    expect(await page.locator('#environment option').count()).toBe(1);
  });

  it('never shows the time of the frame that copies a model in', async () => {
    const page = await visit();
    const shown = await page.locator('#stats').evaluateHandle((stats) => {
      const texts: string[] = [];
      new MutationObserver(() => texts.push(stats.textContent)).observe(stats, { childList: true });
      return texts;
    });
    await drop(page, QUAD);
    await expectQuad(page);
    // That frame is a coarse one.
    expect(await shown.jsonValue()).toEqual([expect.stringMatching(/^[\d.]+ ms with shadows · 4 triangles.* · 400×/)]);
  });

  it('changes nothing when a file fails to open, and takes missing files in any order', async () => {
    const page = await visit();
    const { 'quad.obj': obj, 'quad.mtl': mtl, 'maps/paper.png': png } = QUAD;
    for (const order of [
      { 'paper.png': png, 'quad.mtl': mtl },
      { 'quad.mtl': mtl, 'paper.png': png },
    ]) {
      await drop(page, { 'broken.glb': 'glTF', 'quad.obj': obj, 'twin.obj': obj });
      await page.locator('#warnings', { hasText: 'quad.mtl was not found' }).waitFor();
      await page.locator('#error', { hasText: 'broken.glb' }).waitFor();
      await page.selectOption('#up', '-y');
      for (const [name, content] of Object.entries(order)) {
        await drop(page, { 'bad.ply': 'ply\nnonsense' });
        await page.locator('#error', { hasText: 'bad.ply' }).waitFor();
        expect([await page.inputValue('#model'), await page.isVisible('#model')]).toEqual(['quad.obj', true]);
        await drop(page, { [name]: content });
        await page.locator('#error').waitFor({ state: 'hidden' });
      }
      await page.locator('#warnings').waitFor({ state: 'hidden' });
      await expectQuad(page);
      expect([await page.inputValue('#up'), await page.inputValue('#environment')]).toEqual(['-y', 'studio']);
    }
  });

  it('keeps the picture, its error and its reset on a phone, which never scrolls sideways', async () => {
    const page = await visit({ viewport: { width: 320, height: 720 } });
    const { digest } = await readCanvas(page);
    await expectNewPicture(page, () => page.press('canvas', 'ArrowLeft'));
    await page.locator('#save').scrollIntoViewIfNeeded();
    await drop(page, { 'bad.ply': 'ply\nnonsense' });
    for (const selector of ['canvas', '#error', '#reset']) {
      await page.locator(selector).waitFor();
      const { y, height } = (await page.locator(selector).boundingBox())!;
      expect([y >= 0, y + height <= 720], selector).toEqual([true, true]);
    }
    await page.getByRole('button', { name: 'Dismiss' }).click();
    expect(await page.isHidden('#error')).toBe(true);
    await page.press('#save', 'Home');
    await expect.poll(async () => (await readCanvas(page)).digest, PATIENCE).toBe(digest);
    for (const name of ['index', 'pipeline', 'race', 'shaders', 'webgl']) {
      await page.goto(new URL(`${name}.html`, page.url()).href);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(320);
    }
  });
});
