// What an expression may be used as: a constant, or the target of an assignment.
import { type Position, Problem } from '../../problem.js';
import { evaluateConstant } from '../lower/expressions.js';
import type { Expression } from '../tree.js';
import { typeName } from '../types.js';
import type { Context } from './context.js';
import { hasSampler, isInteger, isScalar } from './type-rules.js';

export function isConstant(context: Context, expression: Expression): boolean {
  const all = (parts: readonly Expression[]) => parts.every((part) => isConstant(context, part));
  switch (expression.kind) {
    case 'constant':
      return true;
    case 'variable':
      return expression.variable.value !== undefined;
    case 'unary':
      return isConstant(context, expression.operand);
    case 'binary':
      return all([expression.right, expression.left]);
    case 'conditional':
      return all([expression.condition, expression.whenTrue, expression.whenFalse]);
    case 'sequence':
      return context.dialect.version === 100 && all([expression.first, expression.second]);
    case 'construct':
      return all(expression.args);
    case 'swizzle':
    case 'field':
      return isConstant(context, expression.object);
    case 'index':
      return all([expression.object, expression.index]);
    case 'builtin':
      return expression.signature.isConstant && all(expression.args);
    default:
      return false;
  }
}

export function constantValue(context: Context, expression: Expression, role: string): readonly number[] {
  if (!isConstant(context, expression)) throw new Problem(`${role} must be a constant expression`, expression.at);
  return expression.kind === 'constant' ? expression.value : evaluateConstant(expression);
}

export function checkInteger({ type, at }: Expression, role: string): void {
  if (!isScalar(type) || !isInteger(type)) throw new Problem(`${role} must be int or uint, not ${typeName(type)}`, at);
}

export function checkWritable(context: Context, target: Expression, at: Position): void {
  const reason = hasSampler(target.type) ? 'a sampler cannot be changed' : whyReadOnly(context, target);
  if (reason) throw new Problem(reason, at);
}

function whyReadOnly(context: Context, target: Expression): string | undefined {
  if (target.kind === 'swizzle' && new Set(target.components).size < target.components.length) {
    return 'a swizzle that repeats a component cannot be assigned to';
  }
  if (target.kind === 'swizzle' || target.kind === 'field' || target.kind === 'index') {
    return whyReadOnly(context, target.object);
  }
  if (target.kind !== 'variable') return 'only a variable, or a part of one, can be changed';
  const { variable } = target;
  if (variable.value || context.constParameters.has(variable))
    return `'${variable.name}' is const and cannot be changed`;
  if (context.counters.has(variable)) return `'${variable.name}' counts a loop, and cannot be changed inside it`;
  if (variable.storage === 'uniform') return `'${variable.name}' is a uniform and cannot be changed`;
  return variable.storage === 'input' ? `'${variable.name}' is an input and cannot be changed` : undefined;
}
