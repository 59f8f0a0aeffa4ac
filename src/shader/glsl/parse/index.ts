// A recursive-descent parser for GLSL ES.
import { Problem } from '../../problem.js';
import type { Dialect } from '../dialect.js';
import type { Token } from '../preprocess/index.js';
import { Cursor } from './cursor.js';
import { parseInnerType, parseMembers, parsePrecision, parseType, parseVariables } from './declarations.js';
import { parseArraySize } from './expressions.js';
import { parseQualifiers } from './qualifiers.js';
import { parseBlock } from './statements.js';
import type { ExternalNode, Name, ParameterNode, Qualifiers, TypeNode } from './syntax.js';

export function parse(tokens: readonly Token[], dialect: Dialect): ExternalNode[] {
  const cursor = new Cursor(tokens, dialect);
  const declarations: ExternalNode[] = [];
  while (!cursor.isAtEnd) {
    // Desktop compilers overlook a semicolon after a function's body.
    if (dialect.strict || !cursor.accept(';')) declarations.push(parseExternal(cursor));
  }
  return declarations;
}

function parseExternal(cursor: Cursor): ExternalNode {
  const { at } = cursor.token;
  if (cursor.sees('precision')) return parsePrecision(cursor);
  if (cursor.sees('invariant') && (cursor.sees(';', 2) || cursor.sees(',', 2))) return parseInvariant(cursor);

  const qualifiers = parseQualifiers(cursor);
  const mayBeBlock = qualifiers.storage && cursor.dialect.version === 300;
  if (mayBeBlock && cursor.accept(';')) return { kind: 'defaults', at, qualifiers };
  if (mayBeBlock && !cursor.sees('struct') && cursor.sees('{', 1)) return parseInterface(cursor, qualifiers);

  const type = parseType(cursor);
  if (cursor.sees('(')) throw new Problem(`a function needs a return type and a name, as in 'void main()'`, at);
  if (cursor.sees('(', 1)) return parseFunction(cursor, qualifiers, type);
  const variables = parseVariables(cursor, qualifiers, type);
  cursor.expect(';');
  return variables;
}

function parseInvariant(cursor: Cursor): ExternalNode {
  const names: Name[] = [];
  cursor.next();
  do names.push(cursor.name());
  while (cursor.accept(','));
  cursor.expect(';');
  return { kind: 'invariant', names };
}

function parseInterface(cursor: Cursor, qualifiers: Qualifiers): ExternalNode {
  const name = cursor.name();
  const members = parseMembers(cursor);
  const instance = cursor.sees(';') ? undefined : { name: cursor.name("';' or a name"), size: parseArraySize(cursor) };
  cursor.expect(';');
  return { kind: 'interface', qualifiers, name, members, instance };
}

function parseFunction(cursor: Cursor, qualifiers: Qualifiers, result: TypeNode): ExternalNode {
  const name = cursor.name();
  const parameters: ParameterNode[] = [];
  cursor.expect('(');
  if (cursor.sees('void') && cursor.sees(')', 1)) cursor.next();
  if (!cursor.sees(')')) {
    do parameters.push(parseParameter(cursor));
    while (cursor.accept(','));
  }
  cursor.expect(')');
  const body = cursor.accept(';') ? undefined : parseBlock(cursor);
  return { kind: 'function', qualifiers, result, name, parameters, body };
}

function parseParameter(cursor: Cursor): ParameterNode {
  const qualifiers = parseQualifiers(cursor);
  const type = parseInnerType(cursor);
  if (cursor.sees(',') || cursor.sees(')')) return { qualifiers, type };
  return { qualifiers, type, name: cursor.name(), size: parseArraySize(cursor) };
}
