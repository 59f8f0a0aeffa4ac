// Makes the module of a linked program, with only what one use of it needs.
// The baseline throws a `ShaderError` if it is too large.
import { NO_SLOT } from '../../../device/generated/layout.js';
import { BASELINE, OPTIMIZED, type Tier } from '../../passes/index.js';
import type { ProgramModule, Tiers } from '../../program-module.js';
import { type StageWriter, writeModule } from '../../wasm/module.js';
import { ShaderError } from '../error.js';
import { effectsOfShader } from '../lower/effects.js';
import { type FragmentStage, type VaryingComponent, compileFragmentStage } from '../lower/fragment.js';
import { compileVertexStage } from '../lower/vertex.js';
import { type CheckedStage, type LinkedProgram, within } from './index.js';

/** In expressions and statements. */
const SIMPLEST_SIZE = 100;
/** A loop may do any amount of work. */
const LOOP_COST = 4096;

function emit(program: LinkedProgram, last: FragmentStage, sharedMemory: boolean, tier: Tier): ProgramModule {
  const { vertex, fragment, inputs, layout } = program;
  const { code, ...traits } = within(vertex, (shader) =>
    compileVertexStage(shader, layout.offsets, inputs, last.varyings, last.codes.fragment !== undefined, tier),
  );
  const blaming =
    (stage: CheckedStage, write: StageWriter): StageWriter =>
    (first) =>
      within(stage, () => write(first));
  const stages: Record<string, StageWriter> = { vertex: blaming(vertex, code) };
  for (const [name, write] of Object.entries(last.codes)) stages[name] = blaming(fragment, write);
  const hasLoop = [vertex, fragment].some(({ shader }) => effectsOfShader(shader).hasLoop);
  return {
    code: writeModule(stages, sharedMemory),
    inputs: inputs.map(({ variable: { name, location }, type, slot }) => ({ name, type, location, slot })),
    uniforms: layout.uniforms,
    uniformBytes: layout.bytes,
    cost: hasLoop ? LOOP_COST : Math.ceil(program.size / SIMPLEST_SIZE),
    ...traits,
    ...last.traits,
  };
}

const inTiers = (emitAt: (tier: Tier) => ProgramModule): Tiers => ({
  baseline: () => emitAt(BASELINE),
  optimize() {
    try {
      return emitAt(OPTIMIZED);
    } catch (error) {
      if (error instanceof ShaderError) return undefined;
      throw error;
    }
  },
});

/** `locations` has a bit for each output that is wanted. */
export function emitForDrawingAt(
  tier: Tier,
  program: LinkedProgram,
  locations: number,
  sharedMemory: boolean,
): ProgramModule {
  const { fragment, layout, sources } = program;
  const outputs = program.outputs.filter(({ location }) => locations & (1 << location));
  // The fragment stage goes first, so that the vertex stage computes only what is read.
  const last = within(fragment, (shader) =>
    compileFragmentStage({ shader, uniforms: layout.offsets, sources, outputs }, tier),
  );
  return emit(program, last, sharedMemory, tier);
}

export const emitForDrawing = (program: LinkedProgram, locations: number, sharedMemory: boolean): Tiers =>
  inTiers((tier) => emitForDrawingAt(tier, program, locations, sharedMemory));

/** For transform feedback: the varying slots are the captured components, and there is no fragment stage. */
export function emitForCapture(program: LinkedProgram, varyings: VaryingComponent[], sharedMemory: boolean): Tiers {
  const counts = { smoothCount: 0, centroidCount: 0, flatCount: varyings.length, coverageCount: NO_SLOT };
  const flags = { discards: false, replacesDepth: false, isPointwise: false, passesColorOn: false };
  const traits = { ...counts, ...flags, builtInsRead: 0 };
  return inTiers((tier) => emit(program, { codes: {}, varyings, traits }, sharedMemory, tier));
}
