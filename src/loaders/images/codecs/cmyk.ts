// MozJPEG cannot turn CMYK into RGB. This decoder does, with no colour profile.
import decode from 'jpeg-js/lib/decoder.js';
import { viewOf } from '../bytes.js';
import { readJpegFrame } from '../jpeg-frame.js';

export function decodeCmyk(bytes: Uint8Array): Uint8Array {
  // It counts 28 bytes a pixel. The cap stops a file that goes on with more frames than the one that was paid for.
  const [width, height] = readJpegFrame(viewOf(bytes)).size;
  return decode(bytes, { useTArray: true, maxMemoryUsageInMB: 1 + ((width + 32) * (height + 32) * 32) / 2 ** 20 }).data;
}
