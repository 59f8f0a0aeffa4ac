// Truevision TGA: true colour, grey or a palette, plain or in runs.
import type { Steps } from '../../../common/pace.js';
import { viewOf } from '../bytes.js';
import { cutShort, damaged, unsupported } from '../errors.js';
import type { Decode, ImageFile } from '../types.js';
import {
  MASKS_OF_5_BITS,
  MASKS_OF_8_BITS,
  OPAQUE,
  bytesOfTexels,
  dropEmptyAlpha,
  maskedPixels,
  texelOf,
  type PixelReader,
} from './texels.js';

const HEADER_LENGTH = 18;
/** In the image's kind. */
const [PALETTE, GREY, IN_RUNS] = [1, 3, 8];
/** In its descriptor. */
const [ALPHA_BITS, RIGHT_FIRST, TOP_FIRST] = [15, 16, 32];

function colorsOf(bytes: Uint8Array, bits: number): PixelReader {
  if (bits === 24 || bits === 32) return maskedPixels(bytes, bits / 8, MASKS_OF_8_BITS);
  if (bits !== 15 && bits !== 16) throw unsupported('TGA', `has colours of ${bits} bits`);
  return maskedPixels(bytes, 2, [...MASKS_OF_5_BITS.slice(0, 3), bits === 16 && bytes[17] & ALPHA_BITS ? 0x8000 : 0]);
}

/** Where the pixels start, and how to read one. */
function readLayout(bytes: Uint8Array): { start: number; pixelAt: PixelReader } {
  const [idLength, hasPalette, kind] = bytes;
  const [paletteBits, bits] = [bytes[7], bytes[16]];
  const [firstIndex, count] = [3, 5].map((at) => (hasPalette ? viewOf(bytes).getUint16(at, true) : 0));
  const [paletteStart, entrySize] = [HEADER_LENGTH + idLength, Math.ceil(paletteBits / 8)];
  const start = paletteStart + count * entrySize;
  if (kind % IN_RUNS === GREY)
    return { start, pixelAt: (at) => texelOf(bytes[at], bytes[at], bytes[at], bits === 16 ? bytes[at + 1] : 255) };
  if (kind % IN_RUNS !== PALETTE) return { start, pixelAt: colorsOf(bytes, bits) };

  if (count === 0) throw damaged('TGA', 'it has no palette');
  const colorAt = colorsOf(bytes, paletteBits);
  const palette = Uint32Array.from({ length: count }, (_, i) => colorAt(paletteStart + i * entrySize));
  return { start, pixelAt: (at) => palette[(bytes[at] | (bits > 8 ? bytes[at + 1] << 8 : 0)) - firstIndex] ?? OPAQUE };
}

function* readTga({ bytes, width, height }: ImageFile): Steps<Uint8Array> {
  const { start, pixelAt } = readLayout(bytes);
  const [size, descriptor] = [Math.ceil(bytes[16] / 8), bytes[17]];
  const texels = new Uint32Array(width * height);
  // A run may go on in the next row. A plain image is one long run of different pixels.
  let [at, leftInRun, repeats] = [start, bytes[2] & IN_RUNS ? 0 : texels.length, false];
  for (let row = 0; row < height; row++) {
    const y = descriptor & TOP_FIRST ? row : height - 1 - row;
    const line = texels.subarray(y * width, (y + 1) * width);
    for (let x = 0; x < width; x++) {
      if (leftInRun === 0) {
        repeats = bytes[at] >= 128;
        leftInRun = (bytes[at++] & 127) + 1;
      }
      if (at + size > bytes.length) throw cutShort('TGA');
      line[x] = pixelAt(at);
      if (--leftInRun === 0 || !repeats) at += size;
    }
    if (descriptor & RIGHT_FIRST) line.reverse();
    yield;
  }
  yield* dropEmptyAlpha(texels);
  return bytesOfTexels(texels);
}

export const decodeTga: Decode = (file) => file.budget.run(readTga(file));
