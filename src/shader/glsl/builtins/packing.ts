// The bits of floats, and pairs of floats in one integer.
import type { Node } from '../../ir/node.js';
import { type ScalarKind, numeric } from '../types.js';
import { type Arithmetic, ROUNDER, SIGN_BIT } from './arithmetic.js';
import { type Definition, type Definitions, type Formula } from './definition.js';
import { componentwise, genTypes, overload, withScalar } from './definition.js';

const UINT = numeric('uint');
const VEC2 = numeric('float', 2);

/** How many more bits of mantissa a float has than a half. */
const EXTRA_BITS = 13;
/** The difference between the exponent biases, in a float's exponent field. */
const REBIAS = (127 - 15) << 23;
const SMALLEST_NORMAL_HALF = 2 ** -14;
const HALF_INFINITY = 0x7c00;
const HALF_NAN = 0x7e00;

const reinterpret = (from: ScalarKind, to: ScalarKind) =>
  componentwise(
    genTypes(from).map((type) => overload(withScalar(type, to), type)),
    (_, bits) => bits,
  );

/** `encode` leaves its code in the low 16 bits. */
const pack = (encode: Formula): Definition => ({
  overloads: [overload(UINT, VEC2)],
  lower: (math, [[x, y]]) => [math.or(math.and(encode(math, x), 0xffff), math.shift('shl', encode(math, y), 16))],
});

/** `decode` finds its code in the high 16 bits. */
const unpack = (decode: Formula): Definition => ({
  overloads: [overload(VEC2, UINT)],
  lower: (math, [[pair]]) => [decode(math, math.shift('shl', pair, 16)), decode(math, pair)],
});

/** Rounds to nearest, and ties to even. */
function toHalf(math: Arithmetic, x: Node): Node {
  const size = math.abs(x);
  const isOdd = math.and(math.shift('shr_u', size, EXTRA_BITS), 1);
  const rounded = math.onInts('i32x4.add', math.onInts('i32x4.add', size, isOdd), 2 ** (EXTRA_BITS - 1) - 1 - REBIAS);
  const normal = math.onInts('i32x4.min_u', math.shift('shr_u', rounded, EXTRA_BITS), HALF_INFINITY);
  // Floats just above ½ are as far apart as subnormal halves.
  const finite = math.select(math.less(size, SMALLEST_NORMAL_HALF), math.add(size, 0.5), normal);
  const signed = math.or(finite, math.shift('shr_u', math.and(x, SIGN_BIT), 16));
  return math.select(math.onFloats('f32x4.ne', x, x), math.int(HALF_NAN), signed);
}

function fromHalf(math: Arithmetic, high: Node): Node {
  const code = math.and(math.shift('shr_u', high, 16), 0x7fff);
  const normal = math.onInts('i32x4.add', math.shift('shl', code, EXTRA_BITS), REBIAS);
  const subnormal = math.mul(math.toFloat(code), 2 ** -24);
  const finite = math.select(math.less(normal, SMALLEST_NORMAL_HALF), subnormal, normal);
  const size = math.or(finite, math.where(math.onInts('i32x4.gt_s', code, HALF_INFINITY - 1), Infinity));
  return math.timesSignOf(size, high);
}

export const PACKING: Definitions = {
  floatBitsToInt: reinterpret('float', 'int'),
  floatBitsToUint: reinterpret('float', 'uint'),
  intBitsToFloat: reinterpret('int', 'float'),
  uintBitsToFloat: reinterpret('uint', 'float'),
  packSnorm2x16: pack((math, x) => math.add(math.mul(math.clamp(x, -1, 1), 32767), ROUNDER)),
  packUnorm2x16: pack((math, x) => math.add(math.mul(math.clamp(x, 0, 1), 65535), ROUNDER)),
  packHalf2x16: pack(toHalf),
  unpackSnorm2x16: unpack((math, high) => math.max(-1, math.div(math.toFloat(math.shift('shr_s', high, 16)), 32767))),
  unpackUnorm2x16: unpack((math, high) => math.div(math.toFloat(math.shift('shr_u', high, 16)), 65535)),
  unpackHalf2x16: unpack(fromHalf),
};
