// The texture look-ups. Each becomes one request to the core, which does the filtering.
import type { TextureRequest, Value } from '../builder.js';
import { SAMPLER_TYPES, type SamplerType, type Type, numeric } from '../types.js';
import { type Definition, type Definitions, FLOAT, INT, type Overload, overload } from './definition.js';

interface Form {
  detail: TextureRequest['detail']['kind'];
  projects?: boolean;
  hasOffset?: boolean;
}

/** How many coordinates name a texel, and along how many of them a texture is filtered. */
const COORDINATES = { '2D': 2, '3D': 3, Cube: 3, '2DArray': 3 };
const AXES = { ...COORDINATES, '2DArray': 2 };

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

function takes({ detail, projects, hasOffset }: Form, { shape, isShadow }: SamplerType): boolean {
  if (projects) return shape === '2D' || shape === '3D';
  if (shape === 'Cube' && (hasOffset || detail === 'fetch')) return false;
  if (!isShadow || detail === 'gradient') return true;
  return detail !== 'fetch' && (shape === '2D' || (detail === 'implicit' && !hasOffset));
}

/** A reference depth follows the coordinates, and the divisor comes last. */
function placesOf({ detail, projects }: Form, { shape, isShadow }: SamplerType): Type[] {
  const count = COORDINATES[shape] + Number(isShadow);
  if (!projects) return [numeric(detail === 'fetch' ? 'int' : 'float', count)];
  return (count === 2 ? [3, 4] : [4]).map((size) => numeric('float', size));
}

function overloadsFor(form: Form, sampler: SamplerType): Overload[] {
  const { shape, scalar, isShadow } = sampler;
  const step = numeric('float', AXES[shape]);
  const details = { implicit: [], level: [FLOAT], gradient: [step, step], fetch: [INT] }[form.detail];
  const offsets = form.hasOffset ? [numeric('int', AXES[shape])] : [];
  return placesOf(form, sampler).flatMap((place) => {
    const parameters = [sampler, place, ...details, ...offsets];
    const constantArgs = form.hasOffset ? [parameters.length - 1] : [];
    const plain = { result: isShadow ? FLOAT : numeric(scalar, 4), parameters, constantArgs };
    if (form.detail !== 'implicit' || (isShadow && shape === '2DArray')) return [plain];
    return [plain, { ...plain, parameters: [...parameters, FLOAT], fragmentOnly: true }];
  });
}

function detailFrom(kind: Form['detail'], args: readonly (readonly Value[])[]): TextureRequest['detail'] {
  if (kind === 'implicit') return { kind, bias: args.at(0)?.[0] };
  return kind === 'gradient' ? { kind, alongX: args[0], alongY: args[1] } : { kind, level: args[0][0] };
}

function texelsOf({ constant }: Value): number {
  if (constant === undefined) throw new TypeError('a texel offset must be constant');
  return constant;
}

function asSampler(type: Type): SamplerType {
  if (type.kind !== 'sampler') throw new TypeError(`expected a sampler, not ${type.kind}`);
  return type;
}

const lookUp = (form: Form, samplers = SAMPLER_TYPES): Definition => ({
  overloads: samplers.flatMap((sampler) => (takes(form, sampler) ? overloadsFor(form, sampler) : [])),
  lower(math, [[sampler], place, ...rest], [type]) {
    const { shape, isShadow } = asSampler(type);
    // Only a bias comes after the offset.
    const offset = form.hasOffset ? rest.splice(form.detail === 'implicit' ? 0 : -1, 1)[0].map(texelsOf) : [];
    const given = place.slice(0, COORDINATES[shape] + Number(isShadow));
    const coordinates = form.projects ? given.map((x) => math.div(x, place[place.length - 1])) : given;
    const reference = isShadow ? coordinates.pop() : undefined;
    return math.builder.sample({ sampler, coordinates, reference, detail: detailFrom(form.detail, rest), offset });
  },
});

/** GLSL ES 1.00 has the sampler's shape in the name, and the suffix EXT on what an extension brings. */
function namedByShape(): [string, Definition][] {
  const forms = { '2D': ['', 'Proj', 'Lod', 'ProjLod', 'Grad', 'ProjGrad'], Cube: ['', 'Lod', 'Grad'] };
  return Object.entries(forms).flatMap(([shape, suffixes]) => {
    const samplers = SAMPLER_TYPES.filter(({ name }) => name === `sampler${shape}`);
    return suffixes.flatMap((suffix) => {
      const form = FORMS[`texture${suffix}`];
      const endings = form.detail === 'implicit' ? [''] : form.detail === 'level' ? ['', 'EXT'] : ['EXT'];
      return endings.map((end): [string, Definition] => [`texture${shape}${suffix}${end}`, lookUp(form, samplers)]);
    });
  });
}

export const TEXTURES_100: Definitions = Object.fromEntries(namedByShape());

export const TEXTURES: Definitions = {
  ...Object.fromEntries(Object.entries(FORMS).map(([name, form]) => [name, lookUp(form)])),
  ...TEXTURES_100,
  textureSize: {
    overloads: SAMPLER_TYPES.map((sampler) =>
      overload(numeric('int', sampler.shape === 'Cube' ? 2 : COORDINATES[sampler.shape]), sampler, INT),
    ),
    lower: (math, [[sampler], [level]]) => math.builder.textureSize(sampler, level),
  },
};
