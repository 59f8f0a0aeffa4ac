// A tile sets up the bin entries of one draw in batches. Draws of their own are set up apart, and must give the same frame.
import { expect, it } from 'vitest';
import { random } from '../../bench/shapes.js';
import { openRasterizer } from '../support/render.js';

const INSTANCES = 300;

it.each([
  ['triangles', 1, 'none'],
  ['triangles', 4, 'alpha'],
  ['lines', 1, 'alpha'],
  ['lines', 4, 'none'],
])('instances of %s, some clipped and some mirrored, with %d samples and blend %s', async (mode, samples, blend) => {
  const next = random(11);
  const times = (count, make) => Array.from({ length: count }, make);
  const mesh = {
    mode,
    positions: times(18 * 3, () => 2 * next() - 1),
    colors: times(18, () => [next(), next(), next(), blend === 'none' ? 1 : 0.6]).flat(),
  };
  // Sizes are powers of two, from a few pixels to several tiles. Depths reach past both planes.
  const matrices = times(INSTANCES, () => {
    const size = 2 ** -Math.floor(1 + 5 * next());
    const [x, y, z] = times(3, () => Math.fround(2 * next() - 1));
    return [next() < 0.2 ? -size : size, 0, 0, 0, 0, size, 0, 0, 0, 0, 0.25, 0, x, y, z, 1];
  });

  async function draw(draws) {
    const raster = await openRasterizer({ width: 200, height: 150, samples, threads: 2 });
    const made = raster.createMesh(mesh);
    for (const some of draws) raster.draw(made, { instances: { matrices: some.flat() }, blend, cull: 'back' });
    const { color, stats } = await raster.finish();
    if (mode === 'triangles') expect(stats.clipped).toBeGreaterThan(20);
    return Buffer.concat([color, new Uint8Array(raster.readDepth().buffer)]);
  }
  const expected = await draw(matrices.map((matrix) => [matrix]));
  expect(new Set(expected.subarray(0, 200 * 150 * 4)).size).toBeGreaterThan(150);
  expect((await draw([matrices])).equals(expected)).toBe(true);
});
