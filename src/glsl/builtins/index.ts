// The built-in functions of GLSL ES: their signatures for the checker, and their code for the lowering.
import type { Builder, Value } from '../builder.js';
import type { Stage } from '../error.js';
import { type Type, componentCount } from '../types.js';
import { ANGLES } from './angles.js';
import { Arithmetic } from './arithmetic.js';
import { COMMON } from './common.js';
import type { Overload } from './definition.js';
import { DERIVATIVES } from './derivatives.js';
import { EXPONENTIAL } from './exponential.js';
import { GEOMETRIC } from './geometric.js';
import { MATRIX } from './matrix.js';
import { PACKING } from './packing.js';
import { RELATIONAL } from './relational.js';
import { TEXTURES } from './textures.js';

export interface BuiltinSignature {
  result: Type;
  outArgs: readonly number[];
  /** These must be constant expressions. */
  constantArgs: readonly number[];
  /** Whether a call with constant arguments is a constant expression. */
  isConstant: boolean;
}

const GROUPS = [ANGLES, EXPONENTIAL, COMMON, PACKING, GEOMETRIC, MATRIX, RELATIONAL, DERIVATIVES, TEXTURES];
const BUILTINS = new Map(GROUPS.flatMap((group) => Object.entries(group)));

function accepts(parameter: Type, argument: Type): boolean {
  if (parameter.kind === 'sampler') return argument.kind === 'sampler' && argument.name === parameter.name;
  if (parameter.kind !== 'numeric' || argument.kind !== 'numeric') return false;
  const { scalar, rows, columns } = parameter;
  return argument.scalar === scalar && argument.rows === rows && argument.columns === columns;
}

function findOverload(name: string, types: readonly Type[]): Overload | undefined {
  return BUILTINS.get(name)?.overloads.find(
    ({ parameters }) => parameters.length === types.length && parameters.every((type, i) => accepts(type, types[i])),
  );
}

export const isBuiltinName = (name: string): boolean => BUILTINS.has(name);

/** The overload that takes exactly these types, if the stage has one. */
export function findBuiltin(name: string, argTypes: readonly Type[], stage: Stage): BuiltinSignature | undefined {
  const found = findOverload(name, argTypes);
  if (!found || (found.fragmentOnly && stage !== 'fragment')) return undefined;
  const { result, outArgs = [], constantArgs = [] } = found;
  return { result, outArgs, constantArgs, isConstant: outArgs.length === 0 && !(name in TEXTURES) };
}

/** `outputs` holds the new value of each of the signature's `outArgs`. */
export function lowerBuiltin(
  builder: Builder,
  name: string,
  args: readonly { type: Type; values: readonly Value[] }[],
): { result: Value[]; outputs: Value[][] } {
  const types = args.map(({ type }) => type);
  const definition = BUILTINS.get(name);
  const found = findOverload(name, types);
  if (!definition || !found) throw new TypeError(`no built-in function ${name} takes these arguments`);
  const operands = args.map(({ values }) => values);
  const values = definition.lower(new Arithmetic(builder), operands, types);
  const take = (type: Type) => values.splice(0, componentCount(type));
  return { result: take(found.result), outputs: (found.outArgs ?? []).map((index) => take(types[index])) };
}
