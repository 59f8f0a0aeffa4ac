// Math.sin and its kin differ between JavaScript engines. These use only operations that IEEE 754 fixes to the bit.

const QUARTER_TURN = Math.PI / 2;
// π/2 in three parts; the first two are short enough that their multiples are exact.
const QUARTER_HIGH = Math.fround(QUARTER_TURN);
const QUARTER_MIDDLE = QUARTER_TURN - QUARTER_HIGH;
const QUARTER_LOW = 6.123233995736766e-17;
const LARGEST_EXACT_ANGLE = 1e7;

/** 1 − x²/(n(n+1)) · (1 − x²/((n+2)(n+3)) · …): the tail that the Taylor series of sine and cosine share. */
function seriesTail(square: number, first: number): number {
  let sum = 1;
  for (let n = first + 14; n >= first; n -= 2) sum = 1 - (square / (n * (n + 1))) * sum;
  return sum;
}

/** The sine of `angle + quarters · π/2`. */
function shiftedSine(angle: number, quarters: number): number {
  const x = Math.abs(angle) > LARGEST_EXACT_ANGLE ? angle % (2 * Math.PI) : angle;
  const turns = Math.round(x / QUARTER_TURN);
  const rest = x === turns * QUARTER_TURN ? 0 : x - turns * QUARTER_HIGH - turns * QUARTER_MIDDLE - turns * QUARTER_LOW;
  const square = rest * rest;
  const quadrant = (turns + quarters) & 3;
  const value =
    quadrant & 1 ? 1 - (square / 2) * seriesTail(square, 3) : rest - ((rest * square) / 6) * seriesTail(square, 4);
  return quadrant & 2 ? 0 - value : value;
}

/** Exactly 0 or ±1 at multiples of `Math.PI / 2`, like `cos`. */
export function sin(angle: number): number {
  return shiftedSine(angle, 0);
}

export function cos(angle: number): number {
  return shiftedSine(angle, 1);
}

export function tan(angle: number): number {
  // A right-angled field of view should give a scale of exactly 1.
  if (Math.abs(angle) === Math.PI / 4) return Math.sign(angle);
  return sin(angle) / cos(angle);
}

/** For 0 ≤ slope ≤ 1. */
function arctangent(slope: number): number {
  if (slope > 0.5) return Math.PI / 4 + arctangent((slope - 1) / (slope + 1));
  const square = slope * slope;
  let sum = 0;
  for (let n = 55; n >= 3; n -= 2) sum = 1 / n - square * sum;
  return slope - slope * square * sum;
}

export function atan2(y: number, x: number): number {
  const [rise, run] = [Math.abs(y), Math.abs(x)];
  const acute = rise > run ? QUARTER_TURN - arctangent(run / rise) : arctangent(rise === 0 ? 0 : rise / run);
  const angle = x < 0 ? Math.PI - acute : acute;
  return y < 0 ? -angle : angle;
}

export function acos(cosine: number): number {
  return atan2(Math.sqrt((1 - cosine) * (1 + cosine)), cosine);
}
