import { Budget } from '../budget.js';
import { causeOf } from '../messages.js';
import { hasSignature, viewOf } from './bytes.js';
import { runCodec } from './codecs/run-codec.js';
import { cutShort, damaged, explainFailure, readOrCutShort, unsupported } from './errors.js';
import { readImageHeader } from './header.js';
import { decodeJpeg } from './jpeg.js';
import { decodePng } from './png.js';
import type { Decode, ImageFormat } from './types.js';

export interface Image {
  width: number;
  height: number;
  /** RGBA8, top row first. */
  data: Uint8Array;
}

const WEBP_ANIMATED = 2;

const decodeWebp: Decode = async (file) => {
  const { bytes, width, height } = file;
  if (hasSignature(bytes, 'VP8X', 12) && bytes[20] & WEBP_ANIMATED) throw unsupported('WebP', 'is animated');
  const isLossy = hasSignature(bytes, 'VP8 ', 12);
  const cost = { scratch: width * height * (isLossy ? 4 : 8), effort: width * height };
  return runCodec('webp', file, cost).catch((cause: unknown) => {
    throw explainFailure('WebP', cause, 8 + viewOf(bytes).getUint32(4, true) > bytes.length);
  });
};

/** Where a KTX2 header says how the first level is stored. */
const [VULKAN_FORMAT, LEVEL_OFFSET, LEVEL_LENGTH, LEVEL_INFLATED_LENGTH] = [12, 80, 88, 96];

const decodeKtx2: Decode = async (file) => {
  const header = viewOf(file.bytes);
  const [offset, length, inflatedLength] = readOrCutShort('KTX2', () =>
    [LEVEL_OFFSET, LEVEL_LENGTH, LEVEL_INFLATED_LENGTH].map((at) => Number(header.getBigUint64(at, true))),
  );
  if (offset + length > file.bytes.length) throw cutShort('KTX2');
  const vulkanFormat = header.getUint32(VULKAN_FORMAT, true);
  const pixels = file.width * file.height;
  const cost = { scratch: pixels * 5 + inflatedLength, effort: pixels * 2 + inflatedLength };
  return runCodec('basis', file, cost).catch((cause: unknown) => {
    file.budget.check(cause);
    if (vulkanFormat === 0) throw explainFailure('KTX2', cause);
    throw unsupported('KTX2', `holds Vulkan format ${vulkanFormat} in place of Basis Universal data`);
  });
};

/** How these libraries say that they have read past a file's end. */
const PAST_THE_END =
  /bounds|beyond|out of range|too short|past the end|Invalid block size|Unknown gif block: 0xundefined/i;

const decodeBitmap =
  (codec: 'gif' | 'bmp' | 'tga', format: ImageFormat): Decode =>
  (file) => {
    const pixels = file.width * file.height;
    // TGA's runs are expanded before its pixels are converted.
    const cost = { scratch: pixels * (codec === 'tga' ? 4 : 1), effort: pixels * 4 };
    return runCodec(codec, file, cost).catch((cause: unknown) => {
      file.budget.check(cause);
      throw PAST_THE_END.test(causeOf(cause)) ? cutShort(format) : damaged(format, causeOf(cause), cause);
    });
  };

/** Where a BMP header has these. */
const [PIXELS_START, HEADER_LENGTH, COMPRESSION, PIXELS_LENGTH] = [10, 14, 30, 34];

/** The library would draw a file's runs as far as they go, and take a PNG or a JPEG for plain pixels. */
const decodeBmp: Decode = (file) => {
  const word = (at: number): number => readOrCutShort('BMP', () => viewOf(file.bytes).getUint32(at, true));
  if (word(HEADER_LENGTH) < 40) throw unsupported('BMP', 'has the header of OS/2');
  const compression = ['', 'runs', 'runs', '', 'JPEG', 'PNG'][word(COMPRESSION)];
  if (compression === 'JPEG' || compression === 'PNG') throw unsupported('BMP', `wraps a ${compression}`);
  if (compression === 'runs' && word(PIXELS_START) + word(PIXELS_LENGTH) > file.bytes.length) throw cutShort('BMP');
  return decodeBitmap('bmp', 'BMP')(file);
};

const DECODERS: Record<ImageFormat, () => Decode | Promise<Decode>> = {
  PNG: () => decodePng,
  JPEG: () => decodeJpeg,
  WebP: () => decodeWebp,
  KTX2: () => decodeKtx2,
  GIF: () => decodeBitmap('gif', 'GIF'),
  BMP: () => decodeBmp,
  TGA: () => decodeBitmap('tga', 'TGA'),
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
