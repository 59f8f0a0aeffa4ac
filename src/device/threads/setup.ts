// All that a worker and the pool say to each other. The rest goes through the task board.

/** What a worker needs to join in. Apart from the module and the memory, these are numbers and addresses. */
export interface WorkerSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: number;
  threads: number;
  frame: number;
  /** Its place on the board, and the ticket that entitles it to that. Seat 0 is the helper's. */
  seat: number;
  ticket: number;
  arena: number;
  scratch: number;
  programMemory: number;
}

/** A worker says `'idle'` when it has run out of tasks while the calling thread is waiting in its event loop. */
export type WorkerMessage = 'ready' | 'idle' | { failure: string };
