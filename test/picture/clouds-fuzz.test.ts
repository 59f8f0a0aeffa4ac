import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openRasterizer } from '../support/render.js';
import { ball, draw, plyOf } from './clouds.js';

const COLUMNS = ['f_dc_0 f_dc_1 f_dc_2', 'opacity', 'scale_0', 'scale_1', 'scale_2'];

test('any numbers in a cloud or in splats give a picture', async () => {
  const raster = await openRasterizer({ width: 32, height: 32, samples: 4 });
  const value = fc.oneof(fc.float(), fc.float({ min: -4, max: 4 }), fc.constantFrom(0, NaN, Infinity, -Infinity));
  const rows = fc.array(fc.array(value, { minLength: 10, maxLength: 10 }), { maxLength: 6 });
  const property = fc.asyncProperty(fc.subarray(COLUMNS), rows, async (columns, wild) => {
    const names = ['x y z', ...columns].join(' ');
    const tame = ball(60).map((xyz) => [...xyz, 0, 0, 0, 1, -2, -2, -2]);
    const file = plyOf(
      [...tame, ...wild].map((row) => row.slice(0, names.split(' ').length)),
      names,
    );
    const { warnings } = await draw(file, { raster, width: 32, height: 32, up: 'auto' });
    expect(warnings.some((warning) => /splats/.test(warning))).toBe(columns.includes(COLUMNS[0]));
  });
  await fc.assert(property, { numRuns: Number(process.env.RASTRUM_FUZZ_RUNS ?? 100) });
});
