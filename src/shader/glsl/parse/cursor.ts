import { type Position, Problem, START } from '../../problem.js';
import type { Dialect } from '../dialect.js';
import type { Token } from '../preprocess/index.js';
import type { Name } from './syntax.js';
import { type Vocabulary, replacementHint, vocabularyOf } from './words.js';

/** Of brackets, blocks, `else if`s and prefix operators together. It bounds the parser's own recursion. */
export const MAX_NESTING = 200;

/** A place in a list of tokens. Past the last one, it finds a token without text. */
export class Cursor {
  readonly words: Vocabulary;
  /** The current token, and its text. */
  token: Token;
  text: string;
  private position = 0;
  private nesting = 0;
  private readonly end: Token;

  constructor(
    private readonly tokens: readonly Token[],
    readonly dialect: Dialect,
  ) {
    this.words = vocabularyOf(dialect);
    this.end = { kind: 'symbol', text: '', at: after(tokens.at(-1)) };
    this.token = this.peek(0);
    this.text = this.token.text;
  }

  get isAtEnd(): boolean {
    return this.token === this.end;
  }

  peek(ahead: number): Token {
    const at = this.position + ahead;
    return at < this.tokens.length ? this.tokens[at] : this.end;
  }

  next(): Token {
    const { token, tokens } = this;
    this.token = ++this.position < tokens.length ? tokens[this.position] : this.end;
    this.text = this.token.text;
    return token;
  }

  sees(text: string, ahead = 0): boolean {
    return (ahead === 0 ? this.text : this.peek(ahead).text) === text;
  }

  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.next();
    return true;
  }

  expect(text: string): void {
    if (this.accept(text)) return;
    // A forgotten semicolon is noticed on the next line, but belongs on this one.
    const previous = this.tokens[this.position - 1];
    const isForgotten = text === ';' && previous.at.line < this.token.at.line;
    throw this.unexpected(`'${text}'`, isForgotten ? after(previous) : undefined);
  }

  unexpected(wanted: string, at = this.token.at): Problem {
    const found = this.isAtEnd ? 'the end of the shader' : `'${this.text.slice(0, 60)}'`;
    return new Problem(`expected ${wanted}, but found ${found}`, at);
  }

  /** Takes a word that is not part of the language. */
  name(wanted = 'a name'): Name {
    if (this.token.kind !== 'word' || this.words.taken.has(this.text)) throw this.notAName(wanted);
    return this.next();
  }

  notAName(wanted: string): Problem {
    const { kind, text, at } = this.token;
    if (kind !== 'word') return this.unexpected(wanted);
    if (this.words.keywords.has(text) || this.words.types.has(text))
      return new Problem(`expected ${wanted}, but found the keyword '${text}'`, at);
    return new Problem(`'${text}' is a reserved word${replacementHint(text, this.dialect)}`, at);
  }

  nested<Result>(parse: (cursor: Cursor) => Result): Result {
    if (++this.nesting > MAX_NESTING) {
      throw new Problem(`the nesting here is deeper than the limit of ${MAX_NESTING} levels`, this.token.at);
    }
    const result = parse(this);
    this.nesting--;
    return result;
  }

  /** Looks past any square brackets that open `ahead` tokens from here. */
  peekPastBrackets(ahead: number): Token {
    let token = this.peek(ahead);
    for (let open = 0; (open > 0 || token.text === '[') && token !== this.end; token = this.peek(++ahead)) {
      if (token.text === '[') open++;
      else if (token.text === ']') open--;
    }
    return token;
  }
}

function after(token: Token | undefined): Position {
  return token ? { ...token.at, column: token.at.column + token.text.length } : START;
}
