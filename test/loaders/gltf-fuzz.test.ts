import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../src/loaders/budget.js';
import { dracoQuad, meshoptQuad } from './compressed-files.js';
import { loadGltf } from './gltf-file.js';
import { quadGlb } from './quad-model.js';

const numRuns = Number(process.env.RASTRUM_FUZZ_RUNS ?? 300);

it.each([quadGlb, dracoQuad, meshoptQuad])('loads a damaged file %#, or refuses it in one line', async (make) => {
  const glb = await make();
  const changes = fc.array(fc.tuple(fc.nat(glb.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(changes, async (list) => {
    const bytes = Uint8Array.from(glb);
    // A digit stays a digit, so that the JSON often still parses.
    for (const [at, value] of list) bytes[at] = bytes[at] >= 48 && bytes[at] <= 57 ? 48 + (value % 10) : value;
    const budget = new Budget({ memoryLimit: 2 ** 26 });
    await loadGltf(bytes, { budget }).catch((error: Error) => expect(error.message).toMatch(/^[^\n]+$/));
  });
  await fc.assert(property, { numRuns: Math.ceil(numRuns / 3) });
  expect((await loadGltf(glb)).parts).toHaveLength(1);
});
