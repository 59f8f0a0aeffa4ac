import { fromBuild, runNode } from '../environment.js';
import { figure } from '../figures.js';
import type { SoakReport } from '../scripts/soak.js';
import type { Section } from './section.js';

const REQUESTS = { full: 5000, quick: 40 };

export const soak: Section = async ({ effort }) => {
  const requests = effort.frames > 1 ? REQUESTS.full : REQUESTS.quick;
  const report = JSON.parse(runNode(['--expose-gc', fromBuild('scripts/soak.js'), String(requests)])) as SoakReport;
  if (report.hashes !== 1) throw new Error(`equal requests gave ${report.hashes} different pictures`);
  return {
    title: 'A service that makes a three.js renderer for each request; all pictures have one hash',
    rows: {
      [`${requests} requests`]: {
        'a request': figure('ms', report.milliseconds),
        'kept with dispose()': figure('kB', report.keptByDisposed / 1e3),
        'kept with a lost context alone': figure('kB', report.keptByLost / 1e3),
        "the process's peak": figure('MB', report.peakBytes / 1e6),
      },
    },
  };
};
