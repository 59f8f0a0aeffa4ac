// Windows and OS/2 bitmaps: a palette, plain or in runs, or colours under bit masks.
import type { Steps } from '../../../common/pace.js';
import { viewOf } from '../bytes.js';
import { cutShort, damaged, readOrCutShort, unsupported } from '../errors.js';
import type { Decode, ImageFile } from '../types.js';
import {
  MASKS_OF_5_BITS,
  MASKS_OF_8_BITS,
  OPAQUE,
  bytesOfTexels,
  dropEmptyAlpha,
  maskedPixels,
  packedSample,
  texelOf,
} from './texels.js';

const FILE_HEADER_LENGTH = 14;
const [PLAIN, RUNS_OF_8_BITS, RUNS_OF_4_BITS, MASKS, JPEG, PNG, MASKS_WITH_ALPHA] = [0, 1, 2, 3, 4, 5, 6];
const DEPTHS_OF_COMPRESSION: Record<number, number[] | undefined> = {
  [PLAIN]: [1, 2, 4, 8, 16, 24, 32],
  [RUNS_OF_8_BITS]: [8],
  [RUNS_OF_4_BITS]: [4],
  [MASKS]: [16, 32],
  [MASKS_WITH_ALPHA]: [16, 32],
};
/** What follows a run of no pixels. Any larger number counts pixels that are spelled out. */
const [END_OF_ROW, END_OF_IMAGE, SKIP] = [0, 1, 2];

function readLayout(bytes: Uint8Array) {
  const file = viewOf(bytes);
  const [start, headerLength] = [file.getUint32(10, true), file.getUint32(14, true)];
  const isOs2 = headerLength === 12;
  const bits = file.getUint16(isOs2 ? 24 : 28, true);
  const compression = headerLength < 20 ? PLAIN : file.getUint32(30, true);
  if (compression === JPEG || compression === PNG)
    throw unsupported('BMP', `wraps a ${compression === PNG ? 'PNG' : 'JPEG'}`);
  if (!DEPTHS_OF_COMPRESSION[compression]?.includes(bits))
    throw unsupported('BMP', `has ${bits} bits a pixel with compression ${compression}`);

  const hasAlphaMask = compression === MASKS_WITH_ALPHA || headerLength >= 56;
  const masks =
    compression >= MASKS
      ? [0, 1, 2, 3].map((channel) => (channel < 3 || hasAlphaMask ? file.getUint32(54 + 4 * channel, true) : 0))
      : bits === 16
        ? MASKS_OF_5_BITS
        : MASKS_OF_8_BITS;

  const paletteStart = FILE_HEADER_LENGTH + headerLength;
  if (start < paletteStart) throw damaged('BMP', 'its pixels start inside its header');
  const palette = Uint32Array.from({ length: 256 }, (_, index) => {
    const at = paletteStart + index * (isOs2 ? 3 : 4);
    return at + 3 <= start ? texelOf(bytes[at + 2], bytes[at + 1], bytes[at]) : OPAQUE;
  });
  return { start, bits, compression, masks, palette, isTopFirst: !isOs2 && file.getInt32(22, true) < 0 };
}

type Layout = ReturnType<typeof readLayout>;
/** The texels of a row, counted in the file's order. */
type Rows = (row: number) => Uint32Array;

function* readRows({ bytes, width, height }: ImageFile, { start, bits, masks, palette }: Layout, rows: Rows): Steps {
  const stride = Math.ceil((width * bits) / 32) * 4;
  if (start + stride * (height - 1) + Math.ceil((width * bits) / 8) > bytes.length) throw cutShort('BMP');
  const size = bits >> 3;
  const pixelAt = maskedPixels(bytes, size, masks);
  for (let row = 0, at = start; row < height; row++, at += stride) {
    const line = rows(row);
    if (bits > 8) for (let x = 0; x < width; x++) line[x] = pixelAt(at + x * size);
    else for (let x = 0; x < width; x++) line[x] = palette[packedSample(bytes, at, x, bits)];
    yield;
  }
}

/** Pixels that the runs skip have the palette's first colour. */
function* readRuns({ bytes, width, height }: ImageFile, { start, bits, palette }: Layout, rows: Rows): Steps {
  for (let row = 0; row < height; row++) {
    rows(row).fill(palette[0]);
    yield;
  }
  let line = rows(0);
  for (let at = start, x = 0, row = 0, steps = 0; row < height; steps++) {
    if (at + 2 > bytes.length && row === height - 1 && x >= width) return;
    if (at + 2 > bytes.length) throw cutShort('BMP');
    const count = bytes[at++];
    const code = bytes[at++];
    if (count > 0) {
      for (let i = 0; i < count && x < width; i++)
        line[x++] = palette[packedSample(bytes, at - 1, i % (8 / bits), bits)];
    } else if (code === END_OF_IMAGE) return;
    else if (code === END_OF_ROW || code === SKIP) {
      [x, row] = code === SKIP ? [x + (bytes[at++] ?? 0), row + (bytes[at++] ?? 0)] : [0, row + 1];
      line = rows(row);
    } else {
      for (let i = 0; i < code && x < width; i++) line[x++] = palette[packedSample(bytes, at, i, bits)];
      at += Math.ceil((code * bits) / 16) * 2;
      if (at > bytes.length + 1) throw cutShort('BMP');
    }
    if (steps % 1024 === 0) yield;
  }
}

export const decodeBmp: Decode = async (file) => {
  const { bytes, width, height, budget } = file;
  const layout = readOrCutShort('BMP', () => readLayout(bytes));
  const texels = new Uint32Array(width * height);
  const rows: Rows = (row) => {
    const y = layout.isTopFirst ? row : height - 1 - row;
    return texels.subarray(y * width, (y + 1) * width);
  };
  const hasRuns = layout.compression === RUNS_OF_8_BITS || layout.compression === RUNS_OF_4_BITS;
  await budget.run((hasRuns ? readRuns : readRows)(file, layout, rows));
  await budget.run(dropEmptyAlpha(texels));
  return bytesOfTexels(texels);
};
