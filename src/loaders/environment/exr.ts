// OpenEXR. The decoder allocates what a header claims and leaves missing rows black, so both are checked first.
import { parseExrHeader } from 'hdrify/dist/exr/exrHeader.js';
import type { EnvironmentMap } from 'rastrum';
import type { Steps } from '../../common/pace.js';
import type { Budget } from '../budget.js';
import { viewOf } from '../images/bytes.js';
import { cutShort, damaged, readOrCutShort, unsupported } from '../images/errors.js';
import { checkEnvironmentSize } from '../images/header.js';
import { inflateInto } from '../images/inflate.js';
import { causeOf } from '../messages.js';
import { decodeHdr } from './decode-hdr.js';

const MAX_CHANNELS = 64;
const MAX_HEADER_BYTES = 2 ** 22;
/** By the number of the compression: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA, DWAB. */
const ROWS_IN_BLOCK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256];
const ZLIB_COMPRESSIONS = [2, 3, 5];
/** By their bits in the second byte of the version. */
const OTHER_LAYOUTS = { tiles: 0x02, 'deep data': 0x08, 'several parts': 0x10 };

/** Attributes are a name, a type, a length and a value. An empty name ends them. */
function hasWholeHeader(bytes: Uint8Array): boolean {
  for (let at = 8; at < bytes.length; at += 4 + viewOf(bytes).getUint32(at, true)) {
    if (bytes[at] === 0) return true;
    for (let texts = 0; texts < 2; texts++) at = bytes.indexOf(0, at) + 1 || bytes.length;
    if (at + 4 > bytes.length) break;
  }
  return false;
}

function readHeader(bytes: Uint8Array) {
  for (const [layout, bit] of Object.entries(OTHER_LAYOUTS))
    if (bytes[5] & bit) throw unsupported('EXR', `has ${layout}`);
  const head = bytes.subarray(0, MAX_HEADER_BYTES);
  if (!hasWholeHeader(head))
    throw head.length < bytes.length ? damaged('EXR', 'its header does not end') : cutShort('EXR');
  try {
    return parseExrHeader(head);
  } catch (cause) {
    throw damaged('EXR', causeOf(cause), cause);
  }
}

/** A table says where each block is. A block starts with its first row and its length. */
function listBlocks(bytes: Uint8Array, table: number, height: number, rowsInBlock: number): Uint8Array[] {
  const file = viewOf(bytes);
  return Array.from({ length: Math.ceil(height / rowsInBlock) }, (_, index) => {
    const block = Number(file.getBigUint64(table + index * 8, true));
    if (file.getInt32(block, true) !== index * rowsInBlock)
      throw damaged('EXR', `row ${index * rowsInBlock} is missing`);
    const end = block + 8 + file.getUint32(block + 4, true);
    if (end > bytes.length) throw cutShort('EXR');
    return bytes.subarray(block + 8, end);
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
  const { header, offset } = readHeader(bytes);
  const { dataWindow, channels, compression } = header;
  const [width, height] = [dataWindow.xMax - dataWindow.xMin + 1, dataWindow.yMax - dataWindow.yMin + 1];
  if (!(width > 0 && height > 0)) throw damaged('EXR', `its size is ${width}×${height}`);
  checkEnvironmentSize(width, height);
  if (dataWindow.yMin !== 0) throw unsupported('EXR', 'has a cropped data window');
  if (channels.length > MAX_CHANNELS) throw unsupported('EXR', `has over ${MAX_CHANNELS} channels`);
  if (channels.some(({ xSampling, ySampling }) => xSampling > 1 || ySampling > 1))
    throw unsupported('EXR', 'has subsampled channels');

  const rowsInBlock = ROWS_IN_BLOCK[compression];
  const blocks = readOrCutShort('EXR', () => listBlocks(bytes, offset, height, rowsInBlock));
  const blockLength = Math.min(rowsInBlock, height) * width * channels.length * 4;
  if (budget.limit < Infinity && ZLIB_COMPRESSIONS.includes(compression))
    await budget.borrow(blockLength, 'decoding the panorama', () =>
      budget.run(checkInflatedLengths(blocks, blockLength)),
    );

  // Other primaries are converted into a copy.
  const scratch = blockLength * 4 + (header.header.chromaticities ? width * height * 16 : 0);
  const effort = width * height * channels.length * 4;
  return decodeHdr('exr', { bytes, width, height, budget }, { scratch, effort });
}
