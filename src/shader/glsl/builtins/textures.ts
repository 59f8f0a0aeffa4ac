// Texture look-ups and derivatives. Each look-up becomes one request to the core, which does the filtering.
import type { TextureRequest } from '../../ir/builder.js';
import type { Node } from '../../ir/node.js';
import { SAMPLER_TYPES, type SamplerType, type Type, numeric } from '../types.js';
import { type Definition, type Definitions, FLOAT, FLOATS, type Formula } from './definition.js';
import { INT, type Overload, alike, componentwise, overload } from './definition.js';

interface Form {
  lod: TextureRequest['lod']['kind'];
  projects?: boolean;
  hasOffset?: boolean;
}

/** How many coordinates name a texel, and along how many of them a texture is filtered. */
const COORDINATES = { '2D': 2, '3D': 3, Cube: 3, '2DArray': 3 };
const AXES = { ...COORDINATES, '2DArray': 2 };

const FORMS: Readonly<Record<string, Form>> = {
  texture: { lod: 'implicit' },
  textureOffset: { lod: 'implicit', hasOffset: true },
  textureProj: { lod: 'implicit', projects: true },
  textureProjOffset: { lod: 'implicit', projects: true, hasOffset: true },
  textureLod: { lod: 'level' },
  textureLodOffset: { lod: 'level', hasOffset: true },
  textureProjLod: { lod: 'level', projects: true },
  textureProjLodOffset: { lod: 'level', projects: true, hasOffset: true },
  textureGrad: { lod: 'gradient' },
  textureGradOffset: { lod: 'gradient', hasOffset: true },
  textureProjGrad: { lod: 'gradient', projects: true },
  textureProjGradOffset: { lod: 'gradient', projects: true, hasOffset: true },
  texelFetch: { lod: 'fetch' },
  texelFetchOffset: { lod: 'fetch', hasOffset: true },
};

function takes({ lod, projects, hasOffset }: Form, { shape, isShadow }: SamplerType): boolean {
  if (projects) return shape === '2D' || shape === '3D';
  if (shape === 'Cube' && (hasOffset || lod === 'fetch')) return false;
  if (!isShadow || lod === 'gradient') return true;
  return lod !== 'fetch' && (shape === '2D' || (lod === 'implicit' && !hasOffset));
}

/** A reference depth follows the coordinates, and the divisor comes last. */
function coordinateTypes({ lod, projects }: Form, { shape, isShadow }: SamplerType): Type[] {
  const count = COORDINATES[shape] + Number(isShadow);
  if (!projects) return [numeric(lod === 'fetch' ? 'int' : 'float', count)];
  return (count === 2 ? [3, 4] : [4]).map((size) => numeric('float', size));
}

function overloadsFor(form: Form, sampler: SamplerType): Overload[] {
  const { shape, scalar, isShadow } = sampler;
  const step = numeric('float', AXES[shape]);
  const lodArguments = { implicit: [], level: [FLOAT], gradient: [step, step], fetch: [INT] }[form.lod];
  const offsets = form.hasOffset ? [numeric('int', AXES[shape])] : [];
  return coordinateTypes(form, sampler).flatMap((position) => {
    const parameters = [sampler, position, ...lodArguments, ...offsets];
    const constantArgs = form.hasOffset ? [parameters.length - 1] : [];
    const plain = { result: isShadow ? FLOAT : numeric(scalar, 4), parameters, constantArgs };
    if (form.lod !== 'implicit' || (isShadow && shape === '2DArray')) return [plain];
    return [plain, { ...plain, parameters: [...parameters, FLOAT], fragmentOnly: true }];
  });
}

function lodFrom(kind: Form['lod'], args: readonly (readonly Node[])[]): TextureRequest['lod'] {
  if (kind === 'implicit') return { kind, bias: args.at(0)?.[0] };
  return kind === 'gradient' ? { kind, alongX: args[0], alongY: args[1] } : { kind, level: args[0][0] };
}

function texelsOf({ constant }: Node): number {
  if (constant === undefined) throw new TypeError('a texel offset must be constant');
  return constant;
}

function asSampler(type: Type): SamplerType {
  if (type.kind !== 'sampler') throw new TypeError(`expected a sampler, not ${type.kind}`);
  return type;
}

const lookUp = (form: Form, samplers = SAMPLER_TYPES): Definition => ({
  overloads: samplers.flatMap((sampler) => (takes(form, sampler) ? overloadsFor(form, sampler) : [])),
  lower(math, [[sampler], position, ...rest], [type]) {
    const { shape, isShadow } = asSampler(type);
    // Only a bias comes after the offset.
    const offset = form.hasOffset ? rest.splice(form.lod === 'implicit' ? 0 : -1, 1)[0].map(texelsOf) : [];
    const given = position.slice(0, COORDINATES[shape] + Number(isShadow));
    const coordinates = form.projects ? given.map((x) => math.div(x, position[position.length - 1])) : given;
    const reference = isShadow ? coordinates.pop() : undefined;
    return math.builder.sample({ sampler, coordinates, reference, lod: lodFrom(form.lod, rest), offset });
  },
});

/** GLSL ES 1.00 has the sampler's shape in the name, and the suffix EXT on what an extension brings. */
function namedByShape(): [string, Definition][] {
  const forms = { '2D': ['', 'Proj', 'Lod', 'ProjLod', 'Grad', 'ProjGrad'], Cube: ['', 'Lod', 'Grad'] };
  return Object.entries(forms).flatMap(([shape, suffixes]) => {
    const samplers = SAMPLER_TYPES.filter(({ name }) => name === `sampler${shape}`);
    return suffixes.flatMap((suffix) => {
      const form = FORMS[`texture${suffix}`];
      const endings = form.lod === 'implicit' ? [''] : form.lod === 'level' ? ['', 'EXT'] : ['EXT'];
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

type Lanes = readonly [number, number, number, number];

const DERIVATIVE_OVERLOADS = alike(FLOATS, 1).map((plain) => ({ ...plain, fragmentOnly: true }));

/** Across a quad, within each pixel's own row or column. */
const difference =
  (to: Lanes, from: Lanes): Formula =>
  (math, x) =>
    x.constant === undefined ? math.sub(math.builder.shuffle(x, to), math.builder.shuffle(x, from)) : math.float(0);

const alongX = difference([1, 1, 3, 3], [0, 0, 2, 2]);
const alongY = difference([2, 3, 2, 3], [0, 1, 0, 1]);

export const DERIVATIVES: Definitions = {
  dFdx: componentwise(DERIVATIVE_OVERLOADS, alongX),
  dFdy: componentwise(DERIVATIVE_OVERLOADS, alongY),
  fwidth: componentwise(DERIVATIVE_OVERLOADS, (math, x) =>
    math.add(math.abs(alongX(math, x)), math.abs(alongY(math, x))),
  ),
};
