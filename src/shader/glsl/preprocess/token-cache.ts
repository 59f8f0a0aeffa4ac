// Tokenizes a line. Libraries make all their shaders of the same lines, so the results are cached.
import type { Token } from './token.js';

/** As in C, a number takes all the letters after it, so that `1x` is one bad token and not two good ones. */
const NUMBER = /0[xX]\w*|\.?\d(?:[eE][+-]|[\w.])*/;
const OPERATOR = /<<=?|>>=?|\+\+|--|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=/;
const TOKEN_OR_SPACE = new RegExp(`[ \\t\\v\\f]+|[A-Za-z_]\\w*|${NUMBER.source}|${OPERATOR.source}|[^]`, 'gu');
const SYMBOLS = '(),;.[]{}=*+-/<>!&|^%?:~';

/** A line keeps its whole source alive, so the sources are what is counted. */
const MAX_KEPT_CHARACTERS = 1 << 21;

const DOT = '.'.charCodeAt(0);
/** By a token's first character. */
const KINDS = Array.from({ length: 128 }, (_, code): Token['kind'] | 'space' => {
  const first = String.fromCharCode(code);
  if (/\w/.test(first)) return /\d/.test(first) ? 'number' : 'word';
  return /\s/.test(first) ? 'space' : SYMBOLS.includes(first) ? 'symbol' : 'stray';
});

/** A token without a line number, so that it can be cached. */
export interface LineToken extends Pick<Token, 'kind' | 'text'> {
  /** Within the line. */
  offset: number;
  followsSpace: boolean;
}

function tokenize(line: string): LineToken[] {
  const texts = line.match(TOKEN_OR_SPACE) ?? [];
  const lineTokens: LineToken[] = [];
  let followsSpace = false;
  for (let i = 0, offset = 0; i < texts.length; offset += texts[i++].length) {
    const text = texts[i];
    const first = text.charCodeAt(0);
    const kind = first === DOT && text.length > 1 ? 'number' : (KINDS[first] ?? 'stray');
    if (kind !== 'space') lineTokens.push({ kind, text, offset, followsSpace });
    followsSpace = kind === 'space';
  }
  return lineTokens;
}

export class TokenCache {
  private readonly lines = new Map<string, readonly LineToken[]>();
  private characters = 0;

  /** Call this before tokenizing each source. */
  makeRoomFor(source: string): void {
    if ((this.characters += source.length) <= MAX_KEPT_CHARACTERS) return;
    this.lines.clear();
    this.characters = source.length;
  }

  tokensOf(line: string): readonly LineToken[] {
    let lineTokens = this.lines.get(line);
    if (!lineTokens) this.lines.set(line, (lineTokens = tokenize(line)));
    return lineTokens;
  }
}
