import { type Imports, instantiateSync } from '@assemblyscript/loader';
import { PROGRAM_MEMORY_BYTES, SCRATCH_BYTES, TASK_SCRATCH_BYTES } from './generated/layout.js';
import { type ProgramHost, ProgramRunner } from './threads/program-runner.js';
import { SUSPENDED_STACK_BYTES, type TaskExports, TaskRunner } from './threads/task-runner.js';

/** The functions that assembly/index.ts exports. An address comes back as a signed number. */
export interface Core extends TaskExports, ProgramHost {
  measureStudio(x: number, y: number, z: number): number;
  buildCluster(
    mesh: number,
    index: number,
    topology: number,
    primitiveCount: number,
    indices: number,
    indexBytes: number,
    indexCount: number,
    lists: number,
  ): number;
  cornerPosition(topology: number, primitive: number, corner: number, indexCount: number): number;
  fitClusterBounds(mesh: number, index: number): void;
  hasScatteredVertices(mesh: number): number;
  copyPositions(mesh: number): void;
  repeatCluster(mesh: number, copy: number, lists: number): void;
  fillBorders(texture: number, level: number): void;
  encodeClearValue(format: number, value: number): void;
  keepsNearest(draw: number): number;
  /** Gives a `Translucency`. */
  findTranslucency(pixels: number, bytes: number): number;
  openTexture(texture: number): void;
  spinWhile(address: number, value: number, looks: number): void;
  touchPagesWhile(address: number, value: number, firstPage: number, endPage: number, knownPages: number): void;
}

/** What one thread has to itself: the core's two kinds of scratch memory, that of programs, and a stack. */
export const THREAD_BYTES = SCRATCH_BYTES + TASK_SCRATCH_BYTES + PROGRAM_MEMORY_BYTES + SUSPENDED_STACK_BYTES;

/** What a thread's instance of the core works with. Apart from the module, the memory and `thread`, these are addresses. */
export interface ThreadSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  frame: number;
  thread: number;
  arena: number;
  /** A block of `THREAD_BYTES`. */
  scratch: number;
  /** A word whose changes tell whoever waits for this thread that it is still at work. */
  heartbeat: number;
}

export function instantiateCore(setup: ThreadSetup): { core: Core; programs: ProgramRunner; tasks: TaskRunner } {
  const { module, memory, frame, thread, arena, scratch, heartbeat } = setup;
  const taskScratch = scratch + SCRATCH_BYTES;
  const programs = new ProgramRunner(memory, taskScratch + TASK_SCRATCH_BYTES, frame, heartbeat);
  const tasks = new TaskRunner(memory, scratch + THREAD_BYTES - SUSPENDED_STACK_BYTES);
  const host = {
    frame,
    arena,
    thread,
    scratch,
    taskScratch,
    heartbeat,
    loadProgram: programs.load,
    preempt: tasks.preempt,
  };
  const imports: Imports = { env: { memory }, host };
  // The loader's own exports are wrapped in JavaScript, which a program must not pass through for each look-up.
  const core = instantiateSync(module, imports).instance.exports as unknown as Core;
  programs.attach(core);
  tasks.core = core;
  return { core, programs, tasks };
}
