// Powers, logarithms and the hyperbolic functions. The polynomials are minimax fits, by Remez's exchange.
import type { Node } from '../../ir/node.js';
import { floatOf } from '../../ir/operations.js';
import { type Arithmetic, ROUNDER, SMALLEST_NORMAL } from './arithmetic.js';
import { type Definitions, FLOATS, alike, componentwise, ofFloat } from './definition.js';

/** 2ˣ on [0, 1], to a relative 8.2e-8. */
const EXP2 = [1, 0.693151312, 0.24016445, 0.0557999131, 0.00901703032, 0.00186713007];
/** log₂((1 + s) / (1 − s)) / s in s², for a quotient between √½ and √2. The logarithm is off by 3.0e-8. */
const LOG2 = [2.88539129, 0.961470808, 0.598973919];

const MANTISSA_BITS = 23;
const EXPONENT_BIAS = 127;
const LARGEST_FLOAT = (2 - 2 ** -23) * 2 ** 127;
/** Stands for log₂ 0 in a power: unlike −∞, it makes 0⁰ one. */
const FAR_BELOW_ZERO = -1e30;
const LARGEST_SQUARED_POWER = 256;
/** From this power on, ordinary bases give subnormal products, which processors are very slow at. */
const FIRST_FLUSHED_POWER = 16;

function exp2(math: Arithmetic, x: Node): Node {
  // The two ends give the exponent fields of zero and of infinity.
  const bounded = math.min(math.max(x, -EXPONENT_BIAS), EXPONENT_BIAS + 1);
  const whole = math.floor(bounded);
  const scale = math.shift('shl', math.add(whole, ROUNDER + EXPONENT_BIAS), MANTISSA_BITS);
  return math.mul(math.polynomial(math.sub(bounded, whole), EXP2), scale);
}

/** Gives `ofZero` for all that is below the smallest normal float. */
function log2(math: Arithmetic, x: Node, ofZero = -Infinity): Node {
  const exponent = math.shift('shr_s', math.onFloats('i32x4.sub', x, Math.SQRT1_2), MANTISSA_BITS);
  const mantissa = math.onInts('i32x4.sub', x, math.shift('shl', exponent, MANTISSA_BITS));
  const s = math.div(math.sub(mantissa, 1), math.add(mantissa, 1));
  const whole = math.add(math.toFloat(exponent), math.where(math.less(x, SMALLEST_NORMAL), ofZero));
  const finite = math.add(whole, math.mul(s, math.polynomial(math.mul(s, s), LOG2)));
  // The first operand is −∞ for small x, at most zero for large x, and keeps +∞ and NaN.
  return math.max(math.mul(math.sub(x, LARGEST_FLOAT), 2), finite);
}

const log = (math: Arithmetic, x: Node) => math.mul(log2(math, x), Math.LN2);

function bySquaring(math: Arithmetic, base: Node, exponent: number): Node {
  if (exponent === 1) return base;
  const root = bySquaring(math, base, exponent >> 1);
  const square = math.mul(root, root);
  return exponent & 1 ? math.mul(square, base) : square;
}

function pow(math: Arithmetic, base: Node, exponent: Node): Node {
  const known = exponent.constant === undefined ? NaN : floatOf(exponent.constant);
  if (known === 0.5) return math.sqrt(math.max(base, 0));
  if (!Number.isInteger(known) || known < 1 || known > LARGEST_SQUARED_POWER)
    return exp2(math, math.mul(exponent, log2(math, base, FAR_BELOW_ZERO)));
  if (known < FIRST_FLUSHED_POWER) return bySquaring(math, base, known);
  return bySquaring(math, math.where(math.less(SMALLEST_NORMAL ** (1 / known), base), base), known);
}

/** Half of e to the |x|, which stays finite as long as sinh and cosh do. */
const halfExp = (math: Arithmetic, x: Node) => exp2(math, math.sub(math.mul(math.abs(x), Math.LOG2E), 1));

export const EXPONENTIAL: Definitions = {
  pow: componentwise(alike(FLOATS, 2), pow),
  exp: ofFloat((math, x) => exp2(math, math.mul(x, Math.LOG2E))),
  exp2: ofFloat(exp2),
  log: ofFloat(log),
  log2: ofFloat((math, x) => log2(math, x)),
  sqrt: ofFloat((math, x) => math.sqrt(x)),
  inversesqrt: ofFloat((math, x) => math.div(1, math.sqrt(x))),
  sinh: ofFloat((math, x) => {
    const half = halfExp(math, x);
    return math.timesSignOf(math.sub(half, math.div(0.25, half)), x);
  }),
  cosh: ofFloat((math, x) => {
    const half = halfExp(math, x);
    return math.add(half, math.div(0.25, half));
  }),
  tanh: ofFloat((math, x) => {
    const decay = exp2(math, math.mul(math.abs(x), -2 * Math.LOG2E));
    return math.timesSignOf(math.div(math.sub(1, decay), math.add(1, decay)), x);
  }),
  // In these two, the minimum takes over where the square overflows.
  asinh: ofFloat((math, x) => {
    const size = math.abs(x);
    const root = math.min(math.sqrt(math.add(math.mul(x, x), 1)), math.add(size, 1));
    return math.timesSignOf(log(math, math.add(size, root)), x);
  }),
  acosh: ofFloat((math, x) => {
    const root = math.min(math.sqrt(math.mul(math.sub(x, 1), math.add(x, 1))), x);
    return log(math, math.add(x, root));
  }),
  atanh: ofFloat((math, x) => math.mul(log2(math, math.div(math.add(1, x), math.sub(1, x))), Math.LN2 / 2)),
};
