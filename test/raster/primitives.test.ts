import { describe, expect, test } from 'vitest';
import type { JobMesh, Mode } from '../../bench/job.js';
import { expectSameBytes } from '../support/assertions.js';
import { COUNTING, meshOf } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { finish, IN_WINDOW, openRasterizer, render } from '../support/render.js';

const VERTICES = [
  [1.3, 1.2],
  [14.1, 2.4],
  [9.6, 7.7],
  [14.8, 13.3],
  [6.2, 9.1],
  [2.7, 14.6],
  [3.4, 6.8],
];

/** Each mode, as the separate primitives that OpenGL makes of seven vertices. */
const ASSEMBLED: [Mode, Mode, number[][]][] = [
  ['points', 'points', [[0], [1], [2], [3], [4], [5], [6]]],
  [
    'lines',
    'lines',
    [
      [0, 1],
      [2, 3],
      [4, 5],
    ],
  ],
  [
    'line-strip',
    'lines',
    [
      [0, 1],
      [1, 2],
      [2, 3],
      [3, 4],
      [4, 5],
      [5, 6],
    ],
  ],
  [
    'line-loop',
    'lines',
    [
      [0, 1],
      [1, 2],
      [2, 3],
      [3, 4],
      [4, 5],
      [5, 6],
      [6, 0],
    ],
  ],
  [
    'triangles',
    'triangles',
    [
      [0, 1, 2],
      [3, 4, 5],
    ],
  ],
  [
    'triangle-strip',
    'triangles',
    [
      [0, 1, 2],
      [2, 1, 3],
      [2, 3, 4],
      [4, 3, 5],
      [4, 5, 6],
    ],
  ],
  [
    'triangle-fan',
    'triangles',
    [
      [0, 1, 2],
      [0, 2, 3],
      [0, 3, 4],
      [0, 4, 5],
      [0, 5, 6],
    ],
  ],
];

const counted = (meshes: JobMesh[], cull: 'none' | 'back' = 'none') =>
  render(meshes.map((mesh) => ({ mesh, cull, ...COUNTING })));

describe.each(ASSEMBLED)('%s', (mode, separateMode, primitives) => {
  const separately = (kept: number[][], cull?: 'none' | 'back') =>
    counted(
      kept.map((corners) => meshOf(separateMode, ...corners.map((i) => VERTICES[i]))),
      cull,
    );

  test.each(['none', 'back'] as const)('draws its primitives, with cull %s', async (cull) => {
    const expected = await separately(primitives, cull);
    expect(expected.drawn().length).toBeGreaterThan(6);
    expectSameBytes(await counted([meshOf(mode, ...VERTICES)], cull), expected);
  });

  test('draws the same through indices', async () => {
    const indices = Uint32Array.from(new Set(primitives.flat()), (vertex) => 7 - vertex);
    const mesh = { ...meshOf(mode, [8, 8], ...VERTICES.toReversed()), indices };
    expectSameBytes(await counted([mesh]), await separately(primitives));
  });

  test('draws nothing from too few vertices', async () => {
    const tooFew = meshOf(mode, ...VERTICES.slice(0, primitives[0].length - 1));
    expect((await counted([meshOf(mode), tooFew])).drawn()).toEqual([]);
  });

  test.each([NaN, Infinity, -Infinity])('drops just the primitives with a position of %d', async (value) => {
    const expected = await separately(primitives.filter((corners) => !corners.includes(3)));
    for (const axis of [0, 1, 2]) {
      const mesh = meshOf(mode, ...VERTICES);
      mesh.positions[3 * 3 + axis] = value;
      expectSameBytes(await counted([mesh]), expected);
    }
  });
});

test.each([Array, Uint8Array, Uint16Array, Uint32Array])('indices may be an %o', async (Kind) => {
  const raster = await openRasterizer();
  const indices = Object.assign(new Kind(6), [0, 1, 2, 0, 2, 3]);
  raster.draw(raster.createMesh({ positions: [2, 3, 0, 6, 3, 0, 6, 5, 0, 2, 5, 0], indices }), IN_WINDOW);
  expect((await finish(raster)).drawn()).toEqual(block(2, 3, 4, 2));
});

test('indices reach past 65535', async () => {
  const positions = new Float32Array(70_001 * 3);
  positions.set([3.5, 4.5, 0.5], 65_535 * 3);
  positions.set([7.5, 9.5, 0.5], 70_000 * 3);
  const picture = await render({ mesh: { mode: 'points', positions, indices: Uint32Array.of(65_535, 70_000) } });
  expect(picture.drawn()).toEqual([
    [3, 4],
    [7, 9],
  ]);
});

test('an empty list of indices draws nothing', async () => {
  const mesh = { ...meshOf('triangles', ...VERTICES), indices: new Uint32Array() };
  expect((await render({ mesh })).drawn()).toEqual([]);
});

test('a strip of many thousand triangles keeps its winding', async () => {
  const vertices = Array.from({ length: 2 * 8193 }, (_, i) => [i >> 1, i % 2 === 0 ? 2 : 0]);
  const picture = await render(
    { mesh: meshOf('triangle-strip', ...vertices), cull: 'back' },
    { width: 8192, height: 2 },
  );
  expect(picture.levels()).toEqual([255]);
});

test('a position that overflows in the transform is dropped', async () => {
  const mesh = meshOf('triangles', [-1, -1, 0], [3e38, -1, 0], [-1, 1, 0]);
  const picture = await render({ mesh, matrix: [4, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] });
  expect(picture.drawn()).toEqual([]);
});
