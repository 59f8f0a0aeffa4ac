import { describe, expect, test } from 'vitest';
import type { JobDraw } from '../../bench/job.js';
import { multiply, perspective, type Random, turnX, turnY } from '../../bench/shapes.js';
import { forSeeds } from '../support/assertions.js';
import { COUNTING, grid, meshOf, ONCE, rectangle, wFromZ } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { render } from '../support/render.js';

test('a pixel is covered when its centre, at +0.5, is inside', async () => {
  const picture = await render({ mesh: rectangle(2.4, 3.6, 4.2, 2.8) });
  expect(picture.drawn()).toEqual(block(2, 4, 5, 2));
});

test('edges are placed to 1/256 of a pixel', async () => {
  const step = 1 / 256;
  const around = await render({ mesh: rectangle(4.5 - step, 4.5 - step, 2 * step, 2 * step) });
  const between = await render({ mesh: rectangle(4.5 + step, 4.5 + step, 1 - 2 * step, 1 - 2 * step) });
  expect(around.drawn()).toEqual([[4, 4]]);
  expect(between.drawn()).toEqual([]);
});

test('of two opposite edges through pixel centres, one is in and one is out', async () => {
  const picture = await render({ mesh: rectangle(2.5, 2.5, 4, 3), ...COUNTING });
  const [[x, y]] = picture.drawn();
  expect(picture.drawn()).toEqual(block(x, y, 4, 3));
  expect(picture.levels()).toEqual([0, ONCE]);
});

test('a vertex on a pixel centre belongs to one of the triangles around it', async () => {
  const rim = [
    [-9, -9],
    [0, -9],
    [9, -9],
    [9, 0],
    [9, 9],
    [0, 9],
    [-9, 9],
    [-9, 0],
    [-9, -9],
  ];
  const mesh = meshOf('triangle-fan', [8.5, 8.5], ...rim.map(([x, y]) => [8.5 + x, 8.5 + y]));
  expect((await render({ mesh, ...COUNTING })).levels()).toEqual([ONCE]);
});

test('a triangle without area covers nothing', async () => {
  const mesh = meshOf('triangles', [1.5, 1.5], [5.5, 5.5], [9.5, 9.5], [2.5, 4.5], [2.5, 4.5], [9.5, 4.5]);
  expect((await render({ mesh })).drawn()).toEqual([]);
});

test.each([
  [1, 1],
  [3, 5],
  [63, 65],
  [64, 64],
  [129, 2],
  [16384, 1],
  [1, 16384],
])('two triangles fill a %i × %i frame', async (width, height) => {
  const picture = await render({ mesh: rectangle(0, 0, width, height), ...COUNTING }, { width, height });
  expect(picture.levels()).toEqual([ONCE]);
});

