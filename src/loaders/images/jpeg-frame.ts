import { damaged } from './errors.js';
import type { Size } from './types.js';

export interface JpegFrame {
  size: Size;
  /** The low half of the marker: 0 and 1 are sequential, 2 is progressive. */
  process: number;
  bits: number;
  components: number;
}

export const [START_OF_SCAN, END_OF_IMAGE] = [0xda, 0xd9];

/** No real file has as many markers and stray bytes before its frame. */
const MAX_STEPS = 2 ** 22;

export function readJpegFrame(file: DataView): JpegFrame {
  for (let at = 2, steps = 0; steps < MAX_STEPS; steps++) {
    const marker = file.getUint8(at + 1);
    // Of the markers C0 to CF, all but three start a frame.
    const startsFrame = marker >> 4 === 0xc && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
    const isPadding = file.getUint8(at) !== 0xff || marker === 0xff || marker === 0;
    const hasNoLength = marker === 1 || (marker >= 0xd0 && marker <= END_OF_IMAGE);
    if (isPadding || hasNoLength) at++;
    else if (marker === START_OF_SCAN) break;
    else if (!startsFrame) at += 2 + file.getUint16(at + 2);
    else {
      const size: Size = [file.getUint16(at + 7), file.getUint16(at + 5)];
      return { size, process: marker & 15, bits: file.getUint8(at + 4), components: file.getUint8(at + 9) };
    }
  }
  throw damaged('JPEG', 'it has no frame header');
}
