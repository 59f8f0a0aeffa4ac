// Lets the calling thread return to its event loop in the middle of a task, where no worker can take its place. The build
// runs Binaryen's Asyncify on the functions that lead here, so the host can unwind their stack and rewind it later.

@external('host', 'preempt') declare function preempt(): void;

/** The host sets this while it draws in slices. */
// eslint-disable-next-line prefer-const
export let isPreemptible = false;

/** Only between batches: the host may call the core for other things meanwhile. */
@inline export function preemptionPoint(): void {
  if (isPreemptible) preempt();
}
