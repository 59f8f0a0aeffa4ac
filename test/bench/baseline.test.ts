import { describe, expect, test } from 'vitest';
import { createBaseline } from '../../bench/baseline/index.js';
import { wrongColors, wrongDepths } from '../../bench/compare.js';
import type { Job, JobDraw, Mode } from '../../bench/job.js';
import { renderWithMesa } from '../../bench/renderers/mesa.js';
import { renderWithRastrum } from '../../bench/renderers/rastrum.js';
import { random, type Random } from '../../bench/shapes.js';
import { requireMesa } from '../support/mesa.js';
import { PIPELINE_FRAMES } from '../support/pipeline-frames.js';
import { frame, lens, scatter } from '../support/scenes.js';
import { STATE_FRAMES } from '../support/state-frames.js';

/** The kinds of frame that the baseline refuses, and the option that it must name. */
const REFUSED: Partial<Record<string, string>> = {
  multisample: 'samples',
  'multisampled-layers': 'samples',
  'screen-linear': 'interpolation',
  'polygon-offset': 'polygonOffset',
  'alpha-cutoff': 'alphaCutoff',
  'color-mask': 'colorMask',
  lit: 'light',
  'wide-lines': 'lineWidth',
};

const kinds = Object.entries({ ...PIPELINE_FRAMES, ...STATE_FRAMES });

function renderWithBaseline(job: Job) {
  const baseline = createBaseline(job);
  baseline.drawFrame();
  return baseline;
}

describe.each([0, 1])('with seed %i, colour and depth match llvmpipe', (seed) => {
  kinds.forEach(([name, [build, levels, share]], index) => {
    if (REFUSED[name]) return;
    test(name, (context) => {
      requireMesa(context);
      const job = build(random(seed * 101 + index));
      const expected = renderWithMesa(job);
      const actual = renderWithBaseline(job);
      expect(wrongColors(actual.color, expected.color, levels), 'share of wrong colours').toBeLessThanOrEqual(share);
      expect(wrongDepths(actual.depth, expected.depth, 5e-4), 'share of wrong depths').toBeLessThanOrEqual(share);
    });
  });
});

test.each(kinds.filter(([name]) => REFUSED[name]))('%s is refused by the name of its option', (name, [build]) => {
  expect(() => createBaseline(build(random(0)))).toThrow(`does not support ${REFUSED[name]}`);
});

test('every frame is cleared and drawn anew', () => {
  const baseline = renderWithBaseline(PIPELINE_FRAMES['draw-order'][0](random(3)));
  const first = { color: baseline.color.slice(), depth: baseline.depth.slice() };
  baseline.color.fill(7);
  baseline.depth.fill(0);
  baseline.drawFrame();
  expect(wrongColors(baseline.color, first.color, 0)).toBe(0);
  expect(wrongDepths(baseline.depth, first.depth, 0)).toBe(0);
});

describe('the baseline and the core agree', () => {
  const SIDE = 64;
  const MODES: Mode[] = ['triangles', 'triangle-strip', 'triangle-fan', 'lines', 'line-strip', 'line-loop', 'points'];

  /** Counts in each pixel the primitives that cover it. Corners lie on a grid, so that both sides snap them alike. */
  function counted(next: Random, mode: Mode): JobDraw {
    const stepsPerPixel = [1, 2, 4, 256][Math.floor(next() * 4)];
    const reach = [2, 8, 50, 400][Math.floor(next() * 4)];
    const center = [next() * SIDE, next() * SIDE];
    const positions = Float32Array.from({ length: 36 }, (_, i) => {
      if (i % 3 === 2) return 0;
      const pixels = Math.round((center[i % 3] + (next() * 2 - 1) * reach) * stepsPerPixel) / stepsPerPixel;
      return (2 * pixels) / SIDE - 1;
    });
    const cull = (['none', 'back', 'front'] as const)[Math.floor(next() * 3)];
    const pointSize = 1 + Math.floor(next() * 4);
    return {
      mesh: { mode, positions },
      cull,
      pointSize,
      color: [1 / 255, 0, 0, 1],
      blend: 'additive',
      depthTest: false,
    };
  }

  test.each(MODES)('on exactly which pixels %s cover, ties included', async (mode) => {
    for (let seed = 0; seed < 12; seed++) {
      const next = random(seed);
      const draws = Array.from({ length: 20 }, () => counted(next, mode));
      const job: Job = { width: SIDE, height: SIDE, clear: [0, 0, 0, 1], draws };
      const core = await renderWithRastrum(job, { threads: 1 });
      expect(core.color.some((count, i) => i % 4 === 0 && count > 0)).toBe(true);
      expect(wrongColors(renderWithBaseline(job).color, core.color, 0), `seed ${seed}`).toBe(0);
    }
  });

  test('on colour and depth of triangles that cross every clipping plane', async () => {
    for (let seed = 0; seed < 12; seed++) {
      const next = random(seed);
      const job = frame([{ mesh: scatter(next, 45, 2 + next() * 30), matrix: lens() }]);
      const core = await renderWithRastrum(job, { threads: 1 });
      const baseline = renderWithBaseline(job);
      expect(wrongColors(baseline.color, core.color, 2), `seed ${seed}`).toBeLessThanOrEqual(0.001);
      expect(wrongDepths(baseline.depth, core.depth, 5e-4), `seed ${seed}`).toBeLessThanOrEqual(0.001);
    }
  });
});
