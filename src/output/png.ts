import { zlibSync } from 'fflate/browser';
import { ascii, concatenate, subtractBytes } from '../common/bytes.js';
import { crc32 } from './crc32.js';
import { type Pixels, checkPixels, removeMatte } from './pixels.js';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const COLOR_TYPE_RGBA = 6;
const FILTER_UP = 2;
/** Filtered rows of a rendering are mostly runs, so a longer search or a larger table gains little. */
const COMPRESSION = { level: 1, mem: 2 } as const;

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
export const compressRows = (frame: Pixels): Uint8Array => zlibSync(filterRows(frame), COMPRESSION);

/** Replaces each byte by its difference from the one above, and starts each row with the filter's number. */
function filterRows({ width, height, color }: Pixels): Uint8Array {
  const rowBytes = width * 4;
  const filtered = new Uint8Array((rowBytes + 1) * height);
  const source = new DataView(color.buffer, color.byteOffset, color.byteLength);
  const target = new DataView(filtered.buffer);

  // The row above the first counts as zeros.
  filtered[0] = FILTER_UP;
  filtered.set(color.subarray(0, rowBytes), 1);
  for (let y = 1; y < height; y++) {
    filtered[y * (rowBytes + 1)] = FILTER_UP;
    for (let at = y * rowBytes, end = at + rowBytes; at < end; at += 4) {
      const difference = subtractBytes(source.getInt32(at, true), source.getInt32(at - rowBytes, true));
      target.setInt32(at + y + 1, difference, true);
    }
  }
  return filtered;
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
