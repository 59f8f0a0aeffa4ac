// The names and types of a program's variables, as the calls of a context spell them.
import { longestName } from '../../shader/glsl/limits.js';
import { type Type, typeName } from '../../shader/glsl/types.js';
import { GL } from '../api/constants.js';
import { invalidValue } from '../api/errors.js';
import { DOMString, sequence } from '../api/idl.js';
import { WebGLActiveInfo, createHandle } from '../api/objects.js';
import type { Context } from '../context/context.js';

/** Printable ASCII and white space, but for `"`, `$`, `'`, `@`, a backslash and a backquote. */
const OUTSIDE_GLSL = /[^\t-\r -~]|["$'@\\`]/;
const LAST_INDEX = /^(.+)\[(\d+)\]$/;

export const Names = sequence(DOMString);

export function checkName({ version }: Context, name: string): void {
  if (name.length > longestName(version)) invalidValue(`the name is longer than ${longestName(version)} characters`);
  if (OUTSIDE_GLSL.test(name)) invalidValue('the name has a character that GLSL lacks');
}

/** `lights[1].colors[2]` is element 2 of `lights[1].colors`. */
export function splitIndex(name: string): { base: string; index: number | undefined } {
  const match = LAST_INDEX.exec(name);
  return match ? { base: match[1], index: Number(match[2]) } : { base: name, index: undefined };
}

// prettier-ignore
const TYPE_ENUMS: Readonly<Record<string, number>> = {
  float: GL.FLOAT, vec2: GL.FLOAT_VEC2, vec3: GL.FLOAT_VEC3, vec4: GL.FLOAT_VEC4,
  int: GL.INT, ivec2: GL.INT_VEC2, ivec3: GL.INT_VEC3, ivec4: GL.INT_VEC4,
  uint: GL.UNSIGNED_INT, uvec2: GL.UNSIGNED_INT_VEC2, uvec3: GL.UNSIGNED_INT_VEC3, uvec4: GL.UNSIGNED_INT_VEC4,
  bool: GL.BOOL, bvec2: GL.BOOL_VEC2, bvec3: GL.BOOL_VEC3, bvec4: GL.BOOL_VEC4,
  mat2: GL.FLOAT_MAT2, mat2x3: GL.FLOAT_MAT2x3, mat2x4: GL.FLOAT_MAT2x4,
  mat3x2: GL.FLOAT_MAT3x2, mat3: GL.FLOAT_MAT3, mat3x4: GL.FLOAT_MAT3x4,
  mat4x2: GL.FLOAT_MAT4x2, mat4x3: GL.FLOAT_MAT4x3, mat4: GL.FLOAT_MAT4,
  sampler2D: GL.SAMPLER_2D, isampler2D: GL.INT_SAMPLER_2D, usampler2D: GL.UNSIGNED_INT_SAMPLER_2D,
  sampler3D: GL.SAMPLER_3D, isampler3D: GL.INT_SAMPLER_3D, usampler3D: GL.UNSIGNED_INT_SAMPLER_3D,
  samplerCube: GL.SAMPLER_CUBE, isamplerCube: GL.INT_SAMPLER_CUBE, usamplerCube: GL.UNSIGNED_INT_SAMPLER_CUBE,
  sampler2DArray: GL.SAMPLER_2D_ARRAY, isampler2DArray: GL.INT_SAMPLER_2D_ARRAY,
  usampler2DArray: GL.UNSIGNED_INT_SAMPLER_2D_ARRAY, sampler2DArrayShadow: GL.SAMPLER_2D_ARRAY_SHADOW,
  sampler2DShadow: GL.SAMPLER_2D_SHADOW, samplerCubeShadow: GL.SAMPLER_CUBE_SHADOW,
};

/** Of a type that is neither an array nor a struct. */
export const enumOf = (type: Type): number => TYPE_ENUMS[typeName(type)];

export const activeInfo = (name: string, type: Type, size = 1): WebGLActiveInfo =>
  createHandle(WebGLActiveInfo, { name, size, type: enumOf(type) });

/** A program that is not linked has no list. */
export const activeAt = <Item>(list: readonly Item[] | undefined, index: number, what: string): Item =>
  list?.[index] ?? invalidValue(`the program has no ${what} ${index}`);
