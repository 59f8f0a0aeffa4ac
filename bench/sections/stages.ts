// Time per pipeline stage, sampled from a copy of the package whose core keeps its function names.
import { Session } from 'node:inspector/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { fromRoot, runNode } from '../environment.js';
import { figure, median, type Row, type Table } from '../figures.js';
import type { Drawer } from '../job.js';
import { shareByStage } from '../profile.js';
import { timeFrames, type Effort } from '../race.js';
import type * as Renderer from '../renderers/rastrum.js';
import { WORKLOADS } from '../workloads.js';
import { measureEach, type Section } from './section.js';

const SAMPLING_MICROSECONDS = 250;
const WHOLE = 'whole frame';

async function importWithNames(scratch: string): Promise<typeof Renderer> {
  const [generated, outDir] = [join(scratch, 'generated'), join(scratch, 'named')];
  runNode([fromRoot('scripts/build-core.mjs'), generated], { RASTRUM_PROFILE: '1' });
  const alias = [
    { find: /^rastrum$/, replacement: fromRoot('src/index.ts') },
    { find: /^.*\/generated\/([\w-]+)\.js$/, replacement: join(generated, '$1.ts') },
  ];
  const entry = fromRoot('bench/renderers/rastrum.ts');
  await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias },
    build: { outDir, target: 'es2022', minify: false, lib: { entry, formats: ['es'], fileName: () => 'index.mjs' } },
  });
  return (await import(pathToFileURL(join(outDir, 'index.mjs')).href)) as typeof Renderer;
}

async function profile(drawer: Drawer, { rounds, frames, seconds }: Effort): Promise<Row> {
  const session = new Session();
  session.connect();
  try {
    await session.post('Profiler.enable');
    await session.post('Profiler.setSamplingInterval', { interval: SAMPLING_MICROSECONDS });
    await timeFrames(drawer, { frames: 3, seconds });
    // Sampling slows a frame, so the shares divide the time of frames that were not sampled.
    const whole = median(await timeFrames(drawer, { frames, seconds }));
    await session.post('Profiler.start');
    await timeFrames(drawer, { frames, seconds: seconds * rounds });
    const shares = shareByStage((await session.post('Profiler.stop')).profile);
    return Object.fromEntries([...shares.set(WHOLE, 1)].map(([stage, share]) => [stage, figure('ms', share * whole)]));
  } finally {
    session.disconnect();
  }
}

export const stages: Section = async ({ workloads, effort, scratch }) => {
  const { openRastrum } = await importWithNames(scratch);
  const byWorkload = await measureEach(workloads, async (name) => {
    const drawer = await openRastrum(WORKLOADS[name](), 1);
    return profile(drawer, effort).finally(() => drawer.close());
  });
  const rows: Table['rows'] = {};
  for (const stage of new Set(Object.values(byWorkload).flatMap(Object.keys).sort())) {
    rows[stage] = {};
    for (const [name, row] of Object.entries(byWorkload)) rows[stage][name] = row[stage] ?? figure('ms', 0);
  }
  return { title: 'Time per stage on one thread, by file of assembly/; inlined code counts towards its caller', rows };
};
