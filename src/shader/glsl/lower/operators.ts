// The operators that take values and give values.
import type { Builder } from '../../ir/builder.js';
import type { Node } from '../../ir/node.js';
import type { BinaryOperator, UnaryOperator } from '../tree.js';
import type { NumericType, ScalarKind } from '../types.js';
import { type Operand, scalarOf, scalarsOf } from './scalars.js';

type ComponentOperator = Exclude<BinaryOperator, '==' | '!='>;

const ON_FLOATS = { '+': 'f32x4.add', '-': 'f32x4.sub', '*': 'f32x4.mul' } as const;
const ON_INTEGERS = { '+': 'i32x4.add', '-': 'i32x4.sub', '*': 'i32x4.mul' } as const;
const ORDERS = { '<': 'lt', '>': 'gt', '<=': 'le', '>=': 'ge' } as const;
const BITWISE = { '&': 'and', '&&': 'and', '|': 'or', '||': 'or', '^': 'xor', '^^': 'xor' } as const;

export function applyUnary(builder: Builder, operator: UnaryOperator, { type, values }: Operand): readonly Node[] {
  if (operator === '+') return values;
  const negation = scalarOf(type) === 'float' ? 'f32x4.neg' : 'i32x4.neg';
  return values.map((value) => builder.op(operator === '-' ? negation : 'v128.not', value));
}

/** Where WebAssembly would trap, by zero or the least int by −1, this divides by one. */
function divideIntegers(builder: Builder, isSigned: boolean, a: Node, b: Node): Node {
  const equals = (value: Node, bits: number) => builder.op('i32x4.eq', value, builder.int(bits));
  let traps = equals(b, 0);
  if (isSigned) traps = builder.op('v128.or', traps, builder.op('v128.and', equals(a, 1 << 31), equals(b, -1)));
  return builder.scalarized(isSigned ? 'div_s' : 'div_u', a, builder.select(traps, builder.int(1), b));
}

function applyToComponents(builder: Builder, operator: ComponentOperator, scalar: ScalarKind, a: Node, b: Node): Node {
  const sign = scalar === 'int' ? 's' : 'u';
  switch (operator) {
    case '+':
    case '-':
    case '*':
      return builder.op((scalar === 'float' ? ON_FLOATS : ON_INTEGERS)[operator], a, b);
    case '/':
      return scalar === 'float' ? builder.op('f32x4.div', a, b) : divideIntegers(builder, scalar === 'int', a, b);
    case '%':
      return builder.op('i32x4.sub', a, builder.op('i32x4.mul', divideIntegers(builder, scalar === 'int', a, b), b));
    case '<<':
      return builder.shift('shl', a, b);
    case '>>':
      return builder.shift(`shr_${sign}`, a, b);
    case '<':
    case '>':
    case '<=':
    case '>=':
      return builder.op(scalar === 'float' ? `f32x4.${ORDERS[operator]}` : `i32x4.${ORDERS[operator]}_${sign}`, a, b);
    default:
      return builder.op(`v128.${BITWISE[operator]}`, a, b);
  }
}

/** A vector is a row on the left, and a column on the right. */
function multiplyMatrices(
  builder: Builder,
  left: readonly Node[],
  right: readonly Node[],
  rightType: NumericType,
): Node[] {
  const inner = rightType.rows;
  const rows = left.length / inner;
  return Array.from({ length: rows * rightType.columns }, (_, i) => {
    const row = i % rows;
    const column = (i - row) / rows;
    const term = (k: number) => builder.op('f32x4.mul', left[k * rows + row], right[column * inner + k]);
    let sum = term(0);
    for (let k = 1; k < inner; k++) sum = builder.op('f32x4.add', sum, term(k));
    return sum;
  });
}

export function applyBinary(builder: Builder, operator: BinaryOperator, left: Operand, right: Operand): Node[] {
  const a = left.values;
  const b = right.values;
  if (operator === '==' || operator === '!=') {
    const equal = scalarsOf(left.type)
      .map((scalar, i) => builder.op(scalar === 'float' ? 'f32x4.eq' : 'i32x4.eq', a[i], b[i]))
      .reduce((all, one) => builder.op('v128.and', all, one));
    return [operator === '==' ? equal : builder.op('v128.not', equal)];
  }
  if (operator === '*' && left.type.kind === 'numeric' && right.type.kind === 'numeric') {
    const hasMatrix = left.type.columns > 1 || right.type.columns > 1;
    if (hasMatrix && a.length > 1 && b.length > 1) return multiplyMatrices(builder, a, b, right.type);
  }
  const scalar = scalarOf(left.type);
  // As on a GPU. A constant or a uniform divides exactly, since shaders round such quotients down to find cells of a grid.
  if (operator === '/' && scalar === 'float' && a.length > 2 && b.length === 1 && !b[0].isInvariant) {
    const reciprocal = builder.op('f32x4.div', builder.float(1), b[0]);
    return a.map((component) => builder.op('f32x4.mul', component, reciprocal));
  }
  return (a.length > 1 ? a : b).map((_, i) => applyToComponents(builder, operator, scalar, a[i] ?? a[0], b[i] ?? b[0]));
}
