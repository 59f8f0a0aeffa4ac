import { Problem } from '../../problem.js';
import { type Dialect, refuseIn100 } from '../dialect.js';
import type { Token } from '../preprocess/index.js';
import type { ArithmeticOperator, BinaryOperator } from '../tree.js';
import type { Cursor } from './cursor.js';
import type { ArraySize, ExpressionNode, NodeOf } from './syntax.js';

const LOOSEST_FIRST: BinaryOperator[][] = [
  ['||'],
  ['^^'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '>', '<=', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const BINARY = new Map<string, { operator: BinaryOperator; level: number }>(
  LOOSEST_FIRST.flatMap((operators, level) => operators.map((operator) => [operator, { operator, level }] as const)),
);
const COMPOUND = new Map<string, ArithmeticOperator>(
  (['+', '-', '*', '/', '%', '<<', '>>', '&', '|', '^'] as const).map((operator) => [`${operator}=`, operator]),
);

export function parseExpression(cursor: Cursor): ExpressionNode {
  let first = parseAssignment(cursor);
  while (cursor.text === ',')
    first = { kind: 'sequence', at: cursor.next().at, first, second: parseAssignment(cursor) };
  return first;
}

export function parseAssignment(cursor: Cursor): ExpressionNode {
  const target = parseConditional(cursor);
  const operator = COMPOUND.get(cursor.text);
  if (!operator && cursor.text !== '=') return target;
  return { kind: 'assign', at: cursor.next().at, operator, target, value: cursor.nested(parseAssignment) };
}

function parseConditional(cursor: Cursor): ExpressionNode {
  const condition = parseBinary(cursor, 0);
  if (cursor.text !== '?') return condition;
  const { at } = cursor.next();
  const whenTrue = cursor.nested(parseExpression);
  cursor.expect(':');
  return { kind: 'conditional', at, condition, whenTrue, whenFalse: cursor.nested(parseAssignment) };
}

function parseBinary(cursor: Cursor, lowestLevel: number): ExpressionNode {
  let left = parseUnary(cursor);
  for (;;) {
    const binary = BINARY.get(cursor.text);
    if (!binary || binary.level < lowestLevel) return left;
    const { at } = cursor.next();
    left = { kind: 'binary', at, operator: binary.operator, left, right: parseBinary(cursor, binary.level + 1) };
  }
}

function parseUnary(cursor: Cursor): ExpressionNode {
  const { kind, text, at } = cursor.token;
  if (kind !== 'symbol') return parsePostfix(cursor);
  if (text === '+' || text === '-' || text === '!' || text === '~') {
    cursor.next();
    return { kind: 'unary', at, operator: text, operand: cursor.nested(parseUnary) };
  }
  if (text === '++' || text === '--') {
    cursor.next();
    const operator = text === '++' ? '+' : '-';
    return { kind: 'increment', at, operator, isPrefix: true, target: cursor.nested(parseUnary) };
  }
  return parsePostfix(cursor);
}

function parsePostfix(cursor: Cursor): ExpressionNode {
  let object = parsePrimary(cursor);
  for (;;) {
    const { text, at } = cursor.token;
    if (text !== '.' && text !== '[' && text !== '++' && text !== '--') return object;
    cursor.next();
    if (text === '.') {
      object = parseMember(cursor, object);
    } else if (text === '[') {
      object = { kind: 'index', at, object, index: cursor.nested(parseExpression) };
      cursor.expect(']');
    } else {
      object = { kind: 'increment', at, operator: text === '++' ? '+' : '-', isPrefix: false, target: object };
    }
  }
}

function parseMember(cursor: Cursor, object: ExpressionNode): ExpressionNode {
  const { text, at } = cursor.name('the name of a field or component');
  if (!cursor.accept('(')) return { kind: 'member', at, object, name: text };
  if (text !== 'length') throw new Problem(`there is no method '${text}'; the only one is an array's length()`, at);
  refuseIn100(cursor.dialect, 'length()', at);
  cursor.expect(')');
  return { kind: 'length', at, object };
}

function parsePrimary(cursor: Cursor): ExpressionNode {
  const { kind, text, at } = cursor.token;
  if (kind === 'number') return parseNumber(cursor.next(), cursor.dialect);
  if (kind === 'word' && !cursor.words.taken.has(text)) {
    cursor.next();
    const following = cursor.text === '[' ? cursor.peekPastBrackets(0).text : cursor.text;
    if (following !== '(') return { kind: 'name', at, name: text };
  } else if (cursor.accept('(')) {
    const inner = cursor.nested(parseExpression);
    cursor.expect(')');
    return inner;
  } else if (cursor.words.types.has(text)) {
    cursor.next();
    if (cursor.sees(')')) throw new Problem(`GLSL has no casts; write ${text}(value)`, at);
  } else if (cursor.accept('true') || cursor.accept('false')) {
    return { kind: 'literal', at, scalar: 'bool', value: Number(text === 'true') };
  } else {
    throw cursor.notAName('an expression');
  }
  return { kind: 'call', at, name: text, size: parseTypeSize(cursor), args: cursor.nested(parseArguments) };
}

function parseArguments(cursor: Cursor): ExpressionNode[] {
  const args: ExpressionNode[] = [];
  cursor.expect('(');
  if (cursor.sees('void') && cursor.sees(')', 1)) cursor.next();
  if (cursor.accept(')')) return args;
  do args.push(parseAssignment(cursor));
  while (cursor.accept(','));
  cursor.expect(')');
  return args;
}

/** A size that follows a type, and not a variable's name. */
export function parseTypeSize(cursor: Cursor): ArraySize | undefined {
  if (cursor.text !== '[') return undefined;
  refuseIn100(cursor.dialect, "a size after a type's name", cursor.token.at);
  return parseArraySize(cursor);
}

export function parseArraySize(cursor: Cursor): ArraySize | undefined {
  if (!cursor.accept('[')) return undefined;
  const size = cursor.sees(']') ? 'unsized' : cursor.nested(parseConditional);
  cursor.expect(']');
  if (cursor.sees('[')) throw new Problem('GLSL ES 3.00 has no arrays of arrays', cursor.token.at);
  return size;
}

const INTEGER = /^(?:0x([\da-f]+)|(0[0-7]*)|([1-9]\d*))(u?)$/i;
const FLOAT = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)f?$/i;

export function parseNumber({ text, at }: Token, dialect: Dialect): NodeOf<'literal'> {
  const float = FLOAT.exec(text);
  if (float && float[1] !== text) refuseIn100(dialect, "the suffix 'f'", at);
  if (float) return { kind: 'literal', at, scalar: 'float', value: Math.fround(Number(float[1])) };

  const integer = INTEGER.exec(text);
  const shown = text.slice(0, 60);
  if (!integer) throw new Problem(`'${shown}' is not a valid number${advice(shown)}`, at);
  const [, hexadecimal, octal, decimal, unsigned] = integer;
  if (unsigned) refuseIn100(dialect, "the suffix 'u'", at);
  const value = hexadecimal ? parseInt(hexadecimal, 16) : octal ? parseInt(octal, 8) : Number(decimal);
  if (value > 0xffffffff) {
    // Version 100 leaves this open, and browsers set every bit.
    if (dialect.webgl && dialect.version === 100) return { kind: 'literal', at, scalar: 'int', value: -1 };
    throw new Problem(`the integer ${shown} does not fit in 32 bits`, at);
  }
  return { kind: 'literal', at, scalar: unsigned ? 'uint' : 'int', value: unsigned ? value : value | 0 };
}

function advice(text: string): string {
  if (/^\d+f$/i.test(text)) return `; a float needs a point, as in ${text.slice(0, -1)}.0`;
  return /^0\d+u?$/i.test(text) ? '; a leading 0 makes it octal' : '';
}
