// What the core needs to know of a format, worked out from the bits of its channels.
import { remembered } from '../../common/memoize.js';
import type { Device } from '../device.js';
import { Encoding, Format, Storage } from '../generated/layout.js';
import type { Heap } from '../memory/heap.js';

export interface TexelFormat {
  readonly kind: 'unorm' | 'srgb' | 'snorm' | 'float' | 'int' | 'uint' | 'depth' | 'stencil';
  /** Of red, green, blue and alpha; 0 for a channel that is not there. Depth and stencil are red. */
  readonly bits: readonly [number, number, number, number];
}

export const RGBA8: TexelFormat = { kind: 'unorm', bits: [8, 8, 8, 8] };
export const RGBA32F: TexelFormat = { kind: 'float', bits: [32, 32, 32, 32] };
export const DEPTH32: TexelFormat = { kind: 'depth', bits: [32, 0, 0, 0] };

const FLOAT_ONE = 0x3f800000;
const FLOAT_MANTISSA_BITS = 23;
/** By the bits of the whole channel. That of 9 is the mantissa beside a shared exponent. */
const SHORT_MANTISSA_BITS: Readonly<Record<number, number>> = { 16: 10, 11: 6, 10: 5, 9: 8 };

/**
 * Normalized channels of fewer than 8 bits are kept as 8; halves, signed normalized channels and depths as floats.
 * Whoever writes texels of several channels must fill those that are not there with 0, 0, 0, 1.
 */
export function storageOf({ kind, bits }: TexelFormat): Storage {
  if ((kind === 'unorm' || kind === 'srgb') && bits[0] <= 8) return Storage.Bytes;
  return bits[1] === 0 ? Storage.Word : Storage.Vector;
}

/** A texel takes 2 to this power bytes. */
export const texelShiftOf = (format: TexelFormat): number => (storageOf(format) === Storage.Vector ? 4 : 2);

export const holdsIntegers = ({ kind }: TexelFormat): boolean =>
  kind === 'int' || kind === 'uint' || kind === 'stencil';

export const isColor = ({ kind }: TexelFormat): boolean => kind !== 'depth' && kind !== 'stencil';

function encodingOf(format: TexelFormat): Encoding {
  const { kind, bits } = format;
  if (holdsIntegers(format)) return kind === 'int' ? Encoding.Int : Encoding.Uint;
  if (kind === 'float' || kind === 'depth')
    return kind === 'float' && bits[0] < 32 ? Encoding.ShortFloat : Encoding.Float;
  return kind === 'srgb' ? Encoding.Srgb : Encoding.Normalized;
}

/** The least and the greatest value of a channel, and its `Format.steps`. */
function rangeOf({ kind }: TexelFormat, bits: number): [low: number, high: number, steps: number] {
  const count = 2 ** bits;
  if (kind === 'int') return [-count / 2, count / 2 - 1, 0];
  if (kind === 'uint' || kind === 'stencil') return [0, count - 1, 0];
  if (kind === 'snorm') return [-1, 1, count / 2 - 1];
  if (bits === 32) return [-Infinity, Infinity, 0];
  if (kind !== 'float') return [0, 1, count - 1];
  const mantissa = SHORT_MANTISSA_BITS[bits];
  const high = 65536 - (32768 >> mantissa);
  return [bits === 16 ? -high : 0, high, 1.5 * (1 << (FLOAT_MANTISSA_BITS - mantissa))];
}

function writeFormat(heap: Heap, format: TexelFormat): number {
  const record = heap.allocate(Format.BYTES, 'a format');
  const { bits } = format;
  const storage = storageOf(format);
  const one = holdsIntegers(format) ? 1 : FLOAT_ONE;
  const keptBytes = bits.reduce((mask, size, channel) => (size ? mask | (255 << (8 * channel)) : mask), 0);
  bits.forEach((size, channel) => {
    const at = record + channel * 4;
    const [low, high, steps] = rangeOf(format, size || bits[0] || 8);
    const values = holdsIntegers(format) ? heap.u32 : heap.f32;
    values[(at + Format.low) >>> 2] = low;
    values[(at + Format.high) >>> 2] = high;
    heap.setFloat(at + Format.steps, steps);
    const isKept = storage === Storage.Word || size > 0;
    heap.setWord(at + Format.kept, storage === Storage.Bytes ? keptBytes : isKept ? -1 : 0);
    const filled = storage === Storage.Bytes ? ~keptBytes & 0xff000000 : !isKept && channel === 3 ? one : 0;
    heap.setWord(at + Format.filled, filled);
  });
  heap.setWord(record + Format.storage, storage);
  heap.setWord(record + Format.encoding, encodingOf(format));
  heap.setWord(record + Format.one, one);
  heap.setFlag(record + Format.hasAlpha, bits[3] > 0);
  return record;
}

const descriptions = new WeakMap<TexelFormat, string>();
const describe = ({ kind, bits }: TexelFormat): string => `${kind} ${bits.join()}`;

/** Equal formats have the same address. */
export const formatRecord = ({ heap, formats }: Device, format: TexelFormat): number =>
  remembered(formats, remembered(descriptions, format, describe), () => writeFormat(heap, format));
