// Drops the code that browsers drop before they list a program's uniforms. It matters for samplers: two of different
// types on one texture unit stop a draw, and a sampler that was switched off is left on unit 0.
import { type Expression, type Statement, type TreeNode, containsNode } from '../tree.js';
import type { Context } from './context.js';
import { constantValue, isConstant } from './values.js';

const JUMPS = new Set<Statement['kind']>(['return', 'break', 'continue', 'discard']);

const hasEffect = (node: TreeNode): boolean =>
  node.kind === 'assign' ||
  node.kind === 'increment' ||
  node.kind === 'call' ||
  (node.kind === 'builtin' && node.signature.outArgs.length > 0);

const isPure = (expression: Expression | undefined): boolean => !expression || !containsNode(expression, hasEffect);

const doesNothing = (statement: Statement): boolean =>
  statement.kind === 'declare'
    ? !statement.variable.isUsed && isPure(statement.initializer)
    : statement.kind === 'expression' && isPure(statement.expression);

/** For all the statements of a scope, when it is known which of its variables are used. */
export function withoutDeadCode(statements: readonly Statement[]): Statement[] {
  const jump = statements.findIndex(({ kind }) => JUMPS.has(kind));
  return (jump < 0 ? statements : statements.slice(0, jump + 1)).filter((statement) => !doesNothing(statement));
}

/** Undefined unless the condition is a constant expression. */
export const knownTruth = (context: Context, condition: Expression): boolean | undefined =>
  isConstant(context, condition) ? constantValue(context, condition, 'a condition')[0] !== 0 : undefined;
