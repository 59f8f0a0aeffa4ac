import { Problem } from '../../problem.js';
import { hasBuiltin } from '../builtins/versions.js';
import type { ArraySize, ExpressionNode, NodeOf } from '../parse/syntax.js';
import { replacementHint } from '../parse/words.js';
import type { Expression } from '../tree.js';
import { numeric, typeName } from '../types.js';
import { checkIndex, checkLength, checkMember } from './access.js';
import { checkCall } from './calls.js';
import { checkConstructor } from './constructors.js';
import type { Context } from './context.js';
import { arrayOf, namedType } from './named-types.js';
import { checkAssignment, checkBinary, checkConditional, checkSequence, checkUnary } from './operators.js';
import { stageOfVariable } from './predefined.js';
import { BOOL, convert, isNumber } from './type-rules.js';
import { checkInteger, checkWritable, constantValue } from './values.js';

/** `mayBeBlock` is set for the operand of `.` and `[]`: nowhere else may WebGL name a uniform block. */
export function checkExpression(context: Context, node: ExpressionNode, mayBeBlock = false): Expression {
  context.descend(node.at);
  const expression = checkByKind(context, node);
  context.ascend();
  if (mayBeBlock) return expression;
  const named = expression.kind === 'index' ? expression.object : expression;
  if (named.kind === 'variable' && named.variable.block?.isMember === false && context.dialect.webgl)
    throw new Problem(`'${named.variable.name}' is a uniform block, and only its members are values`, node.at);
  return expression;
}

export function checkCondition(context: Context, node: ExpressionNode): Expression {
  return convert(context, checkExpression(context, node), BOOL, 'the condition');
}

/** Undefined for `[]`. */
export function checkArraySize(context: Context, size: ArraySize): number | undefined {
  if (size === 'unsized') return undefined;
  const expression = checkExpression(context, size);
  checkInteger(expression, "an array's size");
  return constantValue(context, expression, "an array's size")[0];
}

function checkByKind(context: Context, node: ExpressionNode): Expression {
  const { at } = node;
  const check = (operand: ExpressionNode) => checkExpression(context, operand);
  switch (node.kind) {
    case 'name':
      return checkName(context, node);
    case 'literal':
      return { kind: 'constant', at, type: numeric(node.scalar), value: [node.value] };
    case 'unary':
      return checkUnary(context, node.operator, check(node.operand), at);
    case 'binary':
      return checkBinary(context, node.operator, check(node.left), check(node.right), at);
    case 'assign':
      return checkAssignment(context, node.operator, check(node.target), check(node.value), at);
    case 'increment':
      return checkIncrement(context, node, check(node.target));
    case 'conditional':
      return checkConditional(
        context,
        checkCondition(context, node.condition),
        check(node.whenTrue),
        check(node.whenFalse),
        at,
      );
    case 'sequence':
      return checkSequence(context, check(node.first), check(node.second), at);
    case 'member':
      return checkMember(context, checkExpression(context, node.object, true), node.name, at);
    case 'length':
      return checkLength(context, checkExpression(context, node.object, true), at);
    case 'index':
      return checkIndex(context, checkExpression(context, node.object, true), check(node.index), at);
    case 'call':
      return checkCallOrConstructor(context, node);
  }
}

function checkName(context: Context, { name, at }: NodeOf<'name'>): Expression {
  const symbol = context.find(name);
  if (symbol?.kind !== 'variable') {
    if (symbol || hasBuiltin(context.dialect, context.stage, name)) {
      const what = !symbol || symbol.kind === 'functions' ? 'function' : symbol.kind;
      throw new Problem(`'${name}' is the name of a ${what}, not of a variable`, at);
    }
    const stage = stageOfVariable(context.dialect, name);
    throw new Problem(
      stage
        ? `'${name}' is only available in ${stage} shaders`
        : `'${name}' is not declared${replacementHint(name, context.dialect)}`,
      at,
    );
  }
  const { variable } = symbol;
  if (!variable.isUsed && name.startsWith('gl_') && !variable.value) {
    variable.at = at;
    context.interface.push(variable);
  }
  variable.isUsed = true;
  return { kind: 'variable', at, type: variable.type, variable };
}

function checkIncrement(
  context: Context,
  { operator, isPrefix, at }: NodeOf<'increment'>,
  target: Expression,
): Expression {
  const { type } = target;
  if (!isNumber(type)) throw new Problem(`'${operator}${operator}' cannot be applied to ${typeName(type)}`, at);
  checkWritable(context, target, at);
  return { kind: 'increment', at, type, operator, isPrefix, target };
}

function checkCallOrConstructor(context: Context, node: NodeOf<'call'>): Expression {
  const { name, size, at } = node;
  const args = node.args.map((arg) => checkExpression(context, arg));
  if (!size && !context.words.types.has(name) && context.find(name)?.kind !== 'struct')
    return checkCall(context, name, args, at);
  const named = namedType(context, name, at);
  const type = size ? arrayOf(named, checkArraySize(context, size) ?? args.length, at) : named;
  return checkConstructor(context, type, args, at);
}
