// The whole of a worker thread. The build bundles this file into a string.
import { instantiateCore } from '../core.js';
import { Scheduler, type WorkerMessage, type WorkerSetup } from './scheduler.js';

interface Port {
  addEventListener(type: 'message', listener: (event: { data: WorkerSetup }) => void): void;
  postMessage(message: WorkerMessage): void;
}

/** In Node the pool defines this ahead of the bundle. */
declare const parentPort: Port | undefined;
const port = typeof parentPort === 'undefined' ? (self as unknown as Port) : parentPort;

/** Holds the lock through which a page learns of this worker's end. Where locks are refused, it does without. */
function holdLock(): Promise<unknown> | undefined {
  if (typeof parentPort !== 'undefined' || !navigator.locks) return undefined;
  return new Promise((held) => {
    navigator.locks.request(self.name, () => new Promise(() => held(true))).catch(held);
  });
}

async function run(setup: WorkerSetup): Promise<void> {
  const scheduler = new Scheduler(setup.memory, setup.scheduler, setup.threads);
  const { core, tasks } = instantiateCore(setup);
  await holdLock();
  port.postMessage('ready');
  scheduler.serve(core, tasks, setup, (message) => port.postMessage(message));
}

port.addEventListener('message', ({ data }) => {
  run(data).catch((error: unknown) => port.postMessage({ failure: String(error) }));
});
