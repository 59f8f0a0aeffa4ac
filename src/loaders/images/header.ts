import { hasSignature, viewOf } from './bytes.js';
import { damaged, readOrCutShort } from './errors.js';
import { readJpegFrame } from './jpeg-frame.js';
import { readTiffSize } from './tiff/directory.js';
import type { ImageFormat, ImageHeader, Size } from './types.js';

const MAX_SIDE = 16384;

const SIGNATURES: [format: ImageFormat, offset: number, text: string][] = [
  ['PNG', 0, '\x89PNG'],
  ['JPEG', 0, '\xff\xd8'],
  ['WebP', 8, 'WEBP'],
  ['KTX2', 0, '\xabKTX 20'],
  ['GIF', 0, 'GIF8'],
  ['BMP', 0, 'BM'],
  ['TIFF', 0, 'II*\0'],
  ['TIFF', 0, 'MM\0*'],
];

/** What else turns up as a texture. These are refused by name. */
const OTHER_SIGNATURES: [name: string, offset: number, text: string][] = [
  ['DDS', 0, 'DDS '],
  ['Photoshop', 0, '8BPS'],
  ['AVIF', 4, 'ftypavi'],
  ['HEIC', 4, 'ftyphei'],
  ['KTX 1', 0, '\xabKTX 11'],
  ['Basis', 0, 'sB\x13\0'],
  ['BigTIFF', 0, 'II+\0'],
  ['BigTIFF', 0, 'MM\0+'],
  ['JPEG 2000', 4, 'jP  '],
  ['JPEG XL', 0, '\xff\x0a'],
  ['JPEG XL', 4, 'JXL '],
  ['OpenEXR', 0, 'v/1\x01'],
  ['Radiance HDR', 0, '#?R'],
  ['SVG', 0, '<svg'],
];

const SIZE_READERS: Record<ImageFormat, (file: DataView) => Size> = {
  PNG: (file) => [file.getUint32(16), file.getUint32(20)],
  JPEG: (file) => readJpegFrame(file).size,
  WebP: readWebpSize,
  KTX2: (file) => [file.getUint32(20, true), file.getUint32(24, true)],
  GIF: (file) => [file.getUint16(6, true), file.getUint16(8, true)],
  BMP: readBmpSize,
  TIFF: readTiffSize,
  TGA: (file) => [file.getUint16(12, true), file.getUint16(14, true)],
};

const findSignature = <Name>(bytes: Uint8Array, signatures: [Name, number, string][]): Name | undefined =>
  signatures.find(([, offset, text]) => hasSignature(bytes, text, offset))?.[0];

/** TGA has no signature, but few values are allowed for its palette, its kind and its depth. */
const looksLikeTga = (bytes: Uint8Array): boolean =>
  bytes[1] <= 1 && [1, 2, 3, 9, 10, 11].includes(bytes[2]) && [8, 15, 16, 24, 32].includes(bytes[16]);

export const imageFormatOf = (bytes: Uint8Array): ImageFormat | undefined =>
  findSignature(bytes, SIGNATURES) ?? (looksLikeTga(bytes) ? 'TGA' : undefined);

function checkImageSize(width: number, height: number): void {
  if (width > MAX_SIDE || height > MAX_SIDE)
    throw new RangeError(`the image is ${width}×${height}; the limit is ${MAX_SIDE} a side`);
}

/** 16384×8192, which takes 2 GiB while it is decoded. */
const MAX_ENVIRONMENT_TEXELS = 2 ** 27;

export function checkEnvironmentSize(width: number, height: number): void {
  checkImageSize(width, height);
  if (width * height > MAX_ENVIRONMENT_TEXELS)
    throw new RangeError(
      `the image is ${width}×${height}; the limit of an environment is ${MAX_ENVIRONMENT_TEXELS} texels`,
    );
}

function unknownImage(bytes: Uint8Array): Error {
  if (bytes.length === 0) return new Error('the file is empty');
  const other = findSignature(bytes, OTHER_SIGNATURES);
  return new Error(
    other
      ? `${other} images are not supported: convert it to PNG`
      : 'not a PNG, JPEG, WebP, KTX2, GIF, BMP, TIFF or TGA image',
  );
}

/** Tells an image's format by its first bytes, and refuses one that is too large before anything is allocated. */
export function readImageHeader(bytes: Uint8Array): ImageHeader {
  const format = imageFormatOf(bytes);
  if (!format) throw unknownImage(bytes);
  const [width, height] = readOrCutShort(format, () => SIZE_READERS[format](viewOf(bytes)));
  if (!(width > 0 && height > 0)) throw damaged(format, `its size is ${width}×${height}`);
  checkImageSize(width, height);
  return { format, width, height };
}

/** OS/2's header is of 12 bytes. In the others, a negative height means that the top row is first. */
function readBmpSize(file: DataView): Size {
  if (file.getUint32(14, true) === 12) return [file.getUint16(18, true), file.getUint16(20, true)];
  return [file.getInt32(18, true), Math.abs(file.getInt32(22, true))];
}

function readWebpSize(file: DataView): Size {
  // The first chunk is "VP8 " (lossy), "VP8L" (lossless) or "VP8X" (extended).
  const kind = String.fromCharCode(file.getUint8(15));
  if (kind === 'X') return [(file.getUint32(24, true) & 0xffffff) + 1, (file.getUint32(26, true) >>> 8) + 1];
  if (kind !== 'L') return [file.getUint16(26, true) & 0x3fff, file.getUint16(28, true) & 0x3fff];
  const bits = file.getUint32(21, true);
  return [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1];
}
