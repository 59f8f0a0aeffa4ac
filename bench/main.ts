// `npm run bench`: runs the sections, prints their tables, and writes them as JSON and a chart.
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { describeMachine, fromBuild } from './environment.js';
import type { Table } from './figures.js';
import { writeGeneratedModel } from './generated-model.js';
import type { Effort } from './race.js';
import { drawChart } from './report/chart.js';
import { formatTable } from './report/text.js';
import { panorama, swiftshader } from './sections/chromium.js';
import { command } from './sections/command.js';
import { firstFrame } from './sections/first-frame.js';
import { glsl, glslCompile } from './sections/glsl.js';
import { growth } from './sections/growth.js';
import { lambert } from './sections/lambert.js';
import { largeScenes } from './sections/large-scenes.js';
import { libraries } from './sections/libraries.js';
import { memory } from './sections/memory.js';
import { native } from './sections/native.js';
import { node } from './sections/node.js';
import { pageStages, pages } from './sections/pages.js';
import { reportFailure, type Section } from './sections/section.js';
import { size } from './sections/size.js';
import { soak } from './sections/soak.js';
import { stages } from './sections/stages.js';
import { visitors } from './sections/visitors.js';
import { UNORDERED_NAMES, WORKLOAD_NAMES } from './workloads.js';

const SECTIONS: Record<string, Section> = {
  native,
  glsl,
  'glsl-compile': glslCompile,
  swiftshader,
  libraries,
  visitors,
  lambert,
  command,
  panorama,
  'large-scenes': largeScenes,
  'first-frame': firstFrame,
  node,
  memory,
  growth,
  size,
  stages,
  soak,
  pages,
  'page-stages': pageStages,
};
/** These take minutes, and run only when they are named. */
const LONG_SECTIONS = ['soak', 'pages', 'page-stages'];
const FULL: Effort = { rounds: 3, frames: 2, seconds: 0.2 };
const QUICK: Effort = { rounds: 1, frames: 1, seconds: 0.05 };

interface Flags {
  model?: string[];
  environment?: string;
  pages?: string;
  match?: RegExp;
  workload?: string[];
  rounds?: number;
  quick?: boolean;
  output?: string;
}

/** npm runs scripts in the package's folder, but paths mean what they did where it was called. */
const fromCaller = (path: string) => resolve(process.env.INIT_CWD ?? '.', path);

function findFile(path: string): string {
  if (!existsSync(fromCaller(path))) throw new InvalidArgumentError('There is no such file.');
  return fromCaller(path);
}

function addModel(path: string, earlier: string[] = []): string[] {
  if (!/\.(gltf|glb)$/i.test(path)) throw new InvalidArgumentError('The peers read only .gltf and .glb files.');
  return [...earlier, findFile(path)];
}

function parsePattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

function parseRounds(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1.');
  return Number(text);
}

async function runSections(names: string[], flags: Flags): Promise<void> {
  const usual = flags.quick ? QUICK : FULL;
  const effort = { ...usual, rounds: flags.rounds ?? usual.rounds };
  const machine = describeMachine();
  const output = flags.output ? fromCaller(flags.output) : fromBuild('results');
  mkdirSync(output, { recursive: true });
  console.log(`${machine}\nMedians of ${effort.rounds} round(s), ± half their range. "/n" is n threads.\n`);

  const tables: Record<string, Table> = {};
  const scratch = mkdtempSync(join(tmpdir(), 'rastrum-bench-'));
  try {
    const models = flags.model ?? [await writeGeneratedModel(scratch)];
    const isWanted = (name: string) => flags.workload?.includes(name) ?? true;
    const [workloads, unordered] = [WORKLOAD_NAMES.filter(isWanted), UNORDERED_NAMES.filter(isWanted)];
    const outside = flags.pages === undefined ? undefined : { folder: flags.pages, pattern: flags.match ?? /./ };
    const run = { effort, workloads, unordered, models, environment: flags.environment, pages: outside, scratch };
    const usualNames = outside ? ['pages'] : Object.keys(SECTIONS).filter((name) => !LONG_SECTIONS.includes(name));
    for (const name of names.length > 0 ? names : usualNames) {
      const measured = await SECTIONS[name](run).catch((error) => reportFailure(name, error));
      for (const table of [measured ?? []].flat()) {
        if (Object.keys(table.rows).length === 0) continue;
        tables[table.name ?? name] = table;
        console.log(`${formatTable(table)}\n`);
      }
    }
  } finally {
    rmSync(scratch, { recursive: true });
  }

  const results = { date: new Date().toISOString(), machine, effort, tables };
  writeFileSync(join(output, 'results.json'), `${JSON.stringify(results, null, 2)}\n`);
  writeFileSync(join(output, 'chart.svg'), drawChart(Object.values(tables), machine));
  console.log(`Wrote results.json and chart.svg to ${output} after ${Math.round(process.uptime())} s.`);
}

await new Command('npm run bench --')
  .addArgument(
    new Argument('[section...]', 'what to measure; by default all but the last three').choices(Object.keys(SECTIONS)),
  )
  .option('--model <file>', 'a glTF file, in place of the generated model; may be repeated', addModel)
  .option('--environment <file>', 'an HDR or EXR panorama, in place of the generated one', findFile)
  .option('--pages <folder>', 'a folder of web pages, for the sections pages and page-stages', findFile)
  .option('--match <pattern>', 'only the pages whose path matches this regular expression', parsePattern)
  .addOption(
    new Option('--workload <name...>', 'only these workloads').choices([...WORKLOAD_NAMES, ...UNORDERED_NAMES]),
  )
  .option('--rounds <count>', `turns for each contestant (default: ${FULL.rounds})`, parseRounds)
  .option('--quick', 'one short round: shows that everything runs, but is too noisy to quote')
  .option('--output <folder>', 'where results.json and chart.svg go (default: .bench/results)')
  .action(runSections)
  .parseAsync();
