import { expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { across, backdrop, GREEN, levels, meshOf, rectangle, RED } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { render } from '../support/render.js';

const samples = 4;
const color = levels(200, 0, 0, 200);

test('the samples lie on the standard rotated grid', async () => {
  // Pixel (column, row) gets a speck around the point (2 × column + 1, 2 × row + 1) / 8 of its area.
  const specks = block(0, 0, 4, 4).map(([x, y]) => ({
    mesh: rectangle(x * 1.25 + 0.1, y * 1.25 + 0.1, 0.05, 0.05),
    color,
  }));
  const picture = await render(specks, { samples });
  expect(picture.drawn()).toEqual([
    [1, 0],
    [3, 1],
    [0, 2],
    [2, 3],
  ]);
  expect(picture.levels()).toEqual([0, 50]);
});

test.each([0, 1, 2, 3, 4])(
  'an edge that covers %i quarter(s) of a pixel gives as many of its colour',
  async (quarters) => {
    const extent = 4 + quarters / 4;
    const picture = await render({ mesh: rectangle(0, 0, extent, extent), color }, { samples });
    const expected = [quarters * 50, 0, 0, quarters * 50];
    expect([picture.at(4, 1), picture.at(1, 4)]).toEqual([expected, expected]);
  },
);

test('each sample has its own depth, so crossing surfaces are smoothed', async () => {
  const draws = [
    { mesh: backdrop(0.25, 0.75), color: RED },
    { mesh: backdrop(0.25 + 8.5 / 32), color: GREEN },
  ];
  const picture = await render(draws, { samples });
  expectClose(picture.row(3).slice(7, 10), [255, 127.5, 0], 0.5);
  expectClose(picture.row(3, 1).slice(7, 10), [0, 127.5, 255], 0.5);
});

test('readDepth gives sample 0', async () => {
  const picture = await render({ mesh: meshOf('triangles', [0, 0, 0], [32, 0, 1], [0, 32, 0.5]) }, { samples });
  expect(picture.depthAt(4, 6)).toBeCloseTo(4.375 / 32 + 6.125 / 64, 6);
});

test('a pixel is shaded once, at its centre', async () => {
  // Four samples would see both texels in the pixel that their border crosses.
  const texture = {
    width: 2,
    height: 1,
    data: Uint8Array.of(0, 0, 0, 255, 200, 0, 0, 255),
    magFilter: 'nearest',
  } as const;
  const mesh = { ...rectangle(0, 0, 16.5, 16), uvs: across([0, 0], [1, 0]) };
  expect((await render({ mesh, texture }, { samples })).row(3).slice(7, 10)).toEqual([0, 200, 200]);
});

test('shading is at the centre even when the triangle misses it', async () => {
  const mesh = { ...rectangle(4, 0, 0.25, 16), colors: across([0, 0, 0, 1], levels(100, 0, 0, 255)) };
  expectClose([(await render({ mesh }, { samples })).at(4, 3)[0]], [50], 1);
});

test('each sample blends by itself', async () => {
  const half = rectangle(0, 0, 4.5, 16);
  const picture = await render(
    [
      { mesh: half, color: RED },
      { mesh: half, color: [0, 1, 0, 0.6], blend: 'alpha', depthTest: false },
    ],
    { samples },
  );
  expectClose(picture.at(4, 3), [51, 76.5, 0, 127.5], 1);
});

test('a line is a rectangle one pixel wide', async () => {
  const picture = await render({ mesh: meshOf('lines', [2, 5.25], [10, 5.25]), color }, { samples });
  expect([3, 4, 5, 6].map((y) => picture.at(6, y)[0])).toEqual([0, 50, 150, 0]);
});

test('a point is a square of samples', async () => {
  const picture = await render({ mesh: meshOf('points', [8, 8]), color }, { samples });
  expect(picture.drawn()).toEqual(block(7, 7, 2, 2));
  expect(picture.levels()).toEqual([0, 50]);
});

test('the scissor takes whole pixels', async () => {
  const picture = await render({ mesh: backdrop(), color, scissor: [3, 5, 6, 2] }, { samples });
  expect(picture.drawn()).toEqual(block(3, 5, 6, 2));
  expect(picture.levels()).toEqual([0, 200]);
});
