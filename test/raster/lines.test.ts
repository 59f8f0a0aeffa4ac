import { describe, expect, test } from 'vitest';
import type { Random } from '../../bench/shapes.js';
import { forSeeds } from '../support/assertions.js';
import { exitsDiamond } from '../support/exact-coverage.js';
import { COUNTING, meshOf, ONCE } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { render } from '../support/render.js';

const drawnBy = async (start: number[], end: number[], lineWidth?: number) =>
  (await render({ mesh: meshOf('lines', start, end), lineWidth })).drawn();

/** A coordinate that snapping to sub-pixels leaves alone. */
const onGrid = (pixels: number) => Math.round(pixels * 256) / 256;

describe('the diamond-exit rule', () => {
  test.each([
    ['rightwards', [2.5, 3.5], [6.5, 3.5], block(2, 3, 4, 1)],
    ['leftwards', [6.5, 3.5], [2.5, 3.5], block(3, 3, 4, 1)],
    ['upwards', [3.5, 2.5], [3.5, 6.5], block(3, 2, 1, 4)],
    ['downwards', [3.5, 6.5], [3.5, 2.5], block(3, 3, 1, 4)],
    [
      'diagonally',
      [1.5, 1.5],
      [4.5, 4.5],
      [
        [1, 1],
        [2, 2],
        [3, 3],
      ],
    ],
    [
      'at a slope of 1/3',
      [0.5, 0.5],
      [6.5, 2.5],
      [
        [0, 0],
        [1, 0],
        [2, 1],
        [3, 1],
        [4, 1],
        [5, 2],
      ],
    ],
  ])('draws the first pixel and not the last, %s', async (_, start, end, pixels) => {
    expect(await drawnBy(start, end)).toEqual(pixels);
  });

  test.each([
    ['has no length', [4.5, 4.5], [4.5, 4.5], []],
    ['stays inside a diamond', [4.2, 4.5], [4.8, 4.5], []],
    ['only enters a diamond', [4.1, 4.2], [4.6, 4.3], []],
    ['stays between diamonds', [4.8, 4.95], [5.2, 5.05], []],
    ['leaves a diamond short of its pixel’s edge', [4.6, 4.75], [4.9, 4.75], [[4, 4]]],
    ['crosses the tip of a diamond', [4.3, 4.9], [4.7, 4.9], [[4, 4]]],
  ])('decides a short line that %s', async (_, start, end, pixels) => {
    expect(await drawnBy(start, end)).toEqual(pixels);
  });

  test('gives a line along the border of two rows to one of them', async () => {
    const pixels = await drawnBy([2, 5], [9, 5]);
    expect([block(2, 4, 7, 1), block(2, 5, 7, 1)]).toContainEqual(pixels);
  });

  test.each([3, 100])('holds for random lines of up to %i pixels', (reach) =>
    forSeeds(60, async (next) => {
      const point = () => [0, 1].map(() => onGrid(64 + (next() - 0.5) * reach));
      const [start, end] = [point(), point()];
      const picture = await render({ mesh: meshOf('lines', start, end) }, { width: 128, height: 128 });
      const [left, bottom] = [0, 1].map((axis) => Math.floor(Math.min(start[axis], end[axis])) - 1);
      const [width, height] = [0, 1].map((axis) => Math.ceil(Math.abs(end[axis] - start[axis])) + 3);
      const wrong = [...block(left, bottom, width, height), ...picture.drawn()].filter((pixel) =>
        // A line that just touches a diamond may go either way.
        [0.499, 0.501].every((radius) => exitsDiamond(start, end, pixel, radius) !== picture.isDrawn(...pixel)),
      );
      expect(wrong).toEqual([]);
    }),
  );

  /** Crosses 128 columns in steps of every size, never as steep as 45°. */
  function wander(next: Random, snap: (pixels: number) => number) {
    const vertices = [[1.5, 64.5]];
    for (let [x, y] = vertices[0]; x < 120; vertices.push([x, y])) {
      const step = snap(0.3 + next() ** 3 * 6);
      const rise = snap((next() * 2 - 1) * step);
      [x, y] = [x + step, Math.abs(rise) < step ? y + rise : y];
    }
    return vertices;
  }

  describe.each([
    ['anywhere', onGrid],
    ['on the corners and edges of diamonds', (pixels: number) => Math.round(pixels * 4) / 4],
  ])('with joints %s', (_, snap) => {
    test.each(['right', 'left', 'up', 'down'])('gives a strip going %s no gap and no pixel twice', (direction) =>
      forSeeds(10, async (next) => {
        const along = direction === 'up' || direction === 'down' ? 1 : 0;
        const vertices = wander(next, snap).map((vertex) => (along === 1 ? vertex.toReversed() : vertex));
        if (direction === 'left' || direction === 'down') vertices.reverse();
        const picture = await render(
          { mesh: meshOf('line-strip', ...vertices), ...COUNTING },
          { width: 128, height: 128 },
        );
        const steps = picture
          .drawn()
          .map((pixel) => pixel[along])
          .filter((step) => step >= 2 && step < 119);
        expect(picture.levels()).toEqual([0, ONCE]);
        expect(steps.sort((a, b) => a - b)).toEqual(Array.from({ length: 117 }, (_, i) => i + 2));
      }),
    );
  });

  test('draws each corner of a loop once', async () => {
    const mesh = meshOf('line-loop', [2.5, 2.5], [9.5, 2.5], [9.5, 7.5], [2.5, 7.5]);
    const picture = await render({ mesh, ...COUNTING });
    expect(picture.drawn()).toEqual(block(2, 2, 8, 6).filter(([x, y]) => x === 2 || x === 9 || y === 2 || y === 7));
    expect(picture.levels()).toEqual([0, ONCE]);
  });
});

