// glEnable's capabilities, and the hints.
import { MAX_CLIP_DISTANCES } from '../../../shader/glsl/limits.js';
import { type CallGroup, call, sinceWebGL2, withExtension } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { EnumMap, hex, invalidEnum } from '../../api/errors.js';
import { GLenum } from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { ALWAYS, type Requirement, WEBGL_2, extension } from '../../formats/format.js';
import type { FixedFunctionState } from './fixed-function.js';

type Capability = keyof FixedFunctionState['enabled'];

const DERIVATIVES = 'OES_standard_derivatives';

const OF_BOTH_VERSIONS: readonly [number, Capability][] = [
  [GL.CULL_FACE, 'cullFace'],
  [GL.DEPTH_TEST, 'depthTest'],
  [GL.DITHER, 'dither'],
  [GL.POLYGON_OFFSET_FILL, 'polygonOffset'],
  [GL.SAMPLE_ALPHA_TO_COVERAGE, 'alphaToCoverage'],
  [GL.SAMPLE_COVERAGE, 'sampleCoverage'],
  [GL.SCISSOR_TEST, 'scissorTest'],
  [GL.STENCIL_TEST, 'stencilTest'],
];

const DEPTH_CLAMP = 'EXT_depth_clamp';
const DEPTH_CLAMP_EXT = 0x864f;

/** It lets an implementation do without cull distances. */
const CLIP_DISTANCE = 'WEBGL_clip_cull_distance';
const CLIP_DISTANCE0 = 0x3000;
const CLIP_SWITCHES = Array.from({ length: MAX_CLIP_DISTANCES }, (_, index) => CLIP_DISTANCE0 + index);
const CLIP_LIMITS = {
  MAX_CLIP_DISTANCES_WEBGL: 0x0d32,
  MAX_CULL_DISTANCES_WEBGL: 0x82f9,
  MAX_COMBINED_CLIP_AND_CULL_DISTANCES_WEBGL: 0x82fa,
};

const SWITCHES = new EnumMap<[Capability, Requirement]>('a capability', [
  ...OF_BOTH_VERSIONS.map(([name, capability]): [number, [Capability, Requirement]] => [name, [capability, ALWAYS]]),
  [GL.RASTERIZER_DISCARD, ['rasterizerDiscard', WEBGL_2]],
  [DEPTH_CLAMP_EXT, ['depthClamp', extension(DEPTH_CLAMP)]],
]);

function capabilityOf(context: Context, name: number): Capability {
  const [capability, exists] = SWITCHES.get(name);
  return exists(context) ? capability : SWITCHES.refuse(name);
}

/** Zero for any other name. */
function clipDistanceBit(context: Context, name: number): number {
  const index = name - CLIP_DISTANCE0;
  return index >= 0 && index < MAX_CLIP_DISTANCES && context.has(CLIP_DISTANCE) ? 1 << index : 0;
}

function isEnabled(context: Context, name: number): boolean {
  const { state } = context;
  const bit = clipDistanceBit(context, name);
  if (bit) return (state.clipDistances & bit) !== 0;
  return name === GL.BLEND ? state.buffers[0].blends : state.enabled[capabilityOf(context, name)];
}

function setEnabled(context: Context, name: number, isOn: boolean): void {
  const { state } = context;
  const bit = clipDistanceBit(context, name);
  if (bit) state.clipDistances = isOn ? state.clipDistances | bit : state.clipDistances & ~bit;
  else if (name === GL.BLEND) for (const buffer of state.buffers) buffer.blends = isOn;
  else state.enabled[capabilityOf(context, name)] = isOn;
}

const queriesOf = (names: readonly number[]) =>
  Object.fromEntries(names.map((name) => [name, (context: Context) => isEnabled(context, name)]));

function hint(context: Context, target: number, mode: number): void {
  if (mode !== GL.DONT_CARE && mode !== GL.FASTEST && mode !== GL.NICEST) invalidEnum(`${hex(mode)} is not a hint`);
  const hasDerivatives = context.version === 2 || context.has(DERIVATIVES);
  if (target === GL.GENERATE_MIPMAP_HINT) context.state.mipmapHint = mode;
  else if (target === GL.FRAGMENT_SHADER_DERIVATIVE_HINT && hasDerivatives) context.state.derivativeHint = mode;
  else invalidEnum(`${hex(target)} takes no hint`);
}

export const CAPABILITIES: CallGroup = {
  both: {
    enable: call([GLenum], (context, name) => setEnabled(context, name, true)),
    disable: call([GLenum], (context, name) => setEnabled(context, name, false)),
    isEnabled: call([GLenum], isEnabled, false),
    hint: call([GLenum, GLenum], hint),
  },
  parameters: {
    ...queriesOf([GL.BLEND, ...OF_BOTH_VERSIONS.map(([name]) => name)]),
    ...sinceWebGL2({ [GL.RASTERIZER_DISCARD]: ({ state }) => state.enabled.rasterizerDiscard }),
    ...withExtension(CLIP_DISTANCE, {
      ...queriesOf(CLIP_SWITCHES),
      [CLIP_LIMITS.MAX_CLIP_DISTANCES_WEBGL]: () => MAX_CLIP_DISTANCES,
      [CLIP_LIMITS.MAX_CULL_DISTANCES_WEBGL]: () => 0,
      [CLIP_LIMITS.MAX_COMBINED_CLIP_AND_CULL_DISTANCES_WEBGL]: () => 0,
    }),
    ...withExtension(DEPTH_CLAMP, { [DEPTH_CLAMP_EXT]: ({ state }) => state.enabled.depthClamp }),
    [GL.GENERATE_MIPMAP_HINT]: ({ state }) => state.mipmapHint,
    ...sinceWebGL2({ [GL.FRAGMENT_SHADER_DERIVATIVE_HINT]: ({ state }) => state.derivativeHint }, DERIVATIVES),
  },
  extensions: [
    { name: DEPTH_CLAMP, versions: [1, 2], constants: { DEPTH_CLAMP_EXT } },
    {
      name: CLIP_DISTANCE,
      versions: [2],
      constants: {
        ...CLIP_LIMITS,
        ...Object.fromEntries(CLIP_SWITCHES.map((name, index) => [`CLIP_DISTANCE${index}_WEBGL`, name])),
      },
    },
  ],
};
