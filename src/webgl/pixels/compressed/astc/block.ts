// ASTC's blocks, in the LDR profile, decoded to 8 bits a channel.
import type { Compression } from '../../../formats/format.js';
import { bitsAt } from '../bits.js';
import { ERROR_COLOR, endpointsOf, valueCountOf } from './endpoints.js';
import { gridOf, partitionsOf, type Grid } from './layout.js';
import { RANGES, colorLevels, readSequence, sequenceBits } from './sequences.js';

const VOID_EXTENT = 0x1fc;
const MOST_VALUES = 18;
/** Colours have at least 6 levels. */
const COARSEST_COLORS = 4;

const block = new Uint8Array(18);
/** The weights run from the block's highest bit downwards. */
const mirrored = new Uint8Array(18);
const MIRRORED_BYTES = new Uint8Array(256).map((_, byte) => {
  let result = 0;
  for (let bit = 0; bit < 8; bit++) result |= ((byte >> bit) & 1) << (7 - bit);
  return result;
});
const modes = new Uint8Array(4);
const values = new Int32Array(MOST_VALUES);
/** RGBA of two ends for each partition. */
const ends = new Uint8ClampedArray(32);
/** A texel on the grid's edge takes nothing of its neighbours beyond, but reads them. */
const weights = new Uint8Array(128);
const levelsOfColors: Uint8Array[] = [];

/** The one colour of a block that has no weights. Its extent only tells a sampler how far that colour reaches. */
function voidExtentColor(): number[] {
  const extent = [12, 25, 38, 51].map((position) => bitsAt(block, position, 13));
  const isValid = extent.every((bound) => bound === 0x1fff) || (extent[0] < extent[1] && extent[2] < extent[3]);
  return isValid && bitsAt(block, 9, 3) === 0b110 ? [block[9], block[11], block[13], block[15]] : ERROR_COLOR;
}

/** Reads each partition's endpoint mode. Returns how many bits that takes below the weights. */
function readModes(partitions: number, weightsStart: number): number {
  const stated = partitions === 1 ? bitsAt(block, 13, 4) << 2 : bitsAt(block, 23, 6);
  if ((stated & 3) === 0) {
    modes.fill(stated >> 2);
    return 0;
  }
  const extraBits = 3 * partitions - 4;
  const fields = (stated >> 2) | (bitsAt(block, weightsStart - extraBits, extraBits) << 4);
  for (let i = 0; i < partitions; i++) {
    const modeClass = (stated & 3) - 1 + ((fields >> i) & 1);
    modes[i] = 4 * modeClass + ((fields >> (partitions + 2 * i)) & 3);
  }
  return extraBits;
}

/** The colours have the finest range that fits before `end`. Returns false if none does. */
function readEnds(partitions: number, end: number): boolean {
  const start = partitions === 1 ? 17 : 29;
  let count = 0;
  for (let i = 0; i < partitions; i++) count += valueCountOf(modes[i]);
  let range = RANGES.length - 1;
  while (range >= COARSEST_COLORS && start + sequenceBits(RANGES[range], count) > end) range--;
  if (count > MOST_VALUES || range < COARSEST_COLORS) return false;
  readSequence(block, start, RANGES[range], (levelsOfColors[range] ??= colorLevels(RANGES[range])), count, values);
  for (let i = 0, from = 0; i < partitions; from += valueCountOf(modes[i++])) {
    ends.set(endpointsOf(modes[i], values, from), 8 * i);
  }
  return true;
}

function weightAt({ infill, planes, rowStep }: Grid, texel: number, plane: number): number {
  const at = 5 * texel;
  const first = infill[at] + plane;
  const upper = weights[first] * infill[at + 1] + weights[first + planes] * infill[at + 2];
  const lower = weights[first + rowStep] * infill[at + 3] + weights[first + rowStep + planes] * infill[at + 4];
  return (upper + lower + 8) >> 4;
}

export function astcDecoder(width: number, height: number, isSrgb: boolean): Compression['decode'] {
  const grids = new Map<number, Grid | undefined>();
  const partitionings = new Map<number, Uint8Array>();
  // The ends are widened to 16 bits before they are mixed.
  const [widening, lowByte] = isSrgb ? [256, 128] : [257, 0];

  function fill(texels: Float32Array, color: number[]): void {
    for (let at = 0; at < 4 * width * height; at++) texels[at] = color[at & 3];
  }

  return (bytes, at, texels) => {
    for (let i = 0; i < 16; i++) mirrored[15 - i] = MIRRORED_BYTES[(block[i] = bytes[at + i])];
    const mode = bitsAt(block, 0, 11);
    if ((mode & 0x1ff) === VOID_EXTENT) return fill(texels, voidExtentColor());
    if (!grids.has(mode)) grids.set(mode, gridOf(mode, width, height));
    const grid = grids.get(mode);
    const partitions = bitsAt(block, 11, 2) + 1;
    if (!grid || (partitions === 4 && grid.planes === 2)) return fill(texels, ERROR_COLOR);

    // With two planes, the last field names the channel that takes its weights from the second.
    const colorsEnd = 128 - grid.bits - readModes(partitions, 128 - grid.bits) - 2 * (grid.planes - 1);
    const secondChannel = grid.planes === 2 ? bitsAt(block, colorsEnd, 2) : -1;
    if (!readEnds(partitions, colorsEnd)) return fill(texels, ERROR_COLOR);
    readSequence(mirrored, 0, grid.range, grid.levels, grid.count, weights);

    const key = partitions === 1 ? 0 : bitsAt(block, 11, 12);
    if (!partitionings.has(key)) partitionings.set(key, partitionsOf(key >> 2, partitions, width, height));
    const partitioning = partitionings.get(key)!;
    for (let texel = 0; texel < partitioning.length; texel++) {
      const from = 8 * partitioning[texel];
      const first = weightAt(grid, texel, 0);
      for (let channel = 0; channel < 4; channel++) {
        const weight = channel === secondChannel ? weightAt(grid, texel, 1) : first;
        const mixed = ends[from + channel] * (64 - weight) + ends[from + 4 + channel] * weight;
        texels[4 * texel + channel] = (mixed * widening + 64 * lowByte + 32) >> 14;
      }
    }
  };
}
