import fc from 'fast-check';
import { expect, test } from 'vitest';
import { acos, atan2, cos, sin, tan } from '../src/common/trigonometry.js';
import { between } from './viewing/cameras.js';

function expectUlps(actual: number, expected: number, ulps: number): void {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(ulps * Number.EPSILON * Math.abs(expected));
}

test('agrees with Math to the last bits', () => {
  fc.assert(
    fc.property(between(-1000, 1000), between(-1, 1), between(-1, 1), (angle, x, y) => {
      expectUlps(sin(angle), Math.sin(angle), 2);
      expectUlps(cos(angle), Math.cos(angle), 2);
      expectUlps(tan(angle), Math.tan(angle), 4);
      expectUlps(atan2(y, x), Math.atan2(y, x), 3);
      expectUlps(acos(x), Math.acos(x), 4);
    }),
    { numRuns: 2000, seed: 1 },
  );
});

test('is exact at quarter turns', () => {
  for (let turns = -20; turns <= 20; turns++) {
    expect(sin((turns * Math.PI) / 2)).toBe([0, 1, 0, -1][turns & 3]);
    expect(cos((turns * Math.PI) / 2)).toBe([1, 0, -1, 0][turns & 3]);
  }
});
