import { Problem, START } from '../../problem.js';
import { isHeldTo100 } from '../dialect.js';
import { MAX_VARYING_COMPONENTS } from '../limits.js';
import type { Shader, Variable } from '../tree.js';
import { componentCount, lengthOf } from '../types.js';
import { describeMismatch, sameType } from './same-type.js';

const BUILT_IN_SOURCES = { gl_FragCoord: 'gl_Position', gl_PointCoord: 'gl_PointSize' };

export const declared = (shader: Shader, storage: Variable['storage']): Variable[] =>
  shader.interface.filter((variable) => variable.storage === storage && !variable.name.startsWith('gl_'));

const clipDistancesOf = (shader: Shader) => shader.interface.find(({ name }) => name === 'gl_ClipDistance');

/** Browsers hold an input to the vertex shader's declaration only if the fragment shader names it. */
const isCompared = ({ dialect }: Shader, input: Variable | undefined): boolean => !dialect.webgl || !!input?.isUsed;

/** Version 100 has both stages say which varyings are invariant. */
function matchInvariance(vertex: Shader, fragment: Shader, matched: readonly Variable[]): void {
  const isInvariant = (output: string) => vertex.dialect.hasInvariantOutputs || vertex.invariants.has(output);
  for (const { name, at } of matched) {
    if (isInvariant(name) !== fragment.invariants.has(name))
      throw new Problem(`'${name}' must be invariant in both shaders or in neither`, at);
  }
  for (const [input, output] of Object.entries(BUILT_IN_SOURCES)) {
    const variable = fragment.interface.find(({ name }) => name === input);
    if (fragment.invariants.has(input) && !isInvariant(output) && isCompared(fragment, variable))
      throw new Problem(`${input} can only be invariant if ${output} is`, START);
  }
}

/** The vertex shader's output for each input that the fragment shader uses. Problems are the fragment shader's. */
export function matchVaryings(vertex: Shader, fragment: Shader): Map<Variable, Variable> {
  const outputs = new Map(declared(vertex, 'output').map((output) => [output.name, output]));
  const sources = new Map<Variable, Variable>();
  let components = 0;
  const inputs = declared(fragment, 'input').filter((input) => isCompared(fragment, input));
  for (const input of inputs) {
    const { name, type, at } = input;
    const output = outputs.get(name);
    if (!output) {
      if (input.isUsed) throw new Problem(`the vertex shader has no output '${name}'`, at);
      continue;
    }
    if (!sameType(type, output.type)) throw new Problem(describeMismatch(name, type, output.type), at);
    if (!input.flat !== !output.flat) throw new Problem(`'${name}' must be flat in both shaders or in neither`, at);
    if (!input.isUsed) continue;
    if ((components += componentCount(type)) > MAX_VARYING_COMPONENTS)
      throw new Problem(`the varyings have more than ${MAX_VARYING_COMPONENTS} components`, at);
    sources.set(input, output);
  }
  const [written, read] = [vertex, fragment].map(clipDistancesOf);
  if (read) {
    if (!written || lengthOf(read.type) > lengthOf(written.type))
      throw new Problem('the vertex shader does not write all of gl_ClipDistance', read.at);
    sources.set(read, written);
  }
  // The core has its own copy of the distances.
  if (written && components + lengthOf(written.type) * (read ? 2 : 1) > MAX_VARYING_COMPONENTS)
    throw new Problem(`the varyings and clip distances have more than ${MAX_VARYING_COMPONENTS} components`, START);
  const matched = inputs.filter(({ name }) => outputs.has(name));
  if (isHeldTo100(fragment.dialect)) matchInvariance(vertex, fragment, matched);
  return sources;
}
