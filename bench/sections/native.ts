// The workloads in Node: Rastrum, the JavaScript baseline and llvmpipe.
import { checkColors } from '../agreement.js';
import { createBaseline } from '../baseline/index.js';
import { timeWithBenchmarkJs } from '../benchmark-js.js';
import { CORES, THREAD_COUNTS, hasPeer } from '../environment.js';
import { withGeometricMean, withRatios, type Row } from '../figures.js';
import type { Drawer, Job } from '../job.js';
import { raceDrawers, rastrumOn, type Contestant, type Effort } from '../race.js';
import { renderWithMesa } from '../renderers/mesa.js';
import { openRastrum } from '../renderers/rastrum.js';
import { UNORDERED, WORKLOADS } from '../workloads.js';
import { measureEach, type Section } from './section.js';

/** Each of llvmpipe's turns is a new process, which compiles its shaders and touches its memory in these frames. */
const MESA_WARM_UP = 2;
const MESA_MIN_FRAMES = 3;

const llvmpipeOn = (threads: number) => `llvmpipe/${threads}`;

function openBaseline(job: Job): Drawer {
  const baseline = createBaseline(job);
  return { drawFrame: () => baseline.drawFrame(), readColor: () => baseline.color };
}

function mesaContestant(job: Job, threads: number, effort: Effort): Contestant {
  const frames = MESA_WARM_UP + Math.max(effort.frames, MESA_MIN_FRAMES);
  return () => renderWithMesa(job, { frames, threads }).times.slice(MESA_WARM_UP);
}

/** The baseline takes part unless the job has shaders. */
export async function raceJob(job: Job, effort: Effort): Promise<Row> {
  const mesaThreads = hasPeer('llvmpipe') ? THREAD_COUNTS : [];
  const row = await raceDrawers(effort, {
    drawers: {
      ...Object.fromEntries(THREAD_COUNTS.map((threads) => [rastrumOn(threads), () => openRastrum(job, threads)])),
      ...(job.draws.every((draw) => !draw.shader) && { baseline: () => openBaseline(job) }),
    },
    others: Object.fromEntries(
      mesaThreads.map((threads) => [llvmpipeOn(threads), mesaContestant(job, threads, effort)]),
    ),
    check: (pictures) =>
      checkColors(job, { ...pictures, ...(hasPeer('llvmpipe') && { llvmpipe: renderWithMesa(job).color }) }),
    timer: timeWithBenchmarkJs,
  });
  return withRatios(row, [
    ['baseline', rastrumOn(1)],
    ...THREAD_COUNTS.map((threads): [string, string] => [llvmpipeOn(threads), rastrumOn(threads)]),
    [rastrumOn(1), rastrumOn(CORES)],
  ]);
}

export const native: Section = async ({ workloads, unordered, effort }) => ({
  title: 'Workloads at 1920×1080, in Node',
  isRace: true,
  rows: {
    ...withGeometricMean(await measureEach(workloads, (name) => raceJob(WORKLOADS[name](), effort))),
    ...(await measureEach(unordered, (name) => raceJob(UNORDERED[name](), effort))),
  },
});
