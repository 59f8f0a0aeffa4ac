import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Budget } from '../../src/loaders/budget.js';
import { parseInPieces } from '../../src/loaders/gltf/json.js';
import { LimitCounter } from '../../src/loaders/gltf/limits.js';
import { atOnce } from '../../src/common/pace.js';
import { dracoQuad, meshoptQuad } from './compressed-files.js';
import { loadGltf } from './gltf-file.js';
import { quadGlb } from './quad-model.js';

const numRuns = Number(process.env.RASTRUM_FUZZ_RUNS ?? 300);

it('parses JSON in pieces of any size to what it is as a whole', () => {
  const property = fc.property(fc.jsonValue({ stringUnit: 'binary' }), fc.jsonValue(), fc.nat(30), (a, b, size) => {
    const text = JSON.stringify({ 'a,"[': [a, { b, 1: [b, a] }], ['__proto__']: b, 0: a }, null, size % 3);
    const parsed = atOnce(parseInPieces(Buffer.from(text), new LimitCounter(new Budget()), size));
    expect(JSON.stringify(parsed)).toBe(JSON.stringify(JSON.parse(text)));
  });
  fc.assert(property, { numRuns });
});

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
