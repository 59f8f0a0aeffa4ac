// The parameters that textures and sampler objects share.
import { Filter, MAX_ANISOTROPY, type Sampler, Wrap } from '../../device/index.js';
import { type CallGroup, withExtension } from '../api/call.js';
import { GL } from '../api/constants.js';
import { EnumMap, invalidEnum, invalidValue } from '../api/errors.js';
import type { Context } from '../context/context.js';
import { COMPARISONS } from '../drawing/state/depth-stencil.js';
import { ALWAYS, type Requirement, WEBGL_2, extension } from '../formats/format.js';

const ANISOTROPIC = 'EXT_texture_filter_anisotropic';
const TEXTURE_MAX_ANISOTROPY_EXT = 0x84fe;

export const DEFAULT_SAMPLING = {
  magFilter: GL.LINEAR as number,
  minFilter: GL.NEAREST_MIPMAP_LINEAR as number,
  wrapS: GL.REPEAT as number,
  wrapT: GL.REPEAT as number,
  wrapR: GL.REPEAT as number,
  minLod: -1000,
  maxLod: 1000,
  compareMode: GL.NONE as number,
  compareFunction: GL.LEQUAL as number,
  anisotropy: 1,
};

/** Never changed, but replaced, so that views can be cached by its identity. */
export type Sampling = Readonly<typeof DEFAULT_SAMPLING>;

/** Within a level, and between levels. */
const FILTERS = new EnumMap<[within: Filter, between?: Filter]>('a filter', [
  [GL.NEAREST, [Filter.Nearest]],
  [GL.LINEAR, [Filter.Linear]],
  [GL.NEAREST_MIPMAP_NEAREST, [Filter.Nearest, Filter.Nearest]],
  [GL.LINEAR_MIPMAP_NEAREST, [Filter.Linear, Filter.Nearest]],
  [GL.NEAREST_MIPMAP_LINEAR, [Filter.Nearest, Filter.Linear]],
  [GL.LINEAR_MIPMAP_LINEAR, [Filter.Linear, Filter.Linear]],
]);

const WRAPS = new EnumMap('a wrap mode', [
  [GL.REPEAT, Wrap.Repeat],
  [GL.CLAMP_TO_EDGE, Wrap.Clamp],
  [GL.MIRRORED_REPEAT, Wrap.Mirror],
]);

const MAG_FILTERS = new EnumMap('a filter for magnifying', [
  [GL.NEAREST, Filter.Nearest],
  [GL.LINEAR, Filter.Linear],
]);
const COMPARE_MODES = new EnumMap('a compare mode', [
  [GL.NONE, false],
  [GL.COMPARE_REF_TO_TEXTURE, true],
]);

/** One without `values` is a float. */
type Parameter = [key: keyof Sampling, exists: Requirement, values?: EnumMap<unknown>];

const PARAMETERS = new Map<number, Parameter>([
  [GL.TEXTURE_MAG_FILTER, ['magFilter', ALWAYS, MAG_FILTERS]],
  [GL.TEXTURE_MIN_FILTER, ['minFilter', ALWAYS, FILTERS]],
  [GL.TEXTURE_WRAP_S, ['wrapS', ALWAYS, WRAPS]],
  [GL.TEXTURE_WRAP_T, ['wrapT', ALWAYS, WRAPS]],
  [GL.TEXTURE_WRAP_R, ['wrapR', WEBGL_2, WRAPS]],
  [GL.TEXTURE_MIN_LOD, ['minLod', WEBGL_2]],
  [GL.TEXTURE_MAX_LOD, ['maxLod', WEBGL_2]],
  [GL.TEXTURE_COMPARE_MODE, ['compareMode', WEBGL_2, COMPARE_MODES]],
  [GL.TEXTURE_COMPARE_FUNC, ['compareFunction', WEBGL_2, COMPARISONS]],
  [TEXTURE_MAX_ANISOTROPY_EXT, ['anisotropy', extension(ANISOTROPIC)]],
]);

function checkParameter(context: Context, name: number): Parameter {
  const parameter = PARAMETERS.get(name);
  return parameter?.[1](context) ? parameter : invalidEnum('unknown parameter');
}

export function getSampling(context: Context, sampling: Sampling, name: number): number {
  return sampling[checkParameter(context, name)[0]];
}

/** Gives `sampling` itself if nothing changes. */
export function changeSampling(context: Context, sampling: Sampling, name: number, given: number): Sampling {
  const [key, , values] = checkParameter(context, name);
  const value = values ? Math.round(given) : Math.fround(given);
  values?.get(value);
  if (key === 'anisotropy' && !(value >= 1)) invalidValue('the anisotropy must be at least 1');
  return sampling[key] === value ? sampling : { ...sampling, [key]: value };
}

export function usesMipmaps({ minFilter }: Sampling): boolean {
  return minFilter !== GL.NEAREST && minFilter !== GL.LINEAR;
}

export function blendsTexels({ magFilter, minFilter }: Sampling): boolean {
  return magFilter !== GL.NEAREST || (minFilter !== GL.NEAREST && minFilter !== GL.NEAREST_MIPMAP_NEAREST);
}

export function deviceSampler(sampling: Sampling): Sampler {
  const [minFilter, mipFilter = Filter.Nearest] = FILTERS.get(sampling.minFilter);
  return {
    magFilter: MAG_FILTERS.get(sampling.magFilter),
    minFilter,
    mipFilter,
    wrapS: WRAPS.get(sampling.wrapS),
    wrapT: WRAPS.get(sampling.wrapT),
    wrapR: WRAPS.get(sampling.wrapR),
    minLod: sampling.minLod || 0,
    maxLod: sampling.maxLod || 0,
    compare: COMPARISONS.get(sampling.compareFunction),
    anisotropy: Math.min(sampling.anisotropy, MAX_ANISOTROPY),
  };
}

const MAX_TEXTURE_MAX_ANISOTROPY_EXT = 0x84ff;

export const ANISOTROPY: CallGroup = {
  parameters: withExtension(ANISOTROPIC, { [MAX_TEXTURE_MAX_ANISOTROPY_EXT]: () => MAX_ANISOTROPY }),
  extensions: [
    { name: ANISOTROPIC, versions: [1, 2], constants: { TEXTURE_MAX_ANISOTROPY_EXT, MAX_TEXTURE_MAX_ANISOTROPY_EXT } },
  ],
};
