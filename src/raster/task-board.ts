import type { Core } from './core.js';

export enum Task {
  BinChunk,
  DrawTile,
  UnpremultiplyBand,
}

/** Words of the board. `Next` and `Limit` only ever count up, so a late thread cannot claim a task of a past round. */
enum Word {
  Next,
  Limit,
  First,
  Kind,
  Failed,
  /** Changes whenever sleeping workers should look again. */
  Signal = 16,
  /** A word for each thread from here on: set while it may hold a task. */
  Busy = 32,
}

/** About a fifth of a millisecond: the next round usually starts sooner than a sleeping thread wakes. */
const SPINS_BEFORE_SLEEP = 30_000;

/** Shares out numbered tasks through shared memory. No thread waits for another unless that one holds a task. */
export class TaskBoard {
  static bytesFor(threads: number): number {
    return (Word.Busy + threads) * 4;
  }

  private readonly words: Int32Array;

  constructor(memory: WebAssembly.Memory, address: number, threads: number) {
    // Growing an unshared memory detaches its views; one thread alone can keep the board to itself.
    const length = Word.Busy + threads;
    this.words = threads > 1 ? new Int32Array(memory.buffer, address, length) : new Int32Array(length);
  }

  /** Starts a round. The one before must be over. */
  post(kind: Task, count: number): void {
    const { words } = this;
    words[Word.Failed] = 0;
    words[Word.Kind] = kind;
    words[Word.First] = words[Word.Limit];
    Atomics.add(words, Word.Limit, count);
    if (count < 2) return;
    Atomics.add(words, Word.Signal, 1);
    Atomics.notify(words, Word.Signal);
  }

  /** Claims and runs tasks until none is left. One call into the core for each lets the engine swap in optimised code. */
  work(core: Core, thread: number): void {
    const { words } = this;
    Atomics.store(words, Word.Busy + thread, 1);
    try {
      for (let next; (next = Atomics.load(words, Word.Next)) !== Atomics.load(words, Word.Limit);) {
        if (Atomics.compareExchange(words, Word.Next, next, next + 1) !== next) continue;
        const index = (next - words[Word.First]) | 0;
        const kind: Task = words[Word.Kind];
        if (kind === Task.BinChunk) core.binChunk(index);
        else if (kind === Task.DrawTile) core.drawTile(index);
        else core.unpremultiplyBand(index);
      }
    } catch (error) {
      Atomics.store(words, Word.Failed, 1);
      Atomics.store(words, Word.Next, Atomics.load(words, Word.Limit));
      throw error;
    } finally {
      Atomics.store(words, Word.Busy + thread, 0);
    }
  }

  /** A worker's life: work, and sleep until there is more. */
  serve(core: Core, thread: number): never {
    const { words } = this;
    for (;;) {
      const signal = Atomics.load(words, Word.Signal);
      this.work(core, thread);
      for (let spin = 0; spin < SPINS_BEFORE_SLEEP && Atomics.load(words, Word.Signal) === signal; spin++);
      Atomics.wait(words, Word.Signal, signal);
    }
  }

  isBusy(thread: number): boolean {
    return Atomics.load(this.words, Word.Busy + thread) !== 0;
  }

  /** Records that a thread is gone, and with it any task that it held. */
  abandon(thread: number): void {
    if (Atomics.exchange(this.words, Word.Busy + thread, 0)) Atomics.store(this.words, Word.Failed, 1);
  }

  /** Whether a task of this round was left unfinished. */
  get failed(): boolean {
    return Atomics.load(this.words, Word.Failed) !== 0;
  }
}
