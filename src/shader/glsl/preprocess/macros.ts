// The macros that are defined, and the rules for defining them.
import { Problem } from '../../problem.js';
import type { Version } from '../dialect.js';
import { type Directive, type Lexeme, expectEnd, expected, makeLexeme } from './token.js';

export interface Macro {
  /** Each parameter's place in the list. An object-like macro has no list. */
  parameters?: ReadonlyMap<string, number>;
  body: readonly Lexeme[];
  /** Stands in for the body of a predefined macro. */
  valueAt?: (line: number) => number;
  isExpanding: boolean;
}

/** Two definitions are the same if their tokens are, with space between the same ones. */
function spelling({ parameters, body }: Macro): string {
  const tokens = body.map(({ text, followsSpace }, i) => (followsSpace && i > 0 ? ` ${text}` : text));
  return `${parameters ? `(${[...parameters.keys()].join()})` : ''}\n${tokens.join('')}`;
}

function readParameters(directive: Directive): { parameters: Map<string, number>; end: number } {
  const { operands } = directive;
  const parameters = new Map<string, number>();
  if (operands.at(2)?.text === ')') return { parameters, end: 3 };
  for (let i = 2; ; i += 2) {
    const name = operands.at(i);
    if (name?.kind !== 'word') throw expected('the name of a parameter', directive, i);
    if (parameters.has(name.text)) throw new Problem(`the macro has two parameters called '${name.text}'`, name.at);
    parameters.set(name.text, parameters.size);
    const separator = operands.at(i + 1)?.text;
    if (separator === ')') return { parameters, end: i + 2 };
    if (separator !== ',') throw expected("',' or ')'", directive, i + 1);
  }
}

export function macroName(directive: Directive): Lexeme {
  const name = directive.operands.at(0);
  if (name?.kind !== 'word') throw expected('the name of a macro', directive, 0);
  return name;
}

export class MacroTable {
  private readonly macros = new Map<string, Macro>();
  /** What `#line` has set. */
  lineOffset = 0;
  fileNumber = 0;
  private extensions: readonly string[] = [];

  constructor() {
    const predefined: Record<string, Macro['valueAt']> = {
      __LINE__: (line) => line + this.lineOffset,
      __FILE__: () => this.fileNumber,
      GL_ES: () => 1,
      GL_FRAGMENT_PRECISION_HIGH: () => 1,
    };
    for (const [name, valueAt] of Object.entries(predefined)) this.predefine(name, valueAt);
  }

  /** Defines the macros that tell of a version and its extensions, in place of those of another. */
  announce(version: Version, extensions: readonly string[]): void {
    for (const name of this.extensions) this.macros.delete(name);
    this.extensions = extensions;
    for (const name of extensions) this.predefine(name, () => 1);
    this.predefine('__VERSION__', () => version);
  }

  private predefine(name: string, valueAt: Macro['valueAt']): void {
    this.macros.set(name, { body: [], valueAt, isExpanding: false });
  }

  get(name: string): Macro | undefined {
    return this.macros.get(name);
  }

  /** The token that `defined name` stands for. */
  isDefined({ text, at }: Lexeme): Lexeme {
    return makeLexeme('number', this.macros.has(text) ? '1' : '0', at);
  }

  define(directive: Directive): void {
    const { text, at } = this.changeableName(directive);
    const next = directive.operands.at(1);
    const list = next?.text === '(' && !next.followsSpace ? readParameters(directive) : undefined;
    const body = directive.operands.slice(list?.end ?? 1);
    for (const edge of [body.at(0), body.at(-1)])
      if (edge?.text === '##') throw new Problem("'##' needs a token on each side", edge.at);
    const macro = { parameters: list?.parameters, body, isExpanding: false };
    const earlier = this.macros.get(text);
    if (earlier && spelling(earlier) !== spelling(macro))
      throw new Problem(`the macro '${text}' is already defined as something else`, at);
    this.macros.set(text, macro);
  }

  undefine(directive: Directive): void {
    this.macros.delete(this.changeableName(directive).text);
    expectEnd(directive, 1);
  }

  private changeableName(directive: Directive): Lexeme {
    const name = macroName(directive);
    const { text, at } = name;
    if (this.macros.get(text)?.valueAt) throw new Problem(`the predefined macro '${text}' cannot be changed`, at);
    if (text.startsWith('GL_')) throw new Problem(`'${text}' is reserved, like every macro that starts with GL_`, at);
    if (text === 'defined') throw new Problem("'defined' cannot be the name of a macro", at);
    return name;
  }
}
