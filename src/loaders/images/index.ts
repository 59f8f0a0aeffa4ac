import { lazyDecoder, type DecoderLender } from '../wasm-decoder.js';
import { decodeOnThread } from './decoder-threads.js';
import { damagedImage, readImageHeader, type ImageFormat } from './header.js';
import { decodeKtx2 } from './ktx2.js';

export interface Image {
  width: number;
  height: number;
  /** RGBA8, top row first. */
  data: Uint8Array;
}

interface Codec {
  decode(bytes: Uint8Array, ...options: boolean[]): { data: Uint8ClampedArray } | null;
}

type Decode = (bytes: Uint8Array, isLarge: boolean) => Promise<Uint8Array>;

/** From this size on, an image takes longer to decode than a thread does to start. */
const LARGE_PIXELS = 2 ** 20;

function decodeWith(withCodec: DecoderLender<Codec>, ...options: boolean[]): Decode {
  return async (bytes, isLarge) => {
    if (isLarge) {
      const { instantiate, compiled } = await withCodec.compile();
      const pixels = await decodeOnThread({ instantiate: String(instantiate), compiled, bytes, options });
      if (pixels) return pixels;
    }
    return withCodec((codec) => {
      const data = codec.decode(bytes, ...options)?.data;
      if (!data) throw new Error('decoding failed');
      return new Uint8Array(data.buffer, data.byteOffset, data.length);
    });
  };
}

const withPng = lazyDecoder<Codec>(() => import('../generated/png.js'));
const withJpeg = lazyDecoder<Codec>(() => import('../generated/jpeg.js'));
const withWebp = lazyDecoder<Codec>(() => import('../generated/webp.js'));

/** Texture coordinates address the pixels as they are stored. */
const APPLY_EXIF_ORIENTATION = false;

const DECODERS: Record<ImageFormat, Decode> = {
  PNG: decodeWith(withPng),
  JPEG: decodeWith(withJpeg, APPLY_EXIF_ORIENTATION),
  WebP: decodeWith(withWebp),
  KTX2: decodeKtx2,
};

/** Decodes a PNG, JPEG, WebP or KTX2 file. A browser's own decoders are not used: their results differ from Node's. */
export async function decodeImage(bytes: Uint8Array): Promise<Image> {
  const { format, width, height } = readImageHeader(bytes);
  const data = await DECODERS[format](bytes, width * height >= LARGE_PIXELS).catch((cause: unknown) => {
    throw damagedImage(format, cause);
  });
  if (data.length !== width * height * 4) throw damagedImage(format);
  return { width, height, data };
}
