import { memoize } from '../common/memoize.js';
import { canShareMemory, inviteCollector, startTimer } from '../common/platform.js';
import { Executor } from './commands/executor.js';
import { type Core, THREAD_BYTES, instantiateCore } from './core.js';
import { MAX_ATTACHMENTS, Attachment, Frame, Level } from './generated/layout.js';
import { Heap } from './memory/heap.js';
import { compileCore, compileCoreNow } from './module.js';
import { Bins } from './passes/bins.js';
import type { ProgramRunner } from './threads/program-runner.js';
import { Scheduler, type WorkerSetup } from './threads/scheduler.js';
import { WorkerPool } from './threads/worker-pool.js';

const JOB_BYTES = MAX_ATTACHMENTS * Level.BYTES;
/** A smaller memory can wait for the collector's own time. */
const WORTH_COLLECTING_BYTES = 128 * 2 ** 20;
/** By then, whoever closed a device has let go of it, and a collection that was under way has ended. */
const COLLECTED_AFTER_MS = 500;

/** A memory, and the threads that run the core on it. */
export interface Device {
  readonly heap: Heap;
  /** The calling thread's instance. */
  readonly core: Core;
  readonly programs: ProgramRunner;
  readonly pool: WorkerPool;
  readonly executor: Executor;
  readonly bins: Bins;
  /** The address of the `Frame` record that all threads read. */
  readonly frame: number;
  /** Room for the records of the job in hand, and for one vector that the calling thread hands the core. */
  readonly job: number;
  readonly vector: number;
  /** The address of each `Format` record that has been needed, by its description. */
  readonly formats: Map<string, number>;
}

const tellOfThreads = /* @__PURE__ */ memoize(() =>
  console.info(
    'Rastrum draws on one thread, because this page cannot share memory. To use every core, serve it with the header ' +
      '"Document-Isolation-Policy: isolate-and-credentialless", or see "Threads in a page" in docs/deployment.md.',
  ),
);

function startDevice(module: WebAssembly.Module, shared: boolean, wantedThreads: number, memoryLimit?: number): Device {
  const threads = shared ? wantedThreads : 1;
  if (threads < wantedThreads) tellOfThreads();
  const heap = new Heap(shared, memoryLimit);
  const { memory } = heap;
  const allocate = (bytes: number): number => heap.allocate(bytes, 'a thread');
  const scheduler = new Scheduler(memory, allocate(Scheduler.bytesFor(threads)), threads, shared);
  const [frame, job, vector] = [Frame.BYTES, JOB_BYTES, 16].map(allocate);
  heap.setWord(frame + Frame.attachments, allocate(MAX_ATTACHMENTS * Attachment.BYTES));
  heap.setWord(frame + Frame.threadCount, threads);
  const bins = new Bins(heap, frame, threads);
  const setUp = (thread: number): Omit<WorkerSetup, 'lease'> => {
    const own = {
      thread,
      arena: bins.arenas[thread],
      scratch: allocate(THREAD_BYTES),
      heartbeat: scheduler.heartbeatAddress(thread),
    };
    return { module, memory, frame, scheduler: scheduler.address, threads, ...own };
  };
  const { core, programs, tasks } = instantiateCore(setUp(0));
  const halt = (): void => heap.setFlag(frame + Frame.isHalted, true);
  const pool = new WorkerPool(core, tasks, scheduler, halt, shared ? setUp : undefined);
  return { heap, core, programs, pool, executor: new Executor(pool), bins, frame, job, vector, formats: new Map() };
}

export async function createDevice(threads: number, memoryLimit?: number): Promise<Device> {
  const shared = canShareMemory();
  const device = startDevice(await compileCore(shared), shared, threads, memoryLimit);
  await device.pool.started();
  return device;
}

/** The calling thread can draw at once. Workers join when they have started, which changes no byte. */
export function createDeviceNow(threads: number): Device {
  const shared = canShareMemory();
  return startDevice(compileCoreNow(shared), shared, threads);
}

/** Ends its workers, which hold on to its memory. */
export async function closeDevice({ heap, pool }: Device): Promise<void> {
  const bytes = heap.u8.length;
  await pool.dispose();
  if (bytes > WORTH_COLLECTING_BYTES)
    startTimer(() => inviteCollector(bytes), COLLECTED_AFTER_MS, { keepsProcess: false });
}
