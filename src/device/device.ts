import { type Core, instantiateCore } from './core.js';
import { Arena, Frame, PROGRAM_MEMORY_BYTES } from './generated/layout.js';
import { Heap } from './heap.js';
import { compileCore } from './module.js';
import { canShareMemory } from '../platform.js';
import { ProgramRunner } from './program-runner.js';
import { TaskBoard } from './task-board.js';
import { WorkerPool } from './worker-pool.js';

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
  disposed: boolean;
}

export async function createDevice(wantedThreads: number): Promise<Device> {
  const shared = canShareMemory();
  const threads = shared ? wantedThreads : 1;
  const heap = new Heap(shared);
  const { memory } = heap;
  const module = await compileCore(shared);
  const allocate = (bytes: number): number => heap.allocate(bytes, 'a thread');
  const programs = new ProgramRunner(memory, allocate(PROGRAM_MEMORY_BYTES));
  const core = instantiateCore(module, memory, programs);
  const frame = allocate(Frame.BYTES);
  const board = allocate(TaskBoard.bytesFor(threads));
  const arenas = Array.from({ length: threads }, () => allocate(Arena.BYTES));
  const scratchBytes = core.attach(0, 0, 0, 0);
  core.attach(frame, arenas[0], 0, allocate(scratchBytes));

  const pool = new WorkerPool(core, new TaskBoard(memory, board, threads));
  const setups = arenas.slice(1).map((arena, index) => {
    const own = {
      thread: index + 1,
      arena,
      scratch: allocate(scratchBytes),
      programMemory: allocate(PROGRAM_MEMORY_BYTES),
    };
    return { module, memory, board, threads, frame, ...own };
  });
  await Promise.all(setups.map((setup) => pool.add(setup)));
  return { heap, core, programs, pool, frame, arenas, disposed: false };
}

export function checkAlive(device: Device): void {
  if (device.disposed) throw new Error('The rasterizer has been disposed');
}
