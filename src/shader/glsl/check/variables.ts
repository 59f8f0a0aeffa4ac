// Declarations of local, global and constant variables.
import { Problem } from '../../problem.js';
import { refuseIn100 } from '../dialect.js';
import type { Declarator, VariablesNode } from '../parse/syntax.js';
import { type Expression, type TreeNode, type Statement, type Variable, containsNode } from '../tree.js';
import { typeName } from '../types.js';
import type { Context } from './context.js';
import { type OpenType, allowOnly, checkNotVoid, checkType, precisionOf, sized, withSize } from './declared-types.js';
import { checkExpression } from './expressions.js';
import { arrayOf } from './named-types.js';
import { convert, hasArray, hasSampler } from './type-rules.js';
import { constantValue, isConstant } from './values.js';

/** A constant gets no statement: its value is in its `Variable`. */
export function checkVariables(context: Context, node: VariablesNode): Statement[] {
  allowOnly(
    node.qualifiers,
    ['constant', 'precision'],
    `a ${context.currentFunction ? 'local' : 'plain global'} variable`,
  );
  const base = checkType(context, node.type);
  if (node.declarators.length === 0) sized(base, node.at);
  return node.declarators
    .map((declarator) => checkDeclarator(context, node, base, declarator))
    .filter(({ variable }) => !variable.value);
}

/** Whether a node does more than compute with uniforms and plain globals. */
function reachesFurther(part: TreeNode): boolean {
  if (part.kind !== 'variable')
    return (
      part.kind === 'call' ||
      part.kind === 'assign' ||
      part.kind === 'increment' ||
      (part.kind === 'builtin' && hasSampler(part.args[0].type))
    );
  const { name, storage, value } = part.variable;
  return !value && (name.startsWith('gl_') || (storage !== 'global' && storage !== 'uniform'));
}

function checkGlobalValue(context: Context, name: string, value: Expression): void {
  if (isConstant(context, value)) return;
  const { webgl, version } = context.dialect;
  if (!webgl || version === 300)
    throw new Problem(`the value of global '${name}' must be a constant expression`, value.at);
  if (containsNode(value, reachesFurther))
    throw new Problem(
      `the value of global '${name}' can only be computed from constants, uniforms and globals`,
      value.at,
    );
}

export function checkDeclarator(
  context: Context,
  { qualifiers }: VariablesNode,
  base: OpenType,
  declarator: Declarator,
) {
  const { text: name, at } = declarator.name;
  const open = withSize(context, base, declarator.size, at);
  // The name is not yet in scope in its own initializer.
  const given = declarator.initializer && checkExpression(context, declarator.initializer);
  if (open.isUnsized && given && given.type.kind !== 'array') {
    throw new Problem(`the value of '${name}' must be an array, not ${typeName(given.type)}`, given.at);
  }
  const type =
    open.isUnsized && given?.type.kind === 'array' ? arrayOf(open.type, given.type.length, at) : sized(open, at);
  checkNotVoid(type, at);
  if (hasSampler(type)) throw new Problem('a sampler must be a uniform or a parameter', at);
  if (given && hasArray(type)) refuseIn100(context.dialect, 'initializing an array', at);
  const initializer = given && convert(context, given, type, `the value of '${name}'`);

  const storage = context.currentFunction ? 'local' : 'global';
  const precision = precisionOf(context, type, qualifiers.precision, at);
  const variable: Variable = { name, type, at, storage, precision, isUsed: false };
  if (qualifiers.constant) {
    if (!initializer) throw new Problem(`the constant '${name}' needs a value`, at);
    variable.value = constantValue(context, initializer, `the value of const '${name}'`);
  } else if (context.strict && storage === 'global' && initializer) {
    checkGlobalValue(context, name, initializer);
  }
  context.declareVariable(variable);
  return { kind: 'declare', at, variable, initializer } satisfies Statement;
}
