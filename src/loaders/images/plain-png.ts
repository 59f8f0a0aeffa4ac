// The usual kind of PNG, in Node: 8-bit RGB or RGBA that is not interlaced. Node's zlib inflates several images at
// once on its own threads, and all the rest happens in that one buffer. A general decoder touches three times the
// memory, which is most of what decoding costs a short-lived process.
import { type Steps, untilAborted } from '../../common/pace.js';
import { addBytes, averageBytes } from '../../common/bytes.js';
import { importBuiltIn } from '../../common/platform.js';
import { damaged } from './errors.js';
import type { ImageFile } from './types.js';

const CHANNELS_OF_COLOR_TYPE: Record<number, number> = { 2: 3, 6: 4 };
const OPAQUE = 0xff000000 | 0;

enum Filter {
  None,
  Sub,
  Up,
  Average,
  Paeth,
}

/** The prediction that is nearest to left + above − corner, without a branch. */
function paeth(left: number, above: number, corner: number): number {
  const aboveIsLower = (above - left) >> 31;
  const low = left + ((above - left) & aboveIsLower);
  const high = left + above - low;
  const threshold = 3 * corner - low - high;
  const notHigh = corner + ((low - corner) & ~((threshold - high) >> 31));
  return high + ((notHigh - high) & ((low - threshold) >> 31));
}

/** For the four bytes of a pixel. In the flat parts of an image, the answer is plain for all of them at once. */
function paethOfPixels(left: number, above: number, corner: number): number {
  if (above === corner) return left;
  if (left === corner) return above;
  let prediction = 0;
  for (let shift = 0; shift < 32; shift += 8)
    prediction |= paeth((left >> shift) & 255, (above >> shift) & 255, (corner >> shift) & 255) << shift;
  return prediction;
}

function predict(filter: Filter, left: number, above: number, corner: number): number {
  if (filter === Filter.Paeth) return paethOfPixels(left, above, corner);
  if (filter === Filter.Average) return averageBytes(left, above);
  return filter === Filter.Up ? above : filter === Filter.Sub ? left : 0;
}

/** Undoes the filter of the row at `at`, a pixel at a time, given the finished row above it. */
function unfilter(filtered: DataView, at: number, channels: number, rowAbove: Int32Array, row: Int32Array): void {
  const filter: Filter = filtered.getUint8(at++);
  if (filter > Filter.Paeth) throw damaged('PNG', `a row has the unknown filter ${filter}`);
  const alpha = channels === 3 ? OPAQUE : 0;
  for (let x = 0, left = 0, corner = 0; x < row.length; x++, at += channels) {
    const above = rowAbove[x];
    row[x] = left = addBytes(filtered.getInt32(at, true), predict(filter, left, above, corner)) | alpha;
    corner = above;
  }
}

/** `room` starts with the filtered rows. RGB first moves to its end, so that nothing is overwritten before it is read. */
function* toRgba(room: Uint8Array, width: number, height: number, channels: number): Steps<Uint8Array> {
  const stride = width * channels + 1;
  const start = (4 - channels) * width * height;
  room.copyWithin(start, 0, stride * height);
  const filtered = new DataView(room.buffer, room.byteOffset + start);
  let above: Int32Array = new Int32Array(width);
  for (let y = 0; y < height; y++) {
    const row = new Int32Array(room.buffer, room.byteOffset + y * width * 4, width);
    unfilter(filtered, y * stride, channels, above, row);
    above = row;
    if (y % 16 === 0) yield;
  }
  return room.subarray(0, width * height * 4);
}

/** Gives nothing for any other kind of PNG, or for a stream with a fault, which the general decoder may forgive. */
export async function decodePlainPng(
  { bytes, width, height, budget }: ImageFile,
  stream: Uint8Array,
): Promise<Uint8Array | undefined> {
  const [bitDepth, colorType, , , interlace] = bytes.subarray(24, 29);
  const channels = CHANNELS_OF_COLOR_TYPE[colorType];
  if (bitDepth !== 8 || !channels || interlace) return undefined;

  const { inflate } = await importBuiltIn('node:zlib');
  // One chunk that has room for the result comes back uncopied. It is too large for Node's pool of small buffers.
  const room = Math.max(Buffer.poolSize, (width * 4 + 1) * height + 1);
  const inflating = new Promise<Uint8Array | undefined>((resolve) => {
    inflate(stream, { chunkSize: room, maxOutputLength: room }, (_, result) => resolve(result));
  });
  const inflated = await untilAborted(inflating, budget.signal);
  if (inflated?.length !== (width * channels + 1) * height) return undefined;
  return budget.run(toRgba(new Uint8Array(inflated.buffer, inflated.byteOffset, room), width, height, channels));
}
