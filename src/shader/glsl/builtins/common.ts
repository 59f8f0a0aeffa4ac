// Signs, rounding, bounds and interpolation.
import type { Node } from '../../ir/node.js';
import type { Operation } from '../../ir/operations.js';
import { numeric } from '../types.js';
import type { Arithmetic } from './arithmetic.js';
import { type Definition, type Definitions, FLOAT, FLOATS, type Formula, alike, asNumeric } from './definition.js';
import { componentwise, genTypes, instruction, ofFloat, overload, vectorsOf, withScalar } from './definition.js';

const SIGNED = alike(genTypes('float', 'int'), 1);
const FLOAT_VECTORS = vectorsOf('float');
const TESTS = FLOATS.map((type) => overload(withScalar(type, 'bool'), type));

/** A value and `count` bounds, which may be scalars. */
const bounded = (count: number) => [
  ...alike(genTypes('float', 'int', 'uint'), count + 1),
  ...vectorsOf('float', 'int', 'uint').map((type) =>
    overload(type, type, ...Array.from({ length: count }, () => numeric(type.scalar))),
  ),
];

/** The first operand wins over NaN. That is a constant, or else the bound: shaders count on max(NaN, 0.0) being 0. */
const floatBound =
  (operation: Operation): Formula =>
  (math, x, y) =>
    x.constant === undefined ? math.onFloats(operation, y, x) : math.onFloats(operation, x, y);

const integerClamp =
  (sign: 's' | 'u'): Formula =>
  (math, x, low, high) =>
    math.onInts(`i32x4.min_${sign}`, math.onInts(`i32x4.max_${sign}`, x, low), high);

const interpolate: Formula = (math, x, y, t) => math.add(math.mul(x, math.sub(1, t)), math.mul(y, t));

const mix: Definition = {
  overloads: [
    ...alike(FLOATS, 3),
    ...FLOAT_VECTORS.map((type) => overload(type, type, type, FLOAT)),
    ...FLOATS.map((type) => overload(type, type, type, withScalar(type, 'bool'))),
  ],
  lower: (math, [x, y, t], types) =>
    asNumeric(types[2]).scalar === 'bool'
      ? x.map((_, i) => math.select(t[i], y[i], x[i]))
      : x.map((_, i) => interpolate(math, x[i], y[i], t[i % t.length])),
};

const modf: Definition = {
  overloads: alike(FLOATS, 2).map((plain) => ({ ...plain, outArgs: [1] })),
  lower(math, [x]) {
    const wholes = x.map((value) => math.onFloats('f32x4.trunc', value));
    const fractions = x.map((value, i) =>
      math.where(math.onFloats('f32x4.ne', value, wholes[i]), math.sub(value, wholes[i])),
    );
    return [...fractions, ...wholes];
  },
};

function smoothstep(math: Arithmetic, low: Node, high: Node, x: Node): Node {
  const t = math.clamp(math.div(math.sub(x, low), math.sub(high, low)), 0, 1);
  return math.mul(math.mul(t, t), math.sub(3, math.add(t, t)));
}

export const COMMON: Definitions = {
  abs: componentwise(SIGNED, { float: instruction('f32x4.abs'), int: instruction('i32x4.abs') }),
  sign: componentwise(SIGNED, {
    float: (math, x) => math.or(math.where(math.less(0, x), 1), math.where(math.less(x, 0), -1)),
    int: (math, x) => integerClamp('s')(math, x, math.int(-1), math.int(1)),
  }),
  floor: ofFloat(instruction('f32x4.floor')),
  ceil: ofFloat(instruction('f32x4.ceil')),
  trunc: ofFloat(instruction('f32x4.trunc')),
  round: ofFloat(instruction('f32x4.nearest')),
  roundEven: ofFloat(instruction('f32x4.nearest')),
  fract: ofFloat((math, x) => math.sub(x, math.floor(x))),
  mod: componentwise([...alike(FLOATS, 2), ...FLOAT_VECTORS.map((type) => overload(type, type, FLOAT))], (math, x, y) =>
    math.sub(x, math.mul(y, math.floor(math.div(x, y)))),
  ),
  modf,
  min: componentwise(bounded(1), {
    float: floatBound('f32x4.pmin'),
    int: instruction('i32x4.min_s'),
    uint: instruction('i32x4.min_u'),
  }),
  max: componentwise(bounded(1), {
    float: floatBound('f32x4.pmax'),
    int: instruction('i32x4.max_s'),
    uint: instruction('i32x4.max_u'),
  }),
  clamp: componentwise(bounded(2), {
    float: (math, x, low, high) => math.clamp(x, low, high),
    int: integerClamp('s'),
    uint: integerClamp('u'),
  }),
  mix,
  step: componentwise(
    [...alike(FLOATS, 2), ...FLOAT_VECTORS.map((type) => overload(type, FLOAT, type))],
    (math, edge, x) => math.where(math.onFloats('f32x4.le', edge, x), 1),
  ),
  smoothstep: componentwise(
    [...alike(FLOATS, 3), ...FLOAT_VECTORS.map((type) => overload(type, FLOAT, FLOAT, type))],
    smoothstep,
  ),
  isnan: componentwise(TESTS, (math, x) => math.onFloats('f32x4.ne', x, x)),
  isinf: componentwise(TESTS, (math, x) => math.onFloats('f32x4.eq', math.abs(x), Infinity)),
};
