import fc from 'fast-check';
import { expect } from 'vitest';
import { random, type Random } from '../../bench/shapes.js';

type Image = { color: Uint8Array; depth: Float32Array };

export function expectClose(actual: number[], expected: number[], tolerance: number): void {
  // Close values are replaced so that the failure shows only those that are not.
  const snapped = actual.map((value, i) => (Math.abs(value - expected[i]) <= tolerance ? expected[i] : value));
  expect(snapped, `to within ${tolerance}`).toEqual(expected);
}

export function expectSameBytes(actual: Image, expected: Image): void {
  for (const buffer of ['color', 'depth'] as const) {
    expect(actual[buffer].length).toBe(expected[buffer].length);
    const firstDifference = actual[buffer].findIndex((value, i) => !Object.is(value, expected[buffer][i]));
    expect(firstDifference, `first differing index in ${buffer}`).toBe(-1);
  }
}

/** Checks a property on `runs` streams of random numbers, always the same ones. A failure names the stream's seed. */
export function forSeeds(runs: number, property: (next: Random) => Promise<void>): Promise<void> {
  const seeds = fc.noBias(fc.noShrink(fc.nat()));
  return fc.assert(
    fc.asyncProperty(seeds, (seed) => property(random(seed))),
    { numRuns: runs, seed: 1, includeErrorInReport: true },
  );
}
