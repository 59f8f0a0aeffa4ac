// glEnable's capabilities, and the hints.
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

const SWITCHES = new EnumMap<[Capability, Requirement]>('a capability', [
  ...OF_BOTH_VERSIONS.map(([name, capability]): [number, [Capability, Requirement]] => [name, [capability, ALWAYS]]),
  [GL.RASTERIZER_DISCARD, ['rasterizerDiscard', WEBGL_2]],
  [DEPTH_CLAMP_EXT, ['depthClamp', extension(DEPTH_CLAMP)]],
]);

function capabilityOf(context: Context, name: number): Capability {
  const [capability, exists] = SWITCHES.get(name);
  return exists(context) ? capability : SWITCHES.refuse(name);
}

function isEnabled(context: Context, name: number): boolean {
  const { state } = context;
  return name === GL.BLEND ? state.buffers[0].blends : state.enabled[capabilityOf(context, name)];
}

function setEnabled(context: Context, name: number, isOn: boolean): void {
  const { state } = context;
  if (name === GL.BLEND) for (const buffer of state.buffers) buffer.blends = isOn;
  else state.enabled[capabilityOf(context, name)] = isOn;
}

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
    ...Object.fromEntries(OF_BOTH_VERSIONS.map(([name]) => [name, (context: Context) => isEnabled(context, name)])),
    ...sinceWebGL2({ [GL.RASTERIZER_DISCARD]: ({ state }) => state.enabled.rasterizerDiscard }),
    [GL.BLEND]: (context) => isEnabled(context, GL.BLEND),
    ...withExtension(DEPTH_CLAMP, { [DEPTH_CLAMP_EXT]: ({ state }) => state.enabled.depthClamp }),
    [GL.GENERATE_MIPMAP_HINT]: ({ state }) => state.mipmapHint,
    ...sinceWebGL2({ [GL.FRAGMENT_SHADER_DERIVATIVE_HINT]: ({ state }) => state.derivativeHint }, DERIVATIVES),
  },
  extensions: [{ name: DEPTH_CLAMP, versions: [1, 2], constants: { DEPTH_CLAMP_EXT } }],
};
