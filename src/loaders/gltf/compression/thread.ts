// A decoder is one call that nothing interrupts. Under a signal, a long one gets a thread that can be ended.
import { untilAborted } from '../../../common/pace.js';
import { startThread } from '../../../common/platform.js';
import type { DracoRequest } from './decode-draco.js';

export type Job =
  | (DracoRequest & { compiled: WebAssembly.Module })
  | { bytes: Uint8Array; count: number; byteStride: number; mode: string; filter: string | undefined };

/** Gives nothing where no thread can run it, as under a page's security policy. */
export async function decodeOnThread<Reply>(job: Job, signal: AbortSignal): Promise<Reply | undefined> {
  const { WORKER_SOURCE } = await import('../../generated/mesh-worker-source.js');
  let settle: (reply?: unknown) => void = () => {};
  const reply = new Promise((resolve) => (settle = resolve));
  // A view would be sent with all of its buffer.
  const message = { ...job, bytes: new Uint8Array(job.bytes) };
  const thread = await startThread(WORKER_SOURCE, message, { message: settle, lost: () => settle() }).catch(() =>
    settle(),
  );
  try {
    return ((await untilAborted(reply, signal)) ?? undefined) as Reply | undefined;
  } finally {
    void thread?.terminate();
  }
}
