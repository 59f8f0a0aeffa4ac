// Appendix A of GLSL ES 1.00, which WebGL makes binding: loops that count, and indices that only counters change.
import { type Position, Problem } from '../../problem.js';
import { type Expression, type Statement, type Variable, containsNode, rootOf } from '../tree.js';
import type { Context } from './context.js';
import { hasSampler, isNumber, isScalar } from './type-rules.js';
import { isConstant } from './values.js';

const COMPARISONS = ['<', '>', '<=', '>=', '==', '!='];

export const needsFor = (at: Position): Problem =>
  new Problem("GLSL ES 1.00 in WebGL has only loops of the form 'for (int i = 0; i < 10; i++)'", at);

interface LoopHead {
  before: readonly Statement[];
  condition: Expression | undefined;
  step: Expression | undefined;
  at: Position;
}

export function checkCounter(context: Context, { before, condition, step, at }: LoopHead): Variable {
  const [start] = before;
  if (before.length !== 1 || start.kind !== 'declare' || !condition || !step) throw needsFor(at);
  const { variable, initializer } = start;
  const isCounter = (part: Expression) => part.kind === 'variable' && part.variable === variable;
  if (!isScalar(variable.type) || !isNumber(variable.type) || !initializer || !isConstant(context, initializer))
    throw new Problem("a loop's counter must be an int or a float that starts at a constant", start.at);

  const compares = condition.kind === 'binary' && COMPARISONS.includes(condition.operator);
  if (!compares || !isCounter(condition.left) || !isConstant(context, condition.right))
    throw new Problem(`this loop's condition must compare '${variable.name}' with a constant`, condition.at);

  const adds = step.kind === 'assign' && (step.operator === '+' || step.operator === '-');
  const isConstantStep = step.kind === 'increment' || (adds && isConstant(context, step.value));
  if (!isConstantStep || !isCounter(step.target))
    throw new Problem(`this loop's step must add a constant to '${variable.name}', or subtract one`, step.at);
  return variable;
}

export function checkSimpleIndex(context: Context, object: Expression, index: Expression): void {
  if (context.stage === 'vertex' && rootOf(object)?.storage === 'uniform' && !hasSampler(object.type)) return;
  const varies = (part: Expression | Statement) =>
    part.kind === 'variable' && !part.variable.value && !context.counters.has(part.variable);
  if (containsNode(index, varies))
    throw new Problem('this index can only be made of constants and the counters of loops', index.at);
}
