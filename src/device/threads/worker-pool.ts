import { IdleTimer } from '../../common/pace.js';
import { inBackground, now, startTimer } from '../../common/platform.js';
import type { Core } from '../core.js';
import type { TaskRunner } from './task-runner.js';
import { WorkerSlot } from './worker-slot.js';
import type { Dispatch, Scheduler, WorkerSetup } from './scheduler.js';

/** Nobody waits longer for a worker to start. It may still join later. */
const START_TIMEOUT_MS = 10_000;
/** The last tasks of a dispatch mostly end within this; after it, the caller's thread goes back to its event loop. */
const SPIN_MS = 4;
/**
 * Without the event loop, a worker counts as dead when its heartbeat stops for this long. A live one beats for each
 * task, for each call of a program, and every few milliseconds inside a shader's loops.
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
 * Runs one dispatch at a time. The calling thread is thread 0 and works too. Workers end when they have been idle for a
 * while. A dispatch starts any that are missing, and does not wait for them.
 */
export class WorkerPool {
  /** Whether the helper has the calling thread's share of the dispatch. */
  isHelped = false;
  private readonly slots: WorkerSlot[];
  /** Takes the calling thread's share of a dispatch, so that its event loop keeps turning. */
  private helper: WorkerSlot | undefined;
  private helperStart: Promise<void> | undefined;
  private readonly idleTimer = new IdleTimer(() => this.rest());
  private readonly waiters = new Set<() => void>();
  private isPosted = false;
  /** What the core threw on the calling thread. */
  private trap: FaultError | undefined;

  constructor(
    private readonly core: Core,
    private readonly runner: TaskRunner,
    private readonly scheduler: Scheduler,
    /** Makes the tasks that are under way end early. */
    private readonly halt: () => void,
    /** Allocates what the worker in a slot needs. Absent if the memory is not shared. */
    private readonly setUp?: (slot: number) => Omit<WorkerSetup, 'lease'>,
  ) {
    this.slots = Array.from({ length: scheduler.threads - 1 }, (_, index) => this.openSlot(index + 1));
    this.wake();
  }

  get threads(): number {
    return 1 + this.slots.filter((slot) => slot.isReliable).length;
  }

  /** Settles once every worker has joined or failed. */
  started(): Promise<void> {
    return this.untilStarted(this.slots);
  }

  /** Settles once the helper has joined or failed. There is none if the memory is not shared. */
  async startHelper(): Promise<void> {
    if (!this.setUp) return;
    const helper = (this.helper ??= this.openSlot(0));
    if (!helper.isStarting) {
      helper.fill();
      this.helperStart = this.untilStarted([helper]);
    }
    await this.helperStart;
  }

  /** Starts a dispatch. The one before must have been ended. */
  post([task, count]: Dispatch, wantsHelper: boolean): void {
    this.wake();
    this.isPosted = true;
    this.isHelped = wantsHelper && this.helper?.isReady === true;
    this.scheduler.post(task, count, this.isHelped);
  }

  /** Whether every task has been done or dropped. */
  get isIdle(): boolean {
    const { scheduler } = this;
    if (!this.isPosted) return true;
    if (scheduler.hasUnclaimedTasks || this.runner.isSuspended) return false;
    for (let slot = this.isHelped ? 0 : 1; slot < scheduler.threads; slot++) if (scheduler.isBusy(slot)) return false;
    return true;
  }

  /** Does the calling thread's share, unless the helper has it. Returns false if it got late first. */
  work(isLate?: () => boolean): boolean {
    if (this.isHelped && this.helper!.isReady) return true;
    this.recallHelper();
    try {
      return this.scheduler.work(this.runner, 0, isLate);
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
    for (let slot = 1; slot < this.scheduler.threads; slot++) this.spinFor(slot);
  }

  /** After `work`. Returns whether the dispatch ended soon enough to be spun for. */
  spinBriefly(): boolean {
    const { scheduler } = this;
    const end = this.isHelped ? 0 : now() + SPIN_MS;
    for (let slot = 1; slot < scheduler.threads; slot++)
      while (scheduler.isBusy(slot) && now() < end) scheduler.linger(this.core, slot);
    return this.isIdle;
  }

  /** A page's main thread may not block, and only the event loop can tell that a worker has died. */
  untilIdleOrNeeded(): Promise<void> {
    return this.until(() => this.isIdle || (this.isHelped && !this.helper!.isReady));
  }

  /** Drops the tasks that nobody has claimed, and makes the others end early. */
  cancel(): void {
    if (!this.isPosted) return;
    this.scheduler.cancel();
    this.halt();
    this.tellWaiters();
  }

  /** Once it is idle. Throws if a task was left unfinished. */
  endDispatch(): void {
    const { isPosted, trap } = this;
    this.recallHelper();
    this.isPosted = false;
    this.trap = undefined;
    if (isPosted && this.scheduler.failed) throw trap ?? new WorkerLostError();
  }

  touchAhead(block: number, bytes: number): void {
    this.wake();
    this.scheduler.touchAhead(block, bytes);
  }

  async dispose(): Promise<void> {
    this.idleTimer.stop();
    await Promise.all([this.helper?.vacate(), ...this.slots.splice(0).map((slot) => slot.vacate())]);
  }

  private openSlot(slot: number): WorkerSlot {
    return new WorkerSlot(this.scheduler, this.setUp!(slot), () => this.tellWaiters());
  }

  private tellWaiters(): void {
    for (const check of this.waiters) check();
  }

  /** The helper and the calling thread are both thread 0, so they must never work at once. */
  private recallHelper(): void {
    if (!this.isHelped) return;
    this.isHelped = false;
    this.scheduler.releaseHelper();
    this.spinFor(0);
  }

  private wake(): void {
    for (let i = 0; i < this.slots.length; i++) this.slots[i].fill();
    this.idleTimer.touch();
  }

  private rest(): void {
    const slots = this.helper ? [this.helper, ...this.slots] : this.slots;
    if (this.isPosted || this.waiters.size > 0 || !slots.every((slot) => slot.dismiss())) this.idleTimer.touch();
  }

  /** Waits in the event loop for news from the workers. */
  private async until(isDone: () => boolean): Promise<void> {
    let check!: () => void;
    const done = new Promise<void>((resolve) => (check = () => isDone() && resolve()));
    this.waiters.add(check);
    this.scheduler.isAwaited = true;
    check();
    await inBackground(done);
    this.waiters.delete(check);
    this.scheduler.isAwaited = this.waiters.size > 0;
  }

  private async untilStarted(slots: readonly WorkerSlot[]): Promise<void> {
    if (!slots.some((slot) => slot.isStarting)) return;
    let isLate = false;
    const cancel = startTimer(() => {
      isLate = true;
      this.tellWaiters();
    }, START_TIMEOUT_MS);
    await this.until(() => isLate || !slots.some((slot) => slot.isStarting));
    cancel();
  }

  private spinFor(slot: number): void {
    const { scheduler } = this;
    if (!scheduler.isBusy(slot)) return;
    let [heartbeat, silence, then] = [scheduler.heartbeatOf(slot), 0, now()];
    while (scheduler.isBusy(slot)) {
      scheduler.linger(this.core, slot);
      const [time, latest] = [now(), scheduler.heartbeatOf(slot)];
      silence = latest === heartbeat ? silence + Math.min(time - then, LONGEST_TICK_MS) : 0;
      [heartbeat, then] = [latest, time];
      if (silence > SILENCE_MS) void (slot > 0 ? this.slots[slot - 1] : this.helper!).vacate();
    }
  }
}
