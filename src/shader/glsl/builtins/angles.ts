// Trigonometry. The polynomials are minimax fits, by Remez's exchange.
import type { Node } from '../../ir/node.js';
import { type Arithmetic, ROUNDER, SMALLEST_NORMAL } from './arithmetic.js';
import { type Definitions, FLOATS, alike, componentwise, ofFloat } from './definition.js';

/** sin x / x in x², up to π/2. The sine is off by 4.6e-9. */
const SINE = [1, -0.166666571, 0.00833301729, -0.000198066152, 0.00000260005477];
/** cos x in x², up to π/2, to 5.3e-8. */
const COSINE = [1, -0.499999323, 0.0416639895, -0.00138559272, 0.0000231943865];
/** atan x / x in x², up to 1. The angle is off by 3.4e-7. */
const ARCTANGENT = [1, -0.333253948, 0.198618566, -0.13398803, 0.0821678241, -0.0355199364, 0.00737402382];
/** acos x / √(1 − x) on [0, 1]. The angle is off by 9.8e-8. */
const ARCCOSINE = [Math.PI / 2, -0.214594232, 0.0888658778, -0.0493161701, 0.0279867671, -0.0122030146, 0.00267941715];

/** The first eight bits of π: their product with up to 2¹⁶ half turns is exact. */
const PI_HEAD = 201 / 64;

/** Takes whole half turns off an angle. `flip` is the sign bit if their number is odd. */
function reduce(math: Arithmetic, angle: Node): { rest: Node; flip: Node } {
  const rounded = math.add(math.mul(angle, 1 / Math.PI), ROUNDER);
  const halfTurns = math.sub(rounded, ROUNDER);
  const rest = math.sub(math.sub(angle, math.mul(halfTurns, PI_HEAD)), math.mul(halfTurns, Math.PI - PI_HEAD));
  return { rest, flip: math.shift('shl', rounded, 31) };
}

// Past ten million, where floats are a radian apart, the rest leaves the polynomials' range: hence the clamps, which keep NaN.
const withinOne = (math: Arithmetic, x: Node) => math.min(math.max(x, -1), 1);
const sineOf = (math: Arithmetic, rest: Node) =>
  withinOne(math, math.mul(rest, math.polynomial(math.mul(rest, rest), SINE)));
const cosineOf = (math: Arithmetic, rest: Node) => withinOne(math, math.polynomial(math.mul(rest, rest), COSINE));

/** Rounding can push the dot product of unit vectors this far, and by other steps here than on a GPU. */
const ALMOST_ONE = 1.00001;

/** The magnitude of a sine or a cosine, or NaN if it cannot be one. */
function ratioOf(math: Arithmetic, x: Node): Node {
  const size = math.abs(x);
  return math.or(math.min(size, 1), math.where(math.less(ALMOST_ONE, size), NaN));
}

/** The angle of a point with no negative coordinate. */
function firstQuadrant(math: Arithmetic, y: Node, x: Node): Node {
  // The bounds turn 0 / 0 into 0, and ∞ / ∞ into 1.
  const slope = math.min(1, math.div(math.min(x, y), math.max(math.max(x, y), SMALLEST_NORMAL)));
  const angle = math.mul(slope, math.polynomial(math.mul(slope, slope), ARCTANGENT));
  return math.abs(math.sub(math.where(math.less(x, y), Math.PI / 2), angle));
}

/** π − angle where x is negative. */
const mirrored = (math: Arithmetic, angle: Node, x: Node) =>
  math.abs(math.sub(math.where(math.less(x, 0), Math.PI), angle));

export const ANGLES: Definitions = {
  radians: ofFloat((math, x) => math.mul(x, Math.PI / 180)),
  degrees: ofFloat((math, x) => math.mul(x, 180 / Math.PI)),
  sin: ofFloat((math, x) => {
    const { rest, flip } = reduce(math, x);
    return math.xor(sineOf(math, rest), flip);
  }),
  cos: ofFloat((math, x) => {
    const { rest, flip } = reduce(math, x);
    return math.xor(cosineOf(math, rest), flip);
  }),
  tan: ofFloat((math, x) => {
    const { rest } = reduce(math, x);
    return math.div(sineOf(math, rest), cosineOf(math, rest));
  }),
  asin: ofFloat((math, x) => {
    const sine = ratioOf(math, x);
    const cosine = math.sqrt(math.mul(math.sub(1, sine), math.add(1, sine)));
    // The arctangent drops a NaN, so the difference brings it back.
    return math.timesSignOf(math.add(firstQuadrant(math, sine, cosine), math.sub(sine, sine)), x);
  }),
  acos: ofFloat((math, x) => {
    const cosine = ratioOf(math, x);
    return mirrored(math, math.mul(math.sqrt(math.sub(1, cosine)), math.polynomial(cosine, ARCCOSINE)), x);
  }),
  atan: componentwise([...alike(FLOATS, 1), ...alike(FLOATS, 2)], (math, y, x?: Node) => {
    const angle = firstQuadrant(math, math.abs(y), x ? math.abs(x) : math.float(1));
    return math.timesSignOf(x ? mirrored(math, angle, x) : angle, y);
  }),
};
