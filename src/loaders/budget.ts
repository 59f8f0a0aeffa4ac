// The memory and the time that one load may take.
import { OutOfMemoryError, checkMemoryLimit, outOfMemory } from '../memory.js';
import { Pace, checkSignal, untilAborted } from '../pace.js';

export interface BudgetOptions {
  /** In bytes: of the files, and of what is made of them. What would pass it is refused before it is made. */
  memoryLimit?: number;
  /** Ends the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export class Budget extends Pace {
  readonly limit: number;
  private taken = 0;
  private failure: Error | undefined;
  private borrowers: Promise<unknown> = Promise.resolve();

  constructor({ memoryLimit, signal }: BudgetOptions = {}) {
    super(checkSignal(signal));
    this.limit = checkMemoryLimit(memoryLimit);
  }

  get room(): number {
    return this.limit - this.taken;
  }

  /** Call it before allocating. `purpose` names the data in the error. */
  take(bytes: number, purpose: string): void {
    this.check();
    if (this.taken + bytes > this.limit) throw (this.failure = outOfMemory(purpose, bytes, this.taken, this.limit));
    this.taken += bytes;
  }

  /** For what was needed only for a while. */
  giveBack(bytes: number): void {
    this.taken -= bytes;
  }

  /** Lends memory to a task. Tasks take turns, so that their needs do not add up: one must not borrow again. */
  borrow<Result>(bytes: number, purpose: string, task: () => Promise<Result>): Promise<Result> {
    const turn = this.borrowers.then(async () => {
      await this.pause();
      this.take(bytes, purpose);
      try {
        return await task();
      } finally {
        this.giveBack(bytes);
      }
    });
    this.borrowers = Promise.allSettled([turn]).then(() => {});
    return turn;
  }

  async wait(milliseconds: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const time = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
    await untilAborted(time, this.signal).finally(() => clearTimeout(timer));
  }

  /** Throws what must end the whole load, even if a reader has caught it to go on without one part. */
  check(caught?: unknown): void {
    this.signal?.throwIfAborted();
    if (caught instanceof OutOfMemoryError) this.failure ??= caught;
    if (this.failure) throw this.failure;
  }
}
