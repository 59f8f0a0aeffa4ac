// The few things that Node and browsers do differently.
import { memoize, remembered } from './memoize.js';
import { tagOf } from './realm.js';

export interface Thread {
  /** From now on the thread keeps no process alive. */
  unref(): void;
  /** Call it once the script holds its lock. From then on, a browser's thread that is killed counts as lost too. */
  watchLock(): void;
  terminate(): Promise<unknown>;
}

export interface ThreadEvents {
  message: (data: unknown) => void;
  /** The thread could not start, threw or ended. */
  lost: (cause?: unknown) => void;
}

export const isNode = typeof process === 'object' && typeof process.versions?.node === 'string';

/** Taken as the script loads, because a classic worker of `rastrum/node` hides the global. */
const nodeProcess = isNode ? process : undefined;

interface BuiltIns {
  'node:fs/promises': typeof import('node:fs/promises');
  'node:module': typeof import('node:module');
  'node:os': typeof import('node:os');
  'node:path': typeof import('node:path');
  'node:timers': typeof import('node:timers');
  'node:url': typeof import('node:url');
  'node:worker_threads': typeof import('node:worker_threads');
}

/** The name is a variable so that bundlers leave it alone. */
export const importBuiltIn = <Name extends keyof BuiltIns>(name: Name): Promise<BuiltIns[Name]> =>
  import(/* @vite-ignore */ /* webpackIgnore: true */ name);

/** At once, where Node can do that (from 20.16). It also works where test runners forbid `import()`. */
export const builtInNow = <Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] | undefined =>
  nodeProcess?.getBuiltinModule?.(name);

/** An isolated page can, and so can Electron and a browser with a flag. Others have no such class, or refuse to post it. */
export const canShareMemory = /* @__PURE__ */ memoize((): boolean => {
  try {
    return isNode || tagOf(structuredClone(new SharedArrayBuffer(0))) === 'SharedArrayBuffer';
  } catch {
    return false;
  }
});

/** An older Node that cannot say so at once counts as one. */
export const countCoresNow = (): number =>
  isNode ? (builtInNow('node:os')?.availableParallelism() ?? 1) : globalThis.navigator?.hardwareConcurrency || 1;

export async function countCores(): Promise<number> {
  return isNode && !builtInNow('node:os') ? (await importBuiltIn('node:os')).availableParallelism() : countCoresNow();
}

/**
 * Runs a script on a new thread, and posts it a message. In Node it finds its port in `parentPort`.
 * Where it can, this starts the thread before it returns, so that code which never yields gets its help too.
 */
export const startThread = (script: string, message: unknown, events: ThreadEvents): Promise<Thread> =>
  (isNode ? startNodeThread : startWebThread)(script, message, events);

async function startNodeThread(script: string, message: unknown, events: ThreadEvents): Promise<Thread> {
  const { Worker } = builtInNow('node:worker_threads') ?? (await importBuiltIn('node:worker_threads'));
  const source = `const { parentPort } = module.require('node:worker_threads');\n${script}`;
  // The parent's flags, such as --input-type or a loader, are not meant for this script.
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.on('message', events.message).on('error', events.lost).on('exit', events.lost);
  worker.postMessage(message);
  return { unref: () => worker.unref(), watchLock: () => {}, terminate: () => worker.terminate() };
}

const scriptUrls = new Map<string, string>();

/** A global that TypeScript's own declarations lack. What a policy returns is no string, but serves as one. */
export interface TrustedTypes {
  trustedTypes?: { createPolicy<Rules>(name: string, rules: Rules): Rules };
}

/** Under Trusted Types, a worker's address must come from a policy. Only this module can use this one. */
const policy = /* @__PURE__ */ memoize(() =>
  (globalThis as TrustedTypes).trustedTypes?.createPolicy('rastrum', { createScriptURL: (url: string) => url }),
);

async function startWebThread(script: string, message: unknown, events: ThreadEvents): Promise<Thread> {
  const url = remembered(scriptUrls, script, () =>
    URL.createObjectURL(new Blob([script], { type: 'text/javascript' })),
  );
  // A browser has no event for a worker that is killed. But the script holds a lock by this name, which then comes free.
  const name = `rastrum-${crypto.getRandomValues(new Uint32Array(4)).join('-')}`;
  const worker = new Worker(policy()?.createScriptURL(url) ?? url, { name });
  worker.onmessage = ({ data }) => events.message(data);
  worker.onerror = worker.onmessageerror = (event: Event) => {
    event.preventDefault();
    events.lost((event as ErrorEvent).message);
  };
  worker.postMessage(message);
  return {
    unref: () => {},
    watchLock: () => void navigator.locks?.request(name, () => events.lost()).catch(() => {}),
    terminate: async () => worker.terminate(),
  };
}

/** Taken as the script loads, and in Node from Node: tests fake the global timers, and jsdom's end with its window. */
const { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate } = builtInNow('node:timers') ?? globalThis;

/** Milliseconds, by a clock that a test cannot freeze later. */
export const now = /* @__PURE__ */ performance.now.bind(performance);

/** A page's one way to ask for a task, and those who wait for theirs. Making a channel costs more than using it. */
const taskChannel = /* @__PURE__ */ memoize(() => {
  const { port1, port2 } = new MessageChannel();
  const waiting: (() => void)[] = [];
  port1.onmessage = () => waiting.shift()!();
  return { port1, port2, waiting };
});

/** Lets timers and input have their turn. A timer would take 4 ms for that in a page, and a second in a hidden one. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (isNode) return void (setImmediate ?? setTimeout)(resolve);
    const { port2, waiting } = taskChannel();
    waiting.push(resolve);
    port2.postMessage(0);
  });
}

/** Returns the function that cancels it. */
export function startTimer(callback: () => void, milliseconds: number, { keepsProcess = true } = {}): () => void {
  const timer = setTimeout(callback, milliseconds);
  if (!keepsProcess) (timer as Partial<NodeJS.Timeout>).unref?.();
  return () => clearTimeout(timer);
}

/**
 * Waits for work that the engine or another thread does in the background. With nothing else in its event loop, Node 20
 * blocks on the engine's work, and hangs for good if a background compiler then needs a garbage collection. A timer keeps
 * the loop turning.
 */
export async function inBackground<Result>(work: Promise<Result>): Promise<Result> {
  const timer = setInterval(() => {}, 1000);
  try {
    return await work;
  } finally {
    clearInterval(timer);
  }
}

/**
 * Engines do not count a shared memory when they decide to collect garbage, so an idle process would keep a dead one for
 * good. They do count an ordinary buffer, which takes no real memory while nothing is written to it.
 */
export function inviteCollector(bytes: number): void {
  try {
    new ArrayBuffer(Math.min(bytes, 2 ** 30));
  } catch {
    // An engine that refuses the buffer has collected first.
  }
}
