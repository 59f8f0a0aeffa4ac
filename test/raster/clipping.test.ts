import { describe, expect, test } from 'vitest';
import { IDENTITY } from '../../bench/job.js';
import type { Random } from '../../bench/shapes.js';
import { expectClose, forSeeds } from '../support/assertions.js';
import { exactTriangle } from '../support/exact-coverage.js';
import { across, backdrop, BLUE, bytesOf, COUNTING, GREEN, meshOf, ONCE, RED, wFromZ } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { render } from '../support/render.js';

const signed = (next: Random) => next() * 2 - 1;

describe('triangles', () => {
  test('are cut at the near and the far plane, keeping their depth and colour', async () => {
    const picture = await render({ mesh: { ...backdrop(-0.5, 1.5), colors: across([0, 0, 0, 1], RED) } });
    const centres = block(4, 7, 8, 1).map(([x]) => (x + 0.5) / 16);
    expect(picture.drawn()).toEqual(block(4, 0, 8, 16));
    expectClose(picture.row(7).slice(4, 12), bytesOf(centres), 1);
    expectClose([picture.depthAt(4, 7), picture.depthAt(11, 7)], [1 / 16, 15 / 16], 1e-6);
  });

  test.each([0, 1])('are kept when they lie in the plane of depth %i', async (depth) => {
    const picture = await render({ mesh: backdrop(depth), depthCompare: 'always' });
    expect(picture.levels()).toEqual([255]);
    expect(picture.depths()).toEqual([depth]);
  });

  test.each([-0.001, 1.001])('are dropped at depth %f', async (depth) => {
    expect((await render({ mesh: backdrop(depth), depthTest: false })).drawn()).toEqual([]);
  });

  test('behind the eye are not drawn mirrored', async () => {
    const mesh = meshOf('triangles', [-1, -1, -1], [1, -1, -1], [0, 1, -1]);
    expect((await render({ mesh, matrix: wFromZ() })).drawn()).toEqual([]);
  });

  test('with every vertex at w = 0 draw nothing', async () => {
    const mesh = meshOf('triangles', [-1, -1, 0], [1, -1, 0], [0, 1, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0]);
    expect((await render({ mesh, matrix: wFromZ() })).drawn()).toEqual([]);
  });

  test('with a vertex in the eye are seen edge on', async () => {
    const mesh = meshOf('triangles', [0, 0, 0], [-0.5, 0.25, 1], [0.5, 0.25, 1]);
    expect((await render({ mesh, matrix: wFromZ() })).drawn()).toEqual([]);
  });

  test.each([0, 1e-6, -1e-6, 1e-20, -1e-20, 1e-40])('reach to infinity at w = %d', async (w) => {
    const mesh = meshOf('triangles', [-0.5, 0, 1], [0.5, 0, 1], [0, 1, w]);
    expect((await render({ mesh, matrix: wFromZ(), cull: 'back' })).drawn()).toEqual(block(4, 8, 8, 8));
  });

  test.each([1e-12, 1e-6, 1e6, 1e12])('look the same with all clip coordinates times %d', async (scale) => {
    const matrix = IDENTITY.map((value) => value * scale);
    const mesh = meshOf('triangle-strip', [-1, -1, -2], [1, -1, 2], [-1, 1, -2], [1, 1, 2]);
    expect((await render({ mesh, matrix })).drawn()).toEqual(block(4, 0, 8, 16));
  });

  test.each([1e4, 1e6, 1e8])('with vertices %d pixels away fill the frame once', async (far) => {
    const mesh = meshOf('triangles', [-far, -far], [far, -far], [0, far]);
    const picture = await render({ mesh, ...COUNTING, depthTest: true });
    expect(picture.levels()).toEqual([ONCE]);
    expectClose([picture.depthAt(0, 0), picture.depthAt(15, 15)], [0.5, 0.5], 1e-6);
  });

  test('keep an edge in place whose ends are thousands of screens away', async () => {
    const mesh = meshOf('triangles', [-65536, -65535.75], [65536, 65536.25], [65536, -65536]);
    const picture = await render({ mesh });
    expect(picture.drawn()).toEqual(picture.pixels().filter(([x, y]) => y <= x));
  });

  const corners: Record<string, (next: Random) => number[]> = {
    'around the eye': (next) => [signed(next) * 3, signed(next) * 3, signed(next) * 4 + 1],
    'near w = 0': (next) => [
      signed(next),
      signed(next),
      next() < 0.5 ? signed(next) * 10 ** (-next() * 12) : 1 + next(),
    ],
    'up to thousands of screens away': (next) => [
      signed(next) * 5000 ** next(),
      signed(next) * 5000 ** next(),
      0.2 + next() * 3,
    ],
  };

  test.each(Object.keys(corners))('%s cover just their part inside the clip volume', async (kind) => {
    let pixelsInside = 0;
    await forSeeds(60, async (next) => {
      const vertices = [0, 1, 2].map(() => corners[kind](next).map(Math.fround));
      // The near plane is at w = 1/3 and the far plane at w = 3.
      const [slope, offset] = [1.25, -0.75];
      const mesh = { ...meshOf('triangles', ...vertices), colors: Float32Array.of(...RED, ...GREEN, ...BLUE) };
      const picture = await render(
        { mesh, matrix: wFromZ(slope, offset), depthCompare: 'always' },
        { width: 80, height: 48 },
      );
      const exact = exactTriangle(
        vertices.map(([x, y, w]) => [x, y, slope * w + offset, w]),
        80,
        48,
      );

      const wrong = picture.pixels().filter(([x, y]) => {
        const { inside, depth, weights } = exact(x + 0.5, y + 0.5);
        if (Math.abs(inside) > 0.05 && picture.isDrawn(x, y) !== inside > 0) return true;
        if (inside < 2) return false;
        pixelsInside++;
        const wrongColor = bytesOf(weights).some((level, channel) => Math.abs(picture.at(x, y)[channel] - level) > 2);
        return wrongColor || Math.abs(picture.depthAt(x, y) - depth) > 2e-3;
      });
      expect(wrong).toEqual([]);
    });
    expect(pixelsInside).toBeGreaterThan(3000);
  });
});

