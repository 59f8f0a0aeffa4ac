// Cuts source text into tokens, without its comments and line continuations.
import { type Position, Problem } from '../error.js';
import { longestName } from '../limits.js';
import { type Lexeme, type Token, makeLexeme } from './token.js';

const [TAB, NEWLINE, FORM_FEED, SPACE, HASH, STAR, DOT, SLASH] = Array.from('\t\n\f #*./', (text) =>
  text.charCodeAt(0),
);
/** As in C, a number takes all the letters after it, so that `1x` is one bad token and not two good ones. */
const NUMBER = /0[xX]\w*|(?:[eE][+-]|[\w.])+/y;
const SYMBOL = /<<=?|>>=?|\+\+|--|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=|[^]/uy;
const UP_TO_COMMENT = /[^][^\n/]*/y;
const ALWAYS_ALONE = '(),;.[]{}';

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;

/** Joins continued lines, and notes where in the result each line as written starts. */
function joinLines(source: string): { text: string; lineStarts: number[] } {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const lineStarts = [0];
  let removed = 0;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) {
    if (text[end - 1] === '\\') removed += 2;
    lineStarts.push(end + 1 - removed);
  }
  return { text: removed ? text.replaceAll('\\\n', '') : text, lineStarts };
}

export class Scanner {
  private readonly text: string;
  private readonly lineStarts: number[];
  private offset = 0;
  private line = 1;
  /** The line as written on which the last line that was read ends. */
  lastLine = 0;

  constructor(
    source: string,
    private readonly longestToken = longestName(),
  ) {
    ({ text: this.text, lineStarts: this.lineStarts } = joinLines(source));
  }

  get isDone(): boolean {
    return this.offset >= this.text.length;
  }

  /** A line break inside a comment does not end the line. */
  readLine(): Lexeme[] {
    const tokens: Lexeme[] = [];
    for (;;) {
      const before = this.offset;
      this.skipSpace();
      if (this.isDone || this.text.charCodeAt(this.offset) === NEWLINE) break;
      tokens.push(this.readToken(this.offset > before));
    }
    this.lastLine = this.position().line;
    this.offset++;
    return tokens;
  }

  /** Passes over whole lines without cutting them up: libraries switch off most of their source. */
  skipToDirective(): void {
    const { text } = this;
    let startsLine = true;
    for (this.skipSpace(); !this.isDone; this.skipSpace()) {
      const code = text.charCodeAt(this.offset);
      if (code === HASH && startsLine) return;
      startsLine = code === NEWLINE;
      this.offset = startsLine ? this.offset + 1 : this.endOf(UP_TO_COMMENT);
    }
  }

  private position(): Position {
    const { lineStarts, offset } = this;
    while (this.line < lineStarts.length && lineStarts[this.line] <= offset) this.line++;
    return { line: this.line, column: offset - lineStarts[this.line - 1] + 1 };
  }

  private skipSpace(): void {
    const { text } = this;
    while (!this.isDone) {
      const code = text.charCodeAt(this.offset);
      if (code === SPACE || (code >= TAB && code <= FORM_FEED && code !== NEWLINE)) {
        this.offset++;
      } else if (code === SLASH && text.charCodeAt(this.offset + 1) === SLASH) {
        const end = text.indexOf('\n', this.offset);
        this.offset = end < 0 ? text.length : end;
      } else if (code === SLASH && text.charCodeAt(this.offset + 1) === STAR) {
        const end = text.indexOf('*/', this.offset + 2);
        if (end < 0) throw new Problem('this comment is never closed', this.position());
        this.offset = end + 2;
      } else return;
    }
  }

  private readToken(followsSpace: boolean): Lexeme {
    const { text, offset: start } = this;
    const at = this.position();
    const first = text.charCodeAt(start);
    let kind: Token['kind'] = 'symbol';
    let end = start + 1;
    if (isLetter(first)) {
      kind = 'word';
      while (isLetter(text.charCodeAt(end)) || isDigit(text.charCodeAt(end))) end++;
    } else if (isDigit(first) || (first === DOT && isDigit(text.charCodeAt(end)))) {
      kind = 'number';
      end = this.endOf(NUMBER);
    } else if (!ALWAYS_ALONE.includes(text[start])) {
      end = this.endOf(SYMBOL);
    }
    if (end - start > this.longestToken)
      throw new Problem(`this token is longer than the limit of ${this.longestToken} characters`, at);
    this.offset = end;
    return makeLexeme(kind, text.slice(start, end), at, followsSpace);
  }

  private endOf(pattern: RegExp): number {
    pattern.lastIndex = this.offset;
    pattern.test(this.text);
    return pattern.lastIndex;
  }
}

/** Other characters may stand in comments, skipped lines and unused macros, so this is asked of the output only. */
export function checkCharacters({ kind, text, at }: Token): void {
  if (kind !== 'symbol' || '(),;.[]{}=*+-/<>!&|^%?:~'.includes(text[0])) return;
  if (text[0] === '#') throw new Problem(`'${text}' is out of place: a directive must start its line`, at);
  const code = (text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const shown = /[\p{C}\p{Z}]/u.test(text) ? `U+${code}` : `'${text}' (U+${code})`;
  const hint = text === '\0' || text === '\uFFFD' ? '; was the file decoded with the wrong encoding?' : '';
  throw new Problem(`the character ${shown} is not allowed outside comments${hint}`, at);
}
