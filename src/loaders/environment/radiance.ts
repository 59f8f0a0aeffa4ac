// Radiance HDR. The decoder allocates what a header claims and leaves missing rows black, so both are checked first.
import { readHdr } from 'hdrify/dist/hdr/readHdr.js';
import type { EnvironmentMap } from 'rastrum';
import { quote } from '../cause.js';
import { damagedImage } from '../images/header.js';
import { dropAlpha } from './drop-alpha.js';
import { checkEnvironmentSize } from './size.js';

const MAX_HEADER_BYTES = 2 ** 16;

const damaged = (cause?: unknown): Error => damagedImage('Radiance HDR', cause);

export function decodeRadiance(bytes: Uint8Array): EnvironmentMap {
  const { width, height, pixels } = readHeader(bytes);
  checkEnvironmentSize(width, height);
  if (!isWhole(pixels, width, height)) throw damaged();

  // The decoder gets a header that it cannot read in any other way.
  const header = Array.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`, (c) => c.charCodeAt(0));
  const file = new Uint8Array(header.length + pixels.length);
  file.set(header);
  file.set(pixels, header.length);
  try {
    return dropAlpha(readHdr(file));
  } catch (cause) {
    throw damaged(cause);
  }
}

function readHeader(bytes: Uint8Array) {
  const text = Array.from(bytes.subarray(0, MAX_HEADER_BYTES), (byte) => String.fromCharCode(byte)).join('');
  const size = /\n *([-+][XY]) +(\d+) +([-+][XY]) +(\d+) *\r?\n/.exec(text);
  if (!size) throw damaged();
  const [, format = '32-bit_rle_rgbe'] = /\nFORMAT= *(\S*)/.exec(text.slice(0, size.index)) ?? [];
  if (format !== '32-bit_rle_rgbe') throw new Error(`the Radiance HDR image is in ${quote(format)}, and not in RGB`);
  if (size[1] !== '-Y' || size[3] !== '+X')
    throw new Error(`the Radiance HDR image is stored as ${size[1]} ${size[3]}; only -Y +X is supported`);
  const [width, height] = [Number(size[4]), Number(size[2])];
  if (width === 0 || height === 0) throw damaged();
  return { width, height, pixels: bytes.subarray(size.index + size[0].length) };
}

/** A row is four bytes a pixel, or else a marker and then runs: up to 128 bytes as they are, or one byte repeated. */
function isWhole(pixels: Uint8Array, width: number, height: number): boolean {
  const hasRuns = width >= 8 && pixels[0] === 2 && pixels[1] === 2 && pixels[2] < 128;
  if (!hasRuns) return pixels.length >= width * height * 4;
  let at = 0;
  for (let row = 0; row < height; row++) {
    at += 4;
    for (let left = width * 4; left > 0;) {
      const count = pixels[at++];
      if (!count) return false;
      at += count > 128 ? 1 : count;
      left -= count > 128 ? count - 128 : count;
    }
  }
  return at <= pixels.length;
}
