import { SLICE_MS, nextTask, untilAborted } from '../../common/pace.js';
import { inBackground, startTimer } from '../../common/platform.js';
import type { Core } from '../core.js';
import { IdleTimer } from './idle-timer.js';
import { Seat } from './seat.js';
import type { WorkerSetup } from './setup.js';
import type { Task, TaskBoard } from './task-board.js';

/** Nobody waits longer for a worker to start. It may still join later. */
const START_TIMEOUT_MS = 10_000;
/** The last tasks of a round mostly end within this; after it, the caller's thread goes back to its event loop. */
const SPIN_MS = 4;
/**
 * Without the event loop, a worker whose pulse stands still for this long counts as dead. That of a live one beats for
 * each task, for each call of a program, and every few milliseconds inside a shader's loops.
 */
const SILENCE_MS = 10_000;
/** A longer gap between two looks at the clock means that the whole process was held up. */
const LONGEST_TICK_MS = 50;

export class WorkerLostError extends Error {
  constructor() {
    super('A worker thread stopped while it was drawing');
  }
}

/**
 * The calling thread is thread 0 and works too. Workers end when they have been idle for a while. A round starts those
 * that are missing, for that reason or another, and does not wait for them.
 */
export class WorkerPool {
  private readonly seats: Seat[];
  /** Takes the calling thread's share of a round that has a signal, so that its event loop keeps turning. */
  private helper: Seat | undefined;
  private helperStart: Promise<void> | undefined;
  private readonly idleTimer = new IdleTimer(() => this.rest());
  private readonly waiters = new Set<() => void>();
  private sliceEnd = 0;
  private isAwaiting = false;

  constructor(
    private readonly core: Core,
    private readonly board: TaskBoard,
    /** Makes the tasks that are under way end early. */
    private readonly halt: () => void,
    /** Allocates what the worker in a seat needs. Absent if the memory is not shared. */
    private readonly setUp?: (seat: number) => Omit<WorkerSetup, 'ticket'>,
  ) {
    this.seats = Array.from({ length: board.threads - 1 }, (_, index) => this.openSeat(index + 1));
    this.wake();
  }

  get threads(): number {
    return 1 + this.seats.filter((seat) => seat.isReliable).length;
  }

  /** Settles once every worker has joined or failed. */
  started(): Promise<void> {
    return this.untilStarted(this.seats);
  }

  /** Runs `count` tasks on all threads. When this settles, no thread is inside the core. */
  async run(kind: Task, count: number, signal?: AbortSignal): Promise<void> {
    const { board } = this;
    this.wake();
    const helper = signal && (await untilAborted(this.findHelper(), signal));
    signal?.throwIfAborted();
    const abort = (): void => {
      board.cancel();
      this.halt();
    };
    signal?.addEventListener('abort', abort);
    this.isAwaiting = true;
    board.post(kind, count, helper !== undefined);
    try {
      if (helper) {
        await this.until(() => !helper.isReady || (!board.hasUnclaimedTasks && !board.isBusy(0)));
        board.releaseHelper();
      }
      if (signal) await this.workInSlices();
      else board.work(this.core, 0);
    } finally {
      const spinUntil = performance.now() + SPIN_MS;
      for (let seat = 0; seat < board.threads; seat++) {
        while (board.isBusy(seat) && performance.now() < spinUntil) board.linger(this.core, seat);
        // A page's main thread may not block, and only the event loop can tell that a worker has died.
        if (board.isBusy(seat)) await this.until(() => !board.isBusy(seat));
      }
      this.isAwaiting = false;
      signal?.removeEventListener('abort', abort);
    }
    signal?.throwIfAborted();
    if (board.failed) throw new WorkerLostError();
  }

  /** Likewise, without yielding. */
  runNow(kind: Task, count: number): void {
    const { board } = this;
    this.wake();
    board.post(kind, count);
    try {
      board.work(this.core, 0);
    } finally {
      for (let seat = 1; seat < board.threads; seat++) if (board.isBusy(seat)) this.spinFor(seat);
    }
    if (board.failed) throw new WorkerLostError();
  }

  touchAhead(block: number, bytes: number): void {
    this.wake();
    this.board.touchAhead(block, bytes);
  }

  async dispose(): Promise<void> {
    this.idleTimer.stop();
    await Promise.all([this.helper?.vacate(), ...this.seats.splice(0).map((seat) => seat.vacate())]);
  }

  private openSeat(seat: number): Seat {
    return new Seat(this.board, this.setUp!(seat), () => this.waiters.forEach((check) => check()));
  }

  private wake(): void {
    for (let i = 0; i < this.seats.length; i++) this.seats[i].fill();
    this.idleTimer.touch();
  }

  private rest(): void {
    const seats = this.helper ? [this.helper, ...this.seats] : this.seats;
    if (this.isAwaiting || this.waiters.size > 0 || !seats.every((seat) => seat.dismiss())) this.idleTimer.touch();
  }

  /** Waits in the event loop for news from the workers. */
  private async until(isDone: () => boolean): Promise<void> {
    let check!: () => void;
    const done = new Promise<void>((resolve) => (check = () => isDone() && resolve()));
    this.waiters.add(check);
    this.board.isAwaited = true;
    check();
    await inBackground(done);
    this.waiters.delete(check);
    this.board.isAwaited = this.waiters.size > 0;
  }

  private async untilStarted(seats: readonly Seat[]): Promise<void> {
    if (!seats.some((seat) => seat.isStarting)) return;
    let isLate = false;
    const cancel = startTimer(() => {
      isLate = true;
      this.waiters.forEach((check) => check());
    }, START_TIMEOUT_MS);
    await this.until(() => isLate || !seats.some((seat) => seat.isStarting));
    cancel();
  }

  private async findHelper(): Promise<Seat | undefined> {
    if (!this.setUp) return undefined;
    const helper = (this.helper ??= this.openSeat(0));
    if (!helper.isStarting) {
      helper.fill();
      this.helperStart = this.untilStarted([helper]);
    }
    await this.helperStart;
    return helper.isReady ? helper : undefined;
  }

  /** A slice may span many short rounds. */
  private async workInSlices(): Promise<void> {
    while (!this.board.work(this.core, 0, this.sliceEnd)) {
      await nextTask();
      this.sliceEnd = performance.now() + SLICE_MS;
    }
  }

  private spinFor(seat: number): void {
    const { board } = this;
    let [pulse, silence, then] = [board.pulseOf(seat), 0, performance.now()];
    while (board.isBusy(seat)) {
      board.linger(this.core, seat);
      const [now, latest] = [performance.now(), board.pulseOf(seat)];
      silence = latest === pulse ? silence + Math.min(now - then, LONGEST_TICK_MS) : 0;
      [pulse, then] = [latest, now];
      if (silence > SILENCE_MS) void this.seats[seat - 1].vacate();
    }
  }
}
