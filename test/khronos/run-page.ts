// Runs one page of the suite, and collects what it reports.
import type { Page } from 'playwright-core';

export interface Outcome {
  passed: number;
  failures: string[];
  /** The console, and exceptions that nothing caught. */
  printed: string[];
  /** Why the page did not come to its end, if it did not. */
  interruption?: string;
}

interface Harness {
  results: Pick<Outcome, 'passed' | 'failures'>;
  finished: Promise<void>;
  reportResults(url: string, success: boolean, message: unknown): void;
  notifyFinished(): void;
}

/** Runs in the page, in the place of the suite's own harness. */
export function listen(): void {
  if (window !== top) return;
  const results: Harness['results'] = { passed: 0, failures: [] };
  let notifyFinished!: () => void;
  const finished = new Promise<void>((resolve) => (notifyFinished = resolve));
  const webglTestHarness: Harness = {
    results,
    finished,
    reportResults: (_, success, message) => void (success ? results.passed++ : results.failures.push(String(message))),
    notifyFinished,
  };
  Object.assign(window, { webglTestHarness });
}

/** Runs in the page. The server never sees a worker that starts from a Blob, so it is made to load the prelude first. */
export function reachBlobWorkers(prelude: string): void {
  globalThis.Worker = class extends Worker {
    constructor(url: string | URL, options?: WorkerOptions) {
      const forNestedWorkers = `(${reachBlobWorkers.toString()})('${prelude}');`;
      const source = `${forNestedWorkers} importScripts('${location.origin}${prelude}', '${String(url)}');`;
      // Rastrum's own workers have options.
      const needsPrelude = String(url).startsWith('blob:') && !options;
      super(needsPrelude ? URL.createObjectURL(new Blob([source])) : url, options);
    }
  };
}

async function within<Result>(seconds: number, work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, seconds * 1000, new Error(`no end in ${seconds} s`));
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** After an interruption the page may still be busy, so the browser should be replaced. */
export async function runPage(page: Page, url: string, seconds: number): Promise<Outcome> {
  const outcome: Outcome = { passed: 0, failures: [], printed: [] };
  page.removeAllListeners('console').removeAllListeners('pageerror');
  page.on('console', (message) => outcome.printed.push(message.text()));
  page.on('pageerror', (error) => outcome.printed.push(error.stack ?? error.message));
  try {
    await page.goto(url, { waitUntil: 'commit' });
    const results = page.evaluate('webglTestHarness.finished.then(() => webglTestHarness.results)');
    Object.assign(outcome, await within(seconds, results));
  } catch (error) {
    outcome.interruption = (error as Error).message.split('\n')[0];
    Object.assign(outcome, await within(1, page.evaluate('webglTestHarness.results')).catch(() => ({})));
  }
  return outcome;
}

/** Why the page fails, in one line, or nothing if it passes. */
export function verdictOf({ passed, failures, interruption }: Outcome): string | undefined {
  if (interruption) return interruption;
  if (failures.length === 0) return passed === 0 ? 'it checked nothing' : undefined;
  return `${failures.length} of ${passed + failures.length} fail: ${failures[0].replace(/\s+/g, ' ').slice(0, 140)}`;
}
