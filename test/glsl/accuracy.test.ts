import { describe, expect, test } from 'vitest';
import { renderWithRastrum } from '../../bench/renderers/rastrum.js';
import { random } from '../../bench/shapes.js';
import { asFloats, probeFrame } from '../support/probes.js';

const TRIALS = 8192;
const next = random(Number(process.env.RASTRUM_SEED ?? 1));

/** Runs an expression of `x` and `y`, which reach the shader as the bytes of a texture. */
async function evaluate(expression: string, xs: ArrayLike<number>, ys = xs): Promise<Float32Array> {
  const data = new Uint8Array(Float32Array.from([...Array.from(xs), ...Array.from(ys)]).buffer);
  const source = `uniform sampler2D map;
    float argument(int row) {
      uvec4 bytes = uvec4(round(texelFetch(map, ivec2(trial, row), 0) * 255.0)) << uvec4(0, 8, 16, 24);
      return uintBitsToFloat(bytes.x | bytes.y | bytes.z | bytes.w);
    }
    void probe() { float x = argument(0), y = argument(1); emit(${expression}); }`;
  const { job, read } = probeFrame([{ source, count: 1, texture: { width: xs.length, height: 2, data } }], xs.length);
  return asFloats(read(await renderWithRastrum(job, { threads: 1 }), 0)[0]);
}

const evenly = (low: number, high: number) => Float32Array.from({ length: TRIALS }, () => low + next() * (high - low));
const powersOfTwo = (low: number, high: number) => evenly(low, high).map((exponent) => 2 ** exponent);
const ulp = (value: number) => 2 ** (Math.floor(Math.log2(Math.abs(value))) - 23);

type Bound = (exact: number, x: number, y: number) => number;

// The specification's bounds for highp. It gives none for the angles and the hyperbolic functions: those are ours.
const forExp: Bound = (exact, x) => (3 + 2 * Math.abs(x)) * ulp(exact);
const forLog: Bound = (exact, x) => (x >= 0.5 && x <= 2 ? 2 ** -21 : 3 * ulp(exact));
const forPow: Bound = (exact, x, y) =>
  forExp(exact, Math.log2(exact), y) + exact * Math.LN2 * Math.abs(y) * forLog(Math.log2(x), x, y);
const nearOrRelative = (limit: number) => (exact: number) => limit * Math.max(1, Math.abs(exact));

const CASES: [string, (x: number, y: number) => number, Bound, Float32Array, Float32Array?][] = [
  ['exp2(x)', (x) => 2 ** x, forExp, evenly(-1, 1)],
  ['exp2(x)', (x) => 2 ** x, forExp, evenly(-126, 127.99)],
  ['exp(x)', Math.exp, forExp, evenly(-2, 2)],
  ['exp(x)', Math.exp, forExp, evenly(-87, 88)],
  ['log2(x)', Math.log2, forLog, powersOfTwo(-3, 3)],
  ['log2(x)', Math.log2, forLog, powersOfTwo(-126, 127.99)],
  ['log(x)', Math.log, forLog, powersOfTwo(-3, 3)],
  ['log(x)', Math.log, forLog, powersOfTwo(-126, 127.99)],
  ['pow(x, y)', Math.pow, forPow, powersOfTwo(-8, 8), evenly(-12, 12)],
  ['pow(x, 5.0)', (x) => x ** 5, (exact) => 4 * ulp(exact), powersOfTwo(-20, 20)],
  ['pow(x, 100.0)', (x) => x ** 100, (exact, x) => forPow(exact, x, 100), evenly(0.45, 2)],
  ['inversesqrt(x)', (x) => x ** -0.5, (exact) => 2 * ulp(exact), powersOfTwo(-126, 127)],
  ['sin(x)', Math.sin, () => 2.5e-7, evenly(-100, 100)],
  ['sin(x)', Math.sin, (exact) => 2 * ulp(exact), powersOfTwo(-60, 0)],
  ['sin(x)', Math.sin, () => 1e-5, evenly(-2e5, 2e5)],
  ['sin(x)', Math.sin, (_, x) => ulp(x), powersOfTwo(18, 22)],
  ['cos(x)', Math.cos, () => 3e-7, evenly(-100, 100)],
  ['cos(x)', Math.cos, () => 1e-5, evenly(-2e5, 2e5)],
  ['tan(x)', Math.tan, (exact) => 3e-7 * (1 + exact ** 2), evenly(-1.55, 1.55)],
  ['asin(x)', Math.asin, () => 7e-7, evenly(-1, 1)],
  ['acos(x)', Math.acos, () => 7e-7, evenly(-1, 1)],
  ['atan(x)', Math.atan, (exact) => 4e-6 * exact, powersOfTwo(-30, 30)],
  ['atan(x, y)', Math.atan2, () => 8e-7, evenly(-5, 5), evenly(-5, 5)],
  ['sinh(x)', Math.sinh, nearOrRelative(1e-6), evenly(-8, 8)],
  ['cosh(x)', Math.cosh, nearOrRelative(1e-6), evenly(-8, 8)],
  ['tanh(x)', Math.tanh, () => 3e-7, evenly(-10, 10)],
  ['asinh(x)', Math.asinh, nearOrRelative(4e-7), powersOfTwo(-10, 120)],
  ['acosh(x)', Math.acosh, nearOrRelative(4e-7), powersOfTwo(0, 120)],
  ['atanh(x)', Math.atanh, nearOrRelative(4e-7), evenly(-0.999, 0.999)],
];

