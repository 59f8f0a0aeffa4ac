// The words that a shader cannot use as names.
import type { Dialect } from '../dialect.js';
import { SAMPLER_TYPES, type Type, numeric, typeName } from '../types.js';

const words = (text: string) => text.trim().split(/\s+/);

function basicTypes(): Map<string, Type> {
  const types: Type[] = [{ kind: 'void' }, ...SAMPLER_TYPES];
  for (const scalar of ['float', 'int', 'uint', 'bool'] as const) {
    for (const rows of [1, 2, 3, 4]) types.push(numeric(scalar, rows));
  }
  const byName = new Map(types.map((type) => [typeName(type), type]));
  for (const columns of [2, 3, 4]) {
    for (const rows of [2, 3, 4]) {
      const matrix = numeric('float', rows, columns);
      byName.set(typeName(matrix), matrix).set(`mat${columns}x${rows}`, matrix);
    }
  }
  return byName;
}

const TYPES_300 = basicTypes();
const TYPES_100 = new Map(
  [...TYPES_300].filter(([name]) => /^(void|float|int|bool|[ib]?vec.|mat.|sampler(2D|Cube))$/.test(name)),
);

const KEYWORDS = words(`
  const uniform in out inout invariant lowp mediump highp precision struct
  break continue do for while if else discard return true false`);

const RESERVED = words(`
  asm class union enum typedef template this goto inline noinline volatile public static extern external interface
  long short double half fixed unsigned superp input output sizeof cast namespace using
  hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4
  sampler1D sampler1DShadow sampler2DRect sampler3DRect sampler2DRectShadow`);

const RESERVED_300 = words(`
  attribute varying noperspective common partition active filter
  sampler1DArrayShadow image1DShadow image2DShadow image1DArrayShadow image2DArrayShadow`);
for (const prefix of ['', 'i', 'u']) {
  for (const shape of words('1D 2D 3D Cube 1DArray 2DArray Buffer')) RESERVED_300.push(`${prefix}image${shape}`);
  for (const shape of words('1D 1DArray 2DRect Buffer 2DMS 2DMSArray')) RESERVED_300.push(`${prefix}sampler${shape}`);
}

/** Ordinary names in desktop GLSL 3.30. */
const RESERVED_IF_STRICT = words('coherent restrict readonly writeonly resource atomic_uint patch sample subroutine');

export interface Vocabulary {
  types: ReadonlyMap<string, Type>;
  keywords: ReadonlySet<string>;
  /** Those, and the reserved words. */
  taken: ReadonlySet<string>;
}

function vocabulary(types: Vocabulary['types'], keywords: string[], reserved: string[]): Vocabulary {
  const allKeywords = [...KEYWORDS, ...keywords];
  const taken = new Set([...types.keys(), ...allKeywords, ...RESERVED, ...reserved]);
  return { types, keywords: new Set(allKeywords), taken };
}

const KEYWORDS_300 = words('layout centroid flat smooth switch case default');
const RESERVED_100 = words('packed switch default flat sampler3D sampler2DShadow');
const ES_100 = vocabulary(TYPES_100, ['attribute', 'varying'], RESERVED_100);
const LENIENT_300 = vocabulary(TYPES_300, KEYWORDS_300, RESERVED_300);
const ES_300 = vocabulary(TYPES_300, KEYWORDS_300, [...RESERVED_300, ...RESERVED_IF_STRICT]);

export const vocabularyOf = ({ version, strict }: Dialect): Vocabulary =>
  version === 100 ? ES_100 : strict ? ES_300 : LENIENT_300;

const REPLACEMENTS = new Map([
  ['attribute', "'in'"],
  ['varying', "'out' in the vertex shader and 'in' in the fragment shader"],
  ['double', "'float'"],
  ['unsigned', "'uint'"],
  ['texture2D', "'texture'"],
  ['textureCube', "'texture'"],
  ['texture2DProj', "'textureProj'"],
  ['texture2DLod', "'textureLod'"],
  ['textureCubeLod', "'textureLod'"],
  ['gl_FragColor', "an output of your own, such as 'out vec4 color;'"],
  ['gl_FragData', "an output of your own, such as 'out vec4 color;'"],
]);

/** The end of a message about a word that belongs to another dialect, or nothing. */
export function replacementHint(word: string, { version }: Dialect): string {
  const replacement = version === 300 && REPLACEMENTS.get(word);
  return replacement ? `; GLSL ES 3.00 uses ${replacement}` : '';
}
