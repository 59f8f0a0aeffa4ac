// The few things that Node and browsers do differently.
import { WORKER_SOURCE } from './generated/worker-source.js';

export interface Thread {
  post(message: unknown): void;
  /** Lets the process end while the thread is still there. */
  detach(): void;
  terminate(): Promise<unknown>;
}

export interface ThreadEvents {
  message: (data: unknown) => void;
  /** The thread could not start, threw or ended. */
  lost: () => void;
}

const isNode = typeof process === 'object' && typeof process.versions?.node === 'string';

/** The name is a variable so that bundlers leave it alone. */
const importBuiltIn = <T>(name: string): Promise<T> => import(/* @vite-ignore */ /* webpackIgnore: true */ name);

export const canShareMemory = (): boolean => isNode || globalThis.crossOriginIsolated === true;

export async function countCores(): Promise<number> {
  if (isNode) return (await importBuiltIn<typeof import('node:os')>('node:os')).availableParallelism();
  return globalThis.navigator?.hardwareConcurrency || 1;
}

export const startThread = (events: ThreadEvents): Promise<Thread> =>
  (isNode ? startNodeThread : startWebThread)(events);

async function startNodeThread(events: ThreadEvents): Promise<Thread> {
  const { Worker } = await importBuiltIn<typeof import('node:worker_threads')>('node:worker_threads');
  const source = `const { parentPort } = require('node:worker_threads');\n${WORKER_SOURCE}`;
  // The parent's flags, such as --input-type or a loader, are not meant for this script.
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.on('message', events.message).on('error', events.lost).on('exit', events.lost);
  return {
    post: (message) => worker.postMessage(message),
    detach: () => worker.unref(),
    terminate: () => worker.terminate(),
  };
}

let workerUrl: string | undefined;

async function startWebThread(events: ThreadEvents): Promise<Thread> {
  workerUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  const worker = new Worker(workerUrl);
  worker.onmessage = ({ data }) => events.message(data);
  worker.onerror = worker.onmessageerror = (event: Event) => {
    event.preventDefault();
    events.lost();
  };
  return {
    post: (message) => worker.postMessage(message),
    detach: () => {},
    terminate: async () => worker.terminate(),
  };
}
