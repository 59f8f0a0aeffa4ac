// Cuts source text into tokens, without its comments and line continuations. Patterns do the reading: a page compiles its
// shaders before the engine has made this code fast, and a pattern is fast from the start.
import { type Position, Problem } from '../error.js';
import { longestName } from '../limits.js';
import { type Lexeme, type Token, makeLexeme } from './token.js';

const COMMENT = /\/\/[^\n]*|\/\*[^]*?(\*\/|$)/g;
/** As in C, a number takes all the letters after it, so that `1x` is one bad token and not two good ones. */
const NUMBER = /0[xX]\w*|\.?\d(?:[eE][+-]|[\w.])*/;
const OPERATOR = /<<=?|>>=?|\+\+|--|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=/;
const TOKEN_OR_SPACE = new RegExp(`[ \\t\\v\\f]+|[A-Za-z_]\\w*|${NUMBER.source}|${OPERATOR.source}|[^]`, 'gu');
const CONDITIONAL = /\n[ \t\v\f]*#[ \t\v\f]*(?:if|el|endif)/g;

const DOT = '.'.charCodeAt(0);
/** By a piece's first character. The rest are symbols. */
const KINDS = Array.from({ length: 128 }, (_, code): Token['kind'] | 'space' => {
  const first = String.fromCharCode(code);
  return /\d/.test(first) ? 'number' : /\w/.test(first) ? 'word' : /\s/.test(first) ? 'space' : 'symbol';
});

/** Joins continued lines, and notes where in the result each line as written starts. */
function joinLines(source: string): { text: string; lineStarts: number[] } {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const lineStarts = [0];
  let removed = 0;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) {
    if (text[end - 1] === '\\') removed += 2;
    lineStarts.push(end + 1 - removed);
  }
  lineStarts.push(text.length + 1);
  return { text: removed ? text.replaceAll('\\\n', '') : text, lineStarts };
}

export class Scanner {
  private readonly text: string;
  private readonly lineStarts: number[];
  private offset = 0;
  private line = 1;

  constructor(
    source: string,
    private readonly longestToken = longestName(),
  ) {
    const { text, lineStarts } = joinLines(source);
    this.lineStarts = lineStarts;
    // A comment turns into as many spaces, so a line break inside one does not end the line.
    this.text = text.replace(COMMENT, (comment: string, closing: string | undefined, offset: number) => {
      if (closing === '') throw new Problem('this comment is never closed', this.positionOf(offset));
      return ' '.repeat(comment.length);
    });
  }

  get isDone(): boolean {
    return this.offset >= this.text.length;
  }

  /** The line as written on which the last line that was read ends. */
  get lastLine(): number {
    return this.positionOf(this.offset - 1).line;
  }

  readLine(): Lexeme[] {
    let { offset } = this;
    const lineBreak = this.text.indexOf('\n', offset);
    const pieces = this.text.slice(offset, lineBreak < 0 ? undefined : lineBreak).match(TOKEN_OR_SPACE) ?? [];
    const tokens: Lexeme[] = [];
    let followsSpace = false;
    for (let i = 0; i < pieces.length; offset += pieces[i++].length) {
      const text = pieces[i];
      const first = text.charCodeAt(0);
      const kind = first === DOT && text.length > 1 ? 'number' : (KINDS[first] ?? 'symbol');
      if (kind !== 'space') {
        const at = this.positionOf(offset);
        if (text.length > this.longestToken)
          throw new Problem(`this token is longer than the limit of ${this.longestToken} characters`, at);
        tokens.push(makeLexeme(kind, text, at, followsSpace));
      }
      followsSpace = kind === 'space';
    }
    this.offset = offset + 1;
    return tokens;
  }

  /** Passes over whole lines without cutting them up: libraries switch off most of their source. */
  skipToConditional(): void {
    CONDITIONAL.lastIndex = this.offset - 1;
    this.offset = (CONDITIONAL.exec(this.text)?.index ?? this.text.length) + 1;
  }

  /** Offsets must come in order. */
  private positionOf(offset: number): Position {
    const { lineStarts } = this;
    while (lineStarts[this.line] <= offset) this.line++;
    return { line: this.line, column: offset - lineStarts[this.line - 1] + 1 };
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
