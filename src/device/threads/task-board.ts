import type { Core } from '../core.js';
import { MEMORY_PAGE_BYTES } from '../generated/layout.js';

/** The core's functions that take the number of a task. */
const TASKS = [
  'binChunk',
  'drawTile',
  'settleTile',
  'loadTile',
  'prepareTexture',
  'shrinkBand',
  'decodeTexels',
  'projectPanorama',
  'blurPanorama',
  'blitBand',
  'unpremultiplyBand',
  'captureVertices',
] as const;
export type Task = (typeof TASKS)[number];

/** A number of tasks of one kind, which all threads work through before anything else is done. */
export type Round = readonly [Task, number];

/** Words of the board. `Next` and `Limit` only ever count up, so a late thread cannot claim a task of a past round. */
enum Word {
  Next,
  Limit,
  First,
  Kind,
  Failed,
  Count,
  /** Changes whenever sleeping workers should look again. */
  Signal = 16,
  /** The pages that are still to be touched: see `touchAhead`. */
  FirstPage,
  EndPage,
  Threads = 32,
}

/** Each thread has a cache line of its own. */
enum ThreadWord {
  /** Set while the thread may hold a task. */
  Busy,
  /** The next tile of its band. */
  Tile,
  /** Zero until the thread has joined, and then changes whenever it gets anywhere. */
  Pulse,
  Count = 16,
}

const wordOf = (thread: number, word: ThreadWord): number => Word.Threads + thread * ThreadWord.Count + word;

/** About a fifth of a millisecond: the next round usually starts sooner than a sleeping thread wakes. */
const SPINS = 300_000;
/** Fewer are not worth waking a worker for. */
const MIN_PAGES_TO_TOUCH = 64;

/** Shares out numbered tasks through shared memory. No thread waits for another unless that one holds a task. */
export class TaskBoard {
  static bytesFor(threads: number): number {
    return wordOf(threads, ThreadWord.Busy) * 4;
  }

  private readonly words: Int32Array;
  private lastEndPage = 0;

  constructor(
    memory: WebAssembly.Memory,
    private readonly address: number,
    readonly threads: number,
    isShared = true,
  ) {
    // Growing an unshared memory detaches its views; its one thread can keep the board to itself.
    const length = TaskBoard.bytesFor(threads) / 4;
    this.words = isShared ? new Int32Array(memory.buffer, address, length) : new Int32Array(length);
  }

  /** Starts a round. The one before must be over. */
  post(kind: Task, count: number): void {
    const { words } = this;
    words[Word.Failed] = 0;
    words[Word.Kind] = TASKS.indexOf(kind);
    words[Word.Count] = count;
    for (let thread = 0; thread < this.threads; thread++)
      words[wordOf(thread, ThreadWord.Tile)] = this.bandStart(thread);
    words[Word.First] = words[Word.Limit];
    Atomics.add(words, Word.Limit, count);
    if (count > 1) this.wakeWorkers();
  }

  /**
   * The caller is about to fill this block from its start, so idle workers touch its pages from the end. In a virtual
   * machine, the first touch of a page can cost many times what filling it does. Nobody waits for them.
   */
  touchAhead(block: number, bytes: number): void {
    if (this.threads === 1 || bytes < MIN_PAGES_TO_TOUCH * MEMORY_PAGE_BYTES) return;
    const { words } = this;
    const first = Math.ceil(block / MEMORY_PAGE_BYTES);
    // Blocks often come in a row, faster than they are touched.
    const followsOn = first >= this.lastEndPage && first < this.lastEndPage + MIN_PAGES_TO_TOUCH;
    const isUnfinished = Atomics.exchange(words, Word.EndPage, 0) > Atomics.load(words, Word.FirstPage);
    if (!followsOn || !isUnfinished) Atomics.store(words, Word.FirstPage, first);
    Atomics.store(words, Word.EndPage, (this.lastEndPage = Math.floor((block + bytes) / MEMORY_PAGE_BYTES)));
    this.wakeWorkers();
  }

  /**
   * Claims and runs tasks until none is left, or else until a time, and then returns false. One call into the core for
   * each lets the engine swap in optimised code.
   */
  work(core: Core, thread: number, until?: number): boolean {
    const { words } = this;
    Atomics.store(words, wordOf(thread, ThreadWord.Busy), 1);
    try {
      for (let next; (next = Atomics.load(words, Word.Next)) !== Atomics.load(words, Word.Limit);) {
        if (Atomics.compareExchange(words, Word.Next, next, next + 1) !== next) continue;
        const index = (next - words[Word.First]) | 0;
        const kind = TASKS[words[Word.Kind]];
        if (kind === 'drawTile') core.drawTile(this.takeTile(thread));
        else core[kind](index);
        this.beat(thread);
        if (until !== undefined && performance.now() > until) return false;
      }
      return true;
    } catch (error) {
      Atomics.store(words, Word.Failed, 1);
      this.cancel();
      throw error;
    } finally {
      Atomics.store(words, wordOf(thread, ThreadWord.Busy), 0);
    }
  }

  /** Drops the tasks that nobody has claimed. */
  cancel(): void {
    Atomics.store(this.words, Word.Next, Atomics.load(this.words, Word.Limit));
  }

  /** A worker's life: work, and sleep until there is more. */
  serve(core: Core, thread: number): never {
    const { words } = this;
    const [signalAt, firstPageAt, endPageAt] = [Word.Signal, Word.FirstPage, Word.EndPage].map(
      (word) => this.address + word * 4,
    );
    for (;;) {
      const signal = Atomics.load(words, Word.Signal);
      this.work(core, thread);
      core.touchPagesWhile(signalAt, signal, firstPageAt, endPageAt);
      core.spinWhile(signalAt, signal, SPINS);
      Atomics.wait(words, Word.Signal, signal);
    }
  }

  private wakeWorkers(): void {
    Atomics.add(this.words, Word.Signal, 1);
    Atomics.notify(this.words, Word.Signal);
  }

  private bandStart(thread: number): number {
    return Math.floor((this.words[Word.Count] * thread) / this.threads);
  }

  /**
   * A thread draws its own band of the frame first, and then helps with the others. Neighbouring tiles share
   * vertices and texels, and so find them in that core's cache. The caller's claim means that a tile is left.
   */
  private takeTile(thread: number): number {
    for (let band = thread; ; band = (band + 1) % this.threads) {
      const tile = Atomics.add(this.words, wordOf(band, ThreadWord.Tile), 1);
      if (tile < this.bandStart(band + 1)) return tile;
    }
  }

  beat(thread: number): void {
    this.words[wordOf(thread, ThreadWord.Pulse)]++;
  }

  pulseOf(thread: number): number {
    return Atomics.load(this.words, wordOf(thread, ThreadWord.Pulse));
  }

  isBusy(thread: number): boolean {
    return Atomics.load(this.words, wordOf(thread, ThreadWord.Busy)) !== 0;
  }

  /** Spins for a moment, or until a worker holds no task. */
  linger(core: Core, thread: number): void {
    core.spinWhile(this.address + wordOf(thread, ThreadWord.Busy) * 4, 1, SPINS);
  }

  /** Records that a thread is gone, and with it any task that it held. */
  abandon(thread: number): void {
    if (Atomics.exchange(this.words, wordOf(thread, ThreadWord.Busy), 0)) Atomics.store(this.words, Word.Failed, 1);
  }

  /** Whether a task of this round was left unfinished. */
  get failed(): boolean {
    return Atomics.load(this.words, Word.Failed) !== 0;
  }
}
