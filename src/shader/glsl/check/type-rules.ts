// Predicates on types, and the implicit conversions of desktop GLSL.
import { Problem } from '../../problem.js';
import type { Expression } from '../tree.js';
import { type NumericType, type ScalarKind, type Type, numeric, typeName } from '../types.js';
import type { Context } from './context.js';

export const BOOL = numeric('bool');
export const INT = numeric('int');

export function sameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind === 'array' && b.kind === 'array') return a.length === b.length && sameType(a.element, b.element);
  return a.kind === 'void' && b.kind === 'void';
}

export const sameShape = (a: NumericType, b: NumericType) => a.rows === b.rows && a.columns === b.columns;
export const isScalar = (type: Type) => type.kind === 'numeric' && type.rows === 1;
export const isMatrix = (type: Type) => type.kind === 'numeric' && type.columns > 1;
export const isBoolean = (type: Type) => type.kind === 'numeric' && type.scalar === 'bool';
export const isInteger = (type: Type) => type.kind === 'numeric' && (type.scalar === 'int' || type.scalar === 'uint');
export const isNumber = (type: Type) => type.kind === 'numeric' && type.scalar !== 'bool';

/** Whether the type, or any part of it, passes a test. */
export function contains(type: Type, test: (part: Type) => boolean): boolean {
  if (test(type)) return true;
  if (type.kind === 'array') return contains(type.element, test);
  return type.kind === 'struct' && type.fields.some((field) => contains(field.type, test));
}

const holds = (type: Type, kind: Type['kind']) => contains(type, (part) => part.kind === kind);
export const hasSampler = (type: Type) => type.kind !== 'numeric' && holds(type, 'sampler');
export const hasArray = (type: Type) => type.kind !== 'numeric' && holds(type, 'array');

const WIDER: Record<ScalarKind, ScalarKind[]> = { int: ['uint', 'float'], uint: ['float'], float: [], bool: [] };

export function canWiden(from: Type, to: Type): boolean {
  return (
    from.kind === 'numeric' && to.kind === 'numeric' && sameShape(from, to) && WIDER[from.scalar].includes(to.scalar)
  );
}

/** Gives the value wider components, if it can have them. */
export function widen(value: Expression, scalar: ScalarKind): Expression {
  const { type, at } = value;
  if (type.kind !== 'numeric' || !WIDER[type.scalar].includes(scalar)) return value;
  return { kind: 'construct', at, type: numeric(scalar, type.rows, type.columns), args: [value] };
}

/** Gives an operand the other's kind of component, if that is wider and the mode allows. */
export const widenToMatch = (context: Context, operand: Expression, { type }: Expression): Expression =>
  context.strict || type.kind !== 'numeric' ? operand : widen(operand, type.scalar);

/** `role` names the value in the message, as in "the condition". */
export function convert(context: Context, value: Expression, type: Type, role: string): Expression {
  if (sameType(value.type, type)) return value;
  if (!context.strict && type.kind === 'numeric' && canWiden(value.type, type)) return widen(value, type.scalar);
  const [wanted, found] = [typeName(type), typeName(value.type)];
  const isConvertible = type.kind === 'numeric' && value.type.kind === 'numeric' && sameShape(type, value.type);
  const advice = isConvertible ? `; convert it with ${wanted}(...)` : '';
  throw new Problem(`${role} must be ${wanted}, not ${wanted === found ? 'another ' : ''}${found}${advice}`, value.at);
}
