// Time per pipeline stage, sampled from a copy of the package whose core keeps its function names.
import type { Profiler } from 'node:inspector';
import { join } from 'node:path';
import { build } from 'vite';
import { fromRoot, runNode } from './environment.js';
import { figure, type Row, type Table } from './figures.js';

export const SAMPLING_MICROSECONDS = 250;

/** Bundles a file of the project with such a core, and returns the bundle's path. */
export async function buildWithNames(scratch: string, entry: string, format: 'es' | 'iife'): Promise<string> {
  const [generated, outDir] = [join(scratch, 'generated'), join(scratch, `named-${format}`)];
  runNode([fromRoot('scripts/build-core.mjs'), generated], { RASTRUM_PROFILE: '1' });
  const alias = [
    { find: /^rastrum$/, replacement: fromRoot('src/index.ts') },
    { find: /^.*\/generated\/([\w-]+)\.js$/, replacement: join(generated, '$1.ts') },
  ];
  const lib = { entry: fromRoot(entry), formats: [format], name: 'named', fileName: () => 'index.mjs' };
  const options = { outDir, target: 'es2022', minify: false, lib };
  await build({ configFile: false, logLevel: 'error', resolve: { alias }, build: options });
  return join(outDir, 'index.mjs');
}

/** The file under assembly/ that a function of the core comes from, such as `tile/shade`. */
export function stageOf({ functionName, url }: { functionName: string; url: string }): string {
  // Type arguments hold paths too.
  const file = /^\$?assembly\/(.+)\/[^/]+$/.exec(functionName.split('<')[0])?.[1];
  if (file) return file;
  return url.startsWith('wasm:') ? 'shaders and other WASM' : 'host (JavaScript)';
}

/** Sampling slows a frame, so the shares divide `whole`, the time of a frame that was not sampled. */
export function timeByStage({ nodes }: Pick<Profiler.Profile, 'nodes'>, whole: number): Row {
  const working = nodes.filter(({ callFrame, hitCount }) => hitCount && callFrame.functionName !== '(idle)');
  const total = working.reduce((sum, { hitCount = 0 }) => sum + hitCount, 0);
  const times = new Map([['whole frame', whole]]);
  for (const { callFrame, hitCount = 0 } of working) {
    const stage = stageOf(callFrame);
    times.set(stage, (times.get(stage) ?? 0) + (whole * hitCount) / total);
  }
  return Object.fromEntries([...times].map(([stage, time]) => [stage, figure('ms', time)]));
}

/** A column for each frame. */
export function tabulateStages(byFrame: Table['rows']): Table {
  const rows: Table['rows'] = {};
  for (const stage of new Set(Object.values(byFrame).flatMap(Object.keys).sort())) {
    rows[stage] = {};
    for (const [name, row] of Object.entries(byFrame)) rows[stage][name] = row[stage] ?? figure('ms', 0);
  }
  return { title: 'Time per stage on one thread, by file of assembly/; inlined code counts towards its caller', rows };
}
