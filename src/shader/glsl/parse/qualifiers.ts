import { Problem } from '../../problem.js';
import type { Cursor } from './cursor.js';
import { parseNumber } from './expressions.js';
import type { Qualifiers } from './syntax.js';

const IN_ORDER: [keyof Qualifiers, string[]][] = [
  ['layout', ['layout']],
  ['invariant', ['invariant']],
  ['interpolation', ['smooth', 'flat']],
  ['centroid', ['centroid']],
  ['constant', ['const']],
  ['storage', ['in', 'out', 'inout', 'uniform', 'attribute', 'varying']],
  ['precision', ['lowp', 'mediump', 'highp']],
];

export const QUALIFIERS = new Map(
  IN_ORDER.flatMap(([slot, words], rank) => words.map((word) => [word, { slot, rank }] as const)),
);

export function parseQualifiers(cursor: Cursor): Qualifiers {
  const qualifiers: Qualifiers = {};
  const { strict } = cursor.dialect;
  let previous = { text: '', rank: -1 };
  for (let found; (found = QUALIFIERS.get(cursor.text)) && cursor.words.keywords.has(cursor.text);) {
    const { slot, rank } = found;
    const token = cursor.next();
    const { text, at } = token;
    if (qualifiers[slot]) throw new Problem(`'${text}' repeats or contradicts an earlier qualifier`, at);
    if (strict && rank < previous.rank) throw new Problem(`'${text}' must come before '${previous.text}'`, at);
    if (strict && qualifiers.layout && (slot === 'invariant' || slot === 'interpolation')) {
      throw new Problem(`'${text}' cannot be combined with 'layout'`, at);
    }
    if (slot === 'layout') qualifiers.layout = parseLayout(cursor);
    else qualifiers[slot] = token;
    previous = { text, rank };
  }
  return qualifiers;
}

function parseLayout(cursor: Cursor): Qualifiers['layout'] {
  const layout: Qualifiers['layout'] = [];
  cursor.expect('(');
  do
    layout.push({
      name: cursor.name('a layout qualifier'),
      value: cursor.accept('=') ? parseInteger(cursor) : undefined,
    });
  while (cursor.accept(','));
  cursor.expect(')');
  return layout;
}

function parseInteger(cursor: Cursor): number {
  const literal = cursor.token.kind === 'number' ? parseNumber(cursor.token, cursor.dialect) : undefined;
  if (!literal || literal.scalar === 'float') throw cursor.unexpected('a whole number');
  cursor.next();
  return literal.value >>> 0;
}
