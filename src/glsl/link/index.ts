// Joins two checked shaders into one module.
import { writeModule } from '../emit/module.js';
import { inStage } from '../error.js';
import { compileFragmentStage } from '../lower/fragment.js';
import { compileVertexStage } from '../lower/vertex.js';
import type { ProgramModule } from '../program-module.js';
import type { Shader } from '../tree.js';
import { placeInputs } from './inputs.js';
import { UniformLayout } from './uniforms.js';
import { matchVaryings } from './varyings.js';

export interface CheckedStage {
  source: string;
  shader: Shader;
}

export interface LinkOptions {
  strict: boolean;
  sharedMemory: boolean;
}

const within = <Result>({ source, shader }: CheckedStage, step: (shader: Shader) => Result): Result =>
  inStage(shader.stage, source, () => step(shader));

export function link(vertex: CheckedStage, fragment: CheckedStage, options: LinkOptions): ProgramModule {
  const inputs = within(vertex, placeInputs);
  const sources = within(fragment, (shader) => matchVaryings(vertex.shader, shader));
  const layout = new UniformLayout(options.strict);
  for (const stage of [vertex, fragment]) within(stage, (shader) => layout.add(shader));

  // The fragment stage goes first, so that the vertex stage computes only what is read.
  const last = within(fragment, (shader) => compileFragmentStage(shader, layout.offsets, sources));
  const first = within(vertex, (shader) => compileVertexStage(shader, layout.offsets, inputs, last.varyings));
  return {
    code: writeModule(first.code, last.code, options.sharedMemory),
    inputs: inputs.map(({ variable: { name, location }, type, slot }) => ({ name, type, location, slot })),
    uniforms: layout.uniforms,
    uniformBytes: layout.bytes,
    pointSizeSlot: first.pointSizeSlot,
    ...last.traits,
  };
}
