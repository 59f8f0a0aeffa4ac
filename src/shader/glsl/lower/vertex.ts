import { NO_SLOT, VertexBlock } from '../../../device/generated/layout.js';
import { type Tier, legalize, optimize } from '../../passes/index.js';
import { writeStage } from '../../wasm/function.js';
import type { StageWriter } from '../../wasm/module.js';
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

export interface VertexStage {
  code: StageWriter;
  inputCount: number;
  clipCount: number;
  pointSizeSlot: number;
  readsIds: boolean;
}

/** `varyings` has the component of an output for each slot. Clip distances and a point's size follow them if it `isRasterized`. */
export function compileVertexStage(
  shader: Shader,
  uniforms: UniformOffsets,
  inputs: readonly PlacedInput[],
  varyings: readonly VaryingComponent[],
  isRasterized: boolean,
  tier: Tier,
): VertexStage {
  const stage = new StageContext(shader, uniforms);
  const ids = [stage.load(VertexBlock.vertexId), stage.load(VertexBlock.instanceId)];
  stage.supply(stage.find('gl_VertexID'), [ids[0]]);
  stage.supply(stage.find('gl_InstanceID'), [ids[1]]);
  const loads = inputs.map(({ variable, type, slot }) => {
    const offsetOf = (i: number) => (slot + Math.floor(i / type.rows)) * INPUT_BYTES + (i % type.rows) * 16;
    const values = Array.from({ length: type.rows * type.columns }, (_, i) =>
      stage.load(VertexBlock.BYTES + offsetOf(i)),
    );
    stage.supply(variable, values);
    return { values, end: slot + type.columns };
  });
  const assigned = stage.run();

  const position = stage.find('gl_Position');
  const pointSize = stage.find('gl_PointSize');
  const writesPointSize = isRasterized && pointSize !== undefined && assigned.has(pointSize);
  const slots = varyings.map(({ variable, component }) =>
    variable ? stage.storageOf(variable).read(component) : stage.builder.int(0),
  );
  const clipDistances = isRasterized && stage.find('gl_ClipDistance');
  const distances = clipDistances ? stage.readAll(clipDistances) : [];
  // One that is left at zero clips nothing.
  const clipCount = distances.reduce((count, { constant }, index) => (constant === 0 ? count : index + 1), 0);
  slots.push(...distances.slice(0, clipCount));
  if (writesPointSize) slots.push(...stage.readAll(pointSize));
  stage.store('positions', 0, position ? stage.readAll(position) : stage.flow.zeros(4).values);
  stage.store('varyings', 0, slots);

  const legal = legalize(stage.functions);
  // What follows the last input that matters is not fetched.
  const fetched = shader.dialect.webgl
    ? loads.filter(({ values }) => values.some((node) => legal.live.has(node)))
    : loads;
  const inputCount = fetched.at(-1)?.end ?? 0;
  const readsIds = ids.some((id) => legal.live.has(id));
  const code = writeStage(optimize(legal, tier), {
    record: VertexBlock.BYTES + inputCount * INPUT_BYTES,
    positions: 4 * 16,
    varyings: slots.length * 16,
  });
  return { code, inputCount, readsIds, clipCount, pointSizeSlot: writesPointSize ? slots.length - 1 : NO_SLOT };
}
