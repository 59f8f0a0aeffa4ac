// Where things lie in an ASTC block: its grid of weights, and its partitions.
import { RANGES, sequenceBits, weightLevels, type Range } from './sequences.js';

/** What a block mode says of the weights. */
export interface Grid {
  readonly planes: number;
  /** Of all planes. */
  readonly count: number;
  readonly bits: number;
  readonly range: Range;
  readonly levels: Uint8Array;
  /** The distance from a weight to the one below it. */
  readonly rowStep: number;
  /** For each texel, its upper left weight, then the sixteenths that it takes of that and of three neighbours. */
  readonly infill: Uint8Array;
}

/** Columns and rows, or nothing for a reserved mode. */
function gridSizeOf(mode: number): number[] | undefined {
  const [a, b] = [(mode >> 5) & 3, (mode >> 7) & 3];
  // prettier-ignore
  if (mode & 3) return [[b + 4, a + 2], [b + 8, a + 2], [a + 2, b + 8], b & 2 ? [b, a + 2] : [a + 2, b + 6]][(mode >> 2) & 3];
  if ((mode & 15) === 0) return undefined;
  // prettier-ignore
  return [[12, a + 2], [a + 2, 12], [a + 6, ((mode >> 9) & 3) + 6], [[6, 10], [10, 6]][a]][b];
}

/** Where a texel lies among a grid's weights along one side, in sixteenths. */
const placeOf = (texel: number, texels: number, weights: number): number =>
  (Math.floor((1024 + (texels >> 1)) / (texels - 1)) * texel * (weights - 1) + 32) >> 6;

/** Nothing if the mode is not valid for blocks of this size. */
export function gridOf(mode: number, width: number, height: number): Grid | undefined {
  const [columns, rows] = gridSizeOf(mode) ?? [Infinity, Infinity];
  if (columns > width || rows > height) return undefined;
  // One layout takes the bits for these two as a part of its size.
  const flags = (mode & 0x183) === 0x100 ? 0 : mode >> 9;
  const [isPrecise, planes] = [flags & 1, 1 + (flags >> 1)];
  const range = RANGES[6 * isPrecise + 2 * (mode & 3 || (mode >> 2) & 3) + ((mode >> 4) & 1) - 2];
  const count = columns * rows * planes;
  const bits = sequenceBits(range, count);
  if (count > 64 || bits < 24 || bits > 96) return undefined;

  const infill = new Uint8Array(5 * width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [across, down] = [placeOf(x, width, columns), placeOf(y, height, rows)];
      const [right, below] = [across & 15, down & 15];
      const corner = (right * below + 8) >> 4;
      const first = ((down >> 4) * columns + (across >> 4)) * planes;
      infill.set([first, 16 - right - below + corner, right - corner, below - corner, corner], 5 * (y * width + x));
    }
  }
  return { planes, count, bits, range, levels: weightLevels(range), rowStep: columns * planes, infill };
}

function hash(seed: number): number {
  let bits = Math.imul(seed ^ (seed >>> 15), 0xeede0891);
  bits = Math.imul(bits ^ (bits >>> 5), 0x10001);
  bits ^= bits >>> 7;
  bits ^= bits >>> 3;
  bits ^= bits << 6;
  return bits ^ (bits >>> 17);
}

/** Each texel's partition. A hash of the seed gives each partition a sawtooth wave, and the highest one takes the texel. */
export function partitionsOf(seed: number, count: number, width: number, height: number): Uint8Array {
  const random = hash(seed + 1024 * (count - 1));
  const shifts = [count === 3 ? 6 : 5, seed & 2 ? 4 : 5];
  const scale = width * height < 31 ? 2 : 1;
  const slope = (nibble: number): number =>
    ((((random >>> (4 * nibble)) & 15) ** 2) >> shifts[(nibble ^ seed) & 1]) * scale;
  return new Uint8Array(width * height).map((_, texel) => {
    const [x, y] = [texel % width, Math.floor(texel / width)];
    const waves = Array.from(
      { length: count },
      (_, i) => (slope(2 * i) * x + slope(2 * i + 1) * y + (random >>> (14 - 4 * i))) & 63,
    );
    return waves.indexOf(Math.max(...waves));
  });
}
