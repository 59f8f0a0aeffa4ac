// Radiance HDR. The decoder allocates what a header claims and leaves missing rows black, so both are checked first.
import type { EnvironmentMap } from 'rastrum';
import { ascii, concatenate } from '../../common/bytes.js';
import type { Steps } from '../../common/pace.js';
import type { Budget } from '../budget.js';
import { cutShort, damaged } from '../images/errors.js';
import { checkEnvironmentSize } from '../images/header.js';
import { quote } from '../messages.js';
import { decodeHdr } from './decode-hdr.js';

const FORMAT = 'Radiance HDR';
const MAX_HEADER_BYTES = 2 ** 16;

export async function decodeRadiance(bytes: Uint8Array, budget: Budget): Promise<EnvironmentMap> {
  const { width, height, pixels } = readHeader(bytes);
  checkEnvironmentSize(width, height);
  if (!(await budget.run(isWhole(pixels, width, height)))) throw cutShort(FORMAT);

  // The decoder gets a header that it cannot read in any other way.
  const header = ascii(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`);
  budget.take(pixels.length, 'decoding the panorama');
  const file = { bytes: concatenate([header, pixels]), width, height, budget };
  return decodeHdr('radiance', file, { scratch: width * height * 4, effort: width * height * 8 });
}

function readHeader(bytes: Uint8Array) {
  const text = Array.from(bytes.subarray(0, MAX_HEADER_BYTES), (byte) => String.fromCharCode(byte)).join('');
  const size = /\n *([-+][XY]) +(\d+) +([-+][XY]) +(\d+) *\r?\n/.exec(text);
  if (!size) throw /\n\r?\n.*\n/.test(text) ? damaged(FORMAT, 'it does not state its size') : cutShort(FORMAT);
  const [, format = '32-bit_rle_rgbe'] = /\nFORMAT= *(\S*)/.exec(text.slice(0, size.index)) ?? [];
  if (format !== '32-bit_rle_rgbe') throw new Error(`the Radiance HDR image is in ${quote(format)}, and not in RGB`);
  if (size[1] !== '-Y' || size[3] !== '+X')
    throw new Error(`the Radiance HDR image is stored as ${size[1]} ${size[3]}; only -Y +X is supported`);
  const [width, height] = [Number(size[4]), Number(size[2])];
  if (width === 0 || height === 0) throw damaged(FORMAT, `its size is ${width}×${height}`);
  return { width, height, pixels: bytes.subarray(size.index + size[0].length) };
}

/** A row is four bytes a pixel, or else a marker and then runs: up to 128 bytes as they are, or one byte repeated. */
function* isWhole(pixels: Uint8Array, width: number, height: number): Steps<boolean> {
  const hasRuns = width >= 8 && pixels[0] === 2 && pixels[1] === 2 && pixels[2] < 128;
  if (!hasRuns) return pixels.length >= width * height * 4;
  let at = 0;
  for (let row = 0; row < height; row++) {
    at += 4;
    for (let left = width * 4; left > 0;) {
      const count = pixels[at++];
      if (at > pixels.length) return false;
      if (count === 0) throw damaged(FORMAT, `row ${row} has an empty run`);
      at += count > 128 ? 1 : count;
      left -= count > 128 ? count - 128 : count;
    }
    yield;
  }
  return at <= pixels.length;
}
