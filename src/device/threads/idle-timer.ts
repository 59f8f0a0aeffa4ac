import { isNode, startTimer } from '../../common/platform.js';

/** Node starts a worker in some 30 ms, and at any moment. A browser starts one only while the page's thread is free. */
const TICK_MS = isNode ? 500 : 10_000;

/** Calls back once a whole tick has passed without a `touch`. It keeps no process alive. */
export class IdleTimer {
  private isTouched = false;
  private cancel: (() => void) | undefined;

  constructor(private readonly onIdle: () => void) {}

  touch(): void {
    this.isTouched = true;
    this.cancel ??= startTimer(() => this.tick(), TICK_MS, { keepsProcess: false });
  }

  stop(): void {
    this.cancel?.();
    this.cancel = undefined;
  }

  private tick(): void {
    this.cancel = undefined;
    if (!this.isTouched) return this.onIdle();
    this.touch();
    this.isTouched = false;
  }
}
