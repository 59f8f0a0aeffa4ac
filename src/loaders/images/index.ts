import { Budget } from '../budget.js';
import { damaged, explainFailure } from './errors.js';
import { readImageHeader } from './header.js';
import { decodeJpeg } from './jpeg.js';
import { decodeKtx2 } from './ktx2.js';
import { decodePng } from './png.js';
import type { Decode, ImageFormat } from './types.js';
import { decodeWebp } from './webp.js';

export interface Image {
  width: number;
  height: number;
  /** RGBA8, top row first. */
  data: Uint8Array;
}

const DECODERS: Record<ImageFormat, () => Decode | Promise<Decode>> = {
  PNG: () => decodePng,
  JPEG: () => decodeJpeg,
  WebP: () => decodeWebp,
  KTX2: () => decodeKtx2,
  GIF: async () => (await import('./bitmaps/gif.js')).decodeGif,
  BMP: async () => (await import('./bitmaps/bmp.js')).decodeBmp,
  TGA: async () => (await import('./bitmaps/tga.js')).decodeTga,
  TIFF: async () => (await import('./tiff/tiff.js')).decodeTiff,
};

/**
 * Takes the texels from the budget; `name` is for the error if they do not fit. A browser's own decoders are not used:
 * their results differ from Node's.
 */
export async function decodeImage(bytes: Uint8Array, budget = new Budget(), name?: string): Promise<Image> {
  const { format, width, height } = readImageHeader(bytes);
  const [length, purpose] = [width * height * 4, `the ${width}×${height} image${name ? ` ${name}` : ''}`];
  const decode = await DECODERS[format]();
  budget.take(length, purpose);
  try {
    const data = await decode({ bytes, width, height, budget, purpose });
    if (data.length !== length) throw damaged(format, 'it states two sizes');
    return { width, height, data };
  } catch (cause) {
    budget.giveBack(length);
    const error = explainFailure(format, cause);
    budget.check(error);
    throw error;
  }
}
