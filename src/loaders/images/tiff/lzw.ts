// TIFF's LZW. Every string in the table has been written before, so an entry is a place in the output.
import type { Steps } from '../../../common/pace.js';
import { damaged } from '../errors.js';

const MAX_BITS = 12;
const [CLEAR, END] = [256, 257];
const FIRST_BITS = 9;
const BYTES_IN_STEP = 2 ** 16;

/** Fills `into`, or gives how far it came. */
export function* expandLzw(source: Uint8Array, into: Uint8Array): Steps<number> {
  // Codes are packed from the high bit, and widen one early. The first version did neither, which its opening code shows.
  const isHighFirst = !(source[0] === 0 && source[1] & 1);
  // The string of a code starts where its prefix was written, and ends one past the start of the next code's prefix.
  const starts = new Uint32Array((1 << MAX_BITS) + 1);
  let [bits, next] = [FIRST_BITS, END + 1];
  let [at, held, heldBits, written, stepEnd] = [0, 0, 0, 0, BYTES_IN_STEP];

  while (written < into.length) {
    for (; heldBits < bits && at < source.length; heldBits += 8)
      held = isHighFirst ? (held << 8) | source[at++] : held | (source[at++] << heldBits);
    if (heldBits < bits) break;
    heldBits -= bits;
    const code = (isHighFirst ? held >> heldBits : held) & ((1 << bits) - 1);
    if (!isHighFirst) held >>= bits;

    if (code === END) break;
    if (code === CLEAR) {
      bits = FIRST_BITS;
      next = END + 1;
    } else {
      if (code >= next) throw damaged('TIFF', 'its compressed data has an unknown code');
      if (next <= 1 << MAX_BITS) starts[next++] = written;
      if (code < CLEAR) into[written++] = code;
      else for (let from = starts[code], last = starts[code + 1]; from <= last; from++) into[written++] = into[from];
      if (next + Number(isHighFirst) > 1 << bits && bits < MAX_BITS) bits++;
    }
    if (at + written > stepEnd) {
      stepEnd += BYTES_IN_STEP;
      yield;
    }
  }
  return Math.min(written, into.length);
}
