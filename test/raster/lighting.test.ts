import { expect, test } from 'vitest';
import type { JobDraw, JobLight } from '../../bench/job.js';
import { expectClose } from '../support/assertions.js';
import { across, backdrop, bytesOf, levels } from '../support/meshes.js';
import { render } from '../support/render.js';

async function lit(normal: number[], light: JobLight | undefined, more: Partial<JobDraw> = {}) {
  const mesh = { ...backdrop(), normals: across(normal), uvs: across([0, 0]) };
  return (await render({ mesh, light, color: levels(200, 100, 50, 180), ...more })).at(5, 9);
}

const AHEAD: JobLight = { direction: [0, 0, 1] };

test.each([
  [
    [0, 0, 1],
    [200, 100, 50, 180],
  ],
  [
    [0.8, 0, 0.6],
    [120, 60, 30, 180],
  ],
  [
    [0, 1, 0],
    [0, 0, 0, 180],
  ],
  [
    [0, 0, -1],
    [0, 0, 0, 180],
  ],
])('a white light scales the colour of normal %j by the cosine, and leaves alpha', async (normal, expected) => {
  expectClose(await lit(normal, AHEAD), expected, 1);
});

test('ambient light adds to coloured light, and stays on the far side', async () => {
  const light: JobLight = { direction: [0, 0.6, 0.8], color: [0.5, 1, 0], ambient: [0.1, 0.2, 0.4] };
  expectClose(await lit([0, 1, 0], light), [80, 80, 20, 180], 1);
  expectClose(await lit([0, -1, 0], light), [20, 20, 20, 180], 1);
});

test('light above 1 brightens until the colour saturates', async () => {
  expectClose(await lit([0, 0, 1], { ...AHEAD, ambient: [1, 1, 1] }), [255, 200, 100, 180], 1);
});

test('the lengths of the normal and the direction do not matter', async () => {
  expectClose(await lit([4, 0, 3], { direction: [0, 0, 7] }), [120, 60, 30, 180], 1);
});

test('a normal of no length gets the ambient light', async () => {
  expectClose(await lit([0, 0, 0], { ...AHEAD, ambient: [0.5, 0.5, 0.5] }), [100, 50, 25, 180], 1);
});

test('the normal matrix is column-major, and may scale', async () => {
  // x goes to z, y to x, z to y.
  const light = { ...AHEAD, normalMatrix: [0, 0, 3, 3, 0, 0, 0, 3, 0] };
  expectClose(await lit([0.6, 0.8, 0], light), [120, 60, 30, 180], 1);
});

test('a back face is lit by the opposite normal', async () => {
  expectClose(await lit([0, 0, -1], AHEAD, { frontFace: 'cw' }), [200, 100, 50, 180], 1);
  expectClose(await lit([0, 0, 1], AHEAD, { frontFace: 'cw' }), [0, 0, 0, 180], 1);
});

test('light falls on the texture, before blending', async () => {
  const texture = { width: 1, height: 1, data: Uint8Array.of(255, 51, 0, 255) };
  const color = levels(200, 100, 50, 102);
  expectClose(await lit([0.8, 0, 0.6], AHEAD, { texture, color }), [120, 12, 0, 102], 1);
  expectClose(await lit([0.8, 0, 0.6], AHEAD, { texture, color, blend: 'alpha' }), [48, 5, 0, 102], 1);
});

test('light is worked out for each pixel, so a highlight can lie between vertices', async () => {
  const mesh = { ...backdrop(), normals: across([-0.8, 0, 0.6], [0.8, 0, 0.6]) };
  const cosines = Array.from({ length: 16 }, (_, x) => 0.6 / Math.hypot(0.6, (x - 7.5) / 10));
  expectClose((await render({ mesh, light: AHEAD })).row(4), bytesOf(cosines), 1);
});

test('without a light, normals change nothing', async () => {
  expect(await lit([0, 1, 0], undefined)).toEqual([200, 100, 50, 180]);
});
