// BPTC's blocks of RGB half floats, also known as BC6H.
import { memoize } from '../../../common/memoize.js';
import { smallFloat } from '../codings.js';
import { between, BlockReader, subsetOf } from './bptc.js';

/**
 * Where a mode's bits go, in the order in which they are read. `g2:0-3` is bits 0 to 3 of the third end point's green.
 * The modes that are missing are reserved.
 */
// prettier-ignore
const LAYOUTS: Readonly<Record<number, string | undefined>> = {
  0: 'g2:4 b2:4 b3:4 r0:0-9 g0:0-9 b0:0-9 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-4 b3:2 r3:0-4 b3:3',
  1: 'g2:5 g3:4-5 r0:0-6 b3:0-1 b2:4 g0:0-6 b2:5 b3:2 g2:4 b0:0-6 b3:3 b3:5-4 r1:0-5 g2:0-3 g1:0-5 g3:0-3 b1:0-5 b2:0-3 r2:0-5 r3:0-5',
  2: 'r0:0-9 g0:0-9 b0:0-9 r1:0-4 r0:10 g2:0-3 g1:0-3 g0:10 b3:0 g3:0-3 b1:0-3 b0:10 b3:1 b2:0-3 r2:0-4 b3:2 r3:0-4 b3:3',
  6: 'r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:10 g3:4 g2:0-3 g1:0-4 g0:10 g3:0-3 b1:0-3 b0:10 b3:1 b2:0-3 r2:0-3 b3:0 b3:2 r3:0-3 g2:4 b3:3',
  10: 'r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:10 b2:4 g2:0-3 g1:0-3 g0:10 b3:0 g3:0-3 b1:0-4 b0:10 b2:0-3 r2:0-3 b3:1-2 r3:0-3 b3:4-3',
  14: 'r0:0-8 b2:4 g0:0-8 g2:4 b0:0-8 b3:4 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-4 b3:2 r3:0-4 b3:3',
  18: 'r0:0-7 g3:4 b2:4 g0:0-7 b3:2 g2:4 b0:0-7 b3:3-4 r1:0-5 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-5 r3:0-5',
  22: 'r0:0-7 b3:0 b2:4 g0:0-7 g2:5-4 b0:0-7 g3:5 b3:4 r1:0-4 g3:4 g2:0-3 g1:0-5 g3:0-3 b1:0-4 b3:1 b2:0-3 r2:0-4 b3:2 r3:0-4 b3:3',
  26: 'r0:0-7 b3:1 b2:4 g0:0-7 b2:5 g2:4 b0:0-7 b3:5-4 r1:0-4 g3:4 g2:0-3 g1:0-4 b3:0 g3:0-3 b1:0-5 b2:0-3 r2:0-4 b3:2 r3:0-4 b3:3',
  30: 'r0:0-5 g3:4 b3:0-1 b2:4 g0:0-5 g2:5 b2:5 b3:2 g2:4 b0:0-5 g3:5 b3:3 b3:5-4 r1:0-5 g2:0-3 g1:0-5 g3:0-3 b1:0-5 b2:0-3 r2:0-5 r3:0-5',
  3: 'r0:0-9 g0:0-9 b0:0-9 r1:0-9 g1:0-9 b1:0-9',
  7: 'r0:0-9 g0:0-9 b0:0-9 r1:0-8 r0:10 g1:0-8 g0:10 b1:0-8 b0:10',
  11: 'r0:0-9 g0:0-9 b0:0-9 r1:0-7 r0:11-10 g1:0-7 g0:11-10 b1:0-7 b0:11-10',
  15: 'r0:0-9 g0:0-9 b0:0-9 r1:0-3 r0:15-10 g1:0-3 g0:15-10 b1:0-3 b0:15-10',
};

/** A field is a channel of an end point. Gives the field and the bit for each bit that is read, and each field's width. */
const parseLayout = memoize((layout: string) => {
  const places: { field: number; bit: number }[] = [];
  const widths: number[] = [];
  for (const run of layout.split(' ')) {
    const field = 3 * Number(run[1]) + 'rgb'.indexOf(run[0]);
    const [first, last = first] = run.slice(3).split('-').map(Number);
    const step = last < first ? -1 : 1;
    for (let bit = first; bit !== last + step; bit += step) places.push({ field, bit });
    widths[field] = Math.max(widths[field] ?? 0, first + 1, last + 1);
  }
  return { places, widths };
});

const reader = new BlockReader();
const ends = new Int32Array(12);
const weights = new Uint8Array(16);
const colors = new Float64Array(64).fill(1);

const extendSign = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);

/** Stretches a magnitude of `bits` bits to `wideBits`. */
function widen(value: number, bits: number, wideBits: number): number {
  if (bits >= wideBits || value === 0) return value;
  return value >= (1 << bits) - 1 ? (1 << wideBits) - 1 : (2 * value + 1) << (wideBits - bits - 1);
}

/** Gives the number of subsets. */
function readEnds(layout: string, isSigned: boolean): number {
  const { places, widths } = parseLayout(layout);
  const bits = widths[0];
  ends.fill(0);
  for (const { field, bit } of places) ends[field] |= reader.take(1) << bit;
  // Backwards, since a field that is narrower than the first end point is a difference from it.
  for (let field = widths.length - 1; field >= 0; field--) {
    const whole = widths[field] < bits ? ends[field % 3] + extendSign(ends[field], widths[field]) : ends[field];
    const signed = extendSign(whole, bits);
    ends[field] = isSigned
      ? Math.sign(signed) * widen(Math.abs(signed), bits - 1, 15)
      : widen(whole & ((1 << bits) - 1), bits, 16);
  }
  return widths.length / 6;
}

export function decodeBptcFloats(bytes: Uint8Array, at: number, texels: Float32Array, isSigned: boolean): void {
  reader.start(bytes, at);
  const layout = LAYOUTS[reader.take(bytes[at] & 2 ? 5 : 2)];
  // A reserved block is black.
  if (!layout) ends.fill(0);
  const subsets = layout ? readEnds(layout, isSigned) : 1;
  const partition = subsets === 2 ? reader.take(5) : 0;
  reader.takeWeights(weights, subsets === 2 ? 3 : 4, subsets, partition);
  for (let texel = 0; texel < 16; texel++) {
    const from = 6 * subsetOf(texel, subsets, partition);
    for (let channel = 0; channel < 3; channel++) {
      const value = between(ends[from + channel], ends[from + 3 + channel], weights[texel]);
      const magnitude = (Math.abs(value) * 31) >> (isSigned ? 5 : 6);
      colors[4 * texel + channel] = value < 0 && magnitude > 0 ? 0x8000 | magnitude : magnitude;
    }
  }
  for (let channel = 0; channel < 3; channel++) smallFloat(16).decode(colors, channel);
  texels.set(colors);
}
