// Each operation's opcode, and what it does to the bits of one lane.
import type { Operation } from '../glsl/builder.js';
import type { LaneOperation } from './node.js';

type Fold = (a: number, b: number) => number;

const floats = new Float32Array(1);
const words = new Int32Array(floats.buffer);
const SIGN = 1 << 31;
/** Machines differ in the NaN that they make, so folding always gives this one. */
const QUIET_NAN = 0x7fc00000;

export function bitsOf(value: number): number {
  floats[0] = value;
  return Number.isNaN(value) ? QUIET_NAN : words[0];
}

export function floatOf(bits: number): number {
  words[0] = bits;
  return floats[0];
}

function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 ? rounded - 1 : rounded;
}

// A double has enough bits that rounding a sum, product, quotient or root twice is the same as rounding once.
const float =
  (fold: Fold): Fold =>
  (a, b) =>
    bitsOf(fold(floatOf(a), floatOf(b)));
const comparison =
  (read: (bits: number) => number) =>
  (test: (a: number, b: number) => boolean): Fold =>
  (a, b) =>
    test(read(a), read(b)) ? -1 : 0;
const asFloats = comparison(floatOf);
const asSigned = comparison((bits) => bits);
const asUnsigned = comparison((bits) => bits >>> 0);
const saturate =
  (least: number, greatest: number): Fold =>
  (a) =>
    Math.min(Math.max(floatOf(a), least), greatest);

/** The results are right once they are cut to 32 bits. */
const CODES: Record<Operation, readonly [opcode: number, fold: Fold]> = {
  'i32x4.eq': [55, asSigned((a, b) => a === b)],
  'i32x4.ne': [56, asSigned((a, b) => a !== b)],
  'i32x4.lt_s': [57, asSigned((a, b) => a < b)],
  'i32x4.lt_u': [58, asUnsigned((a, b) => a < b)],
  'i32x4.gt_s': [59, asSigned((a, b) => a > b)],
  'i32x4.gt_u': [60, asUnsigned((a, b) => a > b)],
  'i32x4.le_s': [61, asSigned((a, b) => a <= b)],
  'i32x4.le_u': [62, asUnsigned((a, b) => a <= b)],
  'i32x4.ge_s': [63, asSigned((a, b) => a >= b)],
  'i32x4.ge_u': [64, asUnsigned((a, b) => a >= b)],
  'f32x4.eq': [65, asFloats((a, b) => a === b)],
  'f32x4.ne': [66, asFloats((a, b) => a !== b)],
  'f32x4.lt': [67, asFloats((a, b) => a < b)],
  'f32x4.gt': [68, asFloats((a, b) => a > b)],
  'f32x4.le': [69, asFloats((a, b) => a <= b)],
  'f32x4.ge': [70, asFloats((a, b) => a >= b)],
  'v128.not': [77, (a) => ~a],
  'v128.and': [78, (a, b) => a & b],
  'v128.andnot': [79, (a, b) => a & ~b],
  'v128.or': [80, (a, b) => a | b],
  'v128.xor': [81, (a, b) => a ^ b],
  'f32x4.ceil': [103, float(Math.ceil)],
  'f32x4.floor': [104, float(Math.floor)],
  'f32x4.trunc': [105, float(Math.trunc)],
  'f32x4.nearest': [106, float(roundToEven)],
  'i32x4.abs': [160, Math.abs],
  'i32x4.neg': [161, (a) => -a],
  'i32x4.add': [174, (a, b) => a + b],
  'i32x4.sub': [177, (a, b) => a - b],
  'i32x4.mul': [181, Math.imul],
  'i32x4.min_s': [182, Math.min],
  'i32x4.min_u': [183, (a, b) => Math.min(a >>> 0, b >>> 0)],
  'i32x4.max_s': [184, Math.max],
  'i32x4.max_u': [185, (a, b) => Math.max(a >>> 0, b >>> 0)],
  'f32x4.abs': [224, (a) => a & ~SIGN],
  'f32x4.neg': [225, (a) => a ^ SIGN],
  'f32x4.sqrt': [227, float(Math.sqrt)],
  'f32x4.add': [228, float((a, b) => a + b)],
  'f32x4.sub': [229, float((a, b) => a - b)],
  'f32x4.mul': [230, float((a, b) => a * b)],
  'f32x4.div': [231, float((a, b) => a / b)],
  'f32x4.pmin': [234, (a, b) => (floatOf(b) < floatOf(a) ? b : a)],
  'f32x4.pmax': [235, (a, b) => (floatOf(a) < floatOf(b) ? b : a)],
  'i32x4.trunc_sat_f32x4_s': [248, saturate(-(2 ** 31), 2 ** 31 - 1)],
  'i32x4.trunc_sat_f32x4_u': [249, saturate(0, 2 ** 32 - 1)],
  'f32x4.convert_i32x4_s': [250, bitsOf],
  'f32x4.convert_i32x4_u': [251, (a) => bitsOf(a >>> 0)],
};

const COMMUTATIVE = /\.(add|mul|and|or|xor)$/;
const ONE = bitsOf(1);

/** The second operand that leaves the first as it is. */
const NEUTRAL: Partial<Record<Operation, number>> = {
  'f32x4.add': bitsOf(-0),
  'f32x4.sub': 0,
  'f32x4.mul': ONE,
  'f32x4.div': ONE,
  'i32x4.add': 0,
  'i32x4.sub': 0,
  'i32x4.mul': 1,
  'v128.and': -1,
  'v128.andnot': 0,
  'v128.or': 0,
  'v128.xor': 0,
};

/** The second operand that is also the result. */
const ABSORBING: Partial<Record<Operation, number>> = { 'i32x4.mul': 0, 'v128.and': 0, 'v128.or': -1 };

/** All that is known of an operation. It is also the instruction of each of its nodes. */
export interface VectorOperation {
  kind: 'operation';
  name: Operation;
  opcode: number;
  fold: Fold;
  isSlow: boolean;
  isCommutative: boolean;
  neutral: number | undefined;
  absorbing: number | undefined;
}

function describe(name: Operation): VectorOperation {
  const [opcode, fold] = CODES[name];
  const isSlow = name === 'f32x4.div' || name === 'f32x4.sqrt';
  const isCommutative = COMMUTATIVE.test(name);
  return {
    kind: 'operation',
    name,
    opcode,
    fold,
    isSlow,
    isCommutative,
    neutral: NEUTRAL[name],
    absorbing: ABSORBING[name],
  };
}

export const OPERATIONS = Object.fromEntries(
  (Object.keys(CODES) as Operation[]).map((name) => [name, describe(name)]),
) as Record<Operation, VectorOperation>;

/** Scalar instructions. */
export const LANE_OPERATIONS: Record<LaneOperation, readonly [opcode: number, fold: Fold]> = {
  div_s: [0x6d, (a, b) => a / b],
  div_u: [0x6e, (a, b) => (a >>> 0) / (b >>> 0)],
  shl: [0x74, (a, b) => a << b],
  shr_s: [0x75, (a, b) => a >> b],
  shr_u: [0x76, (a, b) => a >>> b],
};
