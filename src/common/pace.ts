// Long work that a signal can end. A timer aborts a signal only while the event loop turns, so such work takes pauses.
import { describe } from './check.js';
import { isNode, nextTask, now, startTimer } from './platform.js';

/** Work that yields wherever it may pause: best every few milliseconds. */
export type Steps<Result = void> = Generator<void, Result, void>;

/** How long the thread is held between pauses. A page's pauses cost more, and it still has two for each refresh. */
export const SLICE_MS = isNode ? 4 : 8;

export function checkSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || typeof (signal as Partial<AbortSignal> | null)?.aborted === 'boolean') return signal;
  throw new TypeError(`signal must be an AbortSignal, not ${describe(signal)}`);
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** Rejects with the signal's reason as soon as it aborts. The work itself goes on. */
export async function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return work;
  let abort = (): void => {};
  await new Promise<unknown>((settle) => {
    abort = () => settle(undefined);
    work.then(settle, settle);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort);
  });
  signal.removeEventListener('abort', abort);
  signal.throwIfAborted();
  return work;
}

/** Without a signal, it never pauses. */
export class Pace {
  private sliceEnd = now() + SLICE_MS;
  private turn: Promise<void> | undefined;

  constructor(readonly signal: AbortSignal | undefined) {}

  /** Throws the signal's reason once it has aborted. All who pause together share the next slice. */
  async pause(): Promise<void> {
    while (this.isDue()) {
      await (this.turn ??= nextTask().then(() => {
        this.turn = undefined;
        this.sliceEnd = now() + SLICE_MS;
      }));
    }
  }

  /** Its first slice runs before this returns. */
  async run<Result>(steps: Steps<Result>): Promise<Result> {
    try {
      for (;;) {
        if (this.isDue()) await this.pause();
        const step = steps.next();
        if (step.done) return step.value;
      }
    } finally {
      steps.return(undefined as Result);
    }
  }

  private isDue(): boolean {
    this.signal?.throwIfAborted();
    return this.signal !== undefined && now() > this.sliceEnd;
  }
}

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
