import { IdleTimer } from '../../common/pace.js';
import { inBackground, now, startTimer } from '../../common/platform.js';
import type { Core } from '../core.js';
import { Seat } from './seat.js';
import type { Round, TaskBoard, WorkerSetup } from './task-board.js';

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

/** A loop used up its budget, or a worker was lost. What was being drawn is then unfinished. */
export class FaultError extends Error {}

export class WorkerLostError extends FaultError {
  constructor() {
    super('A worker thread stopped while it was drawing');
  }
}

/**
 * Runs one round at a time. The calling thread is thread 0 and works too. Workers end when they have been idle for a while. A round starts those
 * that are missing, for that reason or another, and does not wait for them.
 */
export class WorkerPool {
  private readonly seats: Seat[];
  /** Takes the calling thread's share of a round, so that its event loop keeps turning. */
  private helper: Seat | undefined;
  private helperStart: Promise<void> | undefined;
  private readonly idleTimer = new IdleTimer(() => this.rest());
  private readonly waiters = new Set<() => void>();
  private isPosted = false;
  /** Whether the helper has the calling thread's share of the round. */
  private isHelped = false;
  /** What the core threw on the calling thread. */
  private trap: FaultError | undefined;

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

  /** Settles once the helper has joined or failed. There is none if the memory is not shared. */
  async startHelper(): Promise<void> {
    if (!this.setUp) return;
    const helper = (this.helper ??= this.openSeat(0));
    if (!helper.isStarting) {
      helper.fill();
      this.helperStart = this.untilStarted([helper]);
    }
    await this.helperStart;
  }

  /** Starts a round. The one before must have been ended. */
  post([task, count]: Round, wantsHelper: boolean): void {
    this.wake();
    this.isPosted = true;
    this.isHelped = wantsHelper && this.helper?.isReady === true;
    this.board.post(task, count, this.isHelped);
  }

  /** Whether every task has been done or dropped. */
  get isIdle(): boolean {
    const { board } = this;
    if (!this.isPosted) return true;
    if (board.hasUnclaimedTasks) return false;
    for (let seat = this.isHelped ? 0 : 1; seat < board.threads; seat++) if (board.isBusy(seat)) return false;
    return true;
  }

  /** Does the calling thread's share, unless the helper has it. Returns false if it got late first. */
  work(isLate?: () => boolean): boolean {
    if (this.isHelped && this.helper!.isReady) return true;
    this.recallHelper();
    try {
      return this.board.work(this.core, 0, isLate);
    } catch (cause) {
      this.trap = new FaultError(String(cause), { cause });
      return true;
    }
  }

  /** Works and spins until it is idle. */
  finishNow(): void {
    if (!this.isPosted) return;
    this.recallHelper();
    this.work();
    for (let seat = 1; seat < this.board.threads; seat++) this.spinFor(seat);
  }

  /** After `work`. Returns whether the round ended soon enough to be spun for. */
  spinBriefly(): boolean {
    const { board } = this;
    const end = this.isHelped ? 0 : now() + SPIN_MS;
    for (let seat = 1; seat < board.threads; seat++)
      while (board.isBusy(seat) && now() < end) board.linger(this.core, seat);
    return this.isIdle;
  }

  /** A page's main thread may not block, and only the event loop can tell that a worker has died. */
  untilIdleOrNeeded(): Promise<void> {
    return this.until(() => this.isIdle || (this.isHelped && !this.helper!.isReady));
  }

  /** Drops the tasks that nobody has claimed, and makes the others end early. */
  cancel(): void {
    if (!this.isPosted) return;
    this.board.cancel();
    this.halt();
    this.tellWaiters();
  }

  /** Once it is idle. Throws if a task was left unfinished. */
  endRound(): void {
    const { isPosted, trap } = this;
    this.recallHelper();
    this.isPosted = false;
    this.trap = undefined;
    if (isPosted && this.board.failed) throw trap ?? new WorkerLostError();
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
    return new Seat(this.board, this.setUp!(seat), () => this.tellWaiters());
  }

  private tellWaiters(): void {
    for (const check of this.waiters) check();
  }

  /** The helper and the calling thread are both thread 0, so they must never work at once. */
  private recallHelper(): void {
    if (!this.isHelped) return;
    this.isHelped = false;
    this.board.releaseHelper();
    this.spinFor(0);
  }

  private wake(): void {
    for (let i = 0; i < this.seats.length; i++) this.seats[i].fill();
    this.idleTimer.touch();
  }

  private rest(): void {
    const seats = this.helper ? [this.helper, ...this.seats] : this.seats;
    if (this.isPosted || this.waiters.size > 0 || !seats.every((seat) => seat.dismiss())) this.idleTimer.touch();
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
      this.tellWaiters();
    }, START_TIMEOUT_MS);
    await this.until(() => isLate || !seats.some((seat) => seat.isStarting));
    cancel();
  }

  private spinFor(seat: number): void {
    const { board } = this;
    if (!board.isBusy(seat)) return;
    let [pulse, silence, then] = [board.pulseOf(seat), 0, now()];
    while (board.isBusy(seat)) {
      board.linger(this.core, seat);
      const [time, latest] = [now(), board.pulseOf(seat)];
      silence = latest === pulse ? silence + Math.min(time - then, LONGEST_TICK_MS) : 0;
      [pulse, then] = [latest, time];
      if (silence > SILENCE_MS) void (seat > 0 ? this.seats[seat - 1] : this.helper!).vacate();
    }
  }
}
