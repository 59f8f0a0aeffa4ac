// What the two stages have in common: uniforms, globals, `main`, and finding the instructions that matter.
import type { Base, Node } from '../../emit/node.js';
import type { NodeSet } from '../../emit/node-set.js';
import { tabulateTurns } from '../../emit/turn-tables.js';
import type { Shader, Variable } from '../tree.js';
import { callFunction } from './calls.js';
import { Context } from './context.js';
import { effectsOfShader } from './effects.js';
import { execute } from './statements.js';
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

  find(name: string): Variable | undefined {
    return this.shader.interface.find((variable) => variable.name === name && variable.isUsed);
  }

  /** A vector of the record in hand. Each sweep loads it where it is first used. */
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
    callFunction(this, main, []);
    return assigned;
  }

  /** The instructions that the stores depend on. Uncovered lanes keep only those loops going that a derivative needs. */
  finish(): NodeSet {
    const { builder } = this;
    if (this.loops.length === 0) return builder.reachableFrom(builder.roots);
    const forDerivatives = builder.reachableFrom(builder.derivatives);
    for (const { node, coveredLanes } of this.loops) if (!forDerivatives.has(node)) node.args = [coveredLanes];
    const live = builder.reachableFrom(builder.roots);
    const hasTables = tabulateTurns(builder, live);
    return hasTables ? builder.reachableFrom(builder.roots) : live;
  }
}
