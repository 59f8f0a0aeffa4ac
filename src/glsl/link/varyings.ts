import { MAX_VARYINGS } from '../../device/generated/layout.js';
import { Problem } from '../error.js';
import type { Shader, Variable } from '../tree.js';
import { componentCount } from '../types.js';
import { describeMismatch, sameType } from './same-type.js';

/** One slot is kept for a point's size. */
const MAX_COMPONENTS = MAX_VARYINGS - 1;

export const declared = (shader: Shader, storage: Variable['storage']): Variable[] =>
  shader.interface.filter((variable) => variable.storage === storage && !variable.name.startsWith('gl_'));

/** The vertex shader's output for each input that the fragment shader uses. Problems are the fragment shader's. */
export function matchVaryings(vertex: Shader, fragment: Shader): Map<Variable, Variable> {
  const outputs = new Map(declared(vertex, 'output').map((output) => [output.name, output]));
  const sources = new Map<Variable, Variable>();
  let components = 0;
  for (const input of declared(fragment, 'input')) {
    const { name, type, at } = input;
    const output = outputs.get(name);
    if (!output) {
      if (input.isUsed) throw new Problem(`the vertex shader has no output '${name}'`, at);
      continue;
    }
    if (!sameType(type, output.type)) throw new Problem(describeMismatch(name, type, output.type), at);
    if (!input.flat !== !output.flat) throw new Problem(`'${name}' must be flat in both shaders or in neither`, at);
    if (!input.isUsed) continue;
    if ((components += componentCount(type)) > MAX_COMPONENTS)
      throw new Problem(`the varyings have more than ${MAX_COMPONENTS} components`, at);
    sources.set(input, output);
  }
  return sources;
}
