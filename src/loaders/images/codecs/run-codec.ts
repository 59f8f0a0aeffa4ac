// A library decodes a whole image in one call. Where a signal must be able to end that, it runs on a thread of its own.
import { OutOfMemoryError, explainAddressSpace } from '../../../memory.js';
import { untilAborted } from '../../../pace.js';
import { startThread } from '../../../platform.js';
import { compileDecoder, lazyDecoder, type GeneratedDecoder } from '../../wasm-decoder.js';
import type { ImageFile } from '../types.js';
import { transcode } from './basis.js';
import { decodeWithMozjpeg, decodeWithSquoosh } from './squoosh.js';
import type { CodecName, CodecResults, Job, Reply } from './types.js';

interface Codec<Result> {
  loadWasm?: () => Promise<GeneratedDecoder>;
  decode: (bytes: Uint8Array) => Promise<Result>;
}

export interface Cost {
  /** The bytes that the library needs meanwhile, besides its result and copies of the file. */
  scratch: number;
  /** As long as a JPEG of so many pixels takes. */
  effort: number;
}

/** Less is done in about the time that a thread takes to start. */
const EFFORT_FOR_THREAD = 2 ** 21;

function inWasm<Instance extends object>(
  loadWasm: () => Promise<GeneratedDecoder>,
  call: (instance: Instance, bytes: Uint8Array) => Uint8Array,
): Codec<Uint8Array> {
  const withInstance = lazyDecoder<Instance>(loadWasm);
  return { loadWasm, decode: (bytes) => withInstance((instance) => call(instance, bytes)) };
}

const CODECS: { [Name in CodecName]: Codec<CodecResults[Name]> } = {
  png: inWasm(() => import('../../generated/png.js'), decodeWithSquoosh),
  jpeg: inWasm(() => import('../../generated/jpeg.js'), decodeWithMozjpeg),
  webp: inWasm(() => import('../../generated/webp.js'), decodeWithSquoosh),
  basis: inWasm(() => import('../../generated/basis.js'), transcode),
  cmyk: { decode: async (bytes) => (await import('./cmyk.js')).decodeCmyk(bytes) },
  exr: { decode: async (bytes) => (await import('./panoramas.js')).readExrLight(bytes) },
  radiance: { decode: async (bytes) => (await import('./panoramas.js')).readRadianceLight(bytes) },
};

/** Gives nothing if no thread can start, as under a page's security policy. */
async function decodeOnThread(codec: CodecName, { bytes, budget, purpose }: ImageFile): Promise<unknown> {
  const { loadWasm } = CODECS[codec];
  const compiled = loadWasm && (await compileDecoder(await loadWasm()));
  const { WORKER_SOURCE } = await import('../../generated/worker-source.js');
  budget.check();

  let settle: (reply: Exclude<Reply, 'started'> | undefined) => void;
  const ending = new Promise<Parameters<typeof settle>[0]>((resolve) => (settle = resolve));
  let hasStarted = false;
  // A view would be sent with all of its buffer.
  const job: Job = { codec, compiled, bytes: bytes.length < bytes.buffer.byteLength ? new Uint8Array(bytes) : bytes };
  const thread = await startThread(WORKER_SOURCE, job, {
    message: (data) => (data === 'started' ? (hasStarted = true) : settle(data as Exclude<Reply, 'started'>)),
    lost: () => settle(undefined),
  }).catch(() => undefined);
  if (!thread) return undefined;

  const reply = await untilAborted(ending, budget.signal).finally(() => void thread.terminate());
  if (!reply && hasStarted) throw new OutOfMemoryError(`Out of memory: the thread that decoded ${purpose} was ended`);
  if (reply && 'failure' in reply) throw explainAddressSpace(new Error(reply.failure));
  return reply?.result;
}

export function runCodec<Name extends CodecName>(
  codec: Name,
  file: ImageFile,
  cost: Cost,
): Promise<CodecResults[Name]> {
  const { bytes, budget, purpose } = file;
  const needsThread = budget.signal !== undefined && cost.effort + bytes.length > EFFORT_FOR_THREAD;
  const scratch = cost.scratch + bytes.length * (needsThread ? 2 : 1);
  return budget.borrow(scratch, `decoding ${purpose}`, async () => {
    const result = needsThread ? ((await decodeOnThread(codec, file)) as CodecResults[Name] | undefined) : undefined;
    return result ?? CODECS[codec].decode(bytes);
  });
}
