import { type Position, Problem } from '../../problem.js';

export interface Token {
  /** A stray is `#`, `##` or a character that GLSL does not have. */
  kind: 'word' | 'number' | 'symbol' | 'stray';
  /** A number is as it was written, and may be malformed. A symbol is a whole operator. */
  text: string;
  /** For what a macro's body supplies, the place where the macro was used. */
  at: Position;
}

/** A token, with what only the preprocessor needs to know about it. */
export interface Lexeme extends Token {
  followsSpace: boolean;
  /** Met inside its own macro's expansion, so it is never expanded. */
  isInert: boolean;
  /** What `__LINE__` counts from. In a macro's body, it is the line on which the macro's use ends. */
  line: number;
}

export function makeLexeme(kind: Token['kind'], text: string, at: Position, followsSpace = false): Lexeme {
  return { kind, text, at, followsSpace, isInert: false, line: at.line };
}

/** A directive's line: `name` is the word after the `#`. */
export interface Directive {
  name: Lexeme;
  operands: Lexeme[];
}

/** The problem of a directive that lacks `wanted` as its operand number `index`. */
export function expected(wanted: string, { name, operands }: Directive, index: number): Problem {
  const found = operands.at(index);
  return new Problem(
    `#${name.text} expects ${wanted}, not ${found ? `'${found.text}'` : 'the end of the line'}`,
    (found ?? operands.at(-1) ?? name).at,
  );
}

export function expectEnd(directive: Directive, index: number): void {
  if (index < directive.operands.length) throw expected('the end of the line', directive, index);
}
