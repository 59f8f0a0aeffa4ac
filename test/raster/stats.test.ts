import { expect, test } from 'vitest';
import { multiply, perspective, place, torus, turnX } from '../../bench/shapes.js';
import { backdrop, meshOf } from '../support/meshes.js';
import { IN_WINDOW, openRasterizer } from '../support/render.js';

const DRAWN = { submitted: 1, culled: 0, clipped: 0, drawn: 1 };
const CULLED = { submitted: 1, culled: 1, clipped: 0, drawn: 0 };
const CLIPPED = { submitted: 1, culled: 0, clipped: 1, drawn: 1 };
const NOTHING = { submitted: 0, culled: 0, clipped: 0, drawn: 0 };

test.each([
  [
    'in view',
    [
      [1, 1],
      [9, 1],
      [1, 9],
    ],
    DRAWN,
  ],
  [
    'across the edge of the frame',
    [
      [-50, 1],
      [90, 1],
      [1, 90],
    ],
    DRAWN,
  ],
  [
    'beside the frame',
    [
      [21, 1],
      [29, 1],
      [21, 9],
    ],
    CULLED,
  ],
  [
    'past the far plane',
    [
      [1, 1, 2],
      [9, 1, 2],
      [1, 9, 2],
    ],
    CULLED,
  ],
  [
    'facing away',
    [
      [1, 1],
      [1, 9],
      [9, 1],
    ],
    CULLED,
  ],
  [
    'that is not finite',
    [
      [1, 1],
      [NaN, 1],
      [1, 9],
    ],
    CULLED,
  ],
  [
    'between pixel centres',
    [
      [1.6, 1],
      [2.4, 1],
      [1.6, 9],
    ],
    CULLED,
  ],
  [
    'across the near plane',
    [
      [1, 1, -1],
      [15, 1],
      [1, 15],
    ],
    CLIPPED,
  ],
  [
    'across the near and far planes',
    [
      [1, 1, -1],
      [15, 1, 2],
      [1, 15],
    ],
    CLIPPED,
  ],
  [
    'across the guard band',
    [
      [1, 1],
      [1e6, 1],
      [1, 9],
    ],
    CLIPPED,
  ],
])('a triangle %s is counted', async (_, corners, expected) => {
  const raster = await openRasterizer();
  raster.draw(raster.createMesh(meshOf('triangles', ...corners)), { ...IN_WINDOW, cull: 'back' });
  expect((await raster.finish()).stats).toEqual(expected);
});

test.each([
  ['triangles', 2],
  ['triangle-strip', 5],
  ['triangle-fan', 5],
  ['lines', 0],
  ['line-strip', 0],
  ['line-loop', 0],
  ['points', 0],
] as const)('seven vertices as %s are %i triangles', async (mode, triangles) => {
  const raster = await openRasterizer();
  const mesh = meshOf(mode, [1, 1], [14, 2], [9, 8], [15, 13], [6, 9], [3, 15], [2, 7]);
  raster.draw(raster.createMesh(mesh), IN_WINDOW);
  expect((await raster.finish()).stats).toEqual({ ...NOTHING, submitted: triangles, drawn: triangles });
});

test('hidden triangles count as drawn, clears count as nothing, and each frame starts at zero', async () => {
  const raster = await openRasterizer();
  const mesh = raster.createMesh(backdrop());
  raster.clear({ scissor: [1, 1, 5, 5] });
  raster.draw(mesh, IN_WINDOW);
  raster.draw(mesh, IN_WINDOW);
  expect((await raster.finish()).stats).toEqual({ ...NOTHING, submitted: 4, drawn: 4 });
  expect((await raster.finish()).stats).toEqual(NOTHING);
});

test('a whole mesh out of view counts as culled', async () => {
  const raster = await openRasterizer();
  raster.draw(raster.createMesh(torus(10, 5)), { matrix: place(50, 0, 0) });
  expect((await raster.finish()).stats).toEqual({ ...NOTHING, submitted: 100, culled: 100 });
});

test('the counts add up, and are the same on any number of threads', async () => {
  const matrix = multiply(perspective(1, 1, 0.5, 9), place(0, 0, -1.5), turnX(1));
  const count = async (threads: number) => {
    const raster = await openRasterizer({ width: 200, height: 200, threads });
    raster.draw(raster.createMesh(torus(200, 100)), { matrix, cull: 'back' });
    return (await raster.finish()).stats;
  };
  const stats = await count(1);
  expect([stats.submitted, stats.culled + stats.drawn]).toEqual([40_000, 40_000]);
  expect(Math.min(stats.culled, stats.clipped, stats.drawn)).toBeGreaterThan(0);
  expect(await count(3)).toEqual(stats);
});
