import { Problem } from '../../problem.js';
import type { Cursor } from './cursor.js';
import { parseArraySize, parseAssignment, parseTypeSize } from './expressions.js';
import { QUALIFIERS, parseQualifiers } from './qualifiers.js';
import type { Declarator, PrecisionNode, Qualifiers, TypeNode, VariablesNode } from './syntax.js';

/** No expression has two words in a row, so this needs no table of the structs in scope. */
export function seesDeclaration(cursor: Cursor): boolean {
  const { kind, text } = cursor.token;
  if (kind !== 'word') return false;
  if (cursor.words.keywords.has(text)) return text === 'struct' || QUALIFIERS.has(text);
  const following = cursor.peekPastBrackets(1);
  return cursor.words.types.has(text) ? following.text !== '(' : following.kind === 'word';
}

export function parseType(cursor: Cursor, parseSize = parseTypeSize): TypeNode {
  const { text, at } = cursor.token;
  if (cursor.accept('struct')) {
    const name = cursor.sees('{') ? '' : cursor.name().text;
    return { at, name, members: cursor.nested(parseMembers), size: parseSize(cursor) };
  }
  if (cursor.words.types.has(text)) cursor.next();
  else cursor.name('a type');
  return { at, name: text, size: parseSize(cursor) };
}

/** The type of a parameter or a member, which browsers let have a size in GLSL ES 1.00 too. */
export const parseInnerType = (cursor: Cursor): TypeNode => parseType(cursor, parseArraySize);

/** The braces of a struct or a uniform block. */
export function parseMembers(cursor: Cursor): VariablesNode[] {
  const members: VariablesNode[] = [];
  cursor.expect('{');
  do {
    const [qualifiers, type] = [parseQualifiers(cursor), parseInnerType(cursor)];
    if (cursor.sees(';') || cursor.sees(',')) throw cursor.unexpected("the member's name");
    const member = parseVariables(cursor, qualifiers, type);
    const initializer = member.declarators.find((declarator) => declarator.initializer)?.initializer;
    if (initializer) throw new Problem('a member cannot have an initializer', initializer.at);
    cursor.expect(';');
    members.push(member);
  } while (!cursor.accept('}'));
  return members;
}

/** Stops before the semicolon. */
export function parseVariables(
  cursor: Cursor,
  qualifiers: Qualifiers = parseQualifiers(cursor),
  type = parseType(cursor),
): VariablesNode {
  const declarators: Declarator[] = [];
  if (!cursor.sees(';')) {
    // The grammar lets the first name be left out, as in `float, a;`.
    cursor.accept(',');
    do declarators.push(parseDeclarator(cursor));
    while (cursor.accept(','));
  }
  return { kind: 'variables', at: type.at, qualifiers, type, declarators };
}

function parseDeclarator(cursor: Cursor): Declarator {
  const name = cursor.name();
  const size = parseArraySize(cursor);
  if (cursor.sees('(')) throw new Problem('a function can only be declared on its own, outside all braces', name.at);
  if (!cursor.accept('=')) return { name, size };
  if (cursor.sees('{')) {
    throw new Problem(
      'braces cannot initialize a variable; use a constructor, as in float[](1.0, 2.0)',
      cursor.token.at,
    );
  }
  return { name, size, initializer: parseAssignment(cursor) };
}

export function parsePrecision(cursor: Cursor): PrecisionNode {
  const { at } = cursor.next();
  if (QUALIFIERS.get(cursor.text)?.slot !== 'precision') throw cursor.unexpected('lowp, mediump or highp');
  const node: PrecisionNode = { kind: 'precision', at, precision: cursor.next(), type: parseType(cursor) };
  cursor.expect(';');
  return node;
}
