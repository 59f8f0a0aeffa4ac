// The command behind `npm run conformance`.
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { createRasterizer } from 'rastrum';
import { type ShaderCase, distinctCases, parseCases } from './cases.js';
import { variantsOf } from './programs.js';
import { runCase } from './run-case.js';

const USAGE = `Usage: npm run conformance -- FOLDER [FILTER] [--reasons] [--sources]

  FOLDER     sdk/tests/deqp/data/gles3/shaders in a checkout of KhronosGroup/WebGL
  FILTER     a regular expression for the names of the cases to run, such as ^arrays
  --reasons  also print why each case that must be refused was refused
  --sources  print the shaders of each case that fails`;

function readCases(folder: string): ShaderCase[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return [];
  const files = readdirSync(folder).filter((file) => file.endsWith('.test'));
  return distinctCases(
    files.sort().flatMap((file) => parseCases(readFileSync(join(folder, file), 'utf8'), basename(file, '.test'))),
  );
}

function tally(title: string, cases: ShaderCase[], passed: ReadonlySet<ShaderCase>): string {
  const count = cases.filter((each) => passed.has(each)).length;
  const share = cases.length > 0 ? ` (${(Math.floor((1000 * count) / cases.length) / 10).toFixed(1)}%)` : '';
  return `${title}: ${count} of ${cases.length}${share}`;
}

/** Returns the exit code: 1 if a case fails, 2 if there is none to run. */
export async function main(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { reasons: { type: 'boolean' }, sources: { type: 'boolean' }, help: { type: 'boolean' } },
  });
  const [folder, filter = ''] = positionals;
  // npm runs scripts from the package's root, wherever it was called.
  const found = folder && !flags.help ? readCases(resolve(process.env.INIT_CWD ?? '', folder)) : [];
  const cases = found.filter(({ name }) => new RegExp(filter).test(name));
  if (cases.length === 0) {
    console.error(folder ? `No cases in ${folder}${filter && ` match ${filter}`}.\n\n${USAGE}` : USAGE);
    return 2;
  }

  const raster = await createRasterizer({ width: 6, height: 6, threads: 1 });
  const passed = new Set<ShaderCase>();
  for (const each of cases) {
    const outcome = await runCase(raster, each);
    if (outcome.passed) passed.add(each);
    if (!outcome.passed || (flags.reasons && outcome.notes.length > 0))
      console.log([`${outcome.passed ? 'refused' : 'FAILED'} ${each.name}`, ...outcome.notes].join('\n  '));
    if (!outcome.passed && flags.sources)
      for (const { label, vertex, fragment } of variantsOf(each)) console.log(`--- ${label}\n${vertex}\n${fragment}`);
  }
  await raster.dispose();

  const mustRun = cases.filter(({ expectation }) => expectation !== 'refused');
  const mustBeRefused = cases.filter(({ expectation }) => expectation === 'refused');
  console.log(`${tally('Must run', mustRun, passed)}\n${tally('Must be refused', mustBeRefused, passed)}`);
  return passed.size === cases.length ? 0 : 1;
}