describe('a wide line', () => {
  test.each([
    [2, 8.25, 7],
    [2, 8.75, 8],
    [3, 8.5, 7],
    [4, 8.25, 6],
    [5, 8.5, 6],
  ])('of width %i at %f starts at row or column %i', async (width, middle, first) => {
    const [start, end] = [2.125, 9.875];
    const across = (await drawnBy([start, middle], [end, middle], width)).filter(([x]) => x === 5);
    const upright = (await drawnBy([middle, start], [middle, end], width)).filter(([, y]) => y === 5);
    expect(across).toEqual(block(5, first, 1, width));
    expect(upright).toEqual(block(first, 5, width, 1));
  });

  test('repeats the thin line along its minor axis', async () => {
    const [start, end] = [
      [1.5, 4.5],
      [12.5, 11.5],
    ];
    const thin = await drawnBy(start, end);
    const repeated = thin.flatMap(([x, y]) => block(x, y - 1, 1, 3));
    expect((await drawnBy(start, end, 3)).sort()).toEqual(repeated.sort());
  });

  test('reaches into the tiles beside its own', async () => {
    const mesh = meshOf('lines', [60.5, 63.5], [70.5, 63.5]);
    const picture = await render({ mesh, lineWidth: 7, ...COUNTING }, { width: 128, height: 128 });
    expect(picture.drawn()).toEqual(block(60, 60, 10, 7));
    expect(picture.levels()).toEqual([0, ONCE]);
  });
});

test('a line thinner than a pixel is drawn one pixel wide', async () => {
  expect(await drawnBy([2.5, 3.25], [6.5, 3.25], 0.25)).toEqual(block(2, 3, 4, 1));
});

test('lines take part in the depth test', async () => {
  const rising = meshOf('lines', [0.5, 4.5, 0], [8.5, 4.5, 1]);
  const picture = await render({ mesh: rising }, { clearDepth: 0.45 });
  expect(picture.drawn()).toEqual(block(0, 4, 4, 1));
  expect(picture.depthAt(3, 4)).toBeCloseTo(3 / 8, 6);
});
