// Lets the calling thread return to its event loop in the middle of a task, where no worker can take its place. The build
// runs Binaryen's Asyncify on the functions that lead here, so the host can unwind their stack and rewind it later.

@external('host', 'preempt') declare function preempt(): void;

/** The host sets this while it draws in slices. */
// eslint-disable-next-line prefer-const
export let isPreemptible = false;

/** Asking the host takes as long as shading ten quads, so that waits until this much work is done. */
const WORK_BETWEEN_CHECKS = 4096;
let work = 0;

/** Only between batches: the host may call the core for other things meanwhile. A simple quad is one unit of work. */
@inline export function preemptionPoint(workDone: i32 = WORK_BETWEEN_CHECKS): void {
  if (!isPreemptible || (work += workDone) < WORK_BETWEEN_CHECKS) return;
  work = 0;
  preempt();
}
