// A worker that takes the calling thread's share of a round, so that the caller's event loop keeps turning however long
// a task is. It starts when a frame first has a signal.
import { type Thread, inBackground, startThread } from '../../platform.js';
import { WORKER_SOURCE } from '../generated/worker-source.js';
import { START_TIMEOUT_MS, type WorkerSetup } from './setup.js';

export class StandIn {
  /** Whether it could start. */
  readonly started: Promise<boolean>;
  isLost = false;
  private thread: Thread | undefined;
  private answer: (isWell: boolean) => void = () => {};

  constructor(setup: WorkerSetup) {
    this.started = this.start(setup);
  }

  /** Works until the round has no task left to claim. Returns false if the thread stopped instead. */
  work(): Promise<boolean> {
    this.thread?.post('work');
    return inBackground(this.nextAnswer());
  }

  async dispose(): Promise<void> {
    this.isLost = true;
    this.answer(false);
    await this.thread?.terminate();
  }

  private nextAnswer(): Promise<boolean> {
    return new Promise((resolve) => (this.answer = resolve));
  }

  private async start(setup: WorkerSetup): Promise<boolean> {
    const lost = (): void => void this.dispose();
    const ready = this.nextAnswer();
    const timeout = setTimeout(lost, START_TIMEOUT_MS);
    try {
      this.thread = await startThread(WORKER_SOURCE, setup, {
        message: (data) => (data === 'ready' ? this.answer(true) : lost()),
        lost,
      });
      if (this.isLost) lost();
      if (await ready) this.thread.detach();
    } catch {
      lost();
    }
    clearTimeout(timeout);
    return !this.isLost;
  }
}
