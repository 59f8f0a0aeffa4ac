// The whole of a worker thread. The build bundles this file into a string.
import { instantiateCore } from '../core.js';
import { ProgramRunner } from './program-runner.js';
import { TaskBoard } from './task-board.js';
import type { WorkerSetup } from './setup.js';

interface Port {
  addEventListener(type: 'message', listener: (event: { data: WorkerSetup | 'work' }) => void): void;
  postMessage(message: string): void;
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

let standIn: (() => void) | undefined;

async function run({
  module,
  memory,
  board,
  threads,
  thread,
  frame,
  arena,
  scratch,
  programMemory,
}: WorkerSetup): Promise<void> {
  const tasks = new TaskBoard(memory, board, threads);
  const core = instantiateCore(module, memory, new ProgramRunner(memory, programMemory, () => tasks.beat(thread)));
  core.attach(frame, arena, thread, scratch);
  await holdLock();
  tasks.beat(thread);
  port.postMessage('ready');
  if (thread > 0) tasks.serve(core, thread);
  standIn = () => {
    tasks.work(core, 0);
    port.postMessage('ready');
  };
}

port.addEventListener('message', ({ data }) => {
  if (data === 'work') standIn?.();
  else run(data).catch(() => port.postMessage('failed'));
});
