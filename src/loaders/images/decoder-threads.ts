// Decodes large images on threads of their own, which last only while images are waiting.
import { type Thread, countCores, startThread } from '../../platform.js';

const MAX_THREADS = 4;

export interface DecodeJob {
  /** The text of a function from a compiled module to a codec. */
  instantiate: string;
  compiled: WebAssembly.Module;
  bytes: Uint8Array;
  options: boolean[];
}

interface Waiting {
  job: DecodeJob;
  settle: (pixels: Uint8Array | undefined) => void;
}

const threadSource = (instantiate: string): string => `
const port = typeof parentPort === 'undefined' ? self : parentPort;
let codec;
port.addEventListener('message', async ({ data: { compiled, bytes, options } }) => {
  try {
    codec ??= await (${instantiate})(compiled);
    const { buffer, byteOffset, length } = codec.decode(bytes, ...options).data;
    port.postMessage(new Uint8Array(buffer, byteOffset, length), [buffer]);
  } catch {
    port.postMessage(undefined);
  }
});`;

const waiting: Waiting[] = [];
let running = 0;

/** Takes jobs for one codec until there are none, or one fails and may have left the codec corrupt. */
async function serve(first: Waiting): Promise<void> {
  const { instantiate } = first.job;
  let reply: (pixels: unknown) => void = () => {};
  let isLost = false;
  const lost = (): void => {
    isLost = true;
    reply(undefined);
  };
  const thread: Thread | undefined = await startThread(threadSource(instantiate), {
    message: (pixels) => reply(pixels),
    lost,
  }).catch(() => undefined);
  for (let next: Waiting | undefined = first; next;) {
    // A view would take the whole file that it lies in along with it.
    const { compiled, bytes, options } = next.job;
    const pixels = await new Promise((resolve) => {
      reply = resolve;
      if (thread && !isLost) thread.post({ compiled, bytes: new Uint8Array(bytes), options });
      else resolve(undefined);
    }).catch(() => undefined);
    next.settle(pixels instanceof Uint8Array ? pixels : undefined);
    const index = pixels ? waiting.findIndex(({ job }) => job.instantiate === instantiate) : -1;
    next = index < 0 ? undefined : waiting.splice(index, 1)[0];
  }
  void thread?.terminate();
}

async function startServing(): Promise<void> {
  const limit = Math.min(await countCores(), MAX_THREADS);
  if (running >= limit) return;
  running++;
  for (let next; (next = waiting.shift());) await serve(next);
  running--;
}

/** Gives nothing if the image is damaged or no thread can start: the caller then decodes it, and sees why. */
export function decodeOnThread(job: DecodeJob): Promise<Uint8Array | undefined> {
  return new Promise((settle) => {
    waiting.push({ job, settle });
    void startServing();
  });
}
