// The command behind `npm run conformance:webgl`.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Page } from 'playwright-core';
import { NO_WEBGL_FLAGS, WORKER_PRELUDE, launchChromium, serveFolder } from '../support/chromium.js';
import { ROOT_LIST, selectPages } from './pages.js';
import { listen, reachBlobWorkers, runPage, verdictOf, type Outcome } from './run-page.js';

const USAGE = `Usage: npm run conformance:webgl -- FOLDER [OPTIONS] [PART...]

  FOLDER           sdk/tests in a checkout of KhronosGroup/WebGL
  PART             keeps the pages whose path has it
  --webgl 1|2      the version of the suite (default 2)
  --every N        runs one page in N
  --from K         starts at page K
  --workers        also runs the pages that are named for workers
  --seconds S      the time that a page may take (default 120)
  --least PERCENT  the share of each top folder's pages that must pass (default 100)
  --details N      prints up to N failures, and N lines of the console, of each page that fails
  --log FILE       adds each result to FILE, and does not run a page again that has passed there
  --list           prints the pages instead of running them`;

const text = (value: string) => ({ type: 'string', default: value }) as const;
const flag = { type: 'boolean', default: false } as const;
const OPTIONS = {
  webgl: text('2'),
  every: text('1'),
  from: text('0'),
  seconds: text('120'),
  least: text('100'),
  details: text('0'),
  log: text(''),
  workers: flag,
  list: flag,
  help: flag,
};

/** A tab with no WebGL of its own, in which each page gets the script first. A new tab costs more than most pages. */
async function openTab(script: string): Promise<Page> {
  const browser = await launchChromium([
    ...NO_WEBGL_FLAGS,
    '--disable-gpu',
    '--autoplay-policy=no-user-gesture-required',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ]);
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  await context.addInitScript({ path: script });
  await context.addInitScript(listen);
  await context.addInitScript(reachBlobWorkers, WORKER_PRELUDE);
  return context.newPage();
}

function printDetails({ failures, printed }: Outcome, most: number): void {
  const lines = [
    ...failures.slice(0, most).map((line) => `failed: ${line}`),
    ...printed.slice(0, most).map((line) => `console: ${line}`),
  ];
  for (const line of lines) console.log(`    ${line.slice(0, 1000).replaceAll('\n', '\n      ')}`);
}

/** The pages that have passed in the runs that wrote to this log. */
function passedIn(log: string): Set<string> {
  const lines = existsSync(log) ? readFileSync(log, 'utf8').matchAll(/^pass .* s {2}(\S+)/gm) : [];
  return new Set([...lines].map(([, path]) => path));
}

/** Returns the exit code: 1 if too few pages pass, 2 if there is none to run. `bundle` gives the script's path. */
export async function main(args: string[], bundle: () => Promise<string>): Promise<number> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const [named, ...parts] = positionals;
  const [webgl, every, from] = [Number(values.webgl), Number(values.every), Number(values.from)];
  // npm runs scripts from the package's root, wherever it was called.
  const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '', path);
  const [folder, log] = [fromCaller(named ?? ''), values.log && fromCaller(values.log)];
  const canRun = named && !values.help && (webgl === 1 || webgl === 2) && existsSync(join(folder, ROOT_LIST));
  const pages = canRun ? selectPages(folder, { webgl, parts, every, from, workers: values.workers }) : [];
  if (pages.length === 0) {
    console.error(named && !values.help ? `No such pages in ${named}.\n\n${USAGE}` : USAGE);
    return 2;
  }
  if (values.list) {
    console.log(pages.join('\n'));
    return 0;
  }

  const script = await bundle();
  const server = await serveFolder(folder, { isolated: true, workerPrelude: readFileSync(script) });
  const tallies = new Map<string, { passed: number; all: number }>();
  function tally(path: string, hasPassed: boolean): void {
    const group = path.split('/')[0];
    const { passed, all } = tallies.get(group) ?? { passed: 0, all: 0 };
    tallies.set(group, { passed: passed + Number(hasPassed), all: all + 1 });
  }

  const done = passedIn(log);
  let tab = await openTab(script);
  for (const path of pages) {
    if (done.has(path)) {
      tally(path, true);
      continue;
    }
    const start = Date.now();
    const url = `${server.url}${path}?webglVersion=${webgl}&quiet=1`;
    const outcome = await runPage(tab, url, Number(values.seconds));
    const [verdict, seconds] = [verdictOf(outcome), ((Date.now() - start) / 1000).toFixed(1)];
    const line = `${verdict ? 'FAIL' : 'pass'} ${seconds.padStart(5)} s  ${path}  ${verdict ?? ''}`;
    console.log(line);
    if (log) appendFileSync(log, `${line}\n`);
    if (verdict) printDetails(outcome, Number(values.details));

    tally(path, !verdict);
    if (outcome.interruption) {
      await tab.context().browser()?.close();
      tab = await openTab(script);
    }
  }
  await tab.context().browser()?.close();
  await server.close();

  console.log([...tallies].map(([group, { passed, all }]) => `${group} ${passed} of ${all}`).join(', '));
  return [...tallies.values()].every(({ passed, all }) => 100 * passed >= Number(values.least) * all) ? 0 : 1;
}
