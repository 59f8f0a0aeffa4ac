// OpenEXR. The decoder allocates what a header claims and leaves missing rows black, so both are checked first.
import type { EnvironmentMap } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import type { Budget } from '../budget.js';
import { viewOf } from '../images/bytes.js';
import { cutShort, damaged, readOrCutShort, unsupported } from '../images/errors.js';
import { checkEnvironmentSize } from '../images/header.js';
import { inflateInto } from '../images/inflate.js';
import { decodeHdr } from './decode-hdr.js';

const MAX_CHANNELS = 64;
const MAX_NAME = 255;
const MAX_HEADER_BYTES = 2 ** 22;
/** By the number of the compression: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA, DWAB. */
const ROWS_IN_BLOCK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256];
const ZLIB_COMPRESSIONS = [2, 3, 5];
/** By their bits in the second byte of the version. */
const OTHER_LAYOUTS = { tiles: 0x02, 'deep data': 0x08, 'several parts': 0x10 };

/** A name ends with a zero. Past the end of the bytes is a `RangeError`. */
function nameAt(bytes: Uint8Array, at: number): string {
  const length = bytes.subarray(at, at + MAX_NAME + 1).indexOf(0);
  if (length < 0) throw at + MAX_NAME < bytes.length ? damaged('EXR', 'a name does not end') : new RangeError();
  return String.fromCharCode(...bytes.subarray(at, at + length));
}

/** Attributes are a name, a type, a length and a value. An empty name ends them. */
function readAttributes(bytes: Uint8Array): { attributes: Map<string, Uint8Array>; end: number } {
  const attributes = new Map<string, Uint8Array>();
  let at = 8;
  for (let name; (name = nameAt(bytes, at));) {
    if (at > MAX_HEADER_BYTES) throw damaged('EXR', 'its header does not end');
    at += name.length + 1;
    at += nameAt(bytes, at).length + 5;
    const length = viewOf(bytes).getUint32(at - 4, true);
    attributes.set(name, bytes.subarray(at, (at += length)));
  }
  return { attributes, end: at + 1 };
}

/** After each channel's name come its type, its flags, and how it is sampled across and down. */
function countChannels(list: Uint8Array): number {
  let count = 0;
  for (let at = 0, name; (name = nameAt(list, at)); count++) {
    at += name.length + 17;
    if (viewOf(list).getInt32(at - 8, true) > 1 || viewOf(list).getInt32(at - 4, true) > 1)
      throw unsupported('EXR', 'has subsampled channels');
  }
  if (count > MAX_CHANNELS) throw unsupported('EXR', `has over ${MAX_CHANNELS} channels`);
  return count;
}

function readHeader(bytes: Uint8Array) {
  for (const [layout, bit] of Object.entries(OTHER_LAYOUTS))
    if (bytes[5] & bit) throw unsupported('EXR', `has ${layout}`);
  const { attributes, end } = readAttributes(bytes);
  const [window, channels, [compression]] = ['dataWindow', 'channels', 'compression'].map((name) => {
    if (!attributes.has(name)) throw damaged('EXR', `it states no ${name}`);
    return attributes.get(name)!;
  });
  if (!(compression in ROWS_IN_BLOCK)) throw unsupported('EXR', `has compression ${compression}`);
  const [left, top, right, bottom] = [0, 4, 8, 12].map((at) => viewOf(window).getInt32(at, true));
  return {
    width: right - left + 1,
    height: bottom - top + 1,
    top,
    channels: countChannels(channels),
    compression,
    end,
  };
}

/** The blocks follow a table of their places, in any order. Each starts with its first row and its length. */
function listBlocks(bytes: Uint8Array, table: number, firstRows: Set<number>): Uint8Array[] {
  const file = viewOf(bytes);
  let at = table + 8 * firstRows.size;
  return Array.from({ length: firstRows.size }, () => {
    const [row, start] = [file.getInt32(at, true), at + 8];
    at = start + file.getUint32(at + 4, true);
    if (at > bytes.length) throw cutShort('EXR');
    if (!firstRows.delete(row)) throw damaged('EXR', `row ${row} is out of place`);
    return bytes.subarray(start, at);
  });
}

/** The decoder inflates all that a block holds. One that is stored as it is fails to inflate, and is harmless. */
function* checkInflatedLengths(blocks: Uint8Array[], most: number): Steps {
  const room = new Uint8Array(most + 1);
  for (const block of blocks) {
    if (block.length > most * 1.25 + 2 ** 10) throw damaged('EXR', 'a block is longer than its rows');
    let length;
    try {
      length = yield* inflateInto(block, room);
    } catch {
      continue;
    }
    if (length > most) throw damaged('EXR', 'a block holds more than its rows');
  }
}

export async function decodeExr(bytes: Uint8Array, budget: Budget): Promise<EnvironmentMap> {
  const { width, height, top, channels, compression, end } = readOrCutShort('EXR', () => readHeader(bytes));
  if (!(width > 0 && height > 0)) throw damaged('EXR', `its size is ${width}×${height}`);
  checkEnvironmentSize(width, height);
  if (top !== 0) throw unsupported('EXR', 'has a cropped data window');

  const rowsInBlock = ROWS_IN_BLOCK[compression];
  const firstRows = new Set(Array.from({ length: Math.ceil(height / rowsInBlock) }, (_, i) => i * rowsInBlock));
  const blocks = readOrCutShort('EXR', () => listBlocks(bytes, end, firstRows));
  const blockLength = Math.min(rowsInBlock, height) * width * channels * 4;
  if (budget.limit < Infinity && ZLIB_COMPRESSIONS.includes(compression))
    await budget.borrow(blockLength, 'decoding the panorama', () =>
      budget.run(checkInflatedLengths(blocks, blockLength)),
    );

  return decodeHdr(
    'exr',
    { bytes, width, height, budget },
    { scratch: blockLength * 4, effort: width * height * channels * 4 },
  );
}
