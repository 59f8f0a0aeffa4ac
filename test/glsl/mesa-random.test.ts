import { describe, expect, test } from 'vitest';
import { renderWithMesa } from '../../bench/renderers/mesa.js';
import { renderWithRastrum } from '../../bench/renderers/rastrum.js';
import { random } from '../../bench/shapes.js';
import { requireMesa } from '../support/mesa.js';
import { probeFrame } from '../support/probes.js';
import { randomProbe } from '../support/random-glsl.js';

const SEED = Number(process.env.RASTRUM_SEED ?? 1);
const TRIALS = 32;
const PROGRAMS = 8;

describe.each(['fragment', 'vertex'] as const)('random %s shaders give the bits that llvmpipe does', (stage) => {
  test.for([
    { kind: 'expressions', depth: 1, length: 16 },
    { kind: 'branches, loops and calls', depth: 3, length: 4 },
    { kind: 'deeply nested control flow', depth: 5, length: 1 },
    { kind: 'look-ups among expressions', depth: 1, length: 16, looksUp: true },
    { kind: 'look-ups in branches, loops and calls', depth: 4, length: 2, looksUp: true },
  ])('$kind', async ({ depth, length, looksUp }, context) => {
    requireMesa(context);
    const next = random(SEED * 100 + depth * 2 + Number(stage === 'vertex'));
    const probes = Array.from({ length: PROGRAMS }, () => ({ ...randomProbe(next, depth, length, looksUp), stage }));
    const { job, read } = probeFrame(probes, TRIALS);
    const mesa = renderWithMesa(job);
    const ours = await renderWithRastrum(job, { threads: 1 });
    probes.forEach(({ source }, index) => {
      const expected = read(mesa, index);
      expect(new Set(expected.flatMap((row) => [...row])).size, 'distinct results').toBeGreaterThan(TRIALS);
      expect(read(ours, index), source).toEqual(expected);
    });
  });
});
