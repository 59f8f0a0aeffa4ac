// The words that a shader cannot use as names.
import { type Type, numeric, typeName } from '../types.js';

const words = (text: string) => new Set(text.trim().split(/\s+/));

function basicTypes(): Map<string, Type> {
  const types: Type[] = [
    { kind: 'void' },
    { kind: 'sampler', name: 'sampler2D' },
    { kind: 'sampler', name: 'samplerCube' },
  ];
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

export const BASIC_TYPES: ReadonlyMap<string, Type> = basicTypes();

export const UNSUPPORTED_SAMPLERS = words(`
  sampler3D sampler2DShadow samplerCubeShadow sampler2DArray sampler2DArrayShadow
  isampler2D isampler3D isamplerCube isampler2DArray usampler2D usampler3D usamplerCube usampler2DArray`);

export const isTypeWord = (word: string) => BASIC_TYPES.has(word) || UNSUPPORTED_SAMPLERS.has(word);

export const KEYWORDS = words(`
  const uniform layout centroid flat smooth in out inout invariant lowp mediump highp precision struct
  break continue do for while switch case default if else discard return true false`);

/** Ordinary names in desktop GLSL 3.30. */
const RESERVED_IF_STRICT = words('coherent restrict readonly writeonly resource atomic_uint patch sample subroutine');

const RESERVED = words(`
  attribute varying noperspective common partition active asm class union enum typedef template this goto inline
  noinline volatile public static extern external interface long short double half fixed unsigned superp input output
  filter sizeof cast namespace using hvec2 hvec3 hvec4 dvec2 dvec3 dvec4 fvec2 fvec3 fvec4
  sampler3DRect sampler1DShadow sampler1DArrayShadow sampler2DRectShadow
  image1DShadow image2DShadow image1DArrayShadow image2DArrayShadow`);
for (const prefix of ['', 'i', 'u']) {
  for (const shape of words('1D 2D 3D Cube 1DArray 2DArray Buffer')) RESERVED.add(`${prefix}image${shape}`);
  for (const shape of words('1D 1DArray 2DRect Buffer 2DMS 2DMSArray')) RESERVED.add(`${prefix}sampler${shape}`);
}

export const isReserved = (word: string, strict: boolean) =>
  RESERVED.has(word) || (strict && RESERVED_IF_STRICT.has(word));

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
export function replacementHint(word: string): string {
  const replacement = REPLACEMENTS.get(word);
  return replacement ? `; GLSL ES 3.00 uses ${replacement}` : '';
}
