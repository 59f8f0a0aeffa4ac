import { ascii, concatenate } from '../common/bytes.js';
import { crc32 } from './crc32.js';
import { compressRows } from './deflate.js';
import { type Pixels, checkPixels, removeMatte } from './pixels.js';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const COLOR_TYPE_RGBA = 6;

/**
 * Encodes a frame as an RGBA PNG file, the same on every machine. The frame is read before the call returns, so the
 * next one may start at once.
 *
 * @example await writeFile('out.png', await encodePng(await raster.finish()));
 */
export async function encodePng(frame: Pixels): Promise<Uint8Array<ArrayBuffer>> {
  checkPixels(frame);
  if (!frame.matte) return writePng(frame);
  const color = new Uint8ClampedArray(frame.color);
  removeMatte(color, frame.matte);
  return writePng({ width: frame.width, height: frame.height, color });
}

/** @internal */
export function writePng(frame: Pixels): Uint8Array<ArrayBuffer> {
  return pngFile(frame, [chunk('IDAT', [compressRows(frame)])]);
}

/** @internal */
export function pngFile(
  { width, height }: Omit<Pixels, 'color'>,
  chunks: Uint8Array[],
  bitDepth = 8,
  colorType = COLOR_TYPE_RGBA,
): Uint8Array<ArrayBuffer> {
  // Compression, filter and interlace methods are all 0.
  const header = chunk('IHDR', [bigEndian(width), bigEndian(height), [bitDepth, colorType, 0, 0, 0]]);
  return concatenate([SIGNATURE, header, ...chunks, chunk('IEND', [])]);
}

/** @internal */
export function chunk(type: string, content: ArrayLike<number>[]): Uint8Array {
  const length = content.reduce((sum, piece) => sum + piece.length, 0);
  const bytes = concatenate([bigEndian(length), ascii(type), ...content, bigEndian(0)]);
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), bytes.length - 4);
  return bytes;
}

/** @internal */
export function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
}
