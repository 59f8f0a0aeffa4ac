// Holds many small pictures against Mesa's in one frame, since each run of Mesa costs a process.
import { expect, test } from 'vitest';
import { wrongColors, wrongDepths } from '../../bench/compare.js';
import type { Job, JobDraw } from '../../bench/job.js';
import { once } from '../../bench/once.js';
import { renderWithMesa } from '../../bench/renderers/mesa.js';
import { renderWithRastrum } from '../../bench/renderers/rastrum.js';
import { requireMesa } from './mesa.js';

const PICTURE_SIZE = 128;
const PIXELS = PICTURE_SIZE ** 2;
const LEVELS = 8;
const MAX_WRONG = 0.01;
const DEPTH_LIMIT = 5e-4;

/** Declares a test for each draw. */
export function testAgainstMesa(pictures: Record<string, JobDraw>): void {
  const count = Object.keys(pictures).length;
  const draws = Object.values(pictures).map((draw, index): JobDraw => {
    const cell = [0, (count - 1 - index) * PICTURE_SIZE, PICTURE_SIZE, PICTURE_SIZE] as const;
    return { ...draw, viewport: cell, scissor: cell };
  });
  const sheet: Job = { width: PICTURE_SIZE, height: count * PICTURE_SIZE, clear: [0.2, 0.2, 0.2, 1], draws };
  const render = once(async (job: Job) => [renderWithMesa(job), await renderWithRastrum(job, { threads: 1 })]);

  Object.keys(pictures).forEach((name, index) => {
    test(name, async (context) => {
      requireMesa(context);
      const [expected, actual] = (await render(sheet)).map(({ color, depth }) => ({
        color: color.slice(index * PIXELS * 4, (index + 1) * PIXELS * 4),
        depth: depth.slice(index * PIXELS, (index + 1) * PIXELS),
      }));
      expect(expected.depth.filter((depth) => depth < 1).length / PIXELS, 'share drawn').toBeGreaterThan(0.1);
      expect(wrongColors(actual.color, expected.color, LEVELS), 'wrong colours').toBeLessThanOrEqual(MAX_WRONG);
      expect(wrongDepths(actual.depth, expected.depth, DEPTH_LIMIT), 'wrong depths').toBeLessThanOrEqual(MAX_WRONG);
    });
  });
}
