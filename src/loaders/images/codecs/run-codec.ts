// A library decodes a whole image in one call, and keeps its memory until it is collected. Under a signal or a memory
// limit, a large image gets a thread of its own: ending that stops the call and frees the memory.
import { OutOfMemoryError } from '../../../common/memory.js';
import { type GeneratedCodec, compileCodec, lazyCodec } from '../../../common/wasm-codec.js';
import { decodeOnThread } from '../../decoder-thread.js';
import { cannotStart } from '../errors.js';
import type { ImageFile } from '../types.js';
import { type CodecName, type CodecResults, type DecodeCall, type Job } from './libraries.js';
import { type Reply, decodeWithMozjpeg, decodeWithSquoosh, transcode } from './libraries.js';

interface Codec<Result> {
  loadWasm?: () => Promise<GeneratedCodec>;
  /** Lends the library's call to a task, once it has loaded. */
  use: (task: (decode: DecodeCall<Result>) => Result | Promise<Result>) => Promise<Result>;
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
  loadWasm: () => Promise<GeneratedCodec>,
  call: (instance: Instance, bytes: Uint8Array) => Uint8Array,
): Codec<Uint8Array> {
  const withInstance = lazyCodec<Instance>(loadWasm);
  return { loadWasm, use: (task) => withInstance((instance) => task((bytes) => call(instance, bytes))) };
}

const CODECS: { [Name in CodecName]: Codec<CodecResults[Name]> } = {
  png: inWasm(() => import('../../generated/png.js'), decodeWithSquoosh),
  jpeg: inWasm(() => import('../../generated/jpeg.js'), decodeWithMozjpeg),
  webp: inWasm(() => import('../../generated/webp.js'), decodeWithSquoosh),
  basis: inWasm(() => import('../../generated/basis.js'), transcode),
  cmyk: { use: async (task) => task((await import('./cmyk.js')).decodeCmyk) },
  tga: { use: async (task) => task((await import('./bitmaps.js')).readTga) },
  bmp: { use: async (task) => task((await import('./bitmaps.js')).readBmp) },
  gif: { use: async (task) => task((await import('./bitmaps.js')).readGif) },
  exr: { use: async (task) => task((await import('./panoramas.js')).readExrRgb) },
  radiance: { use: async (task) => task((await import('./panoramas.js')).readRadianceRgb) },
};

async function decodeHere<Name extends CodecName>(
  codec: Name,
  { bytes, budget }: ImageFile,
): Promise<CodecResults[Name]> {
  let hasStarted = false;
  try {
    return await CODECS[codec].use((decode) => {
      hasStarted = true;
      budget.check();
      return decode(bytes);
    });
  } catch (cause) {
    throw hasStarted ? cause : cannotStart(cause);
  }
}

async function loadForThread(codec: CodecName) {
  const { loadWasm } = CODECS[codec];
  const compiled = loadWasm && (await compileCodec(await loadWasm()));
  return { compiled, script: (await import('../../generated/worker-source.js')).WORKER_SOURCE };
}

/** Gives nothing if the thread or its library cannot start, as under a page's security policy. */
async function decodeInWorker(codec: CodecName, { bytes, budget, purpose }: ImageFile): Promise<unknown> {
  const { compiled, script } = await loadForThread(codec).catch((cause: unknown) => {
    throw cannotStart(cause);
  });
  budget.check();

  let hasStarted = false;
  const job: Job = { codec, compiled, bytes };
  const reply = await decodeOnThread<Exclude<Reply, 'started'>>(script, job, budget.signal, () => (hasStarted = true));
  if (!hasStarted) return undefined;
  if (!reply) throw new OutOfMemoryError(`Out of memory: the thread that decoded ${purpose} was ended`);
  if ('failure' in reply) throw new Error(reply.failure);
  return reply.result;
}

export function runCodec<Name extends CodecName>(
  codec: Name,
  file: ImageFile,
  cost: Cost,
): Promise<CodecResults[Name]> {
  const { bytes, budget, purpose } = file;
  const isLimited = budget.signal !== undefined || budget.isStrict;
  const needsThread = isLimited && cost.effort + bytes.length > EFFORT_FOR_THREAD;
  const scratch = cost.scratch + bytes.length * (needsThread ? 2 : 1);
  return budget.borrow(scratch, `decoding ${purpose}`, async () => {
    const result = needsThread ? ((await decodeInWorker(codec, file)) as CodecResults[Name] | undefined) : undefined;
    return result ?? decodeHere(codec, file);
  });
}
