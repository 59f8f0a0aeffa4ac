// A texel as one word, red in the lowest byte: the order in memory wherever WebAssembly runs.
import type { Steps } from '../../../common/pace.js';

export const OPAQUE = 0xff000000;

export const texelOf = (red: number, green: number, blue: number, alpha = 255): number =>
  red | (green << 8) | (blue << 16) | (alpha << 24);

export const bytesOfTexels = (texels: Uint32Array): Uint8Array => new Uint8Array(texels.buffer);

/** Reads the pixel that starts at a byte. */
export type PixelReader = (at: number) => number;

/** Stretches the bits of a mask to 0..255. */
function channelOf(mask: number, absent: number): (word: number) => number {
  if (mask === 0) return () => absent;
  const shift = 31 - Math.clz32(mask & -mask);
  const scale = 255 / (mask >>> shift);
  return (word) => (((word & mask) >>> shift) * scale + 0.5) | 0;
}

/** For little-endian pixels of 2 to 4 bytes, with masks for red, green, blue and alpha. */
export function maskedPixels(bytes: Uint8Array, size: number, masks: number[]): PixelReader {
  if (size > 2 && masks[0] === 0xff0000 && masks[1] === 0xff00 && masks[2] === 0xff && masks[3] % OPAQUE === 0)
    return (at) => texelOf(bytes[at + 2], bytes[at + 1], bytes[at], size === 4 && masks[3] ? bytes[at + 3] : 255);
  const [red, green, blue, alpha] = masks.map((mask, channel) => channelOf(mask, channel < 3 ? 0 : 255));
  return (at) => {
    let word = 0;
    for (let i = 0; i < size; i++) word |= bytes[at + i] << (8 * i);
    return texelOf(red(word), green(word), blue(word), alpha(word));
  };
}

export const MASKS_OF_5_BITS = [0x7c00, 0x3e0, 0x1f, 0];
export const MASKS_OF_8_BITS = [0xff0000, 0xff00, 0xff, OPAQUE];

/** Many programs write an alpha channel that they never fill. */
export function* dropEmptyAlpha(texels: Uint32Array): Steps {
  const run = 2 ** 16;
  for (let start = 0; start < texels.length; start += run) {
    for (let i = start, end = Math.min(start + run, texels.length); i < end; i++) if (texels[i] & OPAQUE) return;
    yield;
  }
  for (let start = 0; start < texels.length; start += run) {
    for (let i = start, end = Math.min(start + run, texels.length); i < end; i++) texels[i] |= OPAQUE;
    yield;
  }
}

/** The sample of 1, 2, 4 or 8 bits at an index, the first in the highest bits. */
export function packedSample(bytes: Uint8Array, start: number, index: number, bits: number): number {
  const bit = index * bits;
  return (bytes[start + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
}
