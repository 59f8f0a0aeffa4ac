// sRGB has to be decoded before it is filtered. Doing that once for each texel costs memory, but a look-up would do it
// for sixteen or more.
import { DECODED_TEXELS, Decoding } from '../layout';
import { unpackChannel } from '../rgba8';
import { mul, splat, toInteger, zipHigh, zipLow } from '../simd';
import { frame } from '../workspace';
import { FULL_SHORT } from './read';

/** A task. */
export function decodeTexels(index: i32): void {
  const job = changetype<Decoding>(frame.job);
  const from = job.from,
    to = job.to,
    first = <usize>index * DECODED_TEXELS * 4;
  const end = min(first + DECODED_TEXELS * 4, job.bytes);
  for (let at = first; at < end; at += 16) {
    const texels = v128.load(from + at);
    const redGreen = v128.or(shortOf(texels, 0), i32x4.shl(shortOf(texels, 1), 16)),
      blueAlpha = v128.or(shortOf(texels, 2), i32x4.shl(shortOf(texels, 3), 16));
    v128.store(to + 2 * at, zipLow(redGreen, blueAlpha));
    v128.store(to + 2 * at, zipHigh(redGreen, blueAlpha), 16);
  }
}


@inline function shortOf(texels: v128, channel: i32): v128 {
  return toInteger(mul(unpackChannel(texels, channel, true), splat(FULL_SHORT)));
}
