// Runs command lists, in the order of their submission. The three ways to do that differ only in who takes the calling
// thread's share of each dispatch, so they give the same bytes:
// - at once: the calling thread works, and spins for the others;
// - on workers: a helper works in its place;
// - in slices: where there is no helper, it works, and pauses every few milliseconds.
import { SLICE_MS, untilAborted } from '../../common/pace.js';
import { nextTask, now } from '../../common/platform.js';
import type { Dispatch } from '../threads/scheduler.js';
import { WorkerLostError, type WorkerPool } from '../threads/worker-pool.js';
import type { CommandList, Dispatches } from './command-list.js';

export interface RunOptions {
  /** Whether the caller's event loop keeps turning. If not, it turns only while a dispatch's last tasks end. */
  freesCaller: boolean;
  signal?: AbortSignal;
}

/** So few tasks without a shader end sooner than a helper could say so. */
const isBrief = ([task, count]: Dispatch): boolean =>
  count <= 4 && task !== 'binChunk' && task !== 'drawTile' && task !== 'captureVertices';

export class Executor {
  /** The first is the one that runs. */
  private readonly lists: CommandList[] = [];
  private dispatches: Dispatches | undefined;
  /** Settles when the last call of `run` has. */
  private lastRun: Promise<void> = Promise.resolve();

  constructor(private readonly pool: WorkerPool) {}

  get isBusy(): boolean {
    return this.lists.length > 0;
  }

  /** Gives the list its place. It runs when it, or a later one, is asked for. */
  submit(list: CommandList): void {
    list.isSubmitted = true;
    this.lists.push(list);
    this.skipEmptyLists();
  }

  /** Takes over whatever is under way. */
  runNow(list: CommandList): void {
    while (list.isPending) {
      this.pool.finishNow();
      this.advance(false);
    }
  }

  /** It does not reject: see the list's `failure`. */
  async run(list: CommandList, { freesCaller, signal }: RunOptions): Promise<void> {
    const abort = (): void => this.cancel(list, signal!.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    await (this.lastRun = this.lastRun.then(async () => {
      if (freesCaller && list.isPending) await untilAborted(this.pool.startHelper(), signal).catch(() => {});
      await this.drive(list, freesCaller);
    }));
    signal?.removeEventListener('abort', abort);
  }

  /** For a caller that is busy with the next frame: once the workers have run out, it gives them this one's next dispatch. */
  feedWorkers(): void {
    const { pool } = this;
    const [list] = this.lists;
    if (!pool.isHelped || !pool.isIdle) return;
    do {
      this.advance(true);
      if (!pool.isHelped) pool.finishNow();
    } while (list.isPending && !pool.isHelped);
  }

  /** It keeps its place, because earlier lists may read the blocks that it holds. */
  cancel(list: CommandList, reason?: unknown): void {
    if (!list.isPending) return;
    list.failure ??= { reason };
    list.commands.length = 0;
    if (list === this.lists[0]) this.pool.cancel();
    this.skipEmptyLists();
  }

  /** It looks afresh after each wait, because `runNow` may have gone on meanwhile. */
  private async drive(list: CommandList, freesCaller: boolean): Promise<void> {
    const { pool } = this;
    let sliceStart = now();
    const isLate = (): boolean => freesCaller && now() - sliceStart > SLICE_MS;
    while (list.isPending) {
      if (isLate()) {
        await nextTask();
        sliceStart = now();
      } else if (pool.isIdle) {
        this.advance(freesCaller);
      } else if (pool.work(isLate) && !pool.spinBriefly()) {
        await pool.untilIdleOrNeeded();
        sliceStart = now();
      }
    }
  }

  /** Ends the dispatch that is over, and posts the next. */
  private advance(freesCaller: boolean): void {
    const [list] = this.lists;
    try {
      this.pool.endDispatch();
      const step = list.failure ? undefined : (this.dispatches ??= list.dispatches()).next();
      if (step && !step.done) return step.value && this.pool.post(step.value, freesCaller && !isBrief(step.value));
    } catch (reason) {
      // The threads that are left can draw it again.
      const repeats = reason instanceof WorkerLostError && list.isRepeatable;
      list.isRepeatable = false;
      if (repeats) return this.leaveDispatches();
      list.failure ??= { reason };
    }
    this.leaveDispatches();
    list.commands.length = 0;
    this.skipEmptyLists();
  }

  /** A command that is cut short gives back what it has borrowed. */
  private leaveDispatches(): void {
    this.dispatches?.return();
    this.dispatches = undefined;
  }

  private skipEmptyLists(): void {
    while (!this.dispatches && this.lists[0]?.commands.length === 0) this.lists.shift()!.release();
  }
}
