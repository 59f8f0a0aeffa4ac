import { SLICE_MS, nextTask, untilAborted } from '../../pace.js';
import { type Thread, startThread } from '../../platform.js';
import type { Core } from '../core.js';
import { WORKER_SOURCE } from '../generated/worker-source.js';
import { START_TIMEOUT_MS, type WorkerSetup } from './setup.js';
import { StandIn } from './stand-in.js';
import type { Task, TaskBoard } from './task-board.js';

/** The last tasks of a round mostly end within this; after it, the caller's thread goes back to its event loop. */
const SPIN_MS = 4;
/** Without the event loop, a worker that shows no progress for this long counts as lost. */
const SILENCE_MS = 10_000;
/** A longer gap between two looks at the clock means that the whole process was held up. */
const LONGEST_TICK_MS = 50;

export class WorkerLostError extends Error {
  constructor() {
    super('A worker thread stopped while it was drawing; the next frame is drawn without it');
  }
}

/** The calling thread is thread 0 and works too. A worker that cannot start, or dies, is done without. */
export class WorkerPool {
  private readonly workers = new Map<number, Thread>();
  private standIn: StandIn | undefined;
  private sliceEnd = 0;
  private isDisposed = false;

  constructor(
    private readonly core: Core,
    private readonly board: TaskBoard,
    /** Makes the tasks that are under way end early. */
    private readonly halt: () => void,
    /** Absent if the memory is not shared. */
    private readonly setUpStandIn?: () => WorkerSetup,
  ) {}

  get threads(): number {
    return this.workers.size + 1;
  }

  async add(setup: WorkerSetup): Promise<void> {
    let settle!: () => void;
    const settled = new Promise<void>((resolve) => (settle = resolve));
    const lost = (): void => {
      void this.remove(setup.thread);
      settle();
    };
    // After a long task, this may fire before the word of a worker that has long been at work.
    const timeout = setTimeout(() => (this.board.pulseOf(setup.thread) ? settle() : lost()), START_TIMEOUT_MS);
    try {
      const worker = await startThread(WORKER_SOURCE, setup, {
        message: (data) => (data === 'ready' ? settle() : lost()),
        lost,
      });
      this.workers.set(setup.thread, worker);
      if (this.isDisposed) lost();
      await settled;
      worker.detach();
    } catch {
      lost();
    } finally {
      clearTimeout(timeout);
    }
  }

  /** Runs `count` tasks on all threads. When this settles, no thread is inside the core. */
  async run(kind: Task, count: number, signal?: AbortSignal): Promise<void> {
    const { board } = this;
    if (signal && this.setUpStandIn)
      await untilAborted((this.standIn ??= new StandIn(this.setUpStandIn())).started, signal);
    signal?.throwIfAborted();
    const abort = (): void => {
      board.cancel();
      this.halt();
    };
    signal?.addEventListener('abort', abort);
    board.post(kind, count);
    try {
      if (signal) await this.workAside();
      else board.work(this.core, 0);
    } finally {
      const spinUntil = performance.now() + SPIN_MS;
      for (const thread of this.workers.keys()) {
        while (board.isBusy(thread)) {
          // A page's main thread may not block, and only the event loop can tell that a worker has died.
          if (performance.now() > spinUntil) await nextTask();
          else board.linger(this.core, thread);
        }
      }
      signal?.removeEventListener('abort', abort);
    }
    signal?.throwIfAborted();
    if (board.failed) throw new WorkerLostError();
  }

  /** The calling thread's share, done without holding that thread: by its stand-in, or else in slices. */
  private async workAside(): Promise<void> {
    const { board, standIn } = this;
    if (standIn && !standIn.isLost && (await standIn.work())) return;
    board.abandon(0);
    // A slice may span many short rounds.
    while (!board.work(this.core, 0, this.sliceEnd)) {
      await nextTask();
      this.sliceEnd = performance.now() + SLICE_MS;
    }
  }

  /** Likewise, without yielding. After a `WorkerLostError` a thread may yet be inside the core: use the memory no more. */
  runNow(kind: Task, count: number): void {
    const { board } = this;
    board.post(kind, count);
    try {
      board.work(this.core, 0);
    } finally {
      for (let thread = 1; thread < board.threads; thread++) if (board.isBusy(thread)) this.spinFor(thread);
    }
    if (board.failed) throw new WorkerLostError();
  }

  private spinFor(thread: number): void {
    const { board } = this;
    let [pulse, silence, then] = [board.pulseOf(thread), 0, performance.now()];
    while (board.isBusy(thread)) {
      board.linger(this.core, thread);
      const now = performance.now();
      silence = board.pulseOf(thread) === pulse ? silence + Math.min(now - then, LONGEST_TICK_MS) : 0;
      pulse = board.pulseOf(thread);
      then = now;
      if (silence > SILENCE_MS) board.abandon(thread);
    }
  }

  touchAhead(block: number, bytes: number): void {
    this.board.touchAhead(block, bytes);
  }

  async dispose(): Promise<void> {
    this.isDisposed = true;
    await Promise.all([this.standIn?.dispose(), ...[...this.workers.keys()].map((thread) => this.remove(thread))]);
  }

  private async remove(thread: number): Promise<void> {
    const worker = this.workers.get(thread);
    if (!worker) return;
    this.workers.delete(thread);
    this.board.abandon(thread);
    await worker.terminate();
  }
}
