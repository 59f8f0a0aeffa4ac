/** Timers count in 31 bits. */
const LONGEST_MS = 2 ** 31 - 1;

/** Gives `work` a signal that aborts after so many seconds, or none. */
export async function withTimeout<Result>(
  seconds: number | undefined,
  work: (signal: AbortSignal | undefined) => Promise<Result>,
): Promise<Result> {
  if (seconds === undefined) return work(undefined);
  const controller = new AbortController();
  const abort = () => controller.abort(new Error(`timed out after ${seconds} s (--timeout)`));
  const timer = setTimeout(abort, Math.min(seconds * 1000, LONGEST_MS));
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
  }
}
