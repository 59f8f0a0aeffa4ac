// Replaces macros in a stream of tokens, by the rules of C++.
import { type Position, Problem } from '../../problem.js';
import { MAX_EXPANDED_TOKENS, MAX_NESTING } from '../limits.js';
import type { Macro, MacroTable } from './macros.js';
import { Scanner, checkCharacters } from './scanner.js';
import { type Lexeme, makeLexeme } from './token.js';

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

/** A level of the input stack: a line, or a macro's replacement list. */
interface Input {
  tokens: readonly Lexeme[];
  next: number;
  macro: Macro | undefined;
  outer: Input | undefined;
}

export class Expander {
  private input: Input;

  constructor(
    private readonly macros: MacroTable,
    private readonly budget: ExpansionBudget,
    tokens: readonly Lexeme[],
    /** Given for the condition of an `#if`, where `defined` is an operator. */
    private readonly condition?: { strict: boolean },
    /** Given for a shader's code. */
    private readonly readLine?: () => readonly Lexeme[] | undefined,
  ) {
    this.input = { tokens, next: 0, macro: undefined, outer: undefined };
  }

  expandAll(): Lexeme[] {
    const output: Lexeme[] = [];
    while (this.findToken()) {
      const word = this.passPlainTokens(output);
      const result = word && this.replace(word);
      if (result) output.push(result);
    }
    return output;
  }

  /** Copies the current input up to a word that may have to be replaced, and returns that. */
  private passPlainTokens(output: Lexeme[]): Lexeme | undefined {
    const { input, macros, condition } = this;
    const { tokens } = input;
    while (input.next < tokens.length) {
      const token = tokens[input.next++];
      if (token.kind === 'word' && !token.isInert && (condition || macros.get(token.text))) return token;
      if (token.kind === 'stray' && this.readLine) checkCharacters(token);
      output.push(token);
    }
    return undefined;
  }

  /** Pops the inputs that have ended, and returns whether a token is left. */
  private findToken(): boolean {
    for (let { input } = this; input.next === input.tokens.length; this.input = input) {
      const { macro, outer } = input;
      if (macro && outer) {
        macro.isExpanding = false;
        this.budget.leave();
        input = outer;
      } else {
        const tokens = this.readLine?.();
        if (!tokens) return false;
        input = { tokens, next: 0, macro, outer };
      }
    }
    return true;
  }

  private read(): Lexeme | undefined {
    if (!this.findToken()) return undefined;
    const token = this.input.tokens[this.input.next++];
    return token.kind === 'word' && this.macros.get(token.text)?.isExpanding ? { ...token, isInert: true } : token;
  }

  /** The token that stands for `word`, or nothing if a macro's body is now to be read in its place. */
  private replace(word: Lexeme): Lexeme | undefined {
    if (this.condition && word.text === 'defined') return this.readDefined(word);
    const macro = this.macros.get(word.text);
    if (!macro) return word;
    if (macro.isExpanding) return { ...word, isInert: true };
    if (macro.valueAt) return makeLexeme('number', String(macro.valueAt(word.line)), word.at);
    if (macro.parameters) {
      if (!this.findToken() || this.input.tokens[this.input.next].text !== '(') return word;
      this.input.next++;
    }
    const use = macro.parameters
      ? this.readArguments(word, macro.parameters.size)
      : { at: word.at, line: word.line, given: [] };
    this.budget.enter(word.at);
    this.input = { tokens: this.substitute(macro, use), next: 0, macro, outer: this.input };
    macro.isExpanding = true;
    return undefined;
  }

  private readDefined({ at }: Lexeme): Lexeme {
    if (this.condition?.strict && this.input.macro) throw new Problem("'defined' cannot come from a macro", at);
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
    return new Expander(this.macros, this.budget, tokens, this.condition).expandAll();
  }

  private paste(text: string, at: Position): Lexeme {
    // Pasting takes time in proportion to the text.
    this.budget.spend(text.length, at);
    try {
      const scanner = new Scanner(text);
      const token = scanner.readLine() ? scanner.lineTokens.at(0) : undefined;
      if (token?.text === text) return makeLexeme(token.kind, text, at);
    } catch (error) {
      throw error instanceof Problem ? new Problem(`after '##', ${error.message}`, at) : error;
    }
    throw new Problem(`'##' makes '${text}', which is not one token`, at);
  }
}
