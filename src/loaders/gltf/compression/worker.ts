// The script of a thread that decodes one mesh or buffer view. scripts/build-decoders.mjs bundles it into a string.
import type { MessagePort } from 'node:worker_threads';
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { instantiate } from '../../generated/draco.js';
import { type Draco, type DracoRequest, decodeDraco } from './decode-draco.js';

type Job =
  | (DracoRequest & { compiled: WebAssembly.Module })
  | { bytes: Uint8Array; count: number; byteStride: number; mode: string; filter: string | undefined };

declare const parentPort: MessagePort | undefined;

const port = (typeof parentPort === 'object' ? parentPort : self) as unknown as Pick<
  Worker,
  'onmessage' | 'postMessage'
>;

async function decode(job: Job): Promise<[reply: unknown, arrays: ArrayBufferView[]]> {
  if ('compiled' in job) {
    const reply = decodeDraco((await instantiate(job.compiled)) as Draco, job);
    return [reply, 'triangles' in reply ? [reply.triangles, ...reply.attributes] : []];
  }
  const { count, byteStride, bytes, mode, filter } = job;
  await MeshoptDecoder.ready;
  const decoded = await MeshoptDecoder.decodeGltfBufferAsync(count, byteStride, bytes, mode, filter).catch(() => null);
  return [{ decoded }, decoded ? [decoded] : []];
}

port.onmessage = async ({ data }: MessageEvent<Job>) => {
  const [reply, arrays] = await decode(data).catch((): [undefined, []] => [undefined, []]);
  port.postMessage(
    reply,
    arrays.map(({ buffer }) => buffer as ArrayBuffer),
  );
};
