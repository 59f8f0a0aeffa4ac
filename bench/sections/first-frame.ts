import { CORES, fromBuild, runNode } from '../environment.js';
import { figure } from '../figures.js';
import { measureEach, type Section } from './section.js';

export const firstFrame: Section = async ({ workloads, effort }) => ({
  title: `Time to the first frame, in a fresh process on ${CORES} threads`,
  rows: await measureEach(workloads, (name) => {
    const runOnce = () => JSON.parse(runNode([fromBuild('scripts/first-frame.js'), name])) as Record<string, number>;
    const runs = Array.from({ length: effort.rounds }, runOnce);
    return Object.fromEntries(
      Object.keys(runs[0]).map((step) => [step, figure('ms', ...runs.map((run) => run[step]))]),
    );
  }),
});
