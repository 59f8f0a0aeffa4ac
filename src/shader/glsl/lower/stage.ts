// What the two stages have in common: uniforms, inputs, outputs, globals and `main`.
import type { Base, Node } from '../../ir/node.js';
import type { Expression, Shader, UserFunction, Variable } from '../tree.js';
import { Context } from './context.js';
import { effectsOfShader } from './effects.js';
import { execute, inlineCall } from './statements.js';
import { fixedValues, readPacked } from './storage.js';

export type UniformOffsets = ReadonlyMap<Variable, number>;

export class StageContext extends Context {
  constructor(
    private readonly shader: Shader,
    uniforms: UniformOffsets,
  ) {
    super(shader.stage);
    for (const variable of shader.interface) {
      const offset = uniforms.get(variable);
      this.builder.at = variable.at;
      if (variable.storage === 'output') this.declare(variable);
      if (offset === undefined) continue;
      this.variables.set(variable, {
        read: (component, by) => readPacked(this.builder, { base: 'uniforms', offset }, component, by),
      });
    }
  }

  override inline(callee: UserFunction, args: readonly Expression[]): readonly Node[] {
    return inlineCall(this, callee, args);
  }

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

  store(base: Base, offset: number, values: readonly Node[]): void {
    const { builder } = this;
    values.forEach((value, i) =>
      builder.roots.push(builder.append({ kind: 'store', base, offset: offset + i * 16 }, [value])),
    );
  }

  /** Lowers the shader, and returns the variables that it may assign to. */
  run(): ReadonlySet<Variable> {
    const { globals, main } = this.shader;
    const { assigned } = effectsOfShader(this.shader);
    for (const statement of globals) execute(this, statement);
    this.inline(main, []);
    return assigned;
  }
}
