import { describe, expect, test } from 'vitest';
import { wrongColors, wrongDepths } from '../../bench/compare.js';
import { renderWithMesa } from '../../bench/renderers/mesa.js';
import { renderWithRastrum } from '../../bench/renderers/rastrum.js';
import { random } from '../../bench/shapes.js';
import { requireMesa } from '../support/mesa.js';
import { PIPELINE_FRAMES } from '../support/pipeline-frames.js';
import { STATE_FRAMES } from '../support/state-frames.js';

const kinds = Object.entries({ ...PIPELINE_FRAMES, ...STATE_FRAMES });

describe.each([0, 1])('with seed %i, colour and depth match llvmpipe', (seed) => {
  kinds.forEach(([name, [build, levels, share]], index) => {
    test(name, async (context) => {
      requireMesa(context);
      const job = build(random(seed * 101 + index));
      const expected = renderWithMesa(job);
      const actual = await renderWithRastrum(job, { threads: 1 });
      expect(wrongColors(actual.color, expected.color, levels), 'share of wrong colours').toBeLessThanOrEqual(share);
      // OpenGL leaves open how a multisampled depth buffer is resolved.
      if (job.samples === 4) return;
      expect(wrongDepths(actual.depth, expected.depth, 5e-4), 'share of wrong depths').toBeLessThanOrEqual(share);
    });
  });
});
