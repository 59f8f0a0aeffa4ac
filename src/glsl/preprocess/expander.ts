// Replaces macros in a stream of tokens, by the rules of C++.
import { type Position, Problem } from '../error.js';
import { MAX_EXPANDED_TOKENS, MAX_NESTING } from './limits.js';
import type { Macro, MacroTable } from './macros.js';
import { Scanner } from './scanner.js';
import { type Lexeme, makeLexeme } from './token.js';

type Reader = () => Lexeme | undefined;

interface MacroUse extends Pick<Lexeme, 'at' | 'line'> {
  /** The tokens of each argument. */
  given: Lexeme[][];
}

/** What all of one shader's expansions share. */
export class ExpansionBudget {
  private tokens = 0;
  private depth = 0;

  spend(tokens: number, at: Position): void {
    this.tokens += tokens;
    if (this.tokens > MAX_EXPANDED_TOKENS)
      throw new Problem(`macros expand to more than the limit of ${MAX_EXPANDED_TOKENS} tokens`, at);
  }

  enter(at: Position): void {
    if (++this.depth > MAX_NESTING) throw new Problem(`macros nest deeper than the limit of ${MAX_NESTING}`, at);
  }

  leave(): void {
    this.depth--;
  }
}

export function readerOf(tokens: readonly Lexeme[]): Reader {
  let next = 0;
  return () => tokens[next++];
}

export class Expander {
  private readonly open: { macro: Macro; read: Reader }[] = [];
  /** Read in search of a `(`, and not one. */
  private putBack: Lexeme | undefined;

  constructor(
    private readonly macros: MacroTable,
    private readonly budget: ExpansionBudget,
    private readonly source: Reader,
    /** Given for the condition of an `#if`, where `defined` is an operator. */
    private readonly condition?: { strict: boolean },
  ) {}

  expandAll(visit?: (token: Lexeme) => void): Lexeme[] {
    const output: Lexeme[] = [];
    for (let token = this.read(); token; token = this.read()) {
      const result = token.kind === 'word' && !token.isInert ? this.replace(token) : token;
      if (!result) continue;
      visit?.(result);
      output.push(result);
    }
    return output;
  }

  private read(): Lexeme | undefined {
    const { putBack, open } = this;
    this.putBack = undefined;
    if (putBack) return putBack;
    while (open.length > 0) {
      const { macro, read } = open[open.length - 1];
      const token = read();
      if (token?.kind === 'word' && this.macros.get(token.text)?.isExpanding) return { ...token, isInert: true };
      if (token) return token;
      macro.isExpanding = false;
      open.pop();
      this.budget.leave();
    }
    return this.source();
  }

  /** The token that stands for `word`, or nothing if a macro's body is now to be read in its place. */
  private replace(word: Lexeme): Lexeme | undefined {
    if (this.condition && word.text === 'defined') return this.readDefined(word);
    const macro = this.macros.get(word.text);
    if (!macro) return word;
    if (macro.valueAt) return makeLexeme('number', String(macro.valueAt(word.line)), word.at);
    if (macro.parameters) {
      const next = this.read();
      if (next?.text !== '(') {
        this.putBack = next;
        return word;
      }
    }
    const use = macro.parameters
      ? this.readArguments(word, macro.parameters.size)
      : { at: word.at, line: word.line, given: [] };
    this.budget.enter(word.at);
    this.open.push({ macro, read: readerOf(this.substitute(macro, use)) });
    macro.isExpanding = true;
    return undefined;
  }

  private readDefined({ at }: Lexeme): Lexeme {
    if (this.condition?.strict && this.open.length > 0) throw new Problem("'defined' cannot come from a macro", at);
    const first = this.read();
    const name = first?.text === '(' ? this.read() : first;
    if (name?.kind !== 'word') throw new Problem("'defined' needs the name of a macro", name?.at ?? at);
    if (name !== first && this.read()?.text !== ')') throw new Problem(`')' must follow '${name.text}'`, name.at);
    return this.macros.isDefined(name);
  }

  private readArguments({ text, at }: Lexeme, count: number): MacroUse {
    let line: number;
    const given: Lexeme[][] = [[]];
    for (let depth = 0; ;) {
      const token = this.read();
      if (!token) throw new Problem(`the arguments of the macro '${text}' are never closed`, at);
      this.budget.spend(1, at);
      line = token.line;
      if (token.text === '(') depth++;
      else if (token.text === ')' && depth-- === 0) break;
      if (token.text === ',' && depth === 0) given.push([]);
      else given[given.length - 1].push(token);
    }
    if (count === 0 && given.length === 1 && given[0].length === 0) return { at, line, given: [] };
    if (given.length === count) return { at, line, given };
    throw new Problem(`the macro '${text}' takes ${count} argument${count === 1 ? '' : 's'}, not ${given.length}`, at);
  }

  private substitute({ body, parameters }: Macro, { given, at, line }: MacroUse): Lexeme[] {
    const result: Lexeme[] = [];
    const expanded: Lexeme[][] = [];
    // Where the left operand of a `##` starts. An empty argument leaves nothing to paste to.
    let operandStart = 0;
    body.forEach((token, i) => {
      if (token.text === '##') return;
      const isPasted = i > 0 && body[i - 1].text === '##';
      const index = parameters?.get(token.text);
      let tokens: Lexeme[];
      if (index === undefined)
        tokens = [{ kind: token.kind, text: token.text, at, followsSpace: false, isInert: false, line }];
      else if (isPasted || body.at(i + 1)?.text === '##') tokens = given[index];
      else tokens = expanded[index] ??= this.expandArgument(given[index]);
      this.budget.spend(tokens.length + 1, at);

      if (!isPasted) operandStart = result.length;
      const joins = result.length > operandStart && tokens.length > 0;
      if (joins) result[result.length - 1] = this.paste(result[result.length - 1].text + tokens[0].text, at);
      for (let k = joins ? 1 : 0; k < tokens.length; k++) result.push(tokens[k]);
    });
    return result;
  }

  private expandArgument(tokens: Lexeme[]): Lexeme[] {
    return new Expander(this.macros, this.budget, readerOf(tokens), this.condition).expandAll();
  }

  private paste(text: string, at: Position): Lexeme {
    // Pasting takes time in proportion to the text.
    this.budget.spend(text.length, at);
    try {
      const token = new Scanner(text).readLine().at(0);
      if (token?.text === text) return makeLexeme(token.kind, text, at);
    } catch (error) {
      throw error instanceof Problem ? new Problem(`after '##', ${error.message}`, at) : error;
    }
    throw new Problem(`'##' makes '${text}', which is not one token`, at);
  }
}
