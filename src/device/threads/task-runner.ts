// Runs the core's tasks on one thread. One that is late is suspended, and resumed later: see assembly/preempt.ts.

/** The core's functions that take the number of a task. */
export const TASKS = [
  'binChunk',
  'drawTile',
  'storeTile',
  'loadTile',
  'shrinkBand',
  'decodeTexels',
  'projectPanorama',
  'blurPanorama',
  'blitBand',
  'unpremultiplyBand',
  'captureVertices',
] as const;
export type Task = (typeof TASKS)[number];

/** What the core exports for this. */
export interface TaskExports extends Record<Task, (index: number) => void> {
  isPreemptible: WebAssembly.Global;
  asyncify_start_unwind(stack: number): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(stack: number): void;
  asyncify_stop_rewind(): void;
}

/** For the locals of a suspended task, after two words that say where they go. */
export const SUSPENDED_STACK_BYTES = 16384;

export class TaskRunner {
  core!: TaskExports;
  private suspended: [Task, number] | undefined;
  private isUnwound = false;
  private isLate: (() => boolean) | undefined;

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly stack: number,
  ) {}

  get isSuspended(): boolean {
    return this.suspended !== undefined;
  }

  /** The core calls this at each preemption point, and once more as it is rewound to one. */
  readonly preempt = (): void => {
    const { core, stack } = this;
    if (this.isUnwound) {
      this.isUnwound = false;
      core.asyncify_stop_rewind();
    } else if (this.isLate!()) {
      this.isUnwound = true;
      new Uint32Array(this.memory.buffer, stack, 2).set([stack + 16, stack + SUSPENDED_STACK_BYTES]);
      core.asyncify_start_unwind(stack);
    }
  };

  /** Starts a slice, which ends once `isLate` says so, and resumes any task. Returns whether there is time for more. */
  resume(isLate: (() => boolean) | undefined): boolean {
    const { core, suspended } = this;
    this.isLate = isLate;
    core.isPreemptible.value = isLate ? 1 : 0;
    if (!suspended) return true;
    this.suspended = undefined;
    core.asyncify_start_rewind(this.stack);
    return this.run(...suspended);
  }

  /** Likewise for a new task. One call into the core for each lets the engine swap in optimised code. */
  run(task: Task, index: number): boolean {
    this.core[task](index);
    if (!this.isUnwound) return !this.isLate?.();
    this.core.asyncify_stop_unwind();
    this.suspended = [task, index];
    return false;
  }
}
