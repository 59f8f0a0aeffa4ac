// The preprocessor: source text in, the parser's tokens out.
import { Problem, START } from '../../problem.js';
import type { Dialect, Version, WebGlRules } from '../dialect.js';
import { MAX_SOURCE_LENGTH, longestName } from '../limits.js';
import { Conditionals } from './conditionals.js';
import { DeclaredDialect } from './dialect.js';
import { Expander, ExpansionBudget } from './expander.js';
import { ExpressionReader } from './expression.js';
import type { TokenCache } from './token-cache.js';
import { MacroTable, macroName } from './macros.js';
import { Scanner, checkCharacters } from './scanner.js';
import { type Directive, type Lexeme, type Token, expectEnd } from './token.js';

export type { Token } from './token.js';

const ONLY_IN_100 = new Set(['attribute', 'varying', 'gl_FragColor', 'gl_FragData']);

class Preprocessor {
  private readonly macros = new MacroTable();
  private readonly budget = new ExpansionBudget();
  private readonly conditionals: Conditionals;
  private isAtStart = true;
  private hasCode = false;

  constructor(
    private readonly scanner: Scanner,
    private readonly dialect: DeclaredDialect,
  ) {
    this.conditionals = new Conditionals(scanner, (keyword) => this.holds(keyword));
    this.macros.announce(dialect.version, dialect.offered);
  }

  run(): Token[] {
    const tokens = new Expander(this.macros, this.budget, [], undefined, () => this.readCode()).expandAll();
    this.conditionals.checkClosed();
    return tokens;
  }

  /** The next line that is neither skipped nor a directive. */
  private readCode(): Lexeme[] | undefined {
    const { scanner, conditionals } = this;
    while (scanner.readLine()) {
      const { lineTokens } = scanner;
      if (lineTokens.length === 0) continue;
      if (lineTokens[0].text !== '#') {
        this.isAtStart = false;
        this.hasCode = true;
        return scanner.tokens();
      }
      if (lineTokens.length > 1 && !conditionals.follow(lineTokens[1].text) && !conditionals.isSkipping)
        this.runDirective(scanner.directive());
      this.isAtStart = false;
      if (conditionals.isSkipping) scanner.skipToConditional();
    }
    return undefined;
  }

  private runDirective(directive: Directive): void {
    const { dialect } = this;
    const { text, at } = directive.name;
    switch (text) {
      case 'define':
        return this.macros.define(directive);
      case 'undef':
        return this.macros.undefine(directive);
      case 'line':
        return this.renumber(directive);
      case 'version':
        // Programs often put their own definitions in front of a shader's text.
        if (dialect.strict ? !this.isAtStart : this.hasCode) throw new Problem('#version must come first', at);
        dialect.readVersion(directive);
        return this.macros.announce(dialect.version, dialect.offered);
      case 'extension':
        return dialect.readExtension(directive, this.hasCode);
      case 'pragma':
        return dialect.readPragma(directive);
      case 'error':
        throw new Problem(`#error${directive.operands.map(withSpace).join('')}`, at);
      default:
        checkCharacters(directive.name);
        throw new Problem(`there is no directive #${text}`, at);
    }
  }

  private holds(keyword: string): boolean {
    const { scanner } = this;
    if (keyword === 'if' || keyword === 'elif') return this.expressionOf(scanner.directive(), true).readLast() !== 0;
    const { lineTokens } = scanner;
    if (lineTokens.length !== 3 || lineTokens[2].kind !== 'word') checkOneName(scanner.directive());
    return (this.macros.get(lineTokens[2].text) !== undefined) === (keyword === 'ifdef');
  }

  private renumber(directive: Directive): void {
    const reader = this.expressionOf(directive, false);
    const nextLine = reader.read();
    const { macros, scanner } = this;
    if (!reader.isDone) macros.fileNumber = reader.readLast();
    macros.lineOffset = nextLine - (scanner.lastLine + 1);
    scanner.renumbering = { file: macros.fileNumber, lineOffset: macros.lineOffset };
  }

  private expressionOf({ name, operands }: Directive, isCondition: boolean): ExpressionReader {
    const { strict } = this.dialect;
    const condition = isCondition ? { strict } : undefined;
    const expanded = new Expander(this.macros, this.budget, operands, condition).expandAll();
    return new ExpressionReader({ name, operands: expanded }, isCondition && !strict);
  }
}

function checkOneName(directive: Directive): void {
  macroName(directive);
  expectEnd(directive, 1);
}

const withSpace = ({ text, followsSpace }: Lexeme): string => (followsSpace ? ` ${text}` : text);

/**
 * Without `strict`, `#version` may be late or a desktop one, and an unknown name in `#if` is 0. A shader that names no
 * version of GLSL ES is then in 3.00, unless it uses a word that only 1.00 has.
 */
export function preprocess(
  source: string,
  strict: boolean,
  webgl?: WebGlRules,
  tokenCache?: TokenCache,
): { tokens: Token[]; dialect: Dialect } {
  if (source.length > MAX_SOURCE_LENGTH)
    throw new Problem(`the source is longer than the limit of ${MAX_SOURCE_LENGTH} characters`, START);
  function assuming(version: Version) {
    const dialect = new DeclaredDialect(version, strict, webgl);
    return {
      tokens: new Preprocessor(new Scanner(source, tokenCache, longestName(webgl?.version)), dialect).run(),
      dialect,
    };
  }
  if (strict) return assuming(100);
  const result = assuming(300);
  return !result.dialect.isStated && result.tokens.some(({ text }) => ONLY_IN_100.has(text)) ? assuming(100) : result;
}
