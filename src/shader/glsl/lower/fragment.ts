import {
  FRAGMENT_BUILT_INS,
  FRAGMENT_BYTES,
  FRAGMENT_OUTPUTS,
  FRAGMENT_VARYINGS,
  FragmentBuiltIns,
} from '../../../device/generated/layout.js';
import type { Node } from '../../ir/node.js';
import { optimize, scheduleStage } from '../../passes/index.js';
import type { ProgramModule } from '../../program-module.js';
import { writeFunction } from '../../wasm/function.js';
import type { Shader, Variable } from '../tree.js';
import { type NumericType, componentCount } from '../types.js';
import { convert } from './scalars.js';
import { StageContext, type UniformOffsets } from './stage.js';

export interface VaryingComponent {
  /** None for a built-in output that the shader never names, which is zero. */
  variable: Variable | undefined;
  component: number;
}

/** The vector that goes to one location, from the variable's component `first` on. */
export interface PlacedOutput {
  location: number;
  variable: Variable;
  type: NumericType;
  first: number;
}

const OUTPUT_BYTES = 64;

export interface FragmentStage {
  code: Uint8Array;
  /** For each slot, the component of the vertex shader's output that it must hold. */
  varyings: VaryingComponent[];
  traits: Pick<ProgramModule, 'smoothCount' | 'flatCount' | 'builtInsRead' | 'discards' | 'replacesDepth'>;
}

/** The components that an output lacks. */
const MISSING = [0, 0, 0, 1];

function colorOf(stage: StageContext, { variable, type, first }: PlacedOutput, keepsIntegers: boolean): Node[] {
  const { builder } = stage;
  const scalar = keepsIntegers ? type.scalar : 'float';
  return MISSING.map((missing, i) =>
    i < type.rows
      ? convert(builder, stage.storageOf(variable).read(first + i), type.scalar, scalar)
      : convert(builder, builder.int(missing), 'int', scalar),
  );
}

/** `sources` has the vertex shader's output for each input that is used. */
export function compileFragmentStage(
  shader: Shader,
  uniforms: UniformOffsets,
  sources: ReadonlyMap<Variable, Variable>,
  outputs: readonly PlacedOutput[],
): FragmentStage {
  const stage = new StageContext(shader, uniforms);
  const { builder } = stage;
  const { webgl } = shader.dialect;
  /** By their place in the record. */
  const builtIns: Node[] = [];
  function loadBuiltIns(first: number, count: number): Node[] {
    return Array.from(
      { length: count },
      (_, i) => (builtIns[first / 16 + i] = stage.load(FRAGMENT_BUILT_INS + first + i * 16)),
    );
  }
  [stage.covered] = loadBuiltIns(FragmentBuiltIns.kept, 1);
  stage.supply(stage.find('gl_FragCoord'), loadBuiltIns(FragmentBuiltIns.fragX, 4));
  stage.supply(stage.find('gl_FrontFacing'), loadBuiltIns(FragmentBuiltIns.frontFacing, 1));
  stage.supply(stage.find('gl_PointCoord'), loadBuiltIns(FragmentBuiltIns.pointX, 2));
  const depth = stage.find('gl_FragDepth') ?? stage.find('gl_FragDepthEXT');
  // WebGL has it start as zero, like any output.
  if (depth && !webgl) stage.declare(depth, loadBuiltIns(FragmentBuiltIns.depth, 1));

  // These loads get their addresses once it is known which of them matter.
  const loads = [...sources].flatMap(([input, variable]) => {
    const nodes = Array.from({ length: componentCount(input.type) }, () => stage.load(0));
    stage.supply(input, nodes);
    return nodes.map((node, component) => ({ node, variable, component }));
  });
  const assigned = stage.run();

  const [discarded] = stage.discarded.values;
  const discards = discarded.constant !== 0;
  const replacesDepth = depth !== undefined && assigned.has(depth);
  const storeOutput = (location: number, color: Node[]) =>
    stage.store('record', FRAGMENT_OUTPUTS + location * OUTPUT_BYTES, color);
  for (const output of outputs) storeOutput(output.location, colorOf(stage, output, webgl !== undefined));
  if (!webgl && outputs.length === 0)
    storeOutput(
      0,
      MISSING.map((value) => builder.float(value)),
    );
  if (discards) stage.store('record', FRAGMENT_BUILT_INS + FragmentBuiltIns.kept, [builder.op('v128.not', discarded)]);
  if (replacesDepth) stage.store('record', FRAGMENT_BUILT_INS + FragmentBuiltIns.depth, stage.readAll(depth));

  const live = optimize(builder);
  const smooth = loads.filter(({ node, variable }) => live.has(node) && !variable.flat);
  const flat = loads.filter(({ node, variable }) => live.has(node) && variable.flat);
  const varyings = [...smooth, ...flat];
  varyings.forEach(({ node }, slot) => {
    node.instruction = { kind: 'load', base: 'record', offset: FRAGMENT_VARYINGS + slot * 16 };
  });
  const builtInsRead = builtIns.reduce((bits, node, place) => (live.has(node) ? bits | (1 << place) : bits), 0);
  return {
    code: writeFunction(scheduleStage(builder, live), { record: FRAGMENT_BYTES }),
    varyings,
    traits: { smoothCount: smooth.length, flatCount: flat.length, builtInsRead, discards, replacesDepth },
  };
}
