import { Problem } from '../../problem.js';
import { hasSimpleLoops } from '../dialect.js';
import type { NodeOf, StatementNode, VariablesNode } from '../parse/syntax.js';
import type { Expression, Statement } from '../tree.js';
import { typeName } from '../types.js';
import type { Context } from './context.js';
import { knownTruth, withoutDeadCode } from './dead-code.js';
import { allowOnly, checkPrecisionStatement, checkType } from './declared-types.js';
import { checkCondition, checkExpression } from './expressions.js';
import { checkCounter, needsFor } from './simple-loops.js';
import { BOOL, convert } from './type-rules.js';
import { checkInteger, constantValue } from './values.js';
import { checkDeclarator, checkVariables } from './variables.js';

/** In the current scope. */
export function checkStatements(context: Context, nodes: readonly StatementNode[]): Statement[] {
  const statements: Statement[] = [];
  for (const node of nodes) {
    context.descend(node.at);
    if (node.kind === 'precision') checkPrecisionStatement(context, node);
    else if (node.kind !== 'variables') statements.push(checkByKind(context, node));
    else for (const declaration of checkVariables(context, node)) statements.push(declaration);
    context.ascend();
  }
  return statements;
}

/** Braces here open no scope of their own. */
function checkBody(context: Context, node: StatementNode): Statement {
  const statements = checkStatements(context, node.kind === 'block' ? node.body : [node]);
  return { kind: 'block', at: node.at, body: withoutDeadCode(statements) };
}

const checkScoped = (context: Context, node: StatementNode) => context.inScope(() => checkBody(context, node));

function checkByKind(context: Context, node: Exclude<StatementNode, { kind: 'variables' | 'precision' }>): Statement {
  const { at } = node;
  switch (node.kind) {
    case 'block':
      return checkScoped(context, node);
    case 'expression':
      return { kind: 'expression', at, expression: checkExpression(context, node.expression) };
    case 'if': {
      const condition = checkCondition(context, node.condition);
      const whenTrue = checkScoped(context, node.whenTrue);
      const whenFalse = node.whenFalse && checkScoped(context, node.whenFalse);
      const truth = knownTruth(context, condition);
      if (truth === undefined) return { kind: 'if', at, condition, whenTrue, whenFalse };
      return (truth ? whenTrue : whenFalse) ?? { kind: 'block', at, body: [] };
    }
    case 'for':
      return context.inScope(() => checkFor(context, node));
    case 'do': {
      if (hasSimpleLoops(context.dialect)) throw needsFor(at);
      const body = context.inScope(() => checkLoopBody(context, node.body));
      return { kind: 'loop', at, testsFirst: false, body, condition: checkCondition(context, node.condition) };
    }
    case 'switch':
      return checkSwitch(context, node);
    case 'label':
      throw new Problem(`'${node.value ? 'case' : 'default'}' must be directly inside a switch`, at);
    case 'return':
      return checkReturn(context, node);
    case 'break':
      if (context.openLoops + context.openSwitches === 0)
        throw new Problem("'break' must be inside a loop or a switch", at);
      return { kind: 'break', at };
    case 'continue':
      if (context.openLoops === 0) throw new Problem("'continue' must be inside a loop", at);
      return { kind: 'continue', at };
    case 'discard':
      if (context.stage !== 'fragment') throw new Problem("'discard' is only available in fragment shaders", at);
      return { kind: 'discard', at };
  }
}

function checkLoopBody(context: Context, node: StatementNode): Statement {
  context.openLoops++;
  const body = checkBody(context, node);
  context.openLoops--;
  return body;
}

function checkFor(context: Context, node: NodeOf<'for'>): Statement {
  const { at } = node;
  const before = node.start ? checkStatements(context, [node.start]) : [];
  const condition =
    node.condition?.kind === 'variables'
      ? checkDeclaredCondition(context, node.condition, before)
      : node.condition && checkCondition(context, node.condition);
  const step = node.step && checkExpression(context, node.step);
  const counter = hasSimpleLoops(context.dialect) && checkCounter(context, { before, condition, step, at });
  if (counter) context.counters.add(counter);
  const body = checkLoopBody(context, node.body);
  if (counter) context.counters.delete(counter);
  return { kind: 'block', at, body: [...before, { kind: 'loop', at, testsFirst: true, condition, step, body }] };
}

/** Adds the variable's declaration to `before`, and returns the assignment that each iteration makes. */
function checkDeclaredCondition(context: Context, node: VariablesNode, before: Statement[]): Expression {
  allowOnly(node.qualifiers, ['constant', 'precision'], 'a local variable');
  const { variable, initializer, at } = checkDeclarator(
    context,
    node,
    checkType(context, node.type),
    node.declarators[0],
  );
  const target = convert(context, { kind: 'variable', at, type: variable.type, variable }, BOOL, 'the condition');
  variable.isUsed = true;
  if (variable.value || !initializer) return target;
  before.push({ kind: 'declare', at, variable });
  return { kind: 'assign', at, type: BOOL, target, value: initializer };
}

function checkReturn(context: Context, { value, at }: NodeOf<'return'>): Statement {
  const record = context.currentFunction;
  if (!record) throw new Problem("'return' must be inside a function", at);
  const { name, result } = record.function;
  if (result.kind === 'void') {
    if (value) throw new Problem(`'${name}' is void and cannot return a value`, value.at);
    return { kind: 'return', at };
  }
  if (!value) throw new Problem(`'${name}' must return a value of type ${typeName(result)}`, at);
  record.returnsValue = true;
  return {
    kind: 'return',
    at,
    value: convert(context, checkExpression(context, value), result, `the result of '${name}'`),
  };
}

type Label = number | 'default';

function checkSwitch(context: Context, node: NodeOf<'switch'>): Statement {
  const selector = checkExpression(context, node.selector);
  checkInteger(selector, 'the value of a switch');
  const sections: { labels: Label[]; body: Statement[] }[] = [];
  const seen = new Set<Label>();

  context.openSwitches++;
  context.inScope(() => {
    node.body.forEach((part, index) => {
      if (part.kind !== 'label') {
        const section = sections.at(-1);
        if (!section) throw new Problem("a switch must start with 'case' or 'default'", part.at);
        for (const statement of checkStatements(context, [part])) section.body.push(statement);
        return;
      }
      const label = checkLabel(context, part, selector);
      if (seen.has(label))
        throw new Problem(`this switch already has ${part.value ? `case ${label}` : 'a default'}`, part.at);
      seen.add(label);
      if (node.body[index - 1]?.kind === 'label') sections[sections.length - 1].labels.push(label);
      else sections.push({ labels: [label], body: [] });
    });
  });
  context.openSwitches--;

  const last = node.body.at(-1);
  if (last?.kind === 'label')
    throw new Problem("the last label of a switch needs a statement, such as 'break;'", last.at);
  return { kind: 'switch', at: node.at, selector, sections };
}

function checkLabel(context: Context, { value }: NodeOf<'label'>, selector: Expression): Label {
  if (!value) return 'default';
  const label = convert(context, checkExpression(context, value), selector.type, 'a case label of this switch');
  return constantValue(context, label, 'a case label')[0];
}
