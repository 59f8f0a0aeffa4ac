// How a built-in function is described: its overloads, and its code.
import type { Node } from '../../ir/node.js';
import type { Operation } from '../../ir/operations.js';
import { type NumericType, type ScalarKind, type Type, numeric } from '../types.js';
import type { Arithmetic } from './arithmetic.js';

export interface Overload {
  result: Type;
  parameters: readonly Type[];
  fragmentOnly?: boolean;
  outArgs?: readonly number[];
  /** These must be constant expressions. */
  constantArgs?: readonly number[];
}

export interface Definition {
  overloads: readonly Overload[];
  /** Returns the components of the result, then those of the `out` argument if there is one. */
  lower: (math: Arithmetic, args: readonly (readonly Node[])[], types: readonly Type[]) => Node[];
}

export type Definitions = Readonly<Record<string, Definition>>;

export const FLOAT = numeric('float');
export const INT = numeric('int');

export const overload = (result: Type, ...parameters: Type[]): Overload => ({ result, parameters });

export const vectorsOf = (...kinds: ScalarKind[]): NumericType[] =>
  kinds.flatMap((kind) => [2, 3, 4].map((size) => numeric(kind, size)));

/** The scalars and their vectors: the specification's genType, genIType and so on. */
export const genTypes = (...kinds: ScalarKind[]): NumericType[] => [
  ...kinds.map((kind) => numeric(kind)),
  ...vectorsOf(...kinds),
];

export const FLOATS = genTypes('float');

export const withScalar = (type: NumericType, scalar: ScalarKind): NumericType => numeric(scalar, type.rows);

/** Overloads whose result and `count` parameters all have one of the types. */
export const alike = (types: readonly Type[], count: number): Overload[] =>
  types.map((type) => overload(type, ...Array<Type>(count).fill(type)));

export function asNumeric(type: Type): NumericType {
  if (type.kind !== 'numeric') throw new TypeError(`expected a numeric type, not ${type.kind}`);
  return type;
}

export type Formula = (math: Arithmetic, ...operands: Node[]) => Node;

export const instruction =
  (operation: Operation): Formula =>
  (math, a, b) =>
    math.builder.op(operation, a, b);

/** Applies a formula, or the one for the first argument's kind, to each component. Scalars meet every component. */
export function componentwise(
  overloads: readonly Overload[],
  formulas: Formula | Partial<Record<ScalarKind, Formula>>,
): Definition {
  return {
    overloads,
    lower(math, args, types) {
      const { scalar } = asNumeric(types[0]);
      const formula = typeof formulas === 'function' ? formulas : formulas[scalar];
      if (!formula) throw new TypeError(`no overload takes ${scalar}`);
      const [a, b, c] = args;
      const longest = args.reduce((one, other) => (other.length > one.length ? other : one));
      return longest.map((_, i) => formula(math, a[i % a.length], b?.[i % b.length], c?.[i % c.length]));
    },
  };
}

const UNARY = alike(FLOATS, 1);

export const ofFloat = (formula: Formula): Definition => componentwise(UNARY, formula);
