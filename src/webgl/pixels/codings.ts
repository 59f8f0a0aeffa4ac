// How the bits of a channel stand for a number. Pixels on their way in or out are rows of four doubles each.
import { memoize } from '../../common/memoize.js';

/** Each function converts, in place, one channel of every pixel of a row. */
export interface Coding {
  decode(row: Float64Array, channel: number): void;
  encode(row: Float64Array, channel: number): void;
}

/** Integers and 32-bit floats, which typed arrays convert themselves. */
export const PLAIN: Coding = { decode() {}, encode() {} };

function normalized(least: number, largestCode: number): Coding {
  return {
    decode(row, channel) {
      for (let at = channel; at < row.length; at += 4) row[at] = Math.max(row[at] / largestCode, least);
    },
    encode(row, channel) {
      for (let at = channel; at < row.length; at += 4) {
        row[at] = Math.round(Math.min(Math.max(row[at], least), 1) * largestCode);
      }
    },
  };
}

export const unorm = memoize((bits: number) => normalized(0, -1 >>> (32 - bits)));
export const snorm = memoize((bits: number) => normalized(-1, -1 >>> (33 - bits)));

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

function fromBits(bits: number): number {
  floatBits[0] = bits;
  return float[0];
}

function toBits(value: number): number {
  float[0] = value;
  return floatBits[0];
}

function powerOfTwo(exponent: number): number {
  return fromBits((exponent + 127) << 23);
}

/** A 32-bit float in an array of integers. */
export const FLOAT_BITS: Coding = {
  decode(row, channel) {
    for (let at = channel; at < row.length; at += 4) row[at] = fromBits(row[at]);
  },
  encode(row, channel) {
    for (let at = channel; at < row.length; at += 4) row[at] = toBits(row[at]);
  },
};

const INFINITY_BITS = 0x7f800000;
/** What a float's bits lose when its exponent's bias goes from 127 to 15. */
const REBIAS = (127 - 15) << 23;
/** Adding this to a small double, and taking it off again, rounds to a whole number, ties to even. */
const ROUNDER = 0x10000000000000;

/** Floats with five bits of exponent: halves, and those of 11 and 10 bits, which have no sign and never overflow. */
export const smallFloat = memoize((bits: number): Coding => {
  const isSigned = bits === 16;
  const mantissaBits = bits - (isSigned ? 6 : 5);
  const dropped = 23 - mantissaBits;
  const infinity = 31 << mantissaBits;
  const smallest = powerOfTwo(-14 - mantissaBits);

  function valueOf(code: number): number {
    const magnitude = code & 0x7fff;
    let value = magnitude === infinity ? Infinity : NaN;
    if (magnitude < 1 << mantissaBits) value = magnitude * smallest;
    else if (magnitude < infinity) value = fromBits((magnitude << dropped) + REBIAS);
    return code & 0x8000 ? -value : value;
  }

  function codeOf(value: number): number {
    if (Number.isNaN(value)) return infinity | (1 << (mantissaBits - 1));
    const sign = (toBits(value) >>> 16) & 0x8000;
    const magnitude = toBits(value) & 0x7fffffff;
    if (sign && !isSigned) return 0;
    if (magnitude === INFINITY_BITS) return sign | infinity;
    if (magnitude < REBIAS + (1 << 23)) return sign | (Math.abs(value) / smallest + ROUNDER - ROUNDER);
    const nearlyHalf = (1 << (dropped - 1)) - 1 + ((magnitude >> dropped) & 1);
    return sign | Math.min((magnitude - REBIAS + nearlyHalf) >> dropped, isSigned ? infinity : infinity - 1);
  }

  return {
    decode(row, channel) {
      for (let at = channel; at < row.length; at += 4) row[at] = valueOf(row[at]);
    },
    encode(row, channel) {
      for (let at = channel; at < row.length; at += 4) row[at] = codeOf(row[at]);
    },
  };
});

/** RGB9_E5: scales three mantissas by the exponent that stands in alpha's place. */
export function applySharedExponents(row: Float64Array): void {
  for (let at = 0; at < row.length; at += 4) {
    const scale = powerOfTwo(row[at + 3] - 24);
    for (let channel = 0; channel < 3; channel++) row[at + channel] *= scale;
    row[at + 3] = 1;
  }
}

const LARGEST_SHARED = 511 * 128;

/** Rounds colours to what RGB9_E5 holds, by section 3.8.3.2 of OpenGL ES 3.0. */
export function roundToSharedExponents(row: Float64Array): void {
  for (let at = 0; at < row.length; at += 4) {
    for (let channel = at; channel < at + 3; channel++) {
      row[channel] = row[channel] > 0 ? Math.min(row[channel], LARGEST_SHARED) : 0;
    }
    const largest = Math.max(row[at], row[at + 1], row[at + 2]);
    let step = powerOfTwo(Math.max((toBits(largest) >> 23) - 127, -16) - 8);
    if (Math.round(largest / step) === 512) step *= 2;
    for (let channel = at; channel < at + 3; channel++) row[channel] = Math.round(row[channel] / step) * step;
  }
}
