// BPTC's blocks of RGBA bytes, also known as BC7.
import { between, BlockReader, subsetOf } from './bptc.js';

/**
 * Subsets; bits of the partition, the rotation, a colour and an alpha; how many bits extend the end points downwards;
 * and bits of the first and the second indices.
 */
// prettier-ignore
const MODES = [
  [3, 4, 0, 4, 0, 6, 3, 0],
  [2, 6, 0, 6, 0, 2, 3, 0],
  [3, 6, 0, 5, 0, 0, 2, 0],
  [2, 6, 0, 7, 0, 4, 2, 0],
  [1, 0, 2, 5, 6, 0, 2, 3],
  [1, 0, 2, 7, 8, 0, 2, 2],
  [1, 0, 0, 7, 7, 2, 4, 0],
  [2, 6, 0, 5, 5, 4, 2, 0],
];
/** In this mode, a bit can give colour the second indices and alpha the first. */
const SWAPPING_MODE = 4;

const reader = new BlockReader();
/** RGBA of two end points for each subset. */
const ends = new Uint8Array(24);
const firstWeights = new Uint8Array(16);
const secondWeights = new Uint8Array(16);

function readEnds(count: number, colorBits: number, alphaBits: number, lowBitCount: number): void {
  for (let channel = 0; channel < 4; channel++) {
    for (let end = 0; end < count; end++) ends[4 * end + channel] = reader.take(channel < 3 ? colorBits : alphaBits);
  }
  const lowBits = reader.take(lowBitCount);
  const extra = lowBitCount ? 1 : 0;
  for (let end = 0; end < count; end++) {
    const low = (lowBits >> (lowBitCount < count ? end >> 1 : end)) & 1;
    for (let channel = 0; channel < 4; channel++) {
      const bits = (channel < 3 ? colorBits : alphaBits) + extra;
      const high = ((ends[4 * end + channel] << extra) | low) << (8 - bits);
      ends[4 * end + channel] = channel < 3 || alphaBits ? high | (high >> bits) : 255;
    }
  }
}

export function decodeBptcBytes(bytes: Uint8Array, at: number, texels: Float32Array): void {
  // The mode is the place of the lowest bit that is set. A block with none is reserved.
  if (bytes[at] === 0) return void texels.fill(0);
  const mode = 31 - Math.clz32(bytes[at] & -bytes[at]);
  const [subsets, partitionBits, rotationBits, colorBits, alphaBits, lowBitCount, firstBits, secondBits] = MODES[mode];
  reader.start(bytes, at);
  reader.take(mode + 1);
  const partition = reader.take(partitionBits);
  const rotation = reader.take(rotationBits);
  const swaps = mode === SWAPPING_MODE && reader.take(1) === 1;
  readEnds(2 * subsets, colorBits, alphaBits, lowBitCount);
  reader.takeWeights(firstWeights, firstBits, subsets, partition);
  if (secondBits) reader.takeWeights(secondWeights, secondBits, subsets, partition);

  const colorWeights = swaps ? secondWeights : firstWeights;
  const alphaWeights = secondBits && !swaps ? secondWeights : firstWeights;
  // A rotation exchanges alpha with one of the colours.
  const alphaPlace = (rotation + 3) & 3;
  for (let texel = 0; texel < 16; texel++) {
    const from = 8 * subsetOf(texel, subsets, partition);
    for (let channel = 0; channel < 3; channel++) {
      const place = channel === alphaPlace ? 3 : channel;
      texels[4 * texel + place] = between(ends[from + channel], ends[from + 4 + channel], colorWeights[texel]);
    }
    texels[4 * texel + alphaPlace] = between(ends[from + 3], ends[from + 7], alphaWeights[texel]);
  }
}
