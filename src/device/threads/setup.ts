// All that a worker and the pool say to each other. The rest goes through the task board.
import type { ThreadSetup } from '../core.js';

/** What a worker needs to join in. Its `thread` is also its seat on the board, where seat 0 is the helper's. */
export interface WorkerSetup extends ThreadSetup {
  board: number;
  threads: number;
  /** Entitles it to its seat. */
  ticket: number;
}

/** A worker says `'idle'` when it has run out of tasks while the calling thread is waiting in its event loop. */
export type WorkerMessage = 'ready' | 'idle' | { failure: string };
