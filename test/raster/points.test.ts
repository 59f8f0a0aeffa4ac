import { expect, test } from 'vitest';
import { bytesOf, COUNTING, GREEN, meshOf, ONCE, RED, wFromZ } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { render } from '../support/render.js';

test.each([
  [undefined, [3.05, 4.95], block(3, 4, 1, 1)],
  [2, [8, 8], block(7, 7, 2, 2)],
  [2, [8.7, 8.3], block(8, 7, 2, 2)],
  [3, [8.5, 8.5], block(7, 7, 3, 3)],
  [4, [8, 8], block(6, 6, 4, 4)],
  [5, [0.5, 15.5], block(0, 13, 3, 3)],
  [64, [8, 8], block(0, 0, 16, 16)],
])('a point of size %s at %j is a square around it', async (pointSize, position, pixels) => {
  expect((await render({ mesh: meshOf('points', position), pointSize })).drawn()).toEqual(pixels);
});

test('a point on the corner of four pixels takes one of them', async () => {
  const pixels = (await render({ mesh: meshOf('points', [8, 8]) })).drawn();
  expect(pixels).toHaveLength(1);
  expect(block(7, 7, 2, 2)).toContainEqual(pixels[0]);
});

test('a point on the corner of four tiles is whole', async () => {
  const picture = await render(
    { mesh: meshOf('points', [64, 64]), pointSize: 10, ...COUNTING },
    { width: 128, height: 128 },
  );
  expect(picture.drawn()).toEqual(block(59, 59, 10, 10));
  expect(picture.levels()).toEqual([0, ONCE]);
});

test('distance does not shrink a point', async () => {
  const picture = await render({ mesh: meshOf('points', [0, 0, 100]), matrix: wFromZ(), pointSize: 4 });
  expect(picture.drawn()).toEqual(block(6, 6, 4, 4));
});

test('a point has its vertex’s colour and depth all over', async () => {
  const mesh = { ...meshOf('points', [6, 8, 0.25], [8, 8, 0.75]), colors: Float32Array.of(...RED, ...GREEN) };
  const picture = await render({ mesh, pointSize: 4 });
  expect([picture.at(4, 6), picture.at(7, 9), picture.at(8, 9)]).toEqual([RED, RED, GREEN].map(bytesOf));
  expect(picture.depths()).toEqual([0.25, 0.75, 1]);
});