describe('the error stays within its bound', () => {
  for (const [expression, exactly, bound, xs, ys = xs] of CASES) {
    test(`${expression}, from ${Math.min(...xs).toPrecision(2)} to ${Math.max(...xs).toPrecision(2)}`, async () => {
      const shares = (await evaluate(expression, xs, ys)).map((actual, i) => {
        const exact = exactly(xs[i], ys[i]);
        return Math.abs(actual - exact) / bound(exact, xs[i], ys[i]);
      });
      expect(Math.max(...shares), 'worst error, as a share of its bound').toBeLessThanOrEqual(1);
    });
  }
});

const [INF, PI] = [Infinity, Math.PI];

test.for<{ of: string; x: number[]; y?: number[]; gives: number[] }>([
  { of: 'exp2(x)', x: [0, -3, 127, -200, -INF, 128, INF], gives: [1, 0.125, 2 ** 127, 0, 0, INF, INF] },
  { of: 'log2(x)', x: [1, 0.125, 2 ** 127, 0, INF], gives: [0, -3, 127, -INF, INF] },
  {
    of: 'pow(x, y)',
    x: [0, 0, 0, 7, 1, 2, INF],
    y: [0.01, 0, -1, 0, 1e30, 10, 0.5],
    gives: [0, 1, INF, 1, 1, 1024, INF],
  },
  { of: 'pow(x, 2.0)', x: [0, -3, INF], gives: [0, 9, INF] },
  { of: 'pow(x, 32.0)', x: [0, 0.01, 1, 2, INF], gives: [0, 0, 1, 2 ** 32, INF] },
  { of: 'sin(x) + 2.0 * cos(x)', x: [0, 1e-30], gives: [2, 2] },
  { of: 'asin(x)', x: [0, 1, -1, 1.000001], gives: [0, PI / 2, -PI / 2, PI / 2] },
  { of: 'acos(x)', x: [0, 1, -1, 1.000001], gives: [PI / 2, 0, PI, 0] },
  { of: 'atan(x)', x: [0, INF, -INF], gives: [0, PI / 2, -PI / 2] },
  { of: 'atan(x, y)', x: [0, 0, 1, -1], y: [0, -1, 0, 0], gives: [0, PI, PI / 2, -PI / 2] },
  { of: 'tanh(x)', x: [0, 100, -1e30, INF], gives: [0, 1, -1, 1] },
  { of: 'sinh(x)', x: [0, 100, -INF], gives: [0, INF, -INF] },
  { of: 'asinh(x)', x: [0, INF, -INF], gives: [0, INF, -INF] },
  { of: 'atanh(x)', x: [0, 1, -1], gives: [0, INF, -INF] },
  { of: 'modf(x, y)', x: [2.25, -2.25, INF], gives: [0.25, -0.25, 0] },
  { of: 'max(x, 0.5) + clamp(x, 0.25, 1.0)', x: [NaN, 0], gives: [0.75, 0.75] },
  {
    of: 'unpackHalf2x16(packHalf2x16(vec2(1, x))).y',
    x: [1 + 2 ** -11, 1 + 3 * 2 ** -11, 65519, 65520, -1e30, 1e-7, 2 ** -25, 2 ** -14, NaN],
    gives: [1, 1 + 2 ** -9, 65504, INF, -INF, 2 ** -23, 0, 2 ** -14, NaN],
  },
])('$of at the edges of its domain', async ({ of, x, y, gives }) => {
  expect([...(await evaluate(of, x, y))]).toEqual(gives.map(Math.fround));
});

test.for(['sin(x)', 'cos(x)'])('%s of a huge angle stays within ±1', async (expression) => {
  const values = await evaluate(expression, powersOfTwo(20, 127.9));
  expect(Math.max(...values.map(Math.abs))).toBeLessThanOrEqual(1);
});

test('the usual hash of a sine is spread evenly, even far from the origin', async () => {
  const cells = evenly(0, 20_000).map(Math.floor);
  const values = await evaluate(
    'fract(sin(dot(vec2(x, y), vec2(12.9898, 78.233))) * 43758.5453)',
    cells,
    cells.toReversed(),
  );
  for (let tenth = 0; tenth < 10; tenth++) {
    const share = values.filter((value) => Math.floor(value * 10) === tenth).length / TRIALS;
    expect(Math.abs(share - 0.1)).toBeLessThan(0.02);
  }
});
