import { describe, expect, test } from 'vitest';
import { IDENTITY, type JobMesh } from '../../bench/job.js';
import { multiply, perspective, place, torus, turnX } from '../../bench/shapes.js';
import { expectClose, expectSameBytes } from '../support/assertions.js';
import { backdrop, BLUE, bytesOf, GREEN, meshOf, rectangle, RED, wFromZ } from '../support/meshes.js';
import { block } from '../support/picture.js';
import { render } from '../support/render.js';

const DEPTHS = [0.25, 0.5, 0.75];
/** Each covers pixel (x, 4). */
const SHAPES: Record<string, (x: number, depth: number) => JobMesh> = {
  triangles: (x, depth) => rectangle(x, 0, 4, 16, depth),
  lines: (x, depth) => meshOf('lines', [x + 0.5, 0.5, depth], [x + 0.5, 15.5, depth]),
  points: (x, depth) => meshOf('points', [x + 0.5, 4.5, depth]),
};

describe.each([
  [undefined, [true, false, false]],
  ['never', [false, false, false]],
  ['less', [true, false, false]],
  ['equal', [false, true, false]],
  ['less-equal', [true, true, false]],
  ['greater', [false, false, true]],
  ['not-equal', [true, false, true]],
  ['greater-equal', [false, true, true]],
  ['always', [true, true, true]],
] as const)('comparison %s passes [nearer, equal, farther] = %j', (depthCompare, passes) => {
  test.each(Object.keys(SHAPES))('for %s', async (shape) => {
    for (const [blend, samples] of [
      ['none', 1],
      ['alpha', 1],
      ['none', 4],
      ['alpha', 4],
    ] as const) {
      const draws = DEPTHS.map((depth, i) => ({ mesh: SHAPES[shape](i * 4, depth), depthCompare, blend }));
      const picture = await render(draws, { clearDepth: 0.5, samples });
      expect(DEPTHS.map((_, i) => picture.isDrawn(i * 4, 4))).toEqual(passes);
      expect(DEPTHS.map((_, i) => picture.depthAt(i * 4, 4))).toEqual(DEPTHS.map((z, i) => (passes[i] ? z : 0.5)));
    }
  });
});

test('the nearest surface wins in any order', async () => {
  const layers = [RED, GREEN, BLUE].map((color, i) => ({ mesh: backdrop(DEPTHS[i]), color }));
  for (const order of [
    [0, 1, 2],
    [2, 1, 0],
    [1, 0, 2],
  ]) {
    expect((await render(order.map((i) => layers[i]))).colors()).toEqual([bytesOf(RED)]);
  }
});

test('crossing surfaces meet on a line', async () => {
  const picture = await render([
    { mesh: backdrop(0.25, 0.75), color: RED },
    { mesh: backdrop(0.75, 0.25), color: GREEN },
  ]);
  expect(picture.pixels().filter(([x, y]) => picture.at(x, y)[0] === 255)).toEqual(block(0, 0, 8, 16));
});

test('depth is taken at pixel centres, and is linear on the screen under perspective too', async () => {
  // Window depth is 1 - 0.5 / w: from 0.5 at the left to 0.875 at the right.
  const mesh = meshOf('triangle-strip', [-1, -1, 1], [4, -4, 4], [-1, 1, 1], [4, 4, 4]);
  const picture = await render({ mesh, matrix: wFromZ(1, -1) });
  expectClose(
    [...picture.depth],
    picture.pixels().map(([x]) => 0.5 + (0.375 * (x + 0.5)) / 16),
    1e-6,
  );
});

test('depthWrite false tests without writing', async () => {
  const picture = await render({ mesh: backdrop(0, 1), depthWrite: false }, { clearDepth: 0.5 });
  expect(picture.drawn()).toEqual(block(0, 0, 8, 16));
  expect(picture.depths()).toEqual([0.5]);
});

test('depthTest false neither tests nor writes', async () => {
  const picture = await render({ mesh: backdrop(0, 1), depthTest: false, depthCompare: 'never' }, { clearDepth: 0.5 });
  expect(picture.levels()).toEqual([255]);
  expect(picture.depths()).toEqual([0.5]);
});

test.each(['none', 'alpha'] as const)(
  'a second pass with blend %s finds the depths of the first equal',
  async (blend) => {
    const draw = { mesh: torus(24, 12), matrix: multiply(perspective(1, 1, 0.5, 9), place(0, 0, -1.6), turnX(1)) };
    const size = { width: 100, height: 100 };
    const twoPasses = await render(
      [
        { ...draw, color: RED },
        { ...draw, blend, depthCompare: 'equal' },
      ],
      size,
    );
    expectSameBytes(twoPasses, await render({ ...draw, blend, depthCompare: 'less-equal' }, size));
  },
);

describe('the depth range', () => {
  test.each([
    [0.25, 0.75, 0.375],
    [1, 0, 0.75],
    [0.625, 0.625, 0.625],
  ])('[%f, %f] takes depth 0.25 to %f', async (near, far, expected) => {
    for (const shape of Object.values(SHAPES)) {
      expect((await render({ mesh: shape(0, 0.25), depthRange: [near, far] })).depthAt(0, 4)).toBe(expected);
    }
  });

  test('does not move the clip planes', async () => {
    const picture = await render({ mesh: backdrop(-0.5, 1.5), depthRange: [0.4, 0.6] });
    expect(picture.drawn()).toEqual(block(4, 0, 8, 16));
  });
});

describe('clip depth 0..1', () => {
  const state = { matrix: IDENTITY, clipDepth: 'zero-to-one' } as const;

  test('puts the near plane at z = 0 and takes z as the depth', async () => {
    const picture = await render({ mesh: rectangle(-1, -1, 2, 2, -2, 2), ...state });
    expect(picture.drawn()).toEqual(block(8, 0, 4, 16));
    expectClose([picture.depthAt(8, 3), picture.depthAt(11, 3)], [0.125, 0.875], 1e-6);
  });

  test('holds for lines and points', async () => {
    const draws = [meshOf('lines', [-0.9, 0.1, -0.1], [0.9, 0.1, -0.1]), meshOf('points', [0.1, 0.1, -0.1])];
    expect((await render(draws.map((mesh) => ({ mesh, ...state })))).drawn()).toEqual([]);
  });

  test('goes through the depth range', async () => {
    const picture = await render({ mesh: rectangle(-1, -1, 2, 2, 0.25), ...state, depthRange: [0.5, 1] });
    expect(picture.depths()).toEqual([0.625]);
  });

  test('lets reversed depth tell apart surfaces a billion near distances away', async () => {
    const reversed = { matrix: wFromZ(0, 1), clipDepth: 'zero-to-one', depthCompare: 'greater' } as const;
    const wall = (w: number) => rectangle(-w, -w, 2 * w, 2 * w, w);
    const walls = [
      { mesh: wall(2 ** 30), color: RED, ...reversed },
      { mesh: wall(2 ** 30 * 1.0001), color: GREEN, ...reversed },
    ];
    for (const draws of [walls, walls.toReversed()]) {
      const picture = await render(draws, { clearDepth: 0 });
      expect(picture.colors()).toEqual([bytesOf(RED)]);
      expect(picture.depths()).toEqual([2 ** -30]);
    }
  });
});
