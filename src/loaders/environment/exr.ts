// OpenEXR. The decoder allocates what a header claims and leaves missing rows black, so both are checked first.
import { convertLinearColorSpace } from 'hdrify/dist/color/convert.js';
import { parseExrHeader } from 'hdrify/dist/exr/exrHeader.js';
import { readExr } from 'hdrify/dist/exr/readExr.js';
import type { EnvironmentMap } from 'rastrum';
import { damagedImage } from '../images/header.js';
import { dropAlpha } from './drop-alpha.js';
import { checkEnvironmentSize } from './size.js';

const MAX_CHANNELS = 64;
/** By the number of the compression: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA, DWAB. */
const ROWS_IN_BLOCK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256];
/** By their bits in the second byte of the version. */
const OTHER_LAYOUTS = { tiles: 0x02, 'deep data': 0x08, 'several parts': 0x10 };

const unsupported = (trait: string): Error => new Error(`an EXR image with ${trait} is not supported`);

function orDamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    throw damagedImage('EXR', cause);
  }
}

export function decodeExr(bytes: Uint8Array): EnvironmentMap {
  for (const [layout, bit] of Object.entries(OTHER_LAYOUTS)) if (bytes[5] & bit) throw unsupported(layout);
  const { header, offset } = orDamaged(() => parseExrHeader(bytes));
  const { dataWindow, channels, compression } = header;
  const [width, height] = [dataWindow.xMax - dataWindow.xMin + 1, dataWindow.yMax - dataWindow.yMin + 1];
  if (!(width > 0 && height > 0)) throw damagedImage('EXR');
  checkEnvironmentSize(width, height);
  if (dataWindow.yMin !== 0) throw unsupported('a cropped data window');
  if (channels.length > MAX_CHANNELS) throw unsupported(`over ${MAX_CHANNELS} channels`);
  if (channels.some(({ xSampling, ySampling }) => xSampling > 1 || ySampling > 1))
    throw unsupported('subsampled channels');

  return orDamaged(() => {
    checkBlocks(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset, height, ROWS_IN_BLOCK[compression]);
    return dropAlpha(convertLinearColorSpace(readExr(bytes), 'linear-rec709'));
  });
}

/** A table says where each block is. A block starts with its first row and its length. */
function checkBlocks(file: DataView, table: number, height: number, rowsInBlock: number): void {
  for (let row = 0, entry = table; row < height; row += rowsInBlock, entry += 8) {
    const block = Number(file.getBigUint64(entry, true));
    if (file.getInt32(block, true) !== row || block + 8 + file.getUint32(block + 4, true) > file.byteLength)
      throw new RangeError(`row ${row} is missing`);
  }
}
