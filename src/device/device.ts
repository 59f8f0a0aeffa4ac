import { canShareMemory } from '../platform.js';
import { type Core, instantiateCore } from './core.js';
import { ATTACHMENT_PLACES, Arena, Attachment, Frame, Level, PROGRAM_MEMORY_BYTES } from './generated/layout.js';
import { Heap } from './heap.js';
import { compileCore, compileCoreNow } from './module.js';
import { CHUNK_TABLE_BYTES } from './passes/chunks.js';
import { ProgramRunner } from './threads/program-runner.js';
import type { WorkerSetup } from './threads/setup.js';
import { TaskBoard } from './threads/task-board.js';
import { WorkerPool } from './threads/worker-pool.js';

const JOB_BYTES = ATTACHMENT_PLACES * Level.BYTES;

/** A memory, and the threads that run the core on it. */
export interface Device {
  readonly heap: Heap;
  /** The calling thread's instance. */
  readonly core: Core;
  readonly programs: ProgramRunner;
  readonly pool: WorkerPool;
  /** The address of the `Frame` record that all threads read. */
  readonly frame: number;
  /** The address of each thread's `Arena` record. */
  readonly arenas: readonly number[];
  /** Room for the records of the job in hand, and for one vector that the calling thread hands the core. */
  readonly job: number;
  readonly vector: number;
  /** The address of each `Format` record that has been needed, by its description. */
  readonly formats: Map<string, number>;
  /** Settles once every worker has joined or failed. Work need not wait for that. */
  readonly started: Promise<unknown>;
  disposed: boolean;
}

function startDevice(module: WebAssembly.Module, shared: boolean, wantedThreads: number, memoryLimit?: number): Device {
  const threads = shared ? wantedThreads : 1;
  const heap = new Heap(shared, memoryLimit);
  const { memory } = heap;
  const allocate = (bytes: number): number => heap.allocate(bytes, 'a thread');
  const board = allocate(TaskBoard.bytesFor(threads));
  const programs = new ProgramRunner(memory, allocate(PROGRAM_MEMORY_BYTES));
  const core = instantiateCore(module, memory, programs);
  const [frame, job, vector] = [Frame.BYTES, JOB_BYTES, 16].map(allocate);
  heap.setWord(frame + Frame.attachments, allocate(ATTACHMENT_PLACES * Attachment.BYTES));
  heap.setWord(frame + Frame.chunks, allocate(CHUNK_TABLE_BYTES));
  heap.setWord(frame + Frame.threadCount, threads);
  const arenas = Array.from({ length: threads }, () => allocate(Arena.BYTES));
  const scratchBytes = core.attach(0, 0, 0, 0);
  core.attach(frame, arenas[0], 0, allocate(scratchBytes));

  const setUp = (thread: number): WorkerSetup => {
    const [scratch, programMemory] = heap.transaction('a thread', (take) => [
      take(scratchBytes),
      take(PROGRAM_MEMORY_BYTES),
    ]);
    return { module, memory, board, threads, frame, thread, arena: arenas[thread], scratch, programMemory };
  };
  const halt = (): void => heap.setFlag(frame + Frame.isHalted, true);
  const pool = new WorkerPool(
    core,
    new TaskBoard(memory, board, threads, shared),
    halt,
    shared ? () => setUp(0) : undefined,
  );
  const setups = arenas.slice(1).map((_, index) => setUp(index + 1));
  const started = Promise.all(setups.map((setup) => pool.add(setup)));
  return { heap, core, programs, pool, frame, arenas, job, vector, formats: new Map(), started, disposed: false };
}

export async function createDevice(threads: number, memoryLimit?: number): Promise<Device> {
  const shared = canShareMemory();
  const device = startDevice(await compileCore(shared), shared, threads, memoryLimit);
  await device.started;
  return device;
}

/** The calling thread can draw at once. Workers join when they have started, which changes no byte. */
export function createDeviceNow(threads: number): Device {
  const shared = canShareMemory();
  return startDevice(compileCoreNow(shared), shared, threads);
}
