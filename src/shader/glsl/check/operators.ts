// The types that operators take and give.
import { type Position, Problem } from '../../problem.js';
import { refuseIn100 } from '../dialect.js';
import type { ArithmeticOperator, BinaryOperator, Expression, UnaryOperator } from '../tree.js';
import { type NumericType, type Type, numeric, typeName } from '../types.js';
import type { Context } from './context.js';
import { knownTruth } from './dead-code.js';
import {
  BOOL,
  convert,
  hasArray,
  hasSampler,
  isInteger,
  isMatrix,
  isNumber,
  isScalar,
  sameShape,
  sameType,
  widenToMatch,
} from './type-rules.js';
import { checkWritable } from './values.js';

const ONLY_IN_300 = new Set(['%', '<<', '>>', '&', '|', '^', '~']);

const isPlainValue = (type: Type) => type.kind !== 'void' && !hasSampler(type);

/** Version 100 can do nothing with an array as a whole. */
function checkVersion({ dialect }: Context, operator: string, type: Type, at: Position): void {
  if (dialect.version === 300) return;
  if (ONLY_IN_300.has(operator)) refuseIn100(dialect, `'${operator}'`, at);
  if (hasArray(type)) refuseIn100(dialect, `'${operator}' on arrays`, at);
}

function checkPortable({ dialect }: Context, operator: string, type: Type, at: Position): void {
  if (dialect.webgl && dialect.version === 300 && (type.kind === 'void' || hasArray(type)))
    throw new Problem(`WebGL does not allow '${operator}' on ${type.kind === 'void' ? 'void' : 'arrays'}`, at);
}

export function checkUnary(context: Context, operator: UnaryOperator, operand: Expression, at: Position): Expression {
  const { type } = operand;
  checkVersion(context, operator, type, at);
  const fits = operator === '!' ? sameType(type, BOOL) : operator === '~' ? isInteger(type) : isNumber(type);
  if (!fits) throw new Problem(`'${operator}' cannot be applied to ${typeName(type)}`, at);
  return { kind: 'unary', at, type, operator, operand };
}

export function checkBinary(context: Context, operator: BinaryOperator, a: Expression, b: Expression, at: Position) {
  checkVersion(context, operator, a.type, at);
  const isShift = operator === '<<' || operator === '>>';
  const left = isShift ? a : widenToMatch(context, a, b);
  const right = isShift ? b : widenToMatch(context, b, a);
  const type = binaryType(operator, left.type, right.type);
  if (!type) {
    const operands = `${typeName(a.type)} and ${typeName(b.type)}`;
    throw new Problem(`'${operator}' cannot be applied to ${operands}${advice(operator, left.type, right.type)}`, at);
  }
  return { kind: 'binary', at, type, operator, left, right } satisfies Expression;
}

function binaryType(operator: BinaryOperator, left: Type, right: Type): Type | undefined {
  if (operator === '==' || operator === '!=') return sameType(left, right) && isPlainValue(left) ? BOOL : undefined;
  if (left.kind !== 'numeric' || right.kind !== 'numeric') return undefined;
  if (operator === '<<' || operator === '>>') {
    return isInteger(left) && isInteger(right) && (isScalar(right) || sameShape(left, right)) ? left : undefined;
  }
  if (left.scalar !== right.scalar) return undefined;
  switch (operator) {
    case '&&':
    case '||':
    case '^^':
      return sameType(left, BOOL) && sameType(right, BOOL) ? BOOL : undefined;
    case '<':
    case '>':
    case '<=':
    case '>=':
      return isNumber(left) && isScalar(left) && isScalar(right) ? BOOL : undefined;
    case '%':
    case '&':
    case '|':
    case '^':
      return isInteger(left) ? componentwiseType(left, right) : undefined;
    default: {
      const isProduct = operator === '*' && (isMatrix(left) || isMatrix(right)) && !isScalar(left) && !isScalar(right);
      if (isProduct) return productType(left, right);
      return isNumber(left) ? componentwiseType(left, right) : undefined;
    }
  }
}

function componentwiseType(left: NumericType, right: NumericType): Type | undefined {
  if (isScalar(left)) return right;
  return isScalar(right) || sameShape(left, right) ? left : undefined;
}

function productType(left: NumericType, right: NumericType): Type | undefined {
  if (!isMatrix(left)) return left.rows === right.rows ? numeric('float', right.columns) : undefined;
  return left.columns === right.rows ? numeric('float', left.rows, right.columns) : undefined;
}

function advice(operator: BinaryOperator, left: Type, right: Type): string {
  if (left.kind !== 'numeric' || right.kind !== 'numeric') return '';
  if (operator === '%' && left.scalar === 'float') return '; use mod() for floats';
  if (left.scalar !== right.scalar) return `; convert one side, as in ${left.scalar}(...)`;
  return /^[<>]=?$/.test(operator) && left.rows > 1 ? '; lessThan() and its relatives compare vectors' : '';
}

export function checkAssignment(
  context: Context,
  operator: ArithmeticOperator | undefined,
  target: Expression,
  value: Expression,
  at: Position,
): Expression {
  const { type } = target;
  checkVersion(context, '=', type, at);
  checkWritable(context, target, at);
  if (!operator)
    return { kind: 'assign', at, type, target, value: convert(context, value, type, 'the assigned value') };
  const result = checkBinary(context, operator, target, value, at);
  if (!sameType(result.type, type)) {
    throw new Problem(
      `'${operator}=' gives ${typeName(result.type)} here, which cannot be stored in ${typeName(type)}`,
      at,
    );
  }
  return { kind: 'assign', at, type, operator, target, value: result.right };
}

export function checkConditional(
  context: Context,
  condition: Expression,
  a: Expression,
  b: Expression,
  at: Position,
): Expression {
  const [whenTrue, whenFalse] = [widenToMatch(context, a, b), widenToMatch(context, b, a)];
  const { type } = whenTrue;
  if (!sameType(type, whenFalse.type)) {
    throw new Problem(`both results of '?:' must have one type, not ${typeName(a.type)} and ${typeName(b.type)}`, at);
  }
  if (hasSampler(type)) throw new Problem("'?:' cannot choose between samplers", at);
  checkVersion(context, '?:', type, at);
  checkPortable(context, '?:', type, at);
  return { kind: 'conditional', at, type, condition, whenTrue, whenFalse, truth: knownTruth(context, condition) };
}

export function checkSequence(context: Context, first: Expression, second: Expression, at: Position): Expression {
  for (const { type } of [first, second]) checkPortable(context, ',', type, at);
  return { kind: 'sequence', at, type: second.type, first, second };
}
