import { ascii, concatenate } from '../../common/bytes.js';
import type { Steps } from '../../common/pace.js';
import { viewOf } from './bytes.js';
import { runCodec } from './codecs/run-codec.js';
import { explainFailure, unsupported } from './errors.js';
import { END_OF_IMAGE, type JpegFrame, START_OF_SCAN, readJpegFrame } from './jpeg-frame.js';
import type { Decode } from './types.js';

const PROGRESSIVE = 2;
/** The CMYK decoder makes an object of every block, and more would not fit the JavaScript heap. */
const MAX_CMYK_PIXELS = 2 ** 26;
/** A start, and Adobe's marker for plain CMYK, which the decoder insists on. A file's own comes later, and overrides it. */
const CMYK_START = ascii('\xff\xd8\xff\xee\0\x0eAdobe\0\x64\0\0\0\0\0');

function unsupportedTrait({ process, bits, components, size }: JpegFrame): string | undefined {
  if (process % 4 === 3) return 'is lossless';
  if (process & 4) return 'is hierarchical';
  if (process & 8) return 'has arithmetic coding';
  if (bits !== 8) return `has ${bits} bits a sample`;
  if (![1, 3, 4].includes(components)) return `has ${components} channels`;
  if (components === 4 && size[0] * size[1] > MAX_CMYK_PIXELS) return `has over ${MAX_CMYK_PIXELS} pixels in CMYK`;
  return undefined;
}

/** A thumbnail's scans count too. */
function* countScans(bytes: Uint8Array): Steps<{ scans: number; hasEnd: boolean }> {
  let [scans, hasEnd] = [0, false];
  for (let at = bytes.indexOf(0xff), steps = 0; at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    if (bytes[at + 1] === START_OF_SCAN) [scans, hasEnd] = [scans + 1, false];
    else if (bytes[at + 1] === END_OF_IMAGE) hasEnd = scans > 0;
    if (++steps % 4096 === 0) yield;
  }
  return { scans, hasEnd };
}

export const decodeJpeg: Decode = async (file) => {
  const { bytes, width, height, budget } = file;
  const frame = readJpegFrame(viewOf(bytes));
  const trait = unsupportedTrait(frame);
  if (trait) throw unsupported('JPEG', trait);

  const pixels = width * height;
  // Every scan goes over the whole image, however short it is.
  const scans = budget.signal ? (await budget.run(countScans(bytes))).scans : 1;
  const effort = pixels * Math.ceil(scans / 4);
  const coefficients = frame.process === PROGRESSIVE ? pixels * frame.components * 2 : 0;
  try {
    if (frame.components < 4) return await runCodec('jpeg', file, { scratch: pixels * 4 + coefficients, effort });
    const marked = { ...file, bytes: concatenate([CMYK_START, bytes.subarray(2)]) };
    return await runCodec('cmyk', marked, { scratch: pixels * 40 + bytes.length, effort: effort * 16 });
  } catch (cause) {
    throw explainFailure('JPEG', cause, !(await budget.run(countScans(bytes))).hasEnd);
  }
};
