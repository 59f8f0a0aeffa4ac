// A library decodes in one call that nothing interrupts. A long call gets a thread of its own, which a signal can end.
import { untilAborted } from '../common/pace.js';
import { startThread } from '../common/platform.js';

/**
 * Posts the job to a new thread, and returns its reply. There is none if the thread dies or cannot start, as under a
 * page's security policy. A script may first post 'started', so that `onStart` can tell the two apart.
 */
export async function decodeOnThread<Reply>(
  script: string,
  job: { bytes: Uint8Array },
  signal: AbortSignal | undefined,
  onStart?: () => void,
): Promise<Reply | undefined> {
  let settle: (reply?: Reply) => void = () => {};
  const reply = new Promise<Reply | undefined>((resolve) => (settle = resolve));
  // A view would be sent with all of its buffer.
  const bytes = job.bytes.length < job.bytes.buffer.byteLength ? new Uint8Array(job.bytes) : job.bytes;
  const message = (data: unknown) => (data === 'started' ? onStart?.() : settle(data as Reply));
  const thread = await startThread(script, { ...job, bytes }, { message, lost: () => settle() }).catch(() => settle());
  return untilAborted(reply, signal).finally(() => thread?.terminate());
}
