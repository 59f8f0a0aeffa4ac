// Checks a stage against the limits on uniforms, samplers, blocks and varyings.
import { Problem } from '../../problem.js';
import {
  MAX_BLOCK_BYTES,
  MAX_STAGE_BLOCKS,
  MAX_STAGE_SAMPLERS,
  MAX_UNIFORM_VECTORS,
  MAX_VARYING_VECTORS,
} from '../limits.js';
import type { Shader, Variable } from '../tree.js';
import { type SamplerType, type Type, componentCount, elementOf, lengthOf } from '../types.js';
import { fitsInVectors } from './packing.js';
import { declared } from './varyings.js';

function samplersIn(type: Type): SamplerType[] {
  if (type.kind === 'struct') return type.fields.flatMap((field) => samplersIn(field.type));
  if (type.kind === 'array') return new Array<SamplerType[]>(type.length).fill(samplersIn(type.element)).flat();
  return type.kind === 'sampler' ? [type] : [];
}

function refuse(variables: readonly Variable[], reason: string): never {
  throw new Problem(reason, variables[variables.length - 1].at);
}

/** Outside WebGL, textures are flat or cubes, and hold no integers. */
export function checkPlainSamplers(shader: Shader): void {
  for (const { type, isUsed, at } of declared(shader, 'uniform')) {
    const other = isUsed && samplersIn(type).find(({ name }) => name !== 'sampler2D' && name !== 'samplerCube');
    if (other) throw new Problem(`${other.name} is not supported outside WebGL; sampler2D and samplerCube are`, at);
  }
}

/** Padding is not counted yet: this refuses what is too large before anything lists its members. */
function checkBlocks(uniforms: readonly Variable[]): void {
  const components = new Map<string, number>();
  let count = 0;
  for (const { block, type, at } of uniforms) {
    if (!block) continue;
    const before = components.get(block.name);
    const after = (before ?? 0) + componentCount(block.isMember ? type : elementOf(type));
    components.set(block.name, after);
    if (before === undefined) count += block.isMember ? 1 : lengthOf(type);
    if (count > MAX_STAGE_BLOCKS) throw new Problem(`a shader can have at most ${MAX_STAGE_BLOCKS} uniform blocks`, at);
    if (after * 4 > MAX_BLOCK_BYTES)
      throw new Problem(`the uniform block '${block.name}' is larger than ${MAX_BLOCK_BYTES} bytes`, at);
  }
}

export function checkWebGlBudgets(shader: Shader, active: ReadonlySet<Variable>): void {
  const uniforms = declared(shader, 'uniform');
  const plain = uniforms.filter((variable) => !variable.block && active.has(variable));
  const types = plain.map(({ type }) => type);
  if (!fitsInVectors(types, MAX_UNIFORM_VECTORS))
    refuse(plain, `the uniforms do not fit in ${MAX_UNIFORM_VECTORS} vectors`);
  if (types.flatMap(samplersIn).length > MAX_STAGE_SAMPLERS)
    refuse(plain, `a shader can use at most ${MAX_STAGE_SAMPLERS} samplers`);

  checkBlocks(uniforms);

  const varyings = shader.stage === 'fragment' ? declared(shader, 'input').filter(({ isUsed }) => isUsed) : [];
  const varyingTypes = varyings.map(({ type }) => type);
  if (!fitsInVectors(varyingTypes, MAX_VARYING_VECTORS))
    refuse(varyings, `the varyings do not fit in ${MAX_VARYING_VECTORS} vectors`);
}
