// Lowers an expression to its components, operands from left to right.
import type { Node } from '../../emit/node.js';
import type { Expression } from '../tree.js';
import { componentCount } from '../types.js';
import { callBuiltin, callFunction } from './calls.js';
import { type Context, wordOf } from './context.js';
import { applyBinary, applyUnary } from './operators.js';
import { locate, read, write } from './places.js';
import { type Operand, construct, scalarOf } from './scalars.js';

const operandOf = (context: Context, expression: Expression): Operand => ({
  type: expression.type,
  values: evaluate(context, expression),
});

export function evaluate(context: Context, expression: Expression): readonly Node[] {
  const { builder } = context;
  const { type } = expression;
  if (expression.kind === 'constant' && type.kind === 'numeric') {
    builder.spend(expression.value.length);
    return expression.value.map((value) => builder.int(wordOf(type.scalar, value)));
  }
  switch (expression.kind) {
    case 'variable':
      return context.readAll(expression.variable);
    case 'unary':
      return applyUnary(builder, expression.operator, operandOf(context, expression.operand));
    case 'binary': {
      const { operator, right } = expression;
      const left = operandOf(context, expression.left);
      if (operator === '&&') return choose(context, left.values[0], 1, right, builder.int(0));
      if (operator === '||') return choose(context, left.values[0], 1, builder.int(-1), right);
      return applyBinary(builder, operator, left, operandOf(context, right));
    }
    case 'assign': {
      const { operator } = expression;
      const place = locate(context, expression.target);
      const right = operandOf(context, expression.value);
      const values = operator
        ? applyBinary(builder, operator, { type, values: read(context, place) }, right)
        : right.values;
      write(context, place, values);
      return values;
    }
    case 'increment': {
      const place = locate(context, expression.target);
      const one = scalarOf(type) === 'float' ? builder.float(1) : builder.int(1);
      const before = read(context, place);
      const after = applyBinary(builder, expression.operator, { type, values: before }, { type, values: [one] });
      write(context, place, after);
      return expression.isPrefix ? after : before;
    }
    case 'conditional': {
      const [condition] = evaluate(context, expression.condition);
      return choose(context, condition, componentCount(type), expression.whenTrue, expression.whenFalse);
    }
    case 'sequence':
      evaluate(context, expression.first);
      return evaluate(context, expression.second);
    case 'construct':
      return construct(
        builder,
        type,
        expression.args.map((arg) => operandOf(context, arg)),
      );
    case 'call':
      return callFunction(context, expression.callee, expression.args);
    case 'builtin':
      return callBuiltin(context, expression);
    default:
      return read(context, locate(context, expression));
  }
}

/** Each side is evaluated only in the lanes that take it. */
function choose(context: Context, condition: Node, count: number, ...sides: (Expression | Node)[]): Node[] {
  const { builder, flow } = context;
  const results = sides.map((side) => ('kind' in side ? flow.zeros(count) : flow.slot([side])));
  const [whenTrue, whenFalse] = sides.map((side, i) => () => {
    if ('kind' in side) flow.set(results[i], evaluate(context, side));
  });
  flow.branch(condition, whenTrue, whenFalse);
  return results[0].values.map((value, i) => builder.select(condition, value, results[1].values[i]));
}
