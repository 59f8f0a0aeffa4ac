// LZW, as GIF and TIFF have it. Every string in the table has been written before, so an entry is a place in the output.
import type { Steps } from '../../../common/pace.js';
import { damaged } from '../errors.js';

const MAX_BITS = 12;
const BYTES_IN_STEP = 2 ** 16;

/** Fills `into`, or gives how far it came. GIF packs codes from the low bit; TIFF from the high, and widens them one early. */
export function* expandLzw(
  format: 'GIF' | 'TIFF',
  source: Uint8Array,
  into: Uint8Array,
  symbolBits = 8,
): Steps<number> {
  // TIFF's first version packed as GIF does, which its opening clear code shows.
  const isHighFirst = format === 'TIFF' && !(source[0] === 0 && source[1] & 1);
  const [clear, end] = [1 << symbolBits, (1 << symbolBits) + 1];
  // The string of a code starts where its prefix was written, and ends one past the start of the next code's prefix.
  const starts = new Uint32Array((1 << MAX_BITS) + 1);
  let [bits, next] = [symbolBits + 1, end + 1];
  let [at, held, heldBits, written, stepEnd] = [0, 0, 0, 0, BYTES_IN_STEP];

  while (written < into.length) {
    for (; heldBits < bits && at < source.length; heldBits += 8)
      held = isHighFirst ? (held << 8) | source[at++] : held | (source[at++] << heldBits);
    if (heldBits < bits) break;
    heldBits -= bits;
    const code = (isHighFirst ? held >> heldBits : held) & ((1 << bits) - 1);
    if (!isHighFirst) held >>= bits;

    if (code === end) break;
    if (code === clear) {
      bits = symbolBits + 1;
      next = end + 1;
    } else {
      if (code >= next) throw damaged(format, 'its compressed data has an unknown code');
      if (next <= 1 << MAX_BITS) starts[next++] = written;
      if (code < clear) into[written++] = code;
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
