// The texture look-ups. Each becomes one request to the core, which does the filtering.
import type { TextureRequest, Value } from '../builder.js';
import { type SamplerType, type Type, numeric } from '../types.js';
import { type Definition, type Definitions, FLOAT, INT, type Overload, overload } from './definition.js';

interface Form {
  detail: TextureRequest['detail']['kind'];
  projects?: boolean;
  hasOffset?: boolean;
}

const FLAT: SamplerType = { kind: 'sampler', name: 'sampler2D' };
const CUBE: SamplerType = { kind: 'sampler', name: 'samplerCube' };
const [VEC2, VEC3, VEC4] = [2, 3, 4].map((size) => numeric('float', size));
const IVEC2 = numeric('int', 2);

const FORMS: Readonly<Record<string, Form>> = {
  texture: { detail: 'implicit' },
  textureOffset: { detail: 'implicit', hasOffset: true },
  textureProj: { detail: 'implicit', projects: true },
  textureProjOffset: { detail: 'implicit', projects: true, hasOffset: true },
  textureLod: { detail: 'level' },
  textureLodOffset: { detail: 'level', hasOffset: true },
  textureProjLod: { detail: 'level', projects: true },
  textureProjLodOffset: { detail: 'level', projects: true, hasOffset: true },
  textureGrad: { detail: 'gradient' },
  textureGradOffset: { detail: 'gradient', hasOffset: true },
  textureProjGrad: { detail: 'gradient', projects: true },
  textureProjGradOffset: { detail: 'gradient', projects: true, hasOffset: true },
  texelFetch: { detail: 'fetch' },
  texelFetchOffset: { detail: 'fetch', hasOffset: true },
};

/** The samplers that a form takes, each with a type of coordinates. */
function targetsOf({ detail, projects, hasOffset }: Form): (readonly [SamplerType, Type])[] {
  if (detail === 'fetch') return [[FLAT, IVEC2]];
  if (projects) return [VEC3, VEC4].map((coordinates) => [FLAT, coordinates]);
  const flat = [FLAT, VEC2] as const;
  return hasOffset ? [flat] : [flat, [CUBE, VEC3]];
}

function overloadsOf(form: Form): Overload[] {
  return targetsOf(form).flatMap(([sampler, coordinates]) => {
    const step = sampler === CUBE ? VEC3 : VEC2;
    const details = { implicit: [], level: [FLOAT], gradient: [step, step], fetch: [INT] }[form.detail];
    const parameters = [sampler, coordinates, ...details, ...(form.hasOffset ? [IVEC2] : [])];
    const plain = { result: VEC4, parameters, constantArgs: form.hasOffset ? [parameters.length - 1] : [] };
    if (form.detail !== 'implicit') return [plain];
    return [plain, { ...plain, parameters: [...parameters, FLOAT], fragmentOnly: true }];
  });
}

function detailFrom(kind: Form['detail'], args: readonly (readonly Value[])[]): TextureRequest['detail'] {
  if (kind === 'implicit') return { kind, bias: args.at(0)?.[0] };
  return kind === 'gradient' ? { kind, alongX: args[0], alongY: args[1] } : { kind, level: args[0][0] };
}

function offsetFrom([x, y]: readonly Value[]): [number, number] {
  if (x.constant === undefined || y.constant === undefined) throw new TypeError('a texel offset must be constant');
  return [x.constant, y.constant];
}

const lookUp = (form: Form): Definition => ({
  overloads: overloadsOf(form),
  lower(math, [[sampler], place, ...rest]) {
    // Only a bias comes after the offset.
    const offset = form.hasOffset ? offsetFrom(rest.splice(form.detail === 'implicit' ? 0 : -1, 1)[0]) : undefined;
    const coordinates = form.projects ? place.slice(0, 2).map((x) => math.div(x, place[place.length - 1])) : place;
    return math.builder.sample({ sampler, coordinates, detail: detailFrom(form.detail, rest), offset });
  },
});

export const TEXTURES: Definitions = {
  ...Object.fromEntries(Object.entries(FORMS).map(([name, form]) => [name, lookUp(form)])),
  textureSize: {
    overloads: [FLAT, CUBE].map((sampler) => overload(IVEC2, sampler, INT)),
    lower: (math, [[sampler], [level]]) => math.builder.textureSize(sampler, level),
  },
};
