/** What a worker needs to join in. Apart from the module and the memory, these are numbers and addresses. */
export interface WorkerSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: number;
  threads: number;
  /** 0 for the calling thread's stand-in. */
  thread: number;
  frame: number;
  arena: number;
  scratch: number;
  programMemory: number;
}

export const START_TIMEOUT_MS = 10_000;
