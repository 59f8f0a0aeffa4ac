import type { Core, ThreadSetup } from '../core.js';
import { MEMORY_PAGE_BYTES } from '../generated/layout.js';
import { TASKS, type Task, type TaskRunner } from './task-runner.js';

/** What a worker needs to join in. Its `thread` is also its slot, where slot 0 is the helper's. */
export interface WorkerSetup extends ThreadSetup {
  scheduler: number;
  threads: number;
  /** The slot is this worker's for as long as it holds this number. */
  lease: number;
}

/** A worker says `'idle'` when it has run out of tasks while the calling thread is waiting in its event loop. */
export type WorkerMessage = 'ready' | 'idle' | { failure: string };

/** A number of tasks of one kind, which all threads work through before anything else is done. */
export type Dispatch = readonly [Task, number];

/** The shared words. `Next` and `Limit` only count up, so a late thread cannot claim a task of a past dispatch. */
enum Word {
  Next,
  Limit,
  First,
  Kind,
  Failed,
  Count,
  /** The size that the memory had when the latest work was posted, in pages. */
  MemoryPages,
  /** Set while the helper takes the calling thread's share. */
  HasHelper,
  /** Set while the calling thread waits in its event loop. */
  IsAwaited,
  /** Changes whenever sleeping workers should look again. */
  Signal = 16,
  /** The pages that are still to be touched: see `touchAhead`. */
  FirstPage,
  EndPage,
  Slots = 32,
}

/** Each thread has a slot, on a cache line of its own. The calling thread and its helper take turns in slot 0. */
enum SlotWord {
  /** An even number that only the slot's present worker knows, plus `BUSY` while that may hold a task. */
  Lease,
  /** The next tile of its band. */
  Tile,
  /** Changes whenever the thread gets anywhere. */
  Heartbeat,
  Count = 16,
}

const BUSY = 1;
const NEXT_LEASE = 2;

const wordOf = (slot: number, word: SlotWord): number => Word.Slots + slot * SlotWord.Count + word;

/** About a fifth of a millisecond: the next dispatch usually starts sooner than a sleeping thread wakes. */
const SPINS = 300_000;
/** Fewer are not worth waking a worker for. */
const MIN_PAGES_TO_TOUCH = 64;

/** Shares out numbered tasks through shared memory. No thread waits for another unless that one holds a task. */
export class Scheduler {
  static bytesFor(threads: number): number {
    return wordOf(threads, SlotWord.Lease) * 4;
  }

  private readonly words: Int32Array;
  private lastEndPage = 0;
  /** The size of the memory, as far as this thread knows. */
  private knownPages = 0;

  constructor(
    private readonly memory: WebAssembly.Memory,
    readonly address: number,
    readonly threads: number,
    isShared = true,
  ) {
    // Growing an unshared memory detaches its views; its one thread can keep these words to itself.
    const length = Scheduler.bytesFor(threads) / 4;
    this.words = isShared ? new Int32Array(memory.buffer, address, length) : new Int32Array(length);
  }

  /** Starts a dispatch. The one before must be over. */
  post(kind: Task, count: number, hasHelper = false): void {
    const { words } = this;
    this.announceSize();
    words[Word.Failed] = 0;
    words[Word.Kind] = TASKS.indexOf(kind);
    words[Word.Count] = count;
    for (let thread = 0; thread < this.threads; thread++) words[wordOf(thread, SlotWord.Tile)] = this.bandStart(thread);
    words[Word.First] = words[Word.Limit];
    if (hasHelper) Atomics.store(words, Word.HasHelper, 1);
    Atomics.add(words, Word.Limit, count);
    if (count > 1 || hasHelper) this.wakeWorkers();
  }

  /**
   * The caller is about to fill this block from its start, so idle workers touch its pages from the end. In a virtual
   * machine, the first touch of a page can cost many times what filling it does. Nobody waits for them.
   */
  touchAhead(block: number, bytes: number): void {
    if (this.threads === 1 || bytes < MIN_PAGES_TO_TOUCH * MEMORY_PAGE_BYTES) return;
    const { words } = this;
    this.announceSize();
    const first = Math.ceil(block / MEMORY_PAGE_BYTES);
    // Blocks often come in a row, faster than they are touched.
    const followsOn = first >= this.lastEndPage && first < this.lastEndPage + MIN_PAGES_TO_TOUCH;
    const isUnfinished = Atomics.exchange(words, Word.EndPage, 0) > Atomics.load(words, Word.FirstPage);
    if (!followsOn || !isUnfinished) Atomics.store(words, Word.FirstPage, first);
    Atomics.store(words, Word.EndPage, (this.lastEndPage = Math.floor((block + bytes) / MEMORY_PAGE_BYTES)));
    this.wakeWorkers();
  }

