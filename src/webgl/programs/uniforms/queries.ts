// The calls that find, list and read uniforms.
import type { ActiveUniform } from '../../../shader/glsl/reflect/uniforms.js';
import { type CallGroup, call } from '../../api/call.js';
import { GL } from '../../api/constants.js';
import { invalidEnum, invalidOperation } from '../../api/errors.js';
import { DOMString, GLenum, GLuint, sequence } from '../../api/idl.js';
import { checkNotFreed, WebGLUniformLocation, createHandle } from '../../api/objects.js';
import type { Context } from '../../context/context.js';
import { Names, activeAt, activeInfo, checkName, enumOf } from '../reflection.js';
import { Program, type ProgramObject, linked } from '../program-object.js';
import { Location, UniformLocation } from './area.js';

const Indices = sequence(GLuint);
const LISTS = { float: Float32Array, int: Int32Array, uint: Uint32Array, bool: Int32Array };

const PROPERTIES: Readonly<Partial<Record<number, (uniform: ActiveUniform) => number | boolean>>> = {
  [GL.UNIFORM_TYPE]: ({ type }) => enumOf(type),
  [GL.UNIFORM_SIZE]: ({ length }) => length,
  [GL.UNIFORM_BLOCK_INDEX]: ({ blockIndex }) => blockIndex,
  [GL.UNIFORM_OFFSET]: ({ blockIndex, offset }) => (blockIndex < 0 ? -1 : offset),
  [GL.UNIFORM_ARRAY_STRIDE]: ({ arrayStride }) => arrayStride,
  [GL.UNIFORM_MATRIX_STRIDE]: ({ matrixStride }) => matrixStride,
  [GL.UNIFORM_IS_ROW_MAJOR]: ({ isRowMajor }) => isRowMajor,
};

function getUniformLocation(context: Context, program: ProgramObject, name: string): WebGLUniformLocation | null {
  const executable = linked(context, program);
  checkName(context, name);
  const found = executable.uniforms.find(name);
  if (!found) return null;
  const uniform = executable.uniforms.active[found.index];
  if (uniform.blockIndex >= 0 || name.startsWith('gl_')) return null;
  return createHandle(WebGLUniformLocation, new UniformLocation(executable.uniforms, uniform, found.element));
}

function getUniform(context: Context, program: ProgramObject, { area, type, firstWord }: UniformLocation): unknown {
  if (linked(context, program).uniforms !== area) invalidOperation('the location is not one of this program');
  const { buffer } = area.words.slice(firstWord, firstWord + type.rows * type.columns);
  const numbers = new LISTS[type.scalar](buffer);
  const values = type.scalar === 'bool' ? Array.from(numbers, Boolean) : numbers;
  return values.length === 1 ? values[0] : values;
}

function getActiveUniform(context: Context, program: ProgramObject, index: number) {
  const { name, type, isArray, length } = activeAt(
    checkNotFreed(context, program).executable?.uniforms.active,
    index,
    'uniform',
  );
  return activeInfo(isArray ? `${name}[0]` : name, type, length);
}

function getUniformIndices(context: Context, program: ProgramObject, names: string[]): number[] {
  const { uniforms } = linked(context, program);
  return names.map((name) => {
    checkName(context, name);
    const found = uniforms.find(name);
    return found?.element === 0 ? found.index : GL.INVALID_INDEX;
  });
}

function getActiveUniforms(context: Context, program: ProgramObject, indices: number[], name: number): unknown[] {
  const { executable } = checkNotFreed(context, program);
  const read = PROPERTIES[name] ?? invalidEnum('that is no property of a uniform');
  return indices.map((index) => read(activeAt(executable?.uniforms.active, index, 'uniform')));
}

export const UNIFORM_QUERIES: CallGroup = {
  both: {
    getUniformLocation: call([Program, DOMString], getUniformLocation, null),
    getUniform: call([Program, Location], getUniform, null),
    getActiveUniform: call([Program, GLuint], getActiveUniform, null),
  },
  webgl2: {
    getUniformIndices: call([Program, Names], getUniformIndices, null),
    getActiveUniforms: call([Program, Indices, GLenum], getActiveUniforms, null),
  },
};
