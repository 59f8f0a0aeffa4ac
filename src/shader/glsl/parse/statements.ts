import { type Position, Problem } from '../../problem.js';
import type { Cursor } from './cursor.js';
import { parsePrecision, parseVariables, seesDeclaration } from './declarations.js';
import { parseExpression } from './expressions.js';
import type { ConditionNode, ExpressionNode, StatementNode } from './syntax.js';

export function parseBlock(cursor: Cursor): StatementNode[] {
  const { at } = cursor.token;
  const body: StatementNode[] = [];
  cursor.expect('{');
  while (!cursor.accept('}')) {
    if (cursor.isAtEnd) throw new Problem("this '{' is never closed", at);
    body.push(cursor.nested(parseStatement));
  }
  return body;
}

function parseStatement(cursor: Cursor): StatementNode {
  const { text, at } = cursor.token;
  if (text === '{') return { kind: 'block', at, body: parseBlock(cursor) };
  if (!cursor.words.keywords.has(text)) return parseSimpleStatement(cursor);
  if (text === 'precision') return parsePrecision(cursor);
  if (text === 'break' || text === 'continue' || text === 'discard') {
    cursor.next();
    cursor.expect(';');
    return { kind: text, at };
  }
  if (cursor.accept('if')) {
    const condition = parenthesized(cursor, parseExpression);
    const whenTrue = cursor.nested(parseStatement);
    const whenFalse = cursor.accept('else') ? cursor.nested(parseStatement) : undefined;
    return { kind: 'if', at, condition, whenTrue, whenFalse };
  }
  if (cursor.accept('for')) return parseFor(cursor, at);
  if (cursor.accept('while')) {
    return { kind: 'for', at, condition: parenthesized(cursor, parseCondition), body: cursor.nested(parseStatement) };
  }
  if (cursor.accept('do')) return parseDo(cursor, at);
  if (cursor.accept('switch')) {
    return { kind: 'switch', at, selector: parenthesized(cursor, parseExpression), body: parseBlock(cursor) };
  }
  if (cursor.accept('case') || cursor.accept('default')) {
    const value = text === 'case' ? parseExpression(cursor) : undefined;
    cursor.expect(':');
    return { kind: 'label', at, value };
  }
  if (cursor.accept('return')) return { kind: 'return', at, value: parseOptional(cursor, ';') };
  return parseSimpleStatement(cursor);
}

function parseSimpleStatement(cursor: Cursor): StatementNode {
  const { at } = cursor.token;
  if (seesDeclaration(cursor)) {
    const variables = parseVariables(cursor);
    cursor.expect(';');
    return variables;
  }
  const expression = parseOptional(cursor, ';');
  return expression ? { kind: 'expression', at, expression } : { kind: 'block', at, body: [] };
}

function parseFor(cursor: Cursor, at: Position): StatementNode {
  cursor.expect('(');
  const start = parseSimpleStatement(cursor);
  const condition = cursor.sees(';') ? undefined : parseCondition(cursor);
  cursor.expect(';');
  return { kind: 'for', at, start, condition, step: parseOptional(cursor, ')'), body: cursor.nested(parseStatement) };
}

function parseDo(cursor: Cursor, at: Position): StatementNode {
  const body = cursor.nested(parseStatement);
  cursor.expect('while');
  const condition = parenthesized(cursor, parseExpression);
  cursor.expect(';');
  return { kind: 'do', at, body, condition };
}

function parseCondition(cursor: Cursor): ConditionNode {
  if (!seesDeclaration(cursor)) return parseExpression(cursor);
  const variables = parseVariables(cursor);
  if (variables.declarators.length !== 1 || !variables.declarators[0].initializer) {
    throw new Problem('a condition can declare only one variable, and must give it a value', variables.at);
  }
  return variables;
}

function parseOptional(cursor: Cursor, closer: string): ExpressionNode | undefined {
  const expression = cursor.sees(closer) ? undefined : parseExpression(cursor);
  cursor.expect(closer);
  return expression;
}

function parenthesized<Result>(cursor: Cursor, parse: (cursor: Cursor) => Result): Result {
  cursor.expect('(');
  const result = parse(cursor);
  cursor.expect(')');
  return result;
}
