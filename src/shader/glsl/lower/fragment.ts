import {
  FRAGMENT_BUILT_INS,
  FRAGMENT_BYTES,
  FRAGMENT_OUTPUTS,
  FRAGMENT_VARYINGS,
  FragmentBuiltIns,
  NO_SLOT,
} from '../../../device/generated/layout.js';
import type { Node } from '../../ir/node.js';
import { totalCost } from '../../passes/costs.js';
import { eliminateDeadCode } from '../../passes/dead-code.js';
import { type Tier, legalize, optimize } from '../../passes/index.js';
import type { ProgramModule } from '../../program-module.js';
import { writeStage } from '../../wasm/function.js';
import type { StageWriter } from '../../wasm/module.js';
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
  codes: { fragment?: StageWriter; coverage?: StageWriter };
  /** For each slot, the component of the vertex shader's output that it must hold. */
  varyings: VaryingComponent[];
  traits: Pick<
    ProgramModule,
    | 'smoothCount'
    | 'centroidCount'
    | 'flatCount'
    | 'builtInsRead'
    | 'discards'
    | 'replacesDepth'
    | 'coverageCount'
    | 'isPointwise'
    | 'passesColorOn'
  >;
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

export interface FragmentShader {
  shader: Shader;
  uniforms: UniformOffsets;
  /** The vertex shader's output for each input that is used. */
  sources: ReadonlyMap<Variable, Variable>;
  outputs: readonly PlacedOutput[];
}

function lower({ shader, uniforms, sources, outputs }: FragmentShader) {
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
    const isCentroid = input.centroid && !input.flat;
    stage.supply(input, nodes);
    return nodes.map((node, component) => ({ node, variable, component, isCentroid }));
  });
  const assigned = stage.run();

  const [discarded] = stage.discarded.values;
  const discards = discarded.constant !== 0;
  const replacesDepth = depth !== undefined && assigned.has(depth);
  const storeOutput = (location: number, color: Node[]) =>
    stage.store('record', FRAGMENT_OUTPUTS + location * OUTPUT_BYTES, color);
  const colors = outputs.map((output) => colorOf(stage, output, webgl !== undefined));
  outputs.forEach(({ location }, i) => storeOutput(location, colors[i]));
  if (!webgl && outputs.length === 0)
    storeOutput(
      0,
      MISSING.map((value) => builder.float(value)),
    );
  const coverage = [
    ...(discards
      ? stage.store('record', FRAGMENT_BUILT_INS + FragmentBuiltIns.kept, [builder.op('v128.not', discarded)])
      : []),
    ...(replacesDepth ? stage.store('record', FRAGMENT_BUILT_INS + FragmentBuiltIns.depth, stage.readAll(depth)) : []),
  ];
  return { builder, legal: legalize(stage.functions), loads, builtIns, colors, coverage, discards, replacesDepth };
}

/** Whether the one output is these varyings in their order, with an alpha of 1 after three. */
function isColorOf(varyings: readonly Node[], colors: readonly Node[][], one: Node): boolean {
  const channels = varyings.length === 3 ? [...varyings, one] : varyings;
  return colors.length === 1 && channels.length === 4 && channels.every((value, i) => value === colors[0][i]);
}

/** What a coverage stage computes may be needed again for the colour, so it must be at most this share of the whole. A loop or a call may be any share. */
const MAX_COVERAGE_SHARE = 0.4;

export function compileFragmentStage(source: FragmentShader, tier: Tier): FragmentStage {
  const whole = lower(source);
  const { builder, legal, loads, builtIns, coverage, discards, replacesDepth } = whole;
  const slice = builder.reachableFrom(tier.splitsCoverage ? coverage : []);
  const live = loads.filter(({ node }) => legal.live.has(node));
  const centroids = live.filter(({ isCentroid }) => isCentroid);
  const isSplit =
    slice.nodes.length > 0 &&
    centroids.length === 0 &&
    !slice.nodes.some(({ instruction }) => instruction.kind === 'call' || instruction.kind === 'loop') &&
    totalCost(builder.body.filter((node) => slice.has(node))) <= MAX_COVERAGE_SHARE * totalCost(builder.body);

  const early = live.filter(({ node, variable }) => !variable.flat && isSplit && slice.has(node));
  const smooth = [...new Set([...early, ...centroids, ...live.filter(({ variable }) => !variable.flat)])];
  const varyings = [...smooth, ...live.filter(({ variable }) => variable.flat)];
  function write(lowered: typeof whole, roots?: Node[]): StageWriter {
    varyings.forEach((load, slot) => {
      lowered.loads[loads.indexOf(load)].node.instruction = {
        kind: 'load',
        base: 'record',
        offset: FRAGMENT_VARYINGS + slot * 16,
      };
    });
    if (roots) {
      lowered.builder.roots = roots;
      eliminateDeadCode(lowered.builder);
    }
    return writeStage(optimize(lowered.legal, tier), { record: FRAGMENT_BYTES });
  }

  const builtInsRead = builtIns.reduce((bits, node, place) => (legal.live.has(node) ? bits | (1 << place) : bits), 0);
  const counts = {
    smoothCount: smooth.length,
    centroidCount: centroids.length,
    flatCount: varyings.length - smooth.length,
    coverageCount: isSplit ? early.length : NO_SLOT,
  };
  const hasDerivatives = legal.functions.some(({ derivatives }) => derivatives.length > 0);
  // The first built-in only says which lanes are covered.
  const isPointwise = builtInsRead <= 1 && coverage.length === 0 && !hasDerivatives;
  const smoothNodes = smooth.map(({ node }) => node);
  const passesColorOn = isPointwise && counts.flatCount === 0 && isColorOf(smoothNodes, whole.colors, builder.float(1));
  const traits = { ...counts, builtInsRead, discards, replacesDepth, isPointwise, passesColorOn };
  if (!isSplit) return { codes: { fragment: write(whole) }, varyings, traits };
  // The passes change a graph, so each stage needs its own.
  const again = lower(source);
  const colors = builder.roots.filter((root) => !coverage.includes(root));
  return { codes: { fragment: write(whole, colors), coverage: write(again, again.coverage) }, varyings, traits };
}
