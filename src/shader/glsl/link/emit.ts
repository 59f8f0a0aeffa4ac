// Makes the module of a linked program, with only what one use of it needs. Both ways throw a `ShaderError` if it is too large.
import { writeEmptyFunction } from '../../wasm/function.js';
import { writeModule } from '../../wasm/module.js';
import { type FragmentStage, type VaryingComponent, compileFragmentStage } from '../lower/fragment.js';
import { compileVertexStage } from '../lower/vertex.js';
import type { ProgramModule } from '../../program-module.js';
import { type LinkedProgram, within } from './index.js';

function emit(
  program: LinkedProgram,
  last: FragmentStage,
  isRasterized: boolean,
  sharedMemory: boolean,
): ProgramModule {
  const { vertex, inputs, layout } = program;
  const { code, ...traits } = within(vertex, (shader) =>
    compileVertexStage(shader, layout.offsets, inputs, last.varyings, isRasterized),
  );
  return {
    code: writeModule(code, last.code, sharedMemory),
    inputs: inputs.map(({ variable: { name, location }, type, slot }) => ({ name, type, location, slot })),
    uniforms: layout.uniforms,
    uniformBytes: layout.bytes,
    ...traits,
    ...last.traits,
  };
}

/** `locations` has a bit for each output that is wanted. */
export function emitForDrawing(program: LinkedProgram, locations: number, sharedMemory: boolean): ProgramModule {
  const { fragment, layout, sources } = program;
  const outputs = program.outputs.filter(({ location }) => locations & (1 << location));
  // The fragment stage goes first, so that the vertex stage computes only what is read.
  const last = within(fragment, (shader) => compileFragmentStage(shader, layout.offsets, sources, outputs));
  return emit(program, last, true, sharedMemory);
}

/** For transform feedback: the varying slots are the captured components, and the fragment stage does nothing. */
export function emitForCapture(
  program: LinkedProgram,
  varyings: VaryingComponent[],
  sharedMemory: boolean,
): ProgramModule {
  const traits = {
    smoothCount: 0,
    flatCount: varyings.length,
    builtInsRead: 0,
    discards: false,
    replacesDepth: false,
  };
  return emit(program, { code: writeEmptyFunction(), varyings, traits }, false, sharedMemory);
}
