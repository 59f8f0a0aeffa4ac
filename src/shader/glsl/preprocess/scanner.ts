// Reads source text line by line, without its comments and line continuations. Patterns do the searching: a page compiles
// its shaders before the engine has made this code fast, and a pattern is fast from the start.
import { type Position, Problem } from '../../problem.js';
import { longestName } from '../limits.js';
import { TokenCache, type LineToken } from './token-cache.js';
import { type Directive, type Lexeme, type Token, makeLexeme } from './token.js';

const COMMENT = /\/\/[^\n]*|\/\*[^]*?(\*\/|$)/g;
const CONDITIONAL = /\n[ \t\v\f]*#[ \t\v\f]*(?:if|el|endif)/g;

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
  /** The tokens of the last line that was read. A conditional seldom needs their positions. */
  lineTokens: readonly LineToken[] = [];
  private readonly text: string;
  private readonly lineStarts: number[];
  /** Where that line starts, and where the next one does. */
  private start = 0;
  private next = 0;
  private line = 1;
  /** What `#line` has set. */
  renumbering: { file: number; lineOffset: number } | undefined;

  constructor(
    source: string,
    private readonly tokenCache = new TokenCache(),
    private readonly longestToken = longestName(),
  ) {
    const { text, lineStarts } = joinLines(source);
    this.lineStarts = lineStarts;
    // A comment turns into as many spaces, so a line break inside one does not end the line.
    this.text = text.replace(COMMENT, (comment: string, closing: string | undefined, offset: number) => {
      if (closing === '') throw new Problem('this comment is never closed', this.positionOf(offset));
      return ' '.repeat(comment.length);
    });
    tokenCache.makeRoomFor(source);
  }

  /** The line as written on which the last line that was read ends. */
  get lastLine(): number {
    return this.positionOf(this.next - 1).line;
  }

  /** Returns whether there was one. */
  readLine(): boolean {
    const { text, next: start } = this;
    if (start >= text.length) return false;
    const lineBreak = text.indexOf('\n', start);
    const end = lineBreak < 0 ? text.length : lineBreak;
    this.lineTokens = this.tokenCache.tokensOf(text.slice(start, end));
    this.start = start;
    this.next = end + 1;
    if (end - start > this.longestToken) this.checkLengths();
    return true;
  }

  /** Passes over whole lines without cutting them up: libraries switch off most of their source. */
  skipToConditional(): void {
    CONDITIONAL.lastIndex = this.next - 1;
    this.next = (CONDITIONAL.exec(this.text)?.index ?? this.text.length) + 1;
  }

  /** The line's tokens from `first` on, with their positions. */
  tokens(first = 0): Lexeme[] {
    const { lineTokens, start } = this;
    const tokens: Lexeme[] = [];
    for (let i = first; i < lineTokens.length; i++) {
      const { kind, text, offset, followsSpace } = lineTokens[i];
      tokens.push(makeLexeme(kind, text, this.positionOf(start + offset), followsSpace));
    }
    return tokens;
  }

  /** For a line of a `#` and more. */
  directive(): Directive {
    const [name, ...operands] = this.tokens(1);
    return { name, operands };
  }

  placeOf(token: LineToken): Position {
    return this.positionOf(this.start + token.offset);
  }

  private checkLengths(): void {
    const long = this.lineTokens.find(({ text }) => text.length > this.longestToken);
    if (long)
      throw new Problem(`this token is longer than the limit of ${this.longestToken} characters`, this.placeOf(long));
  }

  private positionOf(offset: number): Position {
    const { lineStarts } = this;
    while (lineStarts[this.line] <= offset) this.line++;
    while (lineStarts[this.line - 1] > offset) this.line--;
    const { line, renumbering } = this;
    const column = offset - lineStarts[line - 1] + 1;
    if (!renumbering) return { line, column };
    return { line, column, stated: { file: renumbering.file, line: line + renumbering.lineOffset } };
  }
}

/** Stray characters may stand in comments, skipped lines and unused macros, so this is asked of the output only. */
export function checkCharacters({ kind, text, at }: Token): void {
  if (kind !== 'stray') return;
  if (text[0] === '#') throw new Problem(`'${text}' is out of place: a directive must start its line`, at);
  const code = (text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const shown = /[\p{C}\p{Z}]/u.test(text) ? `U+${code}` : `'${text}' (U+${code})`;
  const hint = text === '\0' || text === '\uFFFD' ? '; was the file decoded with the wrong encoding?' : '';
  throw new Problem(`the character ${shown} is not allowed outside comments${hint}`, at);
}
