// Frames with far more primitives than the bins hold, so that they are drawn in several rounds.
import { describe, expect, test } from 'vitest';
import { surface } from '../../bench/shapes.js';
import { bytesOf, GREEN, grid, levels, meshOf, RED, windowToClip } from '../support/meshes.js';
import { finish, openRasterizer, render } from '../support/render.js';

const size = { width: 128, height: 128 };
const matrix = windowToClip(128, 128);
const ADD_ONE = { color: levels(1, 0, 0, 255), blend: 'additive', depthTest: false } as const;
/** 8192 triangles that cover the frame once. */
const sheet = grid(64, 64, (u, v) => [u * 128, v * 128, 0.5]);
const times = <Item>(count: number, item: Item) => new Array<Item>(count).fill(item);

describe.each([
  [1, 1],
  [1, 3],
  [4, 2],
] as const)('with %i sample(s) and %i thread(s)', (samples, threads) => {
  const frame = { ...size, samples, threads };

  test('a million triangles in one mesh are each drawn once', async () => {
    const indices = new Uint32Array(sheet.indices.length * 128);
    for (let layer = 0; layer < 128; layer++) indices.set(sheet.indices, layer * sheet.indices.length);
    const picture = await render({ mesh: { ...sheet, indices }, ...ADD_ONE }, { ...frame, clear: levels(5, 0, 0, 0) });
    expect(picture.levels()).toEqual([133]);
  });

  test.each([
    ['less', RED],
    ['less-equal', GREEN],
  ] as const)('order and depth last from round to round: %s', async (depthCompare, winner) => {
    const mesh = sheet;
    const draws = [{ mesh, color: RED }, ...times(126, { mesh }), { mesh, color: GREEN }];
    const picture = await render(
      draws.map((draw) => ({ ...draw, depthCompare })),
      frame,
    );
    expect(picture.colors()).toEqual([bytesOf(winner)]);
  });
});

describe.each([1, 3])('on %i thread(s)', (threads) => {
  test('a hundred thousand draws are each drawn once', async () => {
    const raster = await openRasterizer({ width: 32, height: 32, threads });
    const mesh = raster.createMesh(meshOf('triangles', [-1, -1], [3, -1], [-1, 3]));
    for (let i = 0; i < 1024 * 100; i++) raster.draw(mesh, { viewport: [i % 32, (i >> 5) % 32, 1, 1], ...ADD_ONE });
    expect((await finish(raster)).levels()).toEqual([100]);
  });

  test('triangles that each cross hundreds of tiles are drawn once', async () => {
    // Pairs of slivers 16384 pixels long, 64 to a row of pixels.
    const mesh = grid(1, 64 * 4, (u, v) => [u * 16384, v * 4 + 1 / 256, 0.5]);
    const picture = await render(times(20, { mesh, ...ADD_ONE }), {
      width: 16384,
      height: 4,
      threads,
    });
    expect(picture.levels()).toEqual([20]);
  });

  test('many triangles that clipping multiplies draw what one of them does', async () => {
    const corners = [
      [-1e6, 0, 0.5],
      [1e6, -4, -3],
      [1e6, 4, 3],
    ];
    const one = { ...meshOf('triangles', ...corners), indices: Uint32Array.of(0, 1, 2) };
    const many = { ...one, indices: Uint32Array.from({ length: 3 * 100_000 }, (_, i) => i % 3) };
    const frame = { width: 4, height: 4, threads };
    const expected = (await render({ mesh: one }, frame)).drawn();
    expect(expected.length).toBeGreaterThan(0);
    expect((await render({ mesh: many }, frame)).drawn()).toEqual(expected);
  });

  test.each(['points', 'lines'] as const)('a million %s are each drawn once', async (mode) => {
    const vertices = Array.from({ length: 127 * 128 }, (_, i) => [(i % 127) + 0.5, Math.floor(i / 127) + 0.5]);
    const mesh = meshOf(
      mode,
      ...(mode === 'points'
        ? vertices
        : vertices.flatMap(([x, y]) => [
            [x, y],
            [x + 1, y],
          ])),
    );
    const picture = await render(times(64, { mesh, ...ADD_ONE }), { ...size, threads });
    expect(picture.levels()).toEqual([0, 64]);
    expect(picture.drawn()).toHaveLength(127 * 128);
  });

  test('memory does not grow with the number of triangles', async () => {
    const raster = await openRasterizer({ ...size, threads });
    const mesh = raster.createMesh(sheet);
    const memoryAfter = async (layers: number) => {
      for (let layer = 0; layer < layers; layer++) raster.draw(mesh, { matrix });
      expect((await raster.finish()).stats.drawn).toBe(layers * 8192);
      return raster.memoryBytes;
    };
    const before = await memoryAfter(200);
    // The draws' own records may take more: less than a byte for each added triangle.
    expect((await memoryAfter(400)) - before).toBeLessThan(200 * 8192);
  });
});

test('a first frame, whose bins are smaller, has the bytes of the second', async () => {
  const raster = await openRasterizer({ ...size, threads: 2 });
  const mesh = raster.createMesh(surface(500, 500, (u, v) => [u * 128, v * 128, 0.5 + 0.4 * Math.sin(u * v * 40)]));
  const pictures = [];
  for (let frame = 0; frame < 2; frame++) {
    raster.clear();
    for (const shift of [0, 0.01, 0.02, 0.03])
      raster.draw(mesh, { matrix: matrix.map((value, i) => (i === 12 ? value + shift : value)) });
    pictures.push(await finish(raster));
  }
  expect(pictures[0].colors().length).toBeGreaterThan(1000);
  expect(pictures[1]).toEqual(pictures[0]);
});

test('twelve threads need little more memory than four, and draw the same bytes', async () => {
  const mesh = surface(500, 500, (u, v) => [u * 128, v * 128, 0.5]);
  const results = [];
  for (const threads of [4, 12]) {
    const raster = await openRasterizer({ ...size, threads });
    const { memoryBytes } = raster;
    raster.draw(raster.createMesh(mesh), { matrix });
    results.push({ memoryBytes, picture: await finish(raster) });
  }
  expect(results[1].memoryBytes - results[0].memoryBytes).toBeLessThan(8 * 2 ** 20);
  expect(results[1].picture).toEqual(results[0].picture);
});
