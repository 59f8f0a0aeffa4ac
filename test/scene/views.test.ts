import {
  SceneNode,
  boxGeometry,
  fourViews,
  letterbox,
  mirrorCamera,
  perspective,
  sceneBounds,
  stereoViews,
} from 'rastrum';
import { describe, expect, it } from 'vitest';
import { block, type Pixel } from '../support/picture.js';
import { BLUE, FRONT, GREEN, NOTHING, RED, group, openStage, square, unlit } from './stage.js';

function extentOf(pixels: Pixel[]) {
  const [xs, ys] = [0, 1].map((axis) => pixels.map((pixel) => pixel[axis]));
  const [left, bottom] = [Math.min(...xs), Math.min(...ys)];
  return { left, bottom, width: Math.max(...xs) + 1 - left, height: Math.max(...ys) + 1 - bottom };
}

describe('views', () => {
  it('splits the screen, each half with its own scene and clear', async () => {
    const { draw } = await openStage(32, 16);
    const picture = await draw(square(unlit(RED)), [
      { camera: FRONT, viewport: [0, 0, 16, 16], background: [0, 0, 1, 1] },
      { camera: FRONT, viewport: [16, 0, 16, 16], scene: square(unlit(GREEN)) },
    ]);
    expect([0, 8, 16, 24].map((x) => picture.at(x, 8))).toEqual([BLUE, RED, NOTHING, GREEN]);
  });

  it('clears the depth under an inset, and its colour unless told not to', async () => {
    const { draw } = await openStage();
    const wall = square(unlit(RED), { translation: [0, 0, 2], scale: [2, 2, 1] });
    const inset = { camera: FRONT, viewport: [16, 16, 16, 16], scene: square(unlit(GREEN)) };
    for (const [background, rim] of [
      [undefined, BLUE],
      [false, RED],
    ] as const) {
      const picture = await draw(wall, [{ camera: FRONT }, { ...inset, background }], { background: [0, 0, 1, 1] });
      expect([15, 16, 24].map((at) => picture.at(at, at))).toEqual([RED, rim, GREEN]);
    }
  });

  it('letterboxes', async () => {
    const { draw, viewport } = await openStage();
    const picture = await draw(group(), { camera: FRONT, viewport: letterbox(viewport, 2), background: [1, 1, 1, 1] });
    expect(picture.drawn()).toEqual(block(0, 8, 32, 16));
  });

  it('swaps left and right in a mirror, and keeps front faces', async () => {
    const { draw } = await openStage();
    const picture = await draw(square(unlit(RED), { translation: [0.5, 0.5, 0] }), mirrorCamera(FRONT));
    expect(picture.drawn()).toEqual(block(0, 16, 16, 16));
  });

  it('lines up the faces of a four-view sheet, at one scale', async () => {
    const { draw, viewport } = await openStage(200);
    const scene = new SceneNode({ translation: [7, 8, 9], parts: [{ geometry: boxGeometry({ size: [4, 2, 1] }) }] });
    const pixels = (await draw(scene, fourViews(sceneBounds(scene), viewport, { margin: 0.1 }))).drawn();
    const quarter = (column: number, row: number) =>
      extentOf(pixels.filter(([x, y]) => Math.floor(x / 100) === column && Math.floor(y / 100) === row));
    expect(quarter(0, 0)).toEqual({ left: 10, bottom: 30, width: 80, height: 40 });
    expect(quarter(0, 1)).toEqual({ left: 10, bottom: 140, width: 80, height: 20 });
    expect(quarter(1, 0)).toEqual({ left: 140, bottom: 30, width: 20, height: 40 });
    expect(Math.max(quarter(1, 1).width, quarter(1, 1).height)).toBeGreaterThan(70);
  });

  it('shifts what is nearer than the screen to the right for the left eye, in both stereo layouts', async () => {
    const camera = { view: FRONT.view, projection: perspective(0.5, 1, 1, 9) };
    const scene = square({ shading: 'unlit' }, { translation: [0, 0, 1] });
    const eyes = { separation: 1, convergence: 5 };
    const pair = await (await openStage(128, 64)).draw(scene, stereoViews(camera, [0, 0, 128, 64], eyes));
    const [left, right] = [pair.row(32).slice(0, 64), pair.row(32).slice(64)];
    expect(left.indexOf(255)).toBeGreaterThan(right.indexOf(255) + 4);

    const { draw, viewport } = await openStage(64);
    const glasses = await draw(scene, stereoViews(camera, viewport, { ...eyes, layout: 'red-cyan' }));
    expect([0, 1, 2].map((channel) => glasses.row(32, channel))).toEqual([left, right, right]);
    expect(glasses.row(32, 3)).toEqual(left.map((value, x) => value | right[x]));
  });
});
