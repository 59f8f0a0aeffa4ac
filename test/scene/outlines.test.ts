import { SceneNode, lookAt, ortho, pick, planeGeometry } from 'rastrum';
import type { Camera, Material, MeshData } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { block } from '../support/picture.js';
import { group, openStage, translation } from './stage.js';

/** A unit is a pixel of a 32 × 32 frame. */
const IN_PIXELS: Camera = { view: lookAt([0, 0, 5], [0, 0, 0], [0, 1, 0]), projection: ortho(0, 32, 0, 32, 1, 9) };
const ON_BLACK = { background: [0, 0, 0, 1] };
const FAINT: Material = { color: [1, 1, 1, 0.4], lineWidth: 8 };
/** From a pixel's lower left corner. */
const SAMPLES = {
  1: [[0.5, 0.5]],
  4: [
    [0.375, 0.125],
    [0.875, 0.375],
    [0.125, 0.625],
    [0.625, 0.875],
  ],
};

const shape = (geometry: MeshData, material: Material) =>
  new SceneNode({ parts: [{ geometry, material: { shading: 'unlit', ...material } }] });
const flat = (...xy: number[]) => xy.flatMap((value, i) => (i % 2 ? [value, 0] : [value]));

type Region = (x: number, y: number) => boolean;
const disc =
  (atX: number, atY: number, radius: number): Region =>
  (x, y) =>
    (x - atX) ** 2 + (y - atY) ** 2 <= radius ** 2;
const box =
  (left: number, bottom: number, right: number, top: number): Region =>
  (x, y) =>
    x > left && x < right && y > bottom && y < top;

describe.each([1, 4] as const)('with %i samples', (samples) => {
  /** The red of each pixel, if the samples in any of the regions have this level. */
  const painted = (level: number, regions: Region[]) =>
    block(0, 0, 32, 32).map(([x, y]) => {
      const inside = SAMPLES[samples].filter(([dx, dy]) => regions.some((holds) => holds(x + dx, y + dy)));
      return Math.round((level * inside.length) / samples);
    });

  async function reds(scene: SceneNode, options = {}) {
    const picture = await (await openStage(32, 32, samples)).draw(scene, IN_PIXELS, { ...ON_BLACK, ...options });
    return picture.pixels().map(([x, y]) => picture.at(x, y)[0]);
  }

  const ELBOW = [box(4, 4, 20, 12), box(16, 8, 24, 28), disc(20, 8, 4)];
  const FRAME = [8, 24].flatMap((at) => [
    box(8, at - 4, 24, at + 4),
    box(at - 4, 8, at + 4, 24),
    disc(at, 8, 4),
    disc(at, 24, 4),
  ]);

  it.each([
    ['a strip', { mode: 'line-strip', positions: flat(4, 8, 20, 8, 20, 28) }, ELBOW],
    ['a strip that repeats a place', { mode: 'line-strip', positions: flat(4, 8, 4, 8, 20, 8, 20, 8, 20, 28) }, ELBOW],
    ['a list whose ends meet', { mode: 'lines', positions: flat(20, 28, 20, 8, 4, 8, 20, 8) }, ELBOW],
    ['a loop', { mode: 'line-loop', positions: flat(8, 8, 24, 8, 24, 24, 8, 24) }, FRAME],
  ] as const)('%s has round joints and square ends, and blends once', async (_, geometry, regions) => {
    expect(await reds(shape(geometry, { lineWidth: 8 }))).toEqual(painted(255, regions));
    expect(await reds(shape(geometry, FAINT))).toEqual(painted(102, regions));
  });

  it('so do the edges of a style', async () => {
    const scene = shape({ mode: 'triangle-fan', positions: flat(8, 8, 24, 8, 24, 24, 8, 24) }, {});
    const options = { style: 'wireframe', edgeAngle: 0.1, edgeWidth: 8, edgeColor: FAINT.color };
    expect(await reds(scene, options)).toEqual(painted(102, FRAME));
  });

  it('each part and each instance of thick lines is a layer of its own, in order of depth', async () => {
    const line = { mode: 'line-strip', positions: flat(4, 8, 20, 8, 20, 28) } as const;
    const twice = shape(line, FAINT);
    twice.instances = {
      matrices: [...translation(0, 0, 1), ...translation(0, 0, -1)],
      colors: [0, 0, 0, 1, 1, 1, 1, 1],
    };
    // White, white, and then black.
    expect(await reds(group(twice, shape(line, FAINT)))).toEqual(painted(98, ELBOW));
  });

  it('points can be round, up to sizes that fill tiles', async () => {
    const point = (x: number, y: number, pointSize: number) =>
      shape({ mode: 'points', positions: flat(x, y) }, { pointSize, pointShape: 'round' });
    expect(await reds(group(point(10, 12.25, 15), point(25.5, 25.5, 5)))).toEqual(
      painted(255, [disc(10, 12.25, 7.5), disc(25.5, 25.5, 2.5)]),
    );
    expect(await reds(point(1, 1, 70))).toEqual(painted(255, [disc(1, 1, 35)]));
    const { draw } = await openStage(128, 128, samples);
    const large = await draw(point(16, 16, 128), IN_PIXELS, ON_BLACK);
    expect([large.at(3, 3)[0], large.at(30, 30)[0]]).toEqual([0, 255]);
  });

  it('the edge of a mask is as smooth as that of a triangle, also where it only hides', async () => {
    // Alpha passes one half where x is 10.5.
    const colors = [0, 21, 21, 0].flatMap((x) => [1, 1, 1, x / 21]);
    const geometry = { mode: 'triangle-fan', positions: flat(0, -9, 21, -9, 21, 41, 0, 41), colors } as const;
    const masked = shape(geometry, { alphaMode: 'mask', alphaCutoff: 0.499 });
    expect(await reds(masked)).toEqual(painted(255, [box(10.49, 0, 21, 32)]));

    const line = shape({ mode: 'lines', positions: [2, 16, -1, 18, 16, -1] }, { lineWidth: 4 });
    const hidden = await reds(group(masked, line), { style: 'hidden-line', edgeColor: [0, 0, 0, 1] });
    expect(hidden).toEqual(painted(255, [box(2, 14, 10.49, 18)]));
  });

  it('flat alpha is kept or cut whole', async () => {
    const sheet = (alpha: number) => shape(planeGeometry({ size: 99 }), { color: [1, 1, 1, alpha], alphaMode: 'mask' });
    expect(new Set(await reds(sheet(0.5)))).toEqual(new Set([255]));
    expect(new Set(await reds(sheet(0.499)))).toEqual(new Set([0]));
  });
});

describe('round points', () => {
  const point = (material: Material) => shape({ mode: 'points', positions: flat(16, 16) }, material);

  it('never fall between pixels', async () => {
    const { draw } = await openStage();
    expect((await draw(point({ pointShape: 'round' }), IN_PIXELS)).drawn()).toEqual([[16, 16]]);
  });

  it('are picked by their shape', () => {
    const at = (x: number, y: number) =>
      pick(point({ pointSize: 10, pointShape: 'round' }), IN_PIXELS, [x, y], [0, 0, 32, 32]);
    expect([at(20, 16), at(20, 20)].map(Boolean)).toEqual([true, false]);
  });

  it('have a shape that is checked', async () => {
    const { draw } = await openStage();
    await expect(draw(point({ pointShape: 'star' as never }), IN_PIXELS)).rejects.toThrow(/pointShape must be/);
  });
});
