// The built-in variables and constants.
import type { Stage } from '../error.js';
import type { Variable } from '../tree.js';
import { type StructType, type Type, numeric } from '../types.js';
import type { Meaning } from './context.js';

export const MIN_TEXEL_OFFSET = -8;
export const MAX_TEXEL_OFFSET = 7;

// The specification's minimums, which shaders may count on. A second colour output is refused all the same.
const CONSTANTS = {
  gl_MaxVertexAttribs: 16,
  gl_MaxVertexUniformVectors: 256,
  gl_MaxVertexOutputVectors: 16,
  gl_MaxFragmentInputVectors: 15,
  gl_MaxVertexTextureImageUnits: 16,
  gl_MaxCombinedTextureImageUnits: 32,
  gl_MaxTextureImageUnits: 16,
  gl_MaxFragmentUniformVectors: 224,
  gl_MaxDrawBuffers: 4,
  gl_MinProgramTexelOffset: MIN_TEXEL_OFFSET,
  gl_MaxProgramTexelOffset: MAX_TEXEL_OFFSET,
};

const DEPTH_RANGE: StructType = {
  kind: 'struct',
  name: 'gl_DepthRangeParameters',
  fields: ['near', 'far', 'diff'].map((name) => ({ name, type: numeric('float'), precision: 'highp' })),
};

const VARIABLES: Record<Stage, [name: string, Variable['storage'], Type][]> = {
  vertex: [
    ['gl_VertexID', 'input', numeric('int')],
    ['gl_InstanceID', 'input', numeric('int')],
    ['gl_Position', 'output', numeric('float', 4)],
    ['gl_PointSize', 'output', numeric('float')],
  ],
  fragment: [
    ['gl_FragCoord', 'input', numeric('float', 4)],
    ['gl_FrontFacing', 'input', numeric('bool')],
    ['gl_PointCoord', 'input', numeric('float', 2)],
    ['gl_FragDepth', 'output', numeric('float')],
  ],
};

export function predefined(stage: Stage): Map<string, Meaning> {
  const names = new Map<string, Meaning>([[DEPTH_RANGE.name, { kind: 'struct', type: DEPTH_RANGE }]]);
  function add(name: string, storage: Variable['storage'], type: Type, value?: number[]) {
    const variable = { name, storage, type, value, at: { line: 1, column: 1 }, isUsed: false };
    names.set(name, { kind: 'variable', variable });
  }
  for (const variable of VARIABLES[stage]) add(...variable);
  add('gl_DepthRange', 'uniform', DEPTH_RANGE);
  for (const [name, value] of Object.entries(CONSTANTS)) add(name, 'global', numeric('int'), [value]);
  return names;
}

export function stageOfVariable(name: string): Stage | undefined {
  return (['vertex', 'fragment'] as const).find((stage) => VARIABLES[stage].some(([known]) => known === name));
}
