import { type Thread, startThread } from '../../common/platform.js';
import { WORKER_SOURCE } from '../generated/worker-source.js';
import type { Scheduler, WorkerMessage, WorkerSetup } from './scheduler.js';

/** A page's security policy, or a limit on threads, would refuse every further attempt too. */
const MOST_FAILED_STARTS = 3;

let hasWarned = false;

/** One of the scheduler's slots, and the workers that hold it one after another. */
export class WorkerSlot {
  /** Whether its last worker has started, and has not been lost. One that was ended for being idle counts. */
  isReliable = false;
  private worker: { thread: Promise<Thread>; isReady: boolean } | undefined;
  private failedStarts = 0;

  /** `onNews` is called whenever its worker has started, has run out of tasks or is gone. */
  constructor(
    private readonly scheduler: Scheduler,
    private readonly setup: Omit<WorkerSetup, 'lease'>,
    private readonly onNews: () => void,
  ) {}

  get isStarting(): boolean {
    return this.worker?.isReady === false;
  }

  get isReady(): boolean {
    return this.worker?.isReady === true;
  }

  /** Starts a worker, if there is none. */
  fill(): void {
    if (this.worker || this.failedStarts === MOST_FAILED_STARTS) return;
    const lost = (cause?: unknown): void => {
      if (this.worker === worker) this.lose(cause);
    };
    const message = (data: unknown): void => {
      if (this.worker === worker) this.hear(worker, data as WorkerMessage);
    };
    const setup: WorkerSetup = { ...this.setup, lease: this.scheduler.leaseOf(this.setup.thread) };
    const worker = (this.worker = { thread: startThread(WORKER_SOURCE, setup, { message, lost }), isReady: false });
    worker.thread.then((thread) => thread.unref(), lost);
  }

  /** Ends its worker, unless that may hold a task. Returns whether the slot is empty. */
  dismiss(): boolean {
    if (this.worker && this.scheduler.dismiss(this.setup.thread)) void this.vacate();
    return !this.worker;
  }

  /** Ends its worker, whatever that is doing. */
  async vacate(): Promise<void> {
    const { worker } = this;
    if (!worker) return;
    this.worker = undefined;
    this.scheduler.abandon(this.setup.thread);
    this.onNews();
    await worker.thread.then(
      (thread) => thread.terminate(),
      () => {},
    );
  }

  private hear(worker: NonNullable<WorkerSlot['worker']>, message: WorkerMessage): void {
    if (typeof message === 'object') return this.lose(message.failure);
    if (message === 'ready') {
      this.isReliable = worker.isReady = true;
      this.failedStarts = 0;
      void worker.thread.then((thread) => thread.watchLock());
    }
    this.onNews();
  }

  private lose(cause: unknown): void {
    this.isReliable = false;
    if (this.isStarting && ++this.failedStarts === MOST_FAILED_STARTS && !hasWarned) {
      hasWarned = true;
      const reason = typeof cause === 'string' ? cause : (cause as Partial<Error> | undefined)?.message;
      console.warn(`Rastrum draws more slowly, because a worker cannot start${reason ? `: ${reason}` : ''}`);
    }
    void this.vacate();
  }
}
