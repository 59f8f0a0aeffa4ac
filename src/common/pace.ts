// Long work that a signal can end. A timer aborts a signal only while the event loop turns, so such work takes pauses.
import { describe } from './check.js';
import { startTimer } from './platform.js';

/** Work that yields wherever it may pause: best every few milliseconds. */
export type Steps<Result = void> = Generator<void, Result, void>;

/** How long the thread is held between pauses. */
export const SLICE_MS = 20;

export function checkSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || typeof (signal as Partial<AbortSignal> | null)?.aborted === 'boolean') return signal;
  throw new TypeError(`signal must be an AbortSignal, not ${describe(signal)}`);
}

export const nextTask = (): Promise<void> => new Promise((resolve) => startTimer(resolve, 0));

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
  private sliceEnd = performance.now() + SLICE_MS;
  private turn: Promise<void> | undefined;

  constructor(readonly signal: AbortSignal | undefined) {}

  /** Throws the signal's reason once it has aborted. All who pause together share the next slice. */
  async pause(): Promise<void> {
    while (this.isDue()) {
      await (this.turn ??= nextTask().then(() => {
        this.turn = undefined;
        this.sliceEnd = performance.now() + SLICE_MS;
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
    return this.signal !== undefined && performance.now() > this.sliceEnd;
  }
}