  /** Claims and runs tasks until none is left, or else until it is late, and then returns false. */
  work(runner: TaskRunner, thread: number, isLate?: () => boolean): boolean {
    const { words } = this;
    try {
      if (!runner.resume(isLate)) return false;
      for (let next; (next = Atomics.load(words, Word.Next)) !== Atomics.load(words, Word.Limit);) {
        if (Atomics.compareExchange(words, Word.Next, next, next + 1) !== next) continue;
        this.learnSize();
        const task = TASKS[words[Word.Kind]];
        const index = task === 'drawTile' ? this.takeTile(thread) : (next - words[Word.First]) | 0;
        words[wordOf(thread, SlotWord.Heartbeat)]++;
        if (!runner.run(task, index)) return false;
      }
      return true;
    } catch (error) {
      Atomics.store(words, Word.Failed, 1);
      this.cancel();
      throw error;
    }
  }

  /** Drops the tasks that nobody has claimed. */
  cancel(): void {
    Atomics.store(this.words, Word.Next, Atomics.load(this.words, Word.Limit));
  }

  /** A worker's life: work, and sleep until there is more. It ends when its lease is no longer good. */
  serve(
    core: Core,
    runner: TaskRunner,
    { thread: slot, lease }: WorkerSetup,
    tell: (message: WorkerMessage) => void,
  ): void {
    const { words } = this;
    const leaseAt = wordOf(slot, SlotWord.Lease);
    const [signalAt, firstPageAt, endPageAt] = [Word.Signal, Word.FirstPage, Word.EndPage].map(
      (word) => this.address + word * 4,
    );
    for (;;) {
      const signal = Atomics.load(words, Word.Signal);
      if (Atomics.compareExchange(words, leaseAt, lease, lease + BUSY) !== lease) return;
      const hasShare = slot > 0 || Atomics.load(words, Word.HasHelper) !== 0;
      try {
        this.learnSize();
        if (hasShare) this.work(runner, slot);
      } finally {
        Atomics.compareExchange(words, leaseAt, lease + BUSY, lease);
      }
      if (Atomics.load(words, Word.IsAwaited)) tell('idle');
      if (hasShare) {
        core.touchPagesWhile(signalAt, signal, firstPageAt, endPageAt, this.knownPages);
        core.spinWhile(signalAt, signal, SPINS);
      }
      Atomics.wait(words, Word.Signal, signal);
    }
  }

  private announceSize(): void {
    this.knownPages = this.memory.buffer.byteLength / MEMORY_PAGE_BYTES;
    Atomics.store(this.words, Word.MemoryPages, this.knownPages);
  }

  /** Engines tell other threads only a little later that a memory has grown, and until then the new pages trap. */
  private learnSize(): void {
    const pages = Atomics.load(this.words, Word.MemoryPages);
    if (pages <= this.knownPages) return;
    this.memory.grow(0);
    this.knownPages = pages;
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
      const tile = Atomics.add(this.words, wordOf(band, SlotWord.Tile), 1);
      if (tile < this.bandStart(band + 1)) return tile;
    }
  }

  /** The lease for the next worker in this slot. */
  leaseOf(slot: number): number {
    return Atomics.load(this.words, wordOf(slot, SlotWord.Lease));
  }

  heartbeatAddress(slot: number): number {
    return this.address + wordOf(slot, SlotWord.Heartbeat) * 4;
  }

  heartbeatOf(slot: number): number {
    return Atomics.load(this.words, wordOf(slot, SlotWord.Heartbeat));
  }

  isBusy(slot: number): boolean {
    return (this.leaseOf(slot) & BUSY) !== 0;
  }

  /** Spins for a moment, or until a worker holds no task. */
  linger(core: Core, slot: number): void {
    core.spinWhile(this.address + wordOf(slot, SlotWord.Lease) * 4, this.leaseOf(slot) | BUSY, SPINS);
  }

  /** Voids the lease of a worker that holds no task. Returns false if it may hold one. */
  dismiss(slot: number): boolean {
    const lease = this.leaseOf(slot) & ~BUSY;
    const found = Atomics.compareExchange(this.words, wordOf(slot, SlotWord.Lease), lease, lease + NEXT_LEASE);
    this.wakeWorkers();
    return found === lease;
  }

  /** Records that a worker is gone, and with it any task that it held. */
  abandon(slot: number): void {
    if (this.dismiss(slot)) return;
    Atomics.store(this.words, Word.Failed, 1);
    Atomics.store(this.words, wordOf(slot, SlotWord.Lease), (this.leaseOf(slot) & ~BUSY) + NEXT_LEASE);
  }

  /** Once the helper is no longer busy, it claims no task. */
  releaseHelper(): void {
    Atomics.store(this.words, Word.HasHelper, 0);
  }

  set isAwaited(value: boolean) {
    Atomics.store(this.words, Word.IsAwaited, Number(value));
  }

  get hasUnclaimedTasks(): boolean {
    return Atomics.load(this.words, Word.Next) !== Atomics.load(this.words, Word.Limit);
  }

  /** Whether a task of this dispatch was left unfinished. */
  get failed(): boolean {
    return Atomics.load(this.words, Word.Failed) !== 0;
  }
}
