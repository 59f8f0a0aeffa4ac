// Opaque vertex colours are shaded from a visibility buffer when nothing else waits in the tile, and as quads otherwise.
import { describe, expect, test } from 'vitest';
import type { JobDraw, JobMesh } from '../../bench/job.js';
import { surface } from '../../bench/shapes.js';
import { across, backdrop, BLUE, bytesOf, GREEN, levels, RED, rectangle, wFromZ } from '../support/meshes.js';
import { render } from '../support/render.js';

const colored = (mesh: JobMesh, color: readonly number[]) => ({ ...mesh, colors: across(color) });
/** Leaves quads waiting in every tile, and changes neither colour nor depth. */
const WAITING: JobDraw = {
  mesh: rectangle(0, 0, 128, 128),
  color: [0, 0, 0, 0],
  blend: 'alpha',
  depthTest: false,
};

describe.each([
  ['alone', []],
  ['over waiting quads', [WAITING]],
])('%s', (_, below) => {
  test('a flat colour between two levels rounds the same way at every pixel', async () => {
    const { positions, indices } = surface(40, 40, (u, v) => [
      (u * 2 - 1) * (1 + 3 * v),
      (v * 2 - 1) * (1 + 3 * v),
      1 + 3 * v,
    ]);
    const colors = Float32Array.from({ length: (positions.length / 3) * 4 }, (_, i) => [0.5, 0.1, 0.9, 1][i % 4]);
    const draw = { mesh: { positions, indices, colors }, matrix: wFromZ() };
    expect((await render([...below, draw], { width: 128, height: 128 })).colors()).toEqual([[128, 26, 230, 255]]);
  });

  test.each([
    ['less', RED],
    ['less-equal', GREEN],
    ['always', GREEN],
  ] as const)('a tie in depth under %s goes to the right draw', async (depthCompare, winner) => {
    const draws = [RED, GREEN].map((color) => ({ mesh: colored(backdrop(), color), depthCompare }));
    expect((await render([...below, ...draws])).colors()).toEqual([bytesOf(winner)]);
  });

  test('each draw keeps its own tint', async () => {
    const halves = [0, 8].map((x) => colored(rectangle(x, 0, 8, 16), [1, 1, 1, 1]));
    const picture = await render([...below, { mesh: halves[0], color: RED }, { mesh: halves[1], color: BLUE }]);
    expect([picture.at(7, 5), picture.at(8, 5)]).toEqual([bytesOf(RED), bytesOf(BLUE)]);
  });

  test('a later blended draw mixes with them, and an even later one covers both', async () => {
    const picture = await render([
      ...below,
      { mesh: colored(backdrop(0.9), levels(200, 0, 0, 255)) },
      { mesh: backdrop(0.6), color: levels(0, 100, 0, 255), blend: 'additive' },
      { mesh: colored(rectangle(0, 0, 5, 16, 0.3), BLUE) },
    ]);
    expect([picture.at(4, 5), picture.at(5, 5)]).toEqual([bytesOf(BLUE), [200, 100, 0, 255]]);
  });

  test('the last of twenty thousand draws in one tile wins', async () => {
    const columns = Array.from({ length: 16 }, (_, x) => colored(rectangle(x, 0, 1, 16), [1, 1, 1, 1]));
    const draws = Array.from({ length: 20_000 }, (_, i) => ({
      mesh: columns[i % 16],
      color: levels(i % 16, i >> 4 === 1249 ? 255 : 0, 0, 255),
      depthTest: false,
    }));
    const picture = await render([...below, ...draws]);
    expect([picture.row(3), picture.levels(1)]).toEqual([[...columns.keys()], [255]]);
  });
});

test.each([3, 30, 300])('both ways give the same bytes for a wavy grid of %i columns', async (columns) => {
  const mesh = surface(columns, columns, (u, v) => [u * 4 - 2, v * 4 - 2, 2 + Math.sin(u * 9) * Math.cos(v * 7)]);
  const draw = { mesh, matrix: wFromZ(0.5, -0.5), color: [0.9, 1, 0.7, 1] as const };
  const size = { width: 128, height: 128 };
  const alone = await render(draw, size);
  expect(alone.colors().length).toBeGreaterThan(1000);
  expect((await render([WAITING, draw], size)).color).toEqual(alone.color);
});
