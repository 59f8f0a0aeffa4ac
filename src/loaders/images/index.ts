import { isNode } from '../../platform.js';
import { Budget } from '../budget.js';
import { lazyDecoder, type DecoderLender } from '../wasm-decoder.js';
import { damagedImage, readImageHeader, type ImageFormat } from './header.js';
import { decodeKtx2 } from './ktx2.js';
import { decodePlainPng } from './plain-png.js';

export interface Image {
  width: number;
  height: number;
  /** RGBA8, top row first. */
  data: Uint8Array;
}

interface Codec {
  decode(bytes: Uint8Array, ...options: boolean[]): { data: Uint8ClampedArray } | null;
}

type Decode = (bytes: Uint8Array, width: number, height: number) => Promise<Uint8Array>;

function decodeWith(withCodec: DecoderLender<Codec>, ...options: boolean[]): Decode {
  return (bytes) =>
    withCodec((codec) => {
      const data = codec.decode(bytes, ...options)?.data;
      if (!data) throw new Error('decoding failed');
      return new Uint8Array(data.buffer, data.byteOffset, data.length);
    });
}

const withPng = lazyDecoder<Codec>(() => import('../generated/png.js'));
const withJpeg = lazyDecoder<Codec>(() => import('../generated/jpeg.js'));
const withWebp = lazyDecoder<Codec>(() => import('../generated/webp.js'));

/** Texture coordinates address the pixels as they are stored. */
const APPLY_EXIF_ORIENTATION = false;

const decodeAnyPng = decodeWith(withPng);

const DECODERS: Record<ImageFormat, Decode> = {
  PNG: async (...image) => (isNode && (await decodePlainPng(...image))) || decodeAnyPng(...image),
  JPEG: decodeWith(withJpeg, APPLY_EXIF_ORIENTATION),
  WebP: decodeWith(withWebp),
  KTX2: decodeKtx2,
};

/** Decodes a PNG, JPEG, WebP or KTX2 file. A browser's own decoders are not used: their results differ from Node's. */
export async function decodeImage(bytes: Uint8Array, budget = new Budget(), name = ''): Promise<Image> {
  const { format, width, height } = readImageHeader(bytes);
  budget.take(width * height * 4, `the image ${name}`);
  const data = await DECODERS[format](bytes, width, height).catch((cause: unknown) => {
    throw damagedImage(format, cause);
  });
  if (data.length !== width * height * 4) throw damagedImage(format);
  return { width, height, data };
}
