import type { Dialect } from '../dialect.js';
import { type Position, Problem } from '../error.js';
import type { Token } from '../preprocess/index.js';
import type { Name } from './syntax.js';
import { type Vocabulary, replacementHint, vocabularyOf } from './words.js';

/** Of brackets, blocks, `else if`s and prefix operators together. It bounds the parser's own recursion. */
export const MAX_NESTING = 200;

/** A place in a list of tokens. Past the last one, it finds a token without text. */
export class Cursor {
  readonly words: Vocabulary;
  private position = 0;
  private nesting = 0;
  private readonly end: Token;

  constructor(
    private readonly tokens: readonly Token[],
    readonly dialect: Dialect,
  ) {
    this.words = vocabularyOf(dialect);
    this.end = { kind: 'symbol', text: '', at: after(tokens.at(-1)) };
  }

  get isAtEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.end;
  }

  next(): Token {
    return this.tokens[this.position++] ?? this.end;
  }

  sees(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.position++;
    return true;
  }

  expect(text: string): void {
    if (this.accept(text)) return;
    // A forgotten semicolon is noticed on the next line, but belongs on this one.
    const previous = this.tokens[this.position - 1];
    const isForgotten = text === ';' && previous.at.line < this.peek().at.line;
    throw this.unexpected(`'${text}'`, isForgotten ? after(previous) : undefined);
  }

  unexpected(wanted: string, at = this.peek().at): Problem {
    const found = this.isAtEnd ? 'the end of the shader' : `'${this.peek().text.slice(0, 60)}'`;
    return new Problem(`expected ${wanted}, but found ${found}`, at);
  }

  /** Takes a word that is not part of the language. */
  name(wanted = 'a name'): Name {
    const { kind, text, at } = this.peek();
    if (kind !== 'word') throw this.unexpected(wanted);
    if (this.words.keywords.has(text) || this.words.types.has(text)) {
      throw new Problem(`expected ${wanted}, but found the keyword '${text}'`, at);
    }
    if (this.words.reserved.has(text))
      throw new Problem(`'${text}' is a reserved word${replacementHint(text, this.dialect)}`, at);
    return this.next();
  }

  nested<Result>(parse: (cursor: Cursor) => Result): Result {
    if (++this.nesting > MAX_NESTING) {
      throw new Problem(`the nesting here is deeper than the limit of ${MAX_NESTING} levels`, this.peek().at);
    }
    const result = parse(this);
    this.nesting--;
    return result;
  }

  /** Looks past any square brackets that open `ahead` tokens from here. */
  peekPastBrackets(ahead: number): Token {
    for (let open = 0; open > 0 || this.sees('[', ahead); ahead++) {
      const token = this.peek(ahead);
      if (token === this.end) break;
      if (token.text === '[') open++;
      else if (token.text === ']') open--;
    }
    return this.peek(ahead);
  }
}

function after(token: Token | undefined): Position {
  return token ? { line: token.at.line, column: token.at.column + token.text.length } : { line: 1, column: 1 };
}
