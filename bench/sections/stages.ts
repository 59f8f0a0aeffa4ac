// The workloads' time by stage.
import { Session } from 'node:inspector/promises';
import { pathToFileURL } from 'node:url';
import { median, type Row } from '../figures.js';
import type { Drawer } from '../job.js';
import { SAMPLING_MICROSECONDS, buildWithNames, tabulateStages, timeByStage } from '../profile.js';
import { timeFrames, type Effort } from '../race.js';
import type * as Renderer from '../renderers/rastrum.js';
import { WORKLOADS } from '../workloads.js';
import { measureEach, type Section } from './section.js';

async function profile(drawer: Drawer, { rounds, frames, seconds }: Effort): Promise<Row> {
  const session = new Session();
  session.connect();
  try {
    await session.post('Profiler.enable');
    await session.post('Profiler.setSamplingInterval', { interval: SAMPLING_MICROSECONDS });
    await timeFrames(drawer, { frames: 3, seconds });
    const whole = median(await timeFrames(drawer, { frames, seconds }));
    await session.post('Profiler.start');
    await timeFrames(drawer, { frames, seconds: seconds * rounds });
    return timeByStage((await session.post('Profiler.stop')).profile, whole);
  } finally {
    session.disconnect();
  }
}

export const stages: Section = async ({ workloads, effort, scratch }) => {
  const named = await buildWithNames(scratch, 'bench/renderers/rastrum.ts', 'es');
  const { openRastrum } = (await import(pathToFileURL(named).href)) as typeof Renderer;
  const byWorkload = await measureEach(workloads, async (name) => {
    const drawer = await openRastrum(WORKLOADS[name](), 1);
    return profile(drawer, effort).finally(() => drawer.close());
  });
  return tabulateStages(byWorkload);
};
