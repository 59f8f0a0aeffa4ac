// What the two stages have in common: uniforms, inputs, outputs, globals and `main`.
import { remembered } from '../../../common/memoize.js';
import type { Builder } from '../../ir/builder.js';
import type { Base, Node } from '../../ir/node.js';
import type { Expression, Shader, UserFunction, Variable } from '../tree.js';
import { Context } from './context.js';
import { effectsOfShader } from './effects.js';
import { execute, executeCall, executeFunction } from './statements.js';
import { fixedValues, readPacked } from './storage.js';
import { Subroutine, chooseSubroutines } from './subroutines.js';

export type UniformOffsets = ReadonlyMap<Variable, number>;

export class StageContext extends Context {
  private readonly outlined: ReadonlySet<UserFunction>;
  private readonly subroutines: Map<UserFunction, Subroutine>;
  /** As the passes take them. The main function is added once it has run. */
  readonly functions: Builder[];

  /** Without a `caller`, this is the main function. */
  constructor(
    private readonly shader: Shader,
    private readonly uniforms: UniformOffsets,
    caller?: StageContext,
  ) {
    super(shader.stage, caller);
    this.outlined = caller?.outlined ?? chooseSubroutines(shader);
    this.subroutines = caller?.subroutines ?? new Map<UserFunction, Subroutine>();
    this.functions = caller?.functions ?? [];
    for (const variable of shader.interface) {
      const offset = uniforms.get(variable);
      this.builder.at = variable.at;
      if (variable.storage === 'output' && !caller) this.declare(variable);
      if (offset === undefined) continue;
      this.variables.set(variable, {
        read: (component, by) => readPacked(this.builder, { base: 'uniforms', offset }, component, by),
      });
    }
  }

  override call(callee: UserFunction, args: readonly Expression[]): readonly Node[] {
    return executeCall(this, callee, args, this.outlined.has(callee) ? this.callSubroutine : executeFunction);
  }

  private readonly callSubroutine = (_: Context, callee: UserFunction): readonly Node[] =>
    remembered(this.subroutines, callee, () => {
      const context = new StageContext(this.shader, this.uniforms, this);
      const subroutine = new Subroutine(context, this, callee);
      subroutine.number = this.functions.push(context.builder) - 1;
      return subroutine;
    }).call(this, callee);

  find(name: string): Variable | undefined {
    return this.shader.interface.find((variable) => variable.name === name && variable.isUsed);
  }

  /** A vector of the current quad's record. Each segment loads it where it is first used. */
  load(offset: number): Node {
    return this.builder.create({ kind: 'load', base: 'record', offset });
  }

  supply(input: Variable | undefined, values: readonly Node[]): void {
    if (input) this.variables.set(input, fixedValues(this.builder, values));
  }

  /** Returns the stores. */
  store(base: Base, offset: number, values: readonly Node[]): Node[] {
    const { builder } = this;
    const stores = values.map((value, i) => builder.append({ kind: 'store', base, offset: offset + i * 16 }, [value]));
    builder.roots.push(...stores);
    return stores;
  }

  /** Lowers the shader, and returns the variables that it may assign to. */
  run(): ReadonlySet<Variable> {
    const { globals, main } = this.shader;
    const { assigned } = effectsOfShader(this.shader);
    for (const statement of globals) execute(this, statement);
    this.call(main, []);
    this.functions.push(this.builder);
    return assigned;
  }
}
