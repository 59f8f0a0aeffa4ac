// Powers, logarithms and the hyperbolic functions. The polynomials are minimax fits, by Remez's exchange.
import type { Node } from '../../ir/node.js';
import { floatOf } from '../../ir/operations.js';
import { isFiniteRange, rangeOf } from '../../ir/ranges.js';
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
const [SMALLEST_ROOT, LARGEST_ROOT] = [0.25, 0.98];
const LARGEST_SQUARED_POWER = 256;
/** From this power on, ordinary bases give subnormal products, which processors are very slow at. */
const FIRST_FLUSHED_POWER = 16;

function boundedExp2(math: Arithmetic, x: Node): Node {
  const whole = math.floor(x);
  const scale = math.shift('shl', math.add(whole, ROUNDER + EXPONENT_BIAS), MANTISSA_BITS);
  return math.mul(math.polynomial(math.sub(x, whole), EXP2), scale);
}

/** The two ends give the exponent fields of zero and of infinity. */
const exp2 = (math: Arithmetic, x: Node) => boundedExp2(math, math.min(math.max(x, -EXPONENT_BIAS), EXPONENT_BIAS + 1));

/** x is 2 to the `exponent`, times (1 + ratio) / (1 − ratio). */
function reduce(math: Arithmetic, x: Node): { exponent: Node; ratio: Node } {
  const exponent = math.shift('shr_s', math.onFloats('i32x4.sub', x, Math.SQRT1_2), MANTISSA_BITS);
  const mantissa = math.onInts('i32x4.sub', x, math.shift('shl', exponent, MANTISSA_BITS));
  return { exponent: math.toFloat(exponent), ratio: math.div(math.sub(mantissa, 1), math.add(mantissa, 1)) };
}

/** Gives `ofZero` for all that is below the smallest normal float. */
function log2(math: Arithmetic, x: Node, ofZero = -Infinity): Node {
  const { exponent, ratio } = reduce(math, x);
  const whole = math.add(exponent, math.where(math.less(x, SMALLEST_NORMAL), ofZero));
  const finite = math.add(whole, math.mul(ratio, math.polynomial(math.mul(ratio, ratio), LOG2)));
  if (isFiniteRange(rangeOf(x))) return finite;
  // The first operand is −∞ for small x, at most zero for large x, and keeps +∞ and NaN.
  return math.max(math.mul(math.sub(x, LARGEST_FLOAT), 2), finite);
}

const log = (math: Arithmetic, x: Node) => math.mul(log2(math, x), Math.LN2);

/** For a constant power between 0 and 1, as in a gamma curve. It cannot overflow, and so needs no bounds. */
function root(math: Arithmetic, x: Node, power: number): Node {
  const { exponent, ratio } = reduce(math, x);
  const fraction = math.mul(
    ratio,
    math.polynomial(
      math.mul(ratio, ratio),
      LOG2.map((term) => term * power),
    ),
  );
  const positive = boundedExp2(math, math.add(math.mul(exponent, power), fraction));
  // The first operand keeps zero and NaN, and is otherwise the greater.
  return math.min(math.mul(x, LARGEST_FLOAT), positive);
}

function bySquaring(math: Arithmetic, base: Node, exponent: number): Node {
  if (exponent === 1) return base;
  const half = bySquaring(math, base, exponent >> 1);
  const square = math.mul(half, half);
  return exponent & 1 ? math.mul(square, base) : square;
}

/** As in Chromium, a negative base counts by its magnitude. */
function pow(math: Arithmetic, signed: Node, exponent: Node): Node {
  const base = math.abs(signed);
  const known = exponent.constant === undefined ? NaN : floatOf(exponent.constant);
  if (known === 0.5) return math.sqrt(base);
  if (known > SMALLEST_ROOT && known < LARGEST_ROOT) return root(math, base, known);
  if (!Number.isInteger(known) || known < 1 || known > LARGEST_SQUARED_POWER) {
    const general = () => exp2(math, math.mul(exponent, log2(math, base, FAR_BELOW_ZERO)));
    if (exponent.constant !== undefined || !exponent.isInvariant || base.isInvariant) return general();
    // A uniform is often 0, 1 or 2, as for the falloff of a lamp.
    const [isZero, isOne, isTwo] = [0, 1, 2].map((whole) => math.onFloats('f32x4.eq', exponent, whole));
    const product = () => math.mul(math.select(isZero, 1, base), math.select(isTwo, base, 1));
    return math.builder.either(math.or(math.or(isZero, isOne), isTwo), product, general);
  }
  if (known < FIRST_FLUSHED_POWER) return bySquaring(math, known & 1 ? base : signed, known);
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
