import { type Position, Problem } from '../../problem.js';
import type { Dialect } from '../dialect.js';
import type { Stage } from '../error.js';
import { isWebGlName } from '../limits.js';
import type { Name } from '../parse/syntax.js';
import { type Vocabulary, vocabularyOf } from '../parse/words.js';
import type { UserFunction, Variable } from '../tree.js';
import type { Precision, StructType } from '../types.js';
import { DEPTH_RANGE, predefinedVariables } from './predefined.js';

/** Of statements, operators and calls within one another. It bounds the recursion of every step that walks the tree. */
export const MAX_DEPTH = 400;

export interface FunctionRecord {
  function: UserFunction;
  at: Position;
  /** Of its result. A prototype and its definition must agree in it. */
  precision: Precision | undefined;
  calls: { callee: FunctionRecord; at: Position; depth: number }[];
  /** Of its own body. */
  depth: number;
  returnsValue: boolean;
  hasPrototype: boolean;
}

export type SymbolEntry =
  | { kind: 'variable'; variable: Variable }
  | { kind: 'struct'; type: StructType }
  /** By their parameters' types. */
  | { kind: 'functions'; overloads: Map<string, FunctionRecord> }
  | { kind: 'block' };

interface Scope {
  names: Map<string, SymbolEntry>;
  /** Replaced, never changed, so that inner scopes can share it. */
  precisions: Readonly<Partial<Record<string, Precision>>>;
  outer: Scope | undefined;
}

export interface BlockLayout {
  packing: Variable['packing'];
  rowMajor: boolean;
}

/** What is known at one point of a shader. */
export class Context {
  readonly strict: boolean;
  readonly words: Vocabulary;
  readonly interface: Variable[] = [];
  readonly functions: FunctionRecord[] = [];
  readonly constParameters = new Set<Variable>();
  readonly invariants = new Set<string>();
  /** Of the open loops, where loops must be simple. */
  readonly counters = new Set<Variable>();
  /** The calls in the initializers of global variables. */
  readonly globalCalls: FunctionRecord['calls'] = [];
  defaultLayout: BlockLayout;
  currentFunction?: FunctionRecord;
  openLoops = 0;
  openSwitches = 0;
  depth = 0;
  scope: Scope;

  constructor(
    readonly stage: Stage,
    readonly dialect: Dialect,
  ) {
    const { strict } = dialect;
    this.strict = strict;
    this.words = vocabularyOf(dialect);
    this.defaultLayout = { packing: dialect.webgl ? 'std140' : 'shared', rowMajor: false };
    const precisions: Scope['precisions'] = {
      float: stage === 'vertex' || !strict ? 'highp' : undefined,
      int: stage === 'vertex' ? 'highp' : 'mediump',
      sampler2D: 'lowp',
      samplerCube: 'lowp',
    };
    const names = new Map<string, SymbolEntry>([[DEPTH_RANGE.name, { kind: 'struct', type: DEPTH_RANGE }]]);
    for (const variable of predefinedVariables(dialect, stage))
      names.set(variable.name, { kind: 'variable', variable });
    this.scope = { names, precisions, outer: undefined };
  }

  inScope<Result>(check: () => Result): Result {
    const outer = this.scope;
    this.scope = { names: new Map(), precisions: outer.precisions, outer };
    const result = check();
    this.scope = outer;
    return result;
  }

  find(name: string): SymbolEntry | undefined {
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.outer) {
      const symbol = scope.names.get(name);
      if (symbol) return symbol;
    }
    return undefined;
  }

  declare(name: Name, symbol: SymbolEntry): void {
    checkNewName(this, name);
    if (this.scope.names.has(name.text)) throw new Problem(`'${name.text}' is already declared in this scope`, name.at);
    this.scope.names.set(name.text, symbol);
  }

  declareVariable(variable: Variable): void {
    this.declare({ text: variable.name, at: variable.at }, { kind: 'variable', variable });
    if (variable.storage !== 'local' && variable.storage !== 'global') this.interface.push(variable);
  }

  descend(at: Position): void {
    if (++this.depth > MAX_DEPTH) {
      throw new Problem(
        `the nesting of operators and statements is deeper than the limit of ${MAX_DEPTH} levels; split this up`,
        at,
      );
    }
    if (this.currentFunction && this.depth > this.currentFunction.depth) this.currentFunction.depth = this.depth;
  }

  ascend(): void {
    this.depth--;
  }
}

export function checkNewName({ dialect }: Context, { text, at }: Name): void {
  if (!text.includes('gl_')) return;
  if (dialect.webgl && isWebGlName(text))
    throw new Problem(`'${text}' cannot be declared: names that start with webgl_ or _webgl_ are reserved`, at);
  if (text.startsWith('gl_'))
    throw new Problem(`'${text}' cannot be declared: names that start with gl_ are reserved`, at);
}
