import { Unzlib } from 'fflate';
import type { Steps } from '../../common/pace.js';

/** These inflate to at most a thousand times as much. */
const BYTES_IN_STEP = 2 ** 12;

/** Fills `into` from a zlib stream, or gives how far it came. What is beyond is never inflated. */
export function* inflateInto(source: Uint8Array, into: Uint8Array): Steps<number> {
  let written = 0;
  const stream = new Unzlib((chunk) => {
    const piece = chunk.subarray(0, into.length - written);
    into.set(piece, written);
    written += piece.length;
  });
  // After its last block, the stream keeps and copies again all that it is given. No real one is so much longer.
  const end = Math.min(source.length, into.length * 1.25 + BYTES_IN_STEP);
  for (let at = 0; at < end && written < into.length; at += BYTES_IN_STEP) {
    stream.push(source.subarray(at, at + BYTES_IN_STEP));
    yield;
  }
  return written;
}
