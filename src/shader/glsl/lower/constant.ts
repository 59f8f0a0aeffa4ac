import { floatOf } from '../../emit/operations.js';
import { Problem } from '../error.js';
import type { Expression } from '../tree.js';
import { Context } from './context.js';
import { evaluate } from './expressions.js';
import { scalarsOf } from './scalars.js';

/** The components of a constant expression, in the form of `Variable.value`, just as running it would give them. */
export function evaluateConstant(expression: Expression): number[] {
  const context = new Context('fragment');
  context.builder.at = expression.at;
  const values = evaluate(context, expression);
  return scalarsOf(expression.type).map((scalar, i) => {
    const bits = values[i].constant;
    if (bits === undefined) throw new Problem('this is not a constant expression', expression.at);
    if (scalar === 'float') return floatOf(bits);
    return scalar === 'int' ? bits : scalar === 'uint' ? bits >>> 0 : bits & 1;
  });
}