describe('lines', () => {
  test('are cut at the near and the far plane, keeping their depth', async () => {
    const picture = await render({ mesh: meshOf('lines', [0, 5.5, -0.5], [16, 5.5, 1.5]) });
    expect(picture.drawn().filter(([x]) => x > 3 && x < 11)).toEqual(block(4, 5, 7, 1));
    expect(picture.drawn().filter(([x]) => x < 3 || x > 11)).toEqual([]);
    expect(picture.depthAt(8, 5)).toBeCloseTo(9 / 16, 5);
  });

  test.each([0, 1e-20, -1e-20, -0.5])('run off the frame towards an end at w = %d', async (w) => {
    const mesh = meshOf('lines', [1 / 16, 1 / 16, 1], [1, w / 16, w]);
    expect((await render({ mesh, matrix: wFromZ(), ...COUNTING })).drawn().slice(0, 7)).toEqual(block(8, 8, 7, 1));
  });

  test('behind the eye are not drawn', async () => {
    const mesh = meshOf('lines', [-0.5, 0.1, -1], [0.5, 0.2, -2]);
    expect((await render({ mesh, matrix: wFromZ() })).drawn()).toEqual([]);
  });

  test('stay in place when both ends are thousands of screens away', async () => {
    const picture = await render({ mesh: meshOf('lines', [-1e5, 3.5], [1e5, 7.5]) });
    expect(picture.drawn().slice(0, 15)).toEqual(block(0, 5, 15, 1));
    expect(picture.drawn().filter(([, y]) => y !== 5)).toEqual([]);
  });
});

describe('points', () => {
  test.each([
    ['left', [-1.01, 0, 0]],
    ['right', [1.01, 0, 0]],
    ['bottom', [0, -1.01, 0]],
    ['top', [0, 1.01, 0]],
    ['near', [0, 0, -1.01]],
    ['far', [0, 0, 1.01]],
  ])('beyond the %s plane are dropped, however large', async (_, position) => {
    const picture = await render({
      mesh: meshOf('points', position),
      matrix: IDENTITY,
      pointSize: 6,
      depthTest: false,
    });
    expect(picture.drawn()).toEqual([]);
  });

  test('at w < 0, or beside the eye at w = 0, are dropped', async () => {
    const mesh = meshOf('points', [0.1, 0.1, -1], [0.1, 0.1, 0]);
    expect((await render({ mesh, matrix: wFromZ(), pointSize: 3 })).drawn()).toEqual([]);
  });
});

test.each(['triangles', 'lines', 'points'] as const)(
  'clipped %s stay inside the viewport and the depth range',
  (mode) =>
    forSeeds(30, async (next) => {
      const coordinate = () => signed(next) * 10 ** (next() < 0.7 ? next() - 0.5 : signed(next) * 8);
      const mesh = meshOf(mode, ...Array.from({ length: 150 }, () => [coordinate(), coordinate(), coordinate()]));
      const matrix = wFromZ(1.25, -0.75);
      const picture = await render(
        { mesh, matrix, viewport: [9, 5, 60, 30], depthRange: [0.25, 0.75], depthCompare: 'always' },
        { width: 80, height: 48 },
      );
      const outside = picture.drawn().filter(([x, y]) => {
        const depth = picture.depthAt(x, y);
        return !(x >= 9 && x < 69 && y >= 5 && y < 35 && depth >= 0.25 && depth <= 0.75);
      });
      expect(picture.drawn().length).toBeGreaterThan(0);
      expect(outside).toEqual([]);
    }),
);