describe.each([1, 4] as const)('with %i sample(s) a pixel, each is covered exactly once', (samples) => {
  // Three tiles by two, the last ones partial.
  const frame = { width: 150, height: 100, samples };

  async function expectExactlyOnce(draw: JobDraw, size = frame) {
    // A sample drawn twice could hide a missed one in the average; the opaque picture shows no sample is missed.
    expect((await render(draw, size)).levels()).toEqual([255]);
    expect((await render({ ...draw, ...COUNTING }, size)).levels()).toEqual([ONCE]);
  }

  /** Moves a grid coordinate by up to a fifth of a cell, which cannot fold a triangle over. */
  const jitter = (next: Random, along: number, cells: number) => along + ((next() - 0.5) * 0.4) / cells;

  test('by a jittered mesh, across tile borders', () =>
    forSeeds(15, async (next) => {
      const cells = 3 + Math.floor(next() ** 3 * 150);
      const mesh = grid(cells, cells, (u, v) => [
        jitter(next, u, cells) * 200 - 25,
        jitter(next, v, cells) * 140 - 20,
        0.5,
      ]);
      await expectExactlyOnce({ mesh });
    }));

  test.each([2, 8])('by a mesh with vertices on 1/%i pixels, where edges run through samples', (steps) =>
    forSeeds(8, async (next) => {
      const snapped = (pixels: number) => pixels - 4 + Math.floor(next() * (steps + 1)) / steps;
      const mesh = grid(34, 34, (u, v) => [snapped(Math.round(u * 136)), snapped(Math.round(v * 136)), 0.5]);
      await expectExactlyOnce({ mesh }, { width: 128, height: 128, samples });
    }),
  );

  test('by a mesh whose every vertex has another w', () =>
    forSeeds(10, async (next) => {
      const mesh = grid(12, 12, (u, v) => {
        const w = 10 ** (next() * 6 - 3);
        return [(jitter(next, u, 12) * 3 - 1.5) * w, (jitter(next, v, 12) * 3 - 1.5) * w, w];
      });
      await expectExactlyOnce({ mesh, matrix: wFromZ() });
    }));

  test('by a fan whose rim lies on both sides of the guard band', () =>
    forSeeds(15, async (next) => {
      const [x, y] = [next() * 150, next() * 100];
      const rim = Array.from({ length: 24 }, (_, i) => {
        const angle = jitter(next, i / 24, 24) * 2 * Math.PI;
        const radius = 500 * 2000 ** next();
        return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      });
      await expectExactlyOnce({ mesh: meshOf('triangle-fan', [x, y], ...rim, rim[0]) });
    }));

  test('by a closed, jagged shell around the eye', () =>
    forSeeds(20, async (next) => {
      const [columns, rows] = [7, 5];
      const radii = Array.from({ length: columns * (rows + 1) }, () => 1 + next() * 20);
      const mesh = grid(columns, rows, (u, v) => {
        const [column, row] = [Math.round(u * columns) % columns, Math.round(v * rows)];
        if (row === 0 || row === rows) return [0, row === 0 ? 3 : -3, 0];
        const [radius, longitude] = [radii[row * columns + column], (column / columns) * 2 * Math.PI];
        const ring = radius * Math.sin(v * Math.PI);
        return [ring * Math.cos(longitude), radius * Math.cos(v * Math.PI), ring * Math.sin(longitude)];
      });
      const lens = perspective(0.02 + next() * 2.6, 1.5, 0.01, 100);
      await expectExactlyOnce({ mesh, matrix: multiply(lens, turnX(next() * 6), turnY(next() * 6)) });
    }));

  test('by a jittered slope, up to where the near and far planes cut it', () =>
    forSeeds(15, async (next) => {
      const angle = next() * 2 * Math.PI;
      // Depth runs from 0 to 1 over a band 60 pixels wide.
      const fromMiddle = (x: number, y: number) => (x - 75) * Math.cos(angle) + (y - 50) * Math.sin(angle);
      const mesh = grid(14, 14, (u, v) => {
        const [x, y] = [jitter(next, u, 14) * 200 - 25, jitter(next, v, 14) * 140 - 20];
        return [x, y, 0.5 + fromMiddle(x, y) / 60];
      });
      const picture = await render({ mesh, ...COUNTING }, frame);
      const margin = samples === 1 ? 0.02 : 0.5;
      const wrong = picture.pixels().filter(([x, y]) => {
        const [inside, red] = [30 - Math.abs(fromMiddle(x + 0.5, y + 0.5)), picture.at(x, y)[0]];
        return Math.abs(inside) < margin ? red > ONCE : red !== (inside > 0 ? ONCE : 0);
      });
      expect(wrong).toEqual([]);
    }));
});

// Each range of sizes takes another way through the core.
describe.each([1, 4] as const)('with %i sample(s) a pixel, whole-number edge functions give the samples', (samples) => {
  const SIDE = 128;
  /** In 1/256 pixel from the centre. */
  const pattern =
    samples === 1
      ? [[0, 0]]
      : [
          [-32, -96],
          [96, -32],
          [-96, 32],
          [32, 96],
        ];

  function holds(corners: number[][], x: number, y: number): boolean {
    const [a, b, c] = corners;
    const turn = Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    return corners.every(([fromX, fromY], i) => {
      const [toX, toY] = corners[(i + 1) % 3];
      const [perX, perY] = [(fromY - toY) * turn, (toX - fromX) * turn];
      const value = perX * (x - fromX) + perY * (y - fromY);
      return value > 0 || (value === 0 && (perX > 0 || (perX === 0 && perY > 0)));
    });
  }

  test.each([1.5, 3, 6, 12, 18, 40])('of triangles up to %f pixels wide', (size) =>
    forSeeds(3, async (random) => {
      const triangles = Array.from({ length: Math.ceil(3000 / (size + 3)) }, () => {
        const [x, y] = [random() * SIDE, random() * SIDE];
        // On the coarser grid, edges often run through samples.
        const step = random() < 0.5 ? 1 : 32;
        const near = (center: number) => Math.round(((center + (random() - 0.5) * size) * 256) / step) * step;
        return [0, 1, 2].map(() => [near(x), near(y)]);
      });
      const mesh = meshOf('triangles', ...triangles.flat().map(([x, y]) => [x / 256, y / 256]));
      const draw = { ...COUNTING, mesh, color: [4 / 255, 0, 0, 1] } as const;
      const picture = await render(draw, { width: SIDE, height: SIDE, samples });
      const wrong = picture.pixels().filter(([x, y]) => {
        const [centerX, centerY] = [x * 256 + 128, y * 256 + 128];
        const close = triangles.filter(
          ([first]) => Math.abs(first[0] - centerX) + Math.abs(first[1] - centerY) < (size + 1) * 512,
        );
        const hits = pattern.flatMap(([dx, dy]) =>
          close.filter((corners) => holds(corners, centerX + dx, centerY + dy)),
        );
        return picture.at(x, y)[0] !== (hits.length * 4) / samples;
      });
      expect(picture.drawn().length).toBeGreaterThan(30);
      expect(wrong).toEqual([]);
    }),
  );
});
