// Joins two checked shaders: matches what they share, and gives everything a place. No code is made yet.
import { Problem, START } from '../../problem.js';
import { inStage } from '../error.js';
import { effectsOfShader } from '../lower/effects.js';
import type { PlacedOutput } from '../lower/fragment.js';
import type { PlacedInput } from '../lower/vertex.js';
import type { Shader, Variable } from '../tree.js';
import { checkPlainSamplers, checkWebGlBudgets } from './budgets.js';
import { placeInputs, placeOutputs } from './locations.js';
import { type UniformLayout, UniformMatcher } from './uniforms.js';
import { matchVaryings } from './varyings.js';

export interface CheckedStage {
  source: string;
  shader: Shader;
}

export interface LinkedProgram {
  vertex: CheckedStage;
  fragment: CheckedStage;
  /** The variables of both stages that count as used. WebGL leaves out those of functions that are never called. */
  active: ReadonlySet<Variable>;
  inputs: readonly PlacedInput[];
  /** The vertex shader's output for each input that the fragment shader uses. */
  sources: ReadonlyMap<Variable, Variable>;
  outputs: readonly PlacedOutput[];
  layout: UniformLayout;
  /** The expressions and statements of the larger stage, with its calls inlined. */
  size: number;
}

export const within = <Result>({ source, shader }: CheckedStage, step: (shader: Shader) => Result): Result =>
  inStage(shader.stage, source, () => step(shader));

/** Throws a `ShaderError`. */
export function linkProgram(vertex: CheckedStage, fragment: CheckedStage): LinkedProgram {
  const { version, strict, webgl } = vertex.shader.dialect;
  const active = new Set<Variable>();
  const uniforms = new UniformMatcher();
  let size = 0;
  function add(shader: Shader): void {
    if (strict && shader.dialect.version !== version)
      throw new Problem('both shaders must be in one version of GLSL ES', START);
    const effects = effectsOfShader(shader);
    size = Math.max(size, effects.size);
    for (const variable of shader.interface)
      if (webgl ? effects.named.has(variable) : variable.isUsed) active.add(variable);
    if (webgl) checkWebGlBudgets(shader, active);
    uniforms.add(shader, active);
    if (!webgl) checkPlainSamplers(shader);
  }
  within(vertex, add);
  within(fragment, add);
  return {
    vertex,
    fragment,
    active,
    inputs: within(vertex, (shader) => placeInputs(shader, active)),
    sources: within(fragment, (shader) => matchVaryings(vertex.shader, shader)),
    outputs: placeOutputs(fragment.shader),
    layout: uniforms.layOut(),
    size,
  };
}
