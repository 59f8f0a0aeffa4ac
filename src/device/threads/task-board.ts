import type { Core, ThreadSetup } from '../core.js';
import { MEMORY_PAGE_BYTES } from '../generated/layout.js';

/** What a worker needs to join in. Its `thread` is also its seat on the board, where seat 0 is the helper's. */
export interface WorkerSetup extends ThreadSetup {
  board: number;
  threads: number;
  /** Entitles it to its seat. */
  ticket: number;
}

/** A worker says `'idle'` when it has run out of tasks while the calling thread is waiting in its event loop. */
export type WorkerMessage = 'ready' | 'idle' | { failure: string };

/** The core's functions that take the number of a task. */
const TASKS = [
  'binChunk',
  'drawTile',
  'storeTile',
  'loadTile',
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
  Seats = 32,
}

/** Each thread has a seat, on a cache line of its own. The calling thread and its helper take turns in seat 0. */
enum SeatWord {
  /** The even ticket of the worker that may sit here, plus `BUSY` while that may hold a task. */
  Ticket,
  /** The next tile of its band. */
  Tile,
  /** Changes whenever the thread gets anywhere. */
  Pulse,
  Count = 16,
}

const BUSY = 1;
const NEXT_TICKET = 2;

const wordOf = (seat: number, word: SeatWord): number => Word.Seats + seat * SeatWord.Count + word;

/** About a fifth of a millisecond: the next round usually starts sooner than a sleeping thread wakes. */
const SPINS = 300_000;
/** Fewer are not worth waking a worker for. */
const MIN_PAGES_TO_TOUCH = 64;

/** Shares out numbered tasks through shared memory. No thread waits for another unless that one holds a task. */
export class TaskBoard {
  static bytesFor(threads: number): number {
    return wordOf(threads, SeatWord.Ticket) * 4;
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
    // Growing an unshared memory detaches its views; its one thread can keep the board to itself.
    const length = TaskBoard.bytesFor(threads) / 4;
    this.words = isShared ? new Int32Array(memory.buffer, address, length) : new Int32Array(length);
  }

  /** Starts a round. The one before must be over. */
  post(kind: Task, count: number, hasHelper = false): void {
    const { words } = this;
    this.announceSize();
    words[Word.Failed] = 0;
    words[Word.Kind] = TASKS.indexOf(kind);
    words[Word.Count] = count;
    for (let thread = 0; thread < this.threads; thread++) words[wordOf(thread, SeatWord.Tile)] = this.bandStart(thread);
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

  /**
   * Claims and runs tasks until none is left, or else until it is late, and then returns false. One call into the core for
   * each lets the engine swap in optimised code.
   */
  work(core: Core, thread: number, isLate?: () => boolean): boolean {
    const { words } = this;
    try {
      for (let next; (next = Atomics.load(words, Word.Next)) !== Atomics.load(words, Word.Limit);) {
        if (Atomics.compareExchange(words, Word.Next, next, next + 1) !== next) continue;
        this.learnSize();
        const index = (next - words[Word.First]) | 0;
        const kind = TASKS[words[Word.Kind]];
        if (kind === 'drawTile') core.drawTile(this.takeTile(thread));
        else core[kind](index);
        words[wordOf(thread, SeatWord.Pulse)]++;
        if (isLate?.()) return false;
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

  /** A worker's life: work, and sleep until there is more. It ends when its ticket is no longer good. */
  serve(core: Core, { thread: seat, ticket }: WorkerSetup, tell: (message: WorkerMessage) => void): void {
    const { words } = this;
    const ticketAt = wordOf(seat, SeatWord.Ticket);
    const [signalAt, firstPageAt, endPageAt] = [Word.Signal, Word.FirstPage, Word.EndPage].map(
      (word) => this.address + word * 4,
    );
    for (;;) {
      const signal = Atomics.load(words, Word.Signal);
      if (Atomics.compareExchange(words, ticketAt, ticket, ticket + BUSY) !== ticket) return;
      const hasShare = seat > 0 || Atomics.load(words, Word.HasHelper) !== 0;
      try {
        this.learnSize();
        if (hasShare) this.work(core, seat);
      } finally {
        Atomics.compareExchange(words, ticketAt, ticket + BUSY, ticket);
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
      const tile = Atomics.add(this.words, wordOf(band, SeatWord.Tile), 1);
      if (tile < this.bandStart(band + 1)) return tile;
    }
  }

  /** The ticket for the next worker in this seat. */
  ticketOf(seat: number): number {
    return Atomics.load(this.words, wordOf(seat, SeatWord.Ticket));
  }

  pulseAddress(seat: number): number {
    return this.address + wordOf(seat, SeatWord.Pulse) * 4;
  }

  pulseOf(seat: number): number {
    return Atomics.load(this.words, wordOf(seat, SeatWord.Pulse));
  }

  isBusy(seat: number): boolean {
    return (this.ticketOf(seat) & BUSY) !== 0;
  }

  /** Spins for a moment, or until a worker holds no task. */
  linger(core: Core, seat: number): void {
    core.spinWhile(this.address + wordOf(seat, SeatWord.Ticket) * 4, this.ticketOf(seat) | BUSY, SPINS);
  }

  /** Voids the ticket of a worker that holds no task. Returns false if it may hold one. */
  dismiss(seat: number): boolean {
    const ticket = this.ticketOf(seat) & ~BUSY;
    const found = Atomics.compareExchange(this.words, wordOf(seat, SeatWord.Ticket), ticket, ticket + NEXT_TICKET);
    this.wakeWorkers();
    return found === ticket;
  }

  /** Records that a worker is gone, and with it any task that it held. */
  abandon(seat: number): void {
    if (this.dismiss(seat)) return;
    Atomics.store(this.words, Word.Failed, 1);
    Atomics.store(this.words, wordOf(seat, SeatWord.Ticket), (this.ticketOf(seat) & ~BUSY) + NEXT_TICKET);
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

  /** Whether a task of this round was left unfinished. */
  get failed(): boolean {
    return Atomics.load(this.words, Word.Failed) !== 0;
  }
}
