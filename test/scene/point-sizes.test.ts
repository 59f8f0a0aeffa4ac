import { SceneNode, lookAt, ortho, perspective, pick } from 'rastrum';
import type { Camera, Material, MeshData, SceneNodeOptions } from 'rastrum';
import { describe, expect, it } from 'vitest';
import { block } from '../support/picture.js';
import { openStage } from './stage.js';

const view = lookAt([0, 0, 16], [0, 0, 0], [0, 1, 0]);
/** With either, a unit at z = 0 is a pixel of a 32 × 32 frame. */
const PARALLEL: Camera = { view, projection: ortho(-16, 16, -16, 16, 1, 99) };
const CONVERGING: Camera = { view, projection: perspective(Math.PI / 2, 1, 1, 99) };

const cloud = (geometry: MeshData, material: Material = {}, options: SceneNodeOptions = {}) =>
  new SceneNode({ parts: [{ geometry: { mode: 'points', ...geometry }, material }], ...options });
const one = (size: number, z = 0) => ({ positions: [0, 0, z], sizes: [size] });
const centered = (side: number) => block(16 - side / 2, 16 - side / 2, side, side);

describe.each([1, 4] as const)('points with sizes, with %i samples', (samples) => {
  async function drawn(scene: SceneNode, camera = PARALLEL) {
    return (await (await openStage(32, 32, samples)).draw(scene, camera)).drawn();
  }

  it('each have their own size and colour', async () => {
    const { draw } = await openStage(32, 32, samples);
    const xs = [-14, -10, -4, 4, 12];
    const geometry = {
      positions: xs.flatMap((x) => [x, 0, 0]),
      sizes: [2, 4, 6, 8, 2],
      colors: xs.flatMap((_, i) => [i & 1, 1, 0, 1]),
    };
    const picture = await draw(cloud(geometry), PARALLEL);
    expect(picture.drawn()).toHaveLength(4 + 16 + 36 + 64 + 4);
    expect([picture.at(23, 19), picture.at(14, 18)]).toEqual([
      [255, 255, 0, 255],
      [0, 255, 0, 255],
    ]);
  });

  it('shrink with distance, in perspective alone', async () => {
    expect(await drawn(cloud(one(8)), CONVERGING)).toEqual(centered(8));
    expect(await drawn(cloud(one(8, -16)), CONVERGING)).toEqual(centered(4));
    expect(await drawn(cloud(one(8, -16)))).toEqual(centered(8));
  });

  it('grow with their node and their instance', async () => {
    const instances = { matrices: [3, 0, 0, 0, 0, 3, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1] };
    expect(await drawn(cloud(one(2), {}, { scale: [2, 2, 2], instances }))).toEqual(centered(12));
  });

  it.each([0, 1, -5, NaN])('are no smaller than pointSize, given %s', async (size) => {
    expect(await drawn(cloud(one(size), { pointSize: 4 }))).toEqual(centered(4));
  });

  it('are as round as points in pixels', async () => {
    const inPixels = await drawn(cloud({ positions: [0, 0, 0] }, { pointShape: 'round', pointSize: 21 }));
    expect(await drawn(cloud(one(21), { pointShape: 'round' }))).toEqual(inPixels);
    expect(inPixels.length).toBeLessThan(21 * 21);
  });
});

it('a point is picked within its own size', () => {
  const hits = (x: number) => pick(cloud(one(16, -16)), CONVERGING, [x, 16], [0, 0, 32, 32]) !== undefined;
  expect([19.9, 20.1].map(hits)).toEqual([true, false]);
});

it('there must be a size for each vertex', async () => {
  const { draw } = await openStage();
  await expect(draw(cloud({ positions: [0, 0, 0], sizes: [1, 2] }), PARALLEL)).rejects.toThrow(/sizes must have 1/);
});
