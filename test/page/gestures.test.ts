// Whatever a user does with the pointer, the canvas goes on showing the model.
import { describe, expect, it } from 'vitest';
import { random } from '../../bench/shapes.js';
import { shouldSkipChromium } from '../support/chromium.js';
import { SCRIPTED, useSite } from './site.js';

const MODELS = {
  'a box, which has nothing to show from within': 'new SceneNode({ parts: [{ geometry: boxGeometry() }] })',
  'two balls with nothing between them': `new SceneNode({ children: [-4, 4].map((x) =>
    new SceneNode({ translation: [x, 0, 0], parts: [{ geometry: sphereGeometry({ segments: 12 }) }] })) })`,
};

declare const canvas, view;

/** Runs in the page. Gives the number of pixels that are drawn after each gesture. */
async function perform(gestures: { kind: string; at: number[]; by: number[] }[]) {
  const point = (type, pointerId, [clientX, clientY], shiftKey = false) =>
    canvas.dispatchEvent(new PointerEvent(type, { pointerId, clientX, clientY, shiftKey, buttons: 1 }));
  const counts: number[] = [];
  for (const { kind, at, by } of gestures) {
    const fingers = kind === 'wheel' ? [] : kind === 'two fingers' ? [0, 40] : [0];
    const place = (offset, step) => [at[0] + offset + (by[0] * step) / 3, at[1] + (by[1] * step) / 3];
    fingers.forEach((offset, id) => point('pointerdown', id, place(offset, 0)));
    for (const step of [1, 2, 3])
      fingers.forEach((offset, id) => point('pointermove', id, place(offset, step), kind === 'pan'));
    fingers.forEach((offset, id) => point('pointerup', id, place(offset, 3)));
    for (let notch = 0; notch < 12 && kind === 'wheel'; notch++)
      canvas.dispatchEvent(
        new WheelEvent('wheel', { clientX: at[0], clientY: at[1], deltaY: by[0] < 150 ? -120 : 120 }),
      );
    const { color } = await view.capture();
    counts.push(new Uint32Array(color.buffer).filter(Boolean).length);
  }
  return counts;
}

describe.skipIf(shouldSkipChromium())('showModel', () => {
  const openSite = useSite();
  async function open(source: string, settings = {}) {
    const page = await openSite(SCRIPTED, { viewport: { width: 200, height: 150 } });
    await page.waitForFunction('window.showModel');
    await page.evaluate(
      `showModel(canvas, ${source}, ${JSON.stringify(settings)}).then((view) => void (window.view = view))`,
    );
    return page;
  }

  it.each(Object.keys(MODELS))('keeps some of %s in view through long random gestures', async (name) => {
    const page = await open(MODELS[name]);
    const next = random(Number(process.env.RASTRUM_SEED ?? 1));
    for (const view of ['three-quarter', 'isometric', 'two-point']) {
      await page.evaluate(`view.set({ view: '${view}' })`);
      const gestures = Array.from({ length: 60 }, () => ({
        kind: ['pan', 'orbit', 'wheel', 'wheel', 'two fingers'][Math.floor(next() * 5)],
        at: [next() * 150, next() * 150],
        by: [next() * 1200 - 600, next() * 1200 - 600],
      }));
      const counts = await page.evaluate(perform, gestures);
      expect(counts, view).not.toContain(0);
      expect(new Set(counts).size, 'the view does move').toBeGreaterThan(15);
    }
  });

  it('shows all of a ball through a shifted lens', async () => {
    const page = await open('new SceneNode({ parts: [{ geometry: sphereGeometry() }] })');
    for (const view of ['one-point', 'two-point']) {
      const { width, alphas } = await page.evaluate<{
        width: number;
        alphas: number[];
      }>(`view.set({ view: '${view}' }).then(() => view.capture())
        .then(({ width, color }) => ({ width, alphas: [...color.filter((_, at) => at % 4 === 3)] }))`);
      expect(Math.max(...alphas.slice(0, width), ...alphas.slice(-width)), view).toBe(0);
    }
  });

  it('keeps the view when the clip changes', async () => {
    const page = await open("'fox.glb'");
    await page.evaluate(perform, [{ kind: 'orbit', at: [100, 75], by: [30, 10] }]);
    const before = await page.evaluate('[...view.camera.view]');
    expect(await page.evaluate('view.set({ animation: false }).then(() => [...view.camera.view])')).toEqual(before);
  });
});
