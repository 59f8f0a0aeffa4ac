// The script of a thread that decodes one image. scripts/build-decoders.mjs bundles it into a string.
import type { MessagePort } from 'node:worker_threads';
import { instantiate as startBasis } from '../../generated/basis.js';
import { instantiate as startJpeg } from '../../generated/jpeg.js';
import { instantiate as startPng } from '../../generated/png.js';
import { instantiate as startWebp } from '../../generated/webp.js';
import { readBmp, readGif, readTga } from './bitmaps.js';
import { decodeCmyk } from './cmyk.js';
import { type CodecName, type CodecResults, type DecodeCall, type Job } from './libraries.js';
import { type Reply, decodeWithMozjpeg, decodeWithSquoosh, transcode } from './libraries.js';
import { readExrRgb, readRadianceRgb } from './panoramas.js';

declare const parentPort: MessagePort | undefined;

type Start<Result> = (compiled: WebAssembly.Module) => Promise<DecodeCall<Result>>;

const inWasm =
  <Instance>(
    instantiate: (compiled: WebAssembly.Module) => unknown,
    call: (instance: Instance, bytes: Uint8Array) => Uint8Array,
  ): Start<Uint8Array> =>
  async (compiled) =>
    call.bind(null, (await instantiate(compiled)) as Instance);

const STARTS: { [Name in CodecName]: Start<CodecResults[Name]> } = {
  png: inWasm(startPng, decodeWithSquoosh),
  jpeg: inWasm(startJpeg, decodeWithMozjpeg),
  webp: inWasm(startWebp, decodeWithSquoosh),
  basis: inWasm(startBasis, transcode),
  cmyk: async () => decodeCmyk,
  tga: async () => readTga,
  bmp: async () => readBmp,
  gif: async () => readGif,
  exr: async () => readExrRgb,
  radiance: async () => readRadianceRgb,
};

const port = (typeof parentPort === 'object' ? parentPort : self) as unknown as Pick<
  Worker,
  'onmessage' | 'postMessage'
>;
const reply = (message: Reply, transfer: Transferable[] = []): void => port.postMessage(message, transfer);

port.onmessage = async ({ data: { codec, bytes, compiled } }: MessageEvent<Job>) => {
  try {
    const decode = await STARTS[codec](compiled!);
    reply('started');
    const result = await decode(bytes);
    reply({ result }, [result.buffer as ArrayBuffer]);
  } catch (error) {
    reply({ failure: String(error) });
  }
};
