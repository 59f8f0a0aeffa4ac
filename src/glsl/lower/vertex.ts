import { NO_SLOT, VertexBlock } from '../../device/generated/layout.js';
import { writeFunction } from '../emit/function.js';
import type { Shader, Variable } from '../tree.js';
import type { NumericType } from '../types.js';
import type { VaryingComponent } from './fragment.js';
import { StageContext, type UniformOffsets } from './stage.js';

const INPUT_BYTES = 64;

export interface PlacedInput {
  variable: Variable;
  type: NumericType;
  slot: number;
}

/** `varyings` has the component of an output for each slot. */
export function compileVertexStage(
  shader: Shader,
  uniforms: UniformOffsets,
  inputs: readonly PlacedInput[],
  varyings: readonly VaryingComponent[],
): { code: Uint8Array; pointSizeSlot: number } {
  const stage = new StageContext(shader, uniforms);
  stage.supply(stage.find('gl_VertexID'), [stage.load(VertexBlock.vertexId)]);
  stage.supply(stage.find('gl_InstanceID'), [stage.load(VertexBlock.instanceId)]);
  for (const { variable, type, slot } of inputs) {
    const offsetOf = (i: number) => (slot + Math.floor(i / type.rows)) * INPUT_BYTES + (i % type.rows) * 16;
    const values = Array.from({ length: type.rows * type.columns }, (_, i) =>
      stage.load(VertexBlock.BYTES + offsetOf(i)),
    );
    stage.supply(variable, values);
  }
  const assigned = stage.run();

  const position = stage.find('gl_Position');
  const pointSize = stage.find('gl_PointSize');
  const writesPointSize = pointSize !== undefined && assigned.has(pointSize);
  const slots = varyings.map(({ variable, component }) => stage.storageOf(variable).read(component));
  if (writesPointSize) slots.push(...stage.readAll(pointSize));
  stage.store('positions', 0, position ? stage.readAll(position) : stage.flow.zeros(4).values);
  stage.store('varyings', 0, slots);

  const inputCount = inputs.reduce((sum, { type }) => sum + type.columns, 0);
  const code = writeFunction(stage.builder, stage.finish(), [
    ['record', VertexBlock.BYTES + inputCount * INPUT_BYTES],
    ['positions', 4 * 16],
    ['varyings', slots.length * 16],
  ]);
  return { code, pointSizeSlot: writesPointSize ? varyings.length : NO_SLOT };
}
