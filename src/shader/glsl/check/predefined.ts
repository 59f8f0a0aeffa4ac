// The built-in variables and constants.
import { MAX_INPUTS, MAX_OUTPUTS } from '../../../device/generated/layout.js';
import { START } from '../../problem.js';
import { type Dialect, Extension } from '../dialect.js';
import type { Stage } from '../error.js';
import type { Variable } from '../tree.js';
import { type StructType, type Type, numeric } from '../types.js';
import * as limits from '../limits.js';

/** Outside WebGL, where nothing reports the limits, they are the minimums of GLSL ES 3.00. */
function constantsOf(dialect: Dialect): Record<string, number> {
  const { version, webgl } = dialect;
  const common = {
    gl_MaxVertexAttribs: MAX_INPUTS,
    gl_MaxVertexUniformVectors: webgl ? limits.MAX_UNIFORM_VECTORS : 256,
    gl_MaxFragmentUniformVectors: webgl ? limits.MAX_UNIFORM_VECTORS : 224,
    gl_MaxVertexTextureImageUnits: limits.MAX_STAGE_SAMPLERS,
    gl_MaxTextureImageUnits: limits.MAX_STAGE_SAMPLERS,
    gl_MaxCombinedTextureImageUnits: limits.MAX_TEXTURE_UNITS,
  };
  const varyings = webgl ? limits.MAX_VARYING_VECTORS : 15;
  if (version === 100) {
    const hasDrawBuffers = webgl?.version === 2 || webgl?.extensions.includes(Extension.drawBuffers);
    return { ...common, gl_MaxVaryingVectors: varyings, gl_MaxDrawBuffers: hasDrawBuffers ? MAX_OUTPUTS : 1 };
  }
  return {
    ...common,
    gl_MaxVertexOutputVectors: webgl ? varyings : 16,
    gl_MaxFragmentInputVectors: varyings,
    gl_MaxDrawBuffers: webgl ? MAX_OUTPUTS : 4,
    gl_MinProgramTexelOffset: limits.MIN_TEXEL_OFFSET,
    gl_MaxProgramTexelOffset: limits.MAX_TEXEL_OFFSET,
    ...(dialect.enables(Extension.clipDistance) && {
      gl_MaxClipDistances: limits.MAX_CLIP_DISTANCES,
      gl_MaxCullDistances: 0,
      gl_MaxCombinedClipAndCullDistances: 0,
    }),
  };
}

const [INT, FLOAT, VEC4] = [numeric('int'), numeric('float'), numeric('float', 4)];

export const DEPTH_RANGE: StructType = {
  kind: 'struct',
  name: 'gl_DepthRangeParameters',
  fields: ['near', 'far', 'diff'].map((name) => ({ name, type: FLOAT, precision: 'highp' })),
};

type Declaration = [name: string, Variable['storage'], Type, isPresent?: boolean];

function variablesOf(dialect: Dialect, stage: Stage): Declaration[] {
  const is300 = dialect.version === 300;
  const colors = dialect.enables(Extension.drawBuffers) ? MAX_OUTPUTS : 1;
  const distances: Type = { kind: 'array', element: FLOAT, length: limits.MAX_CLIP_DISTANCES };
  const declarations: Record<Stage, Declaration[]> = {
    vertex: [
      ['gl_VertexID', 'input', INT, is300],
      ['gl_InstanceID', 'input', INT, is300],
      ['gl_DrawID', 'uniform', INT, dialect.enables(Extension.multiDraw)],
      ['gl_Position', 'output', VEC4],
      ['gl_PointSize', 'output', FLOAT],
      ['gl_ClipDistance', 'output', distances, dialect.enables(Extension.clipDistance)],
    ],
    fragment: [
      ['gl_FragCoord', 'input', VEC4],
      ['gl_FrontFacing', 'input', numeric('bool')],
      ['gl_PointCoord', 'input', numeric('float', 2)],
      ['gl_ClipDistance', 'input', distances, dialect.enables(Extension.clipDistance)],
      ['gl_FragDepth', 'output', FLOAT, is300],
      ['gl_FragDepthEXT', 'output', FLOAT, dialect.enables(Extension.fragDepth)],
      ['gl_FragColor', 'output', VEC4, !is300],
      ['gl_FragData', 'output', { kind: 'array', element: VEC4, length: colors }, !is300],
    ],
  };
  return declarations[stage].filter(([, , , isPresent = true]) => isPresent);
}

export function predefinedVariables(dialect: Dialect, stage: Stage): Variable[] {
  function variable(name: string, storage: Variable['storage'], type: Type, value?: number[]): Variable {
    return { name, storage, type, value, at: START, isUsed: false };
  }
  return [
    ...variablesOf(dialect, stage).map(([name, storage, type]) => variable(name, storage, type)),
    variable('gl_DepthRange', 'uniform', DEPTH_RANGE),
    ...Object.entries(constantsOf(dialect)).map(([name, value]) => variable(name, 'global', INT, [value])),
  ];
}

export function stageOfVariable(dialect: Dialect, name: string): Stage | undefined {
  return (['vertex', 'fragment'] as const).find((stage) =>
    variablesOf(dialect, stage).some(([known]) => known === name),
  );
}
