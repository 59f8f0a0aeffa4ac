// Scripts that run in the page are text, since they use its globals.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PROJECT } from '../install/install.js';
import { shouldSkipChromium } from '../support/chromium.js';
import { readCanvas } from '../viewer/model-page.js';
import { PATIENCE } from '../viewer/support.js';
import { SCRIPTED, drag, useSite } from './site.js';

const FOX = join(PROJECT, '../shared/models/gltf/Fox/Fox.glb');
/** Long, lopsided and far from the origin. */
const PLANK = `new SceneNode({ translation: [40, 9, -7], children: [
  new SceneNode({ name: 'plank', scale: [0.4, 0.3, 6], parts: [{ geometry: boxGeometry() }] }),
  new SceneNode({ name: 'head', translation: [0, 0.6, 2.6], parts: [{ geometry: sphereGeometry() }] })] })`;
/** Its frame with shadows takes seconds. */
const HEAVY = `new SceneNode({ children: Array.from({ length: 12 }, (_, i) => new SceneNode({
  translation: [i % 4, 0, i >> 2], parts: [{ geometry: sphereGeometry({ segments: 250 }) }] })) })`;

describe.skipIf(shouldSkipChromium())('showModel', () => {
  const openSite = useSite();
  async function open(script: string, options?, html = SCRIPTED) {
    const page = await openSite(html, options);
    await page.waitForFunction('window.showModel');
    const run = <Result>(body: string) => page.evaluate<Result>(`(async () => { ${body} })()`);
    await run(script);
    return { page, run };
  }

  async function expectWholeThroughOrbit(source: string, options?) {
    const { page } = await open(`window.view = await showModel(canvas, ${source})`, options);
    const middles: number[] = [];
    const height = page.viewportSize()!.height;
    for (let step = 0; step < 8; step++) {
      const { edges, width } = await readCanvas(page);
      expect(Math.min(edges[0][0], edges[1][0], width - 1 - edges[0][1], height - 1 - edges[1][1])).toBeGreaterThan(0);
      middles.push((edges[0][0] + edges[0][1]) / 2 / width);
      await drag(page, [20, 200], [height / 4, step % 2 ? 30 : -30]);
    }
    expect(middles.reduce((sum, middle) => sum + middle) / middles.length).toBeCloseTo(0.5, 1);
  }

  it('keeps a model whole and centred through an orbit', () =>
    expectWholeThroughOrbit(PLANK, { viewport: { width: 240, height: 400 } }));

  it.skipIf(!existsSync(FOX))('does so with the fox', () =>
    expectWholeThroughOrbit("'fox.glb'", { files: { 'fox.glb': readFileSync(FOX) } }),
  );

  it('draws once, and again only for a change', async () => {
    const { page, run } = await open(`window.view = await showModel(canvas, window.scene = ${PLANK}, { onFrame })`);
    const before = await readCanvas(page);
    const wait = 'for (let i = 0; i < 30; i++) await new Promise(requestAnimationFrame);';
    expect(await run(`${wait} return reports.map(({ width, isStill }) => [width, isStill])`)).toEqual([[500, true]]);
    await run(`const { geometry } = scene.find('head').parts[0]; geometry.positions.fill(0); view.redraw(geometry)`);
    expect((await readCanvas(page)).colorCount).toBeLessThan(before.colorCount);
  });

  it.each([true, false])(
    'leaves the page’s thread free in a heavy frame, and gives way to a drag (isolated: %s)',
    async (isolated) => {
      const { page, run } = await open(`window.view = await showModel(canvas, ${HEAVY}, { shadows: true, onFrame })`, {
        isolated,
      });
      const turns = await run<number>(`
      let turns = 0;
      for (; turns < 10 && reports.length === 0; turns++) await new Promise((resolve) => setTimeout(resolve));
      for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
      canvas.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowLeft' }));
      return turns`);
      expect(turns).toBe(10);
      await page.waitForFunction('reports.length > 0');
      expect(await run('return reports[0].isStill')).toBe(false);
      await run('await view.dispose()');
    },
  );

  it('draws slow frames coarser while they move, and sharp afterwards', async () => {
    const { page, run } = await open(`window.view = await showModel(canvas, ${PLANK}, { onFrame })`);
    await readCanvas(page);
    await run('const now = performance.now.bind(performance); performance.now = () => now() * 40');
    await drag(page, [100, 200], [200, 0], 20);
    await expect.poll(() => run('return reports.at(-1).isStill'), PATIENCE).toBe(true);
    const widths = await run<number[]>('return reports.map(({ width }) => width)');
    expect([Math.min(...widths) < 500, widths.at(-1)]).toEqual([true, 500]);
  });

  it('plays, pauses and seeks, and leaves the scene as it came', async () => {
    const { page, run } = await open(
      `window.scene = ${PLANK};
      const channels = [{ node: scene.find('head'), property: 'translation', times: [0, 100], values: [0, 0, 0, 0, 10, 0] }];
      window.view = await showModel(canvas, { scene, animations: [{ name: 'Rise', duration: 100, channels }] }, { up: 'z' })`,
      { reducedMotion: 'no-preference' },
    );
    await page.waitForFunction('view.playing && view.time > 0');
    await run('view.playing = false; view.time = 50');
    await readCanvas(page);
    expect(await run("return [...scene.find('head').translation]")).toEqual([0, 5, 0]);
    expect(await run("await view.dispose(); return [!scene.parent, ...scene.find('head').translation]")).toEqual([
      true,
      0,
      0.6,
      2.6,
    ]);
  });

  it('names the cause of bad input, and goes on with what it had', async () => {
    const { page, run } = await open(`window.view = await showModel(canvas, ${PLANK})`, {
      files: { 'torn.glb': 'no model' },
    });
    const before = await readCanvas(page);
    const messages = await run(`
      const calls = [
        () => showModel(document.body, 'fox.glb'),
        () => view.show('torn.glb'),
        () => view.show('fox.glb', { animation: 'Fly' }),
        () => view.show('fox.glb', { signal: AbortSignal.abort(new Error('no longer wanted')) }),
        () => view.set({ exposure: 2, style: 'dotted' }),
        () => view.set({ camera: 0 }),
        () => view.show(new SceneNode({ parts: [{ geometry: { positions: [0, 0, 0, 1, 1, 1, 1, 0, 0], indices: [0, 1, 9] } }] })),
      ];
      const messages = [];
      for (const call of calls) messages.push(await call().catch(({ message }) => message));
      view.redraw();
      return messages`);
    const causes = [
      /^canvas must be/,
      /^torn\.glb: /,
      /no animation 'Fly'/,
      /no longer wanted/,
      /^style/,
      /no camera 0/,
      /ind(ex|ices)/,
    ];
    expect(messages).toEqual(causes.map((cause) => expect.stringMatching(cause) as unknown));
    expect(await readCanvas(page)).toEqual(before);
  });

  it('lets the later of two models, and of two views, have the canvas', async () => {
    const { run } = await open(`window.view = await showModel(canvas, ${PLANK})`);
    expect(await run(`return Promise.all([view.show('fox.glb'), view.show(${PLANK})])`)).toEqual([false, true]);
    const ends = await run(`
      const [first, second] = await Promise.allSettled([showModel(canvas, 'fox.glb'), showModel(canvas, 'fox.glb')]);
      return [first.reason.name, second.status, await view.capture().catch(({ message }) => message)]`);
    expect(ends).toEqual(['AbortError', 'fulfilled', 'the view has been disposed']);
  });

  it.each([
    ['width="200" height="100"', [200, 100]],
    ['width="200" height="100" style="width: 80%"', [400, 200]],
    ['width="1000" height="500" style="max-width: 100%"', [500, 250]],
    ['style="width: 120px; height: 90px; border: 9px solid"', [120, 90]],
  ])('keeps the size of a canvas with %s, at a pixel ratio of 2', async (attributes, size) => {
    const html = SCRIPTED.replace(/style=".*?"/, attributes);
    const { page, run } = await open(`window.view = await showModel(canvas, ${PLANK})`, { deviceScaleFactor: 2 }, html);
    const { width, height } = await readCanvas(page);
    expect(await run('return [canvas.clientWidth, canvas.clientHeight]')).toEqual(size);
    expect([width, height]).toEqual(size.map((side) => 2 * side));
  });
});
