// The usual kind of PNG, in Node: 8-bit RGB or RGBA that is not interlaced. Node's zlib inflates several images at
// once on its own threads, and all the rest happens in that one buffer. A general decoder touches three times the
// memory, which is most of what decoding costs a short-lived process.
import { untilAborted, type Steps } from '../../pace.js';
import { importBuiltIn } from '../../platform.js';
import { damaged } from './errors.js';
import type { ImageFile } from './types.js';

const CHANNELS_OF_COLOR_TYPE: Record<number, number> = { 2: 3, 6: 4 };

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

/** Undoes one row's filter from `data` at `at`, given the finished row above it, into `row`. Both start with a zero pixel. */
function unfilter(data: Uint8Array, at: number, channels: number, above: Uint8Array, row: Uint8Array): void {
  const filter: Filter = data[at];
  const end = row.length;
  const from = at + 1 - channels;
  if (filter === Filter.None) row.set(data.subarray(at + 1, from + end), channels);
  else if (filter === Filter.Sub) for (let i = channels; i < end; i++) row[i] = data[from + i] + row[i - channels];
  else if (filter === Filter.Up) for (let i = channels; i < end; i++) row[i] = data[from + i] + above[i];
  else if (filter === Filter.Average)
    for (let i = channels; i < end; i++) row[i] = data[from + i] + ((row[i - channels] + above[i]) >> 1);
  else if (filter === Filter.Paeth)
    for (let i = channels; i < end; i++)
      row[i] = data[from + i] + paeth(row[i - channels], above[i], above[i - channels]);
  else throw damaged('PNG', `a row has the unknown filter ${data[at]}`);
}

/** Spreads RGB at the start of the buffer into RGBA. Going backwards, nothing is overwritten before it is read. */
function addAlpha(pixels: DataView, first: number, end: number): void {
  for (let i = end - 1; i >= first; i--) pixels.setInt32(i * 4, pixels.getInt32(i * 3, true) | 0xff000000, true);
}

function* toRgba(inflated: Uint8Array, width: number, height: number, channels: number): Steps<Uint8Array> {
  const rowBytes = width * channels;
  const data = new Uint8Array(inflated.buffer, inflated.byteOffset, width * height * 4);
  let [above, row] = [new Uint8Array(channels + rowBytes), new Uint8Array(channels + rowBytes)];
  for (let y = 0; y < height; y++) {
    unfilter(inflated, y * (rowBytes + 1), channels, above, row);
    data.set(row.subarray(channels), y * rowBytes);
    [above, row] = [row, above];
    if (y % 16 === 0) yield;
  }
  const pixels = new DataView(data.buffer, data.byteOffset, data.length);
  for (let y = height - 1; y >= 0 && channels === 3; y--) {
    addAlpha(pixels, y * width, (y + 1) * width);
    if (y % 16 === 0) yield;
  }
  return data;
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
  return budget.run(toRgba(inflated, width, height, channels));
}
