// The script of a thread that decodes one image. scripts/build-decoders.mjs bundles it into a string.
import type { MessagePort } from 'node:worker_threads';
import { instantiate as startBasis } from '../../generated/basis.js';
import { instantiate as startJpeg } from '../../generated/jpeg.js';
import { instantiate as startPng } from '../../generated/png.js';
import { instantiate as startWebp } from '../../generated/webp.js';
import { transcode, type Transcoder } from './basis.js';
import { decodeCmyk } from './cmyk.js';
import { readExrLight, readRadianceLight } from './panoramas.js';
import { decodeWithMozjpeg, decodeWithSquoosh, type SquooshCodec } from './squoosh.js';
import type { CodecName, CodecResults, Job, Reply } from './types.js';

declare const parentPort: MessagePort | undefined;

type Call<Result> = (bytes: Uint8Array, compiled: WebAssembly.Module) => Result | Promise<Result>;

const CALLS: { [Name in CodecName]: Call<CodecResults[Name]> } = {
  png: (bytes, compiled) => decodeWithSquoosh(startPng(compiled) as SquooshCodec, bytes),
  jpeg: async (bytes, compiled) => decodeWithMozjpeg((await startJpeg(compiled)) as SquooshCodec, bytes),
  webp: async (bytes, compiled) => decodeWithSquoosh((await startWebp(compiled)) as SquooshCodec, bytes),
  basis: async (bytes, compiled) => transcode((await startBasis(compiled)) as Transcoder, bytes),
  cmyk: decodeCmyk,
  exr: readExrLight,
  radiance: readRadianceLight,
};

const port = (typeof parentPort === 'object' ? parentPort : self) as unknown as Pick<
  Worker,
  'onmessage' | 'postMessage'
>;
const reply = (message: Reply, transfer: Transferable[] = []): void => port.postMessage(message, transfer);

port.onmessage = async ({ data: { codec, bytes, compiled } }: MessageEvent<Job>) => {
  reply('started');
  try {
    const result = await CALLS[codec](bytes, compiled!);
    reply({ result }, [result.buffer as ArrayBuffer]);
  } catch (error) {
    reply({ failure: String((error as Partial<Error> | undefined)?.message ?? error) });
  }
};
