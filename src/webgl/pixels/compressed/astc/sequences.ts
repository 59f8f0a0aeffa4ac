// ASTC's integer sequence encoding. A value is some low bits under a trit or a quint, and neighbours share the bits of those.
import { bitsAt } from '../bits.js';

export interface Range {
  /** 3 for trits, 5 for quints, or 1 for neither. */
  readonly base: number;
  readonly bits: number;
}

/** The ranges in the format's order, from 2 levels to 256. */
export const RANGES: readonly Range[] = [
  2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256,
].map((levels) => {
  const base = [3, 5].find((factor) => levels % factor === 0) ?? 1;
  return { base, bits: 31 - Math.clz32(levels / base) };
});

/** Five trits share 8 bits, and three quints 7. After each value of such a group come so many of them. */
const SHARED_BITS: Record<number, number[]> = { 1: [0], 3: [2, 2, 1, 2, 1], 5: [3, 2, 2] };

export function sequenceBits({ base, bits }: Range, count: number): number {
  return count * bits + (base === 3 ? Math.ceil((8 * count) / 5) : base === 5 ? Math.ceil((7 * count) / 3) : 0);
}

function tritsOf(packed: number): number[] {
  const endsInTwos = ((packed >> 2) & 7) === 7;
  const rest = endsInTwos ? ((packed >> 5) << 2) | (packed & 3) : packed & 31;
  const [low, middle, high] = [rest & 3, (rest >> 2) & 3, rest >> 4];
  const [fourth, fifth] = [(packed >> 5) & 3, packed >> 7];
  const firstThree = low === 3 ? [Math.min(middle, 2), high, 2] : middle === 3 ? [low, 2, 2] : [low, middle, high];
  return [...firstThree, ...(endsInTwos ? [2, 2] : fourth === 3 ? [fifth, 2] : [fourth, fifth])];
}

function quintsOf(packed: number): number[] {
  const [middle, high] = [(packed >> 3) & 3, packed >> 5];
  const isSpecial = (packed & 6) === 6;
  if (isSpecial && high === 0) return [4, 4, packed & 1 ? 4 : middle];
  const low = isSpecial ? ((~high & 3) << 1) | (packed & 1) : packed & 7;
  return [...(low === 5 ? [middle, 4] : [low, middle]), isSpecial ? 4 : high];
}

/** The digits that a group's shared bits stand for, by base. */
let digitTables: Record<number, number[][]> | undefined;

function digitsFor(base: number): number[][] {
  digitTables ??= {
    1: [[0]],
    3: Array.from({ length: 256 }, (_, packed) => tritsOf(packed)),
    5: Array.from({ length: 128 }, (_, packed) => quintsOf(packed)),
  };
  return digitTables[base];
}

/** Reads `count` values from a bit position on, and writes what `levels` has for each. */
export function readSequence(
  block: Uint8Array,
  position: number,
  { base, bits }: Range,
  levels: Uint8Array,
  count: number,
  values: Uint8Array | Int32Array,
): void {
  const [shares, digits] = [SHARED_BITS[base], digitsFor(base)];
  for (let first = 0; first < count; first += shares.length) {
    const members = Math.min(shares.length, count - first);
    let packed = 0;
    for (let i = 0, shift = 0; i < members; shift += shares[i++]) {
      const both = bitsAt(block, position, bits + shares[i]);
      values[first + i] = both & ((1 << bits) - 1);
      packed |= (both >> bits) << shift;
      position += bits + shares[i];
    }
    for (let i = 0; i < members; i++) values[first + i] = levels[(digits[packed][i] << bits) | values[first + i]];
  }
}

/**
 * How a range of so many levels is spread over 9 bits: what a digit is multiplied by, and the places to which a value's low
 * bits are copied, where `b` is bit 1. Bit 0 mirrors the result.
 */
type Spreads = Record<number, [factor: number, copies: string]>;

// prettier-ignore
const COLOR_SPREADS: Spreads = {
  6: [204, ''], 12: [93, 'b...b.bb.'], 24: [44, 'cb...cbcb'], 48: [22, 'dcb...dcb'], 96: [11, 'edcb...ed'], 192: [5, 'fedcb...f'],
  10: [113, ''], 20: [54, 'b....bb..'], 40: [26, 'cb....cbc'], 80: [13, 'dcb....dc'], 160: [6, 'edcb....e'],
};
/** The same over 7 bits. */
// prettier-ignore
const WEIGHT_SPREADS: Spreads = { 6: [50, ''], 12: [23, 'b...b.b'], 24: [11, 'cb...cb'], 10: [28, ''], 20: [13, 'b....b.'] };

function unquantize(value: number, { base, bits }: Range, width: number, spreads: Spreads): number {
  if (bits === 0) return Math.round((value * ((1 << width) - 1)) / (base - 1));
  if (base === 1) return parseInt(value.toString(2).padStart(bits, '0').repeat(width).slice(0, width), 2);
  const [factor, copies] = spreads[base << bits];
  const copied = [...copies].reduce(
    (sum, bit) => 2 * sum + (bit === '.' ? 0 : (value >> 'abcdef'.indexOf(bit)) & 1),
    0,
  );
  const level = ((value >> bits) * factor + copied) >> 2;
  return value & 1 ? (1 << width) - 1 - level : level;
}

const levelsOf = (range: Range, level: (value: number) => number): Uint8Array =>
  new Uint8Array(range.base << range.bits).map((_, value) => level(value));

/** From 0 to 255. */
export const colorLevels = (range: Range): Uint8Array =>
  levelsOf(range, (value) => unquantize(value, range, 8, COLOR_SPREADS));

/** From 0 to 64. */
export const weightLevels = (range: Range): Uint8Array =>
  levelsOf(range, (value) => {
    const level = unquantize(value, range, 6, WEIGHT_SPREADS);
    return level > 32 ? level + 1 : level;
  });
