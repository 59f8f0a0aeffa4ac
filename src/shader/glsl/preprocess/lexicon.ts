// Cuts a line into pieces. Libraries make all their shaders of the same lines, so the pieces are kept.
import type { Token } from './token.js';

/** As in C, a number takes all the letters after it, so that `1x` is one bad token and not two good ones. */
const NUMBER = /0[xX]\w*|\.?\d(?:[eE][+-]|[\w.])*/;
const OPERATOR = /<<=?|>>=?|\+\+|--|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=/;
const PIECE_OR_SPACE = new RegExp(`[ \\t\\v\\f]+|[A-Za-z_]\\w*|${NUMBER.source}|${OPERATOR.source}|[^]`, 'gu');
const SYMBOLS = '(),;.[]{}=*+-/<>!&|^%?:~';

/** A line keeps its whole source alive, so the sources are what is counted. */
const MAX_KEPT_CHARACTERS = 1 << 21;

const DOT = '.'.charCodeAt(0);
/** By a piece's first character. */
const KINDS = Array.from({ length: 128 }, (_, code): Token['kind'] | 'space' => {
  const first = String.fromCharCode(code);
  if (/\w/.test(first)) return /\d/.test(first) ? 'number' : 'word';
  return /\s/.test(first) ? 'space' : SYMBOLS.includes(first) ? 'symbol' : 'stray';
});

/** A token, wherever its line may stand. */
export interface Piece extends Pick<Token, 'kind' | 'text'> {
  /** Within the line. */
  offset: number;
  followsSpace: boolean;
}

function cut(line: string): Piece[] {
  const texts = line.match(PIECE_OR_SPACE) ?? [];
  const pieces: Piece[] = [];
  let followsSpace = false;
  for (let i = 0, offset = 0; i < texts.length; offset += texts[i++].length) {
    const text = texts[i];
    const first = text.charCodeAt(0);
    const kind = first === DOT && text.length > 1 ? 'number' : (KINDS[first] ?? 'stray');
    if (kind !== 'space') pieces.push({ kind, text, offset, followsSpace });
    followsSpace = kind === 'space';
  }
  return pieces;
}

export class Lexicon {
  private readonly lines = new Map<string, readonly Piece[]>();
  private characters = 0;

  /** Comes before the lines of each source. */
  makeRoomFor(source: string): void {
    if ((this.characters += source.length) <= MAX_KEPT_CHARACTERS) return;
    this.lines.clear();
    this.characters = source.length;
  }

  piecesOf(line: string): readonly Piece[] {
    let pieces = this.lines.get(line);
    if (!pieces) this.lines.set(line, (pieces = cut(line)));
    return pieces;
  }
}
