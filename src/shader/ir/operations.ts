// The arithmetic of the IR: what each operation does to the bits of one lane, and its algebraic properties.

/** Each has the meaning of the WebAssembly instruction of that name. */
export type Operation =
  | `f32x4.${'add' | 'sub' | 'mul' | 'div' | 'pmin' | 'pmax' | 'abs' | 'neg' | 'sqrt'}`
  | `f32x4.${'floor' | 'ceil' | 'trunc' | 'nearest' | 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge'}`
  | `f32x4.convert_i32x4_${'s' | 'u'}`
  | `i32x4.trunc_sat_f32x4_${'s' | 'u'}`
  | `i32x4.${'add' | 'sub' | 'mul' | 'neg' | 'abs' | 'eq' | 'ne'}`
  | `i32x4.${'min' | 'max' | 'lt' | 'le' | 'gt' | 'ge'}_${'s' | 'u'}`
  | `v128.${'and' | 'or' | 'xor' | 'not' | 'andnot'}`;

/** `bits` are of a type that is not known, as a constant or a word of memory is. */
export type ValueType = 'float' | 'int' | 'mask' | 'bits' | 'none';

export type Shift = 'shl' | 'shr_s' | 'shr_u';
/** What is done one lane at a time, for lack of a vector instruction. */
export type LaneOperation = Shift | 'div_s' | 'div_u';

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
const FOLDS: Record<Operation, Fold> = {
  'i32x4.eq': asSigned((a, b) => a === b),
  'i32x4.ne': asSigned((a, b) => a !== b),
  'i32x4.lt_s': asSigned((a, b) => a < b),
  'i32x4.lt_u': asUnsigned((a, b) => a < b),
  'i32x4.gt_s': asSigned((a, b) => a > b),
  'i32x4.gt_u': asUnsigned((a, b) => a > b),
  'i32x4.le_s': asSigned((a, b) => a <= b),
  'i32x4.le_u': asUnsigned((a, b) => a <= b),
  'i32x4.ge_s': asSigned((a, b) => a >= b),
  'i32x4.ge_u': asUnsigned((a, b) => a >= b),
  'f32x4.eq': asFloats((a, b) => a === b),
  'f32x4.ne': asFloats((a, b) => a !== b),
  'f32x4.lt': asFloats((a, b) => a < b),
  'f32x4.gt': asFloats((a, b) => a > b),
  'f32x4.le': asFloats((a, b) => a <= b),
  'f32x4.ge': asFloats((a, b) => a >= b),
  'v128.not': (a) => ~a,
  'v128.and': (a, b) => a & b,
  'v128.andnot': (a, b) => a & ~b,
  'v128.or': (a, b) => a | b,
  'v128.xor': (a, b) => a ^ b,
  'f32x4.ceil': float(Math.ceil),
  'f32x4.floor': float(Math.floor),
  'f32x4.trunc': float(Math.trunc),
  'f32x4.nearest': float(roundToEven),
  'i32x4.abs': Math.abs,
  'i32x4.neg': (a) => -a,
  'i32x4.add': (a, b) => a + b,
  'i32x4.sub': (a, b) => a - b,
  'i32x4.mul': Math.imul,
  'i32x4.min_s': Math.min,
  'i32x4.min_u': (a, b) => Math.min(a >>> 0, b >>> 0),
  'i32x4.max_s': Math.max,
  'i32x4.max_u': (a, b) => Math.max(a >>> 0, b >>> 0),
  'f32x4.abs': (a) => a & ~SIGN,
  'f32x4.neg': (a) => a ^ SIGN,
  'f32x4.sqrt': float(Math.sqrt),
  'f32x4.add': float((a, b) => a + b),
  'f32x4.sub': float((a, b) => a - b),
  'f32x4.mul': float((a, b) => a * b),
  'f32x4.div': float((a, b) => a / b),
  'f32x4.pmin': (a, b) => (floatOf(b) < floatOf(a) ? b : a),
  'f32x4.pmax': (a, b) => (floatOf(a) < floatOf(b) ? b : a),
  'i32x4.trunc_sat_f32x4_s': saturate(-(2 ** 31), 2 ** 31 - 1),
  'i32x4.trunc_sat_f32x4_u': saturate(0, 2 ** 32 - 1),
  'f32x4.convert_i32x4_s': bitsOf,
  'f32x4.convert_i32x4_u': (a) => bitsOf(a >>> 0),
};

const COMMUTATIVE = /\.(add|mul|and|or|xor)$/;
const COMPARISON = /\.(eq|ne|[lg][te])(_|$)/;
const SHAPES = /[fi]32x4/g;
const ONE = bitsOf(1);

/** The second operand that leaves the first as it is. As on a GPU, the sign of a zero may be lost. */
const NEUTRAL: Partial<Record<Operation, number>> = {
  'f32x4.add': 0,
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

/** The second operand that is also the result. As on a GPU, zero times infinity or NaN may be zero. */
const ABSORBING: Partial<Record<Operation, number>> = { 'f32x4.mul': 0, 'i32x4.mul': 0, 'v128.and': 0, 'v128.or': -1 };

/** All that is known of an operation. It is also the instruction of each of its nodes. */
export interface VectorOperation {
  kind: 'operation';
  name: Operation;
  /** A bitwise operation has neither: it works on any type. */
  operands: ValueType | undefined;
  result: ValueType | undefined;
  fold: Fold;
  isSlow: boolean;
  isCommutative: boolean;
  neutral: number | undefined;
  absorbing: number | undefined;
}

/** By the first or the last shape in the name, as in `i32x4.trunc_sat_f32x4_s`. */
const typeOf = (shape?: string): ValueType | undefined =>
  shape === undefined ? shape : shape[0] === 'f' ? 'float' : 'int';

const describe = (name: Operation): VectorOperation => ({
  kind: 'operation',
  name,
  operands: typeOf(name.match(SHAPES)?.at(-1)),
  result: COMPARISON.test(name) ? 'mask' : typeOf(name.match(SHAPES)?.[0]),
  fold: FOLDS[name],
  isSlow: name === 'f32x4.div' || name === 'f32x4.sqrt',
  isCommutative: COMMUTATIVE.test(name),
  neutral: NEUTRAL[name],
  absorbing: ABSORBING[name],
});

export const OPERATIONS = Object.fromEntries(
  (Object.keys(FOLDS) as Operation[]).map((name) => [name, describe(name)]),
) as Record<Operation, VectorOperation>;

export const SCALAR_FOLDS: Record<LaneOperation, Fold> = {
  div_s: (a, b) => a / b,
  div_u: (a, b) => (a >>> 0) / (b >>> 0),
  shl: (a, b) => a << b,
  shr_s: (a, b) => a >> b,
  shr_u: (a, b) => a >>> b,
};
