import { timeWithBenchmarkJs } from '../benchmark-js.js';
import { withRatios } from '../figures.js';
import type { Job } from '../job.js';
import { raceDrawers } from '../race.js';
import { openRastrum } from '../renderers/rastrum.js';
import { WORKLOADS } from '../workloads.js';
import { measureEach, type Section } from './section.js';

const JOBS: Record<string, (scale: number) => Job> = {
  'dense, from 100,000 triangles': (scale) => WORKLOADS.dense(0, 100_000 * scale),
  'crowd, from 2,000 draws': (scale) => WORKLOADS.crowd(0, 2000 * scale),
  'overdraw, from 960×540 pixels': (scale) => ({
    ...WORKLOADS.overdraw(),
    width: Math.round(960 * Math.sqrt(scale)),
    height: Math.round(540 * Math.sqrt(scale)),
  }),
};

export const growth: Section = async ({ effort }) => ({
  title: 'Ten times the work, on one thread',
  rows: await measureEach(Object.keys(JOBS), async (name) => {
    const at = (scale: number) => () => openRastrum(JOBS[name](scale), 1);
    const row = await raceDrawers(effort, { drawers: { once: at(1), tenfold: at(10) }, timer: timeWithBenchmarkJs });
    return withRatios(row, [['tenfold', 'once']]);
  }),
});
