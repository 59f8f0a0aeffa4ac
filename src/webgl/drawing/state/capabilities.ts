// glEnable's capabilities, and the hints.
import { type CallGroup, call, sinceWebGL2 } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { EnumMap, hex, invalidEnum } from '../../api/errors.js';
import { GLenum } from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import type { FixedFunctionState } from './fixed-function.js';

type Capability = keyof FixedFunctionState['enabled'];

const DERIVATIVES = 'OES_standard_derivatives';

const OF_BOTH_VERSIONS: readonly [number, Capability][] = [
  [GL.BLEND, 'blend'],
  [GL.CULL_FACE, 'cullFace'],
  [GL.DEPTH_TEST, 'depthTest'],
  [GL.DITHER, 'dither'],
  [GL.POLYGON_OFFSET_FILL, 'polygonOffset'],
  [GL.SAMPLE_ALPHA_TO_COVERAGE, 'alphaToCoverage'],
  [GL.SAMPLE_COVERAGE, 'sampleCoverage'],
  [GL.SCISSOR_TEST, 'scissorTest'],
  [GL.STENCIL_TEST, 'stencilTest'],
];

const BY_VERSION = {
  1: new EnumMap('a capability', OF_BOTH_VERSIONS),
  2: new EnumMap<Capability>('a capability', [...OF_BOTH_VERSIONS, [GL.RASTERIZER_DISCARD, 'rasterizerDiscard']]),
};

const isEnabled = ({ state, version }: Context, name: number): boolean => state.enabled[BY_VERSION[version].get(name)];

function setEnabled({ state, version }: Context, name: number, isOn: boolean): void {
  state.enabled[BY_VERSION[version].get(name)] = isOn;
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
    [GL.GENERATE_MIPMAP_HINT]: ({ state }) => state.mipmapHint,
    ...sinceWebGL2({ [GL.FRAGMENT_SHADER_DERIVATIVE_HINT]: ({ state }) => state.derivativeHint }, DERIVATIVES),
  },
};
