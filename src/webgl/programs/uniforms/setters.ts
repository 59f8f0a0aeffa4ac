// uniform1f to uniformMatrix4x3fv. Libraries make thousands of these calls in a frame, so none allocates.
import { MAX_TEXTURE_UNITS } from '../../../shader/glsl/limits.js';
import { type NumericType, numeric, typeName } from '../../../shader/glsl/types.js';
import { type Call, type Converter, type CallGroup, call } from '../../api/call.js';
import { invalidOperation, invalidValue } from '../../api/errors.js';
import {
  Float32List,
  GLboolean,
  GLfloat,
  GLint,
  GLuint,
  GLuint64,
  Int32List,
  Uint32List,
  nullable,
  optional,
} from '../../api/idl.js';
import type { Context } from '../../context/context.js';
import { Location, type UniformLocation } from './area.js';

type Numbers = ArrayLike<number>;

const SIZES = [1, 2, 3, 4];
const SIDES = [2, 3, 4];
const WHERE = nullable(Location);
/** The source's offset and length, which only WebGL 2 has. */
const PART = [optional(GLuint64, 0), optional(GLuint, 0)] as const;

function checkCurrent({ programs }: Context, location: UniformLocation): void {
  if (location.area !== programs.current?.uniforms) invalidOperation('the location is not one of the program in use');
}

/** Returns how many of the numbers the uniform has room for. */
function checkFit({ type, isArray, wordCount }: UniformLocation, given: NumericType, count: number): number {
  if (
    type.rows !== given.rows ||
    type.columns !== given.columns ||
    (type.scalar !== given.scalar && type.scalar !== 'bool')
  )
    invalidOperation(`the uniform takes ${typeName(type)}, not ${typeName(given)}`);
  if (count > wordCount && !isArray) invalidOperation('the uniform is no array');
  return Math.min(count, wordCount);
}

function storeUnits({ area, firstWord }: UniformLocation, data: Numbers, start: number, count: number): void {
  for (let i = 0; i < count; i++) {
    if (data[start + i] >>> 0 >= MAX_TEXTURE_UNITS)
      invalidValue(`texture units are from 0 to ${MAX_TEXTURE_UNITS - 1}`);
  }
  for (let i = 0; i < count; i++) {
    if (area.words[firstWord + i] !== data[start + i]) area.unitsAreChecked = false;
    area.words[firstWord + i] = data[start + i];
  }
}

function store(location: UniformLocation, given: NumericType, data: Numbers, start: number, length: number): void {
  const count = checkFit(location, given, length);
  const { area, type, firstWord } = location;
  const { words, floats } = area;
  if (type.scalar === 'float') {
    for (let i = 0; i < count; i++) floats[firstWord + i] = data[start + i];
  } else if (type.scalar === 'bool') {
    const convert = given.scalar === 'float' ? GLfloat : GLint;
    for (let i = 0; i < count; i++) words[firstWord + i] = convert(data[start + i]) === 0 ? 0 : -1;
  } else if (location.isSampler) {
    storeUnits(location, data, start, count);
  } else {
    for (let i = 0; i < count; i++) words[firstWord + i] = data[start + i];
  }
}

function storeTransposed(
  location: UniformLocation,
  given: NumericType,
  data: Numbers,
  start: number,
  length: number,
): void {
  const count = checkFit(location, given, length);
  const { rows, columns } = given;
  const { floats } = location.area;
  for (let first = 0; first < count; first += rows * columns) {
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < rows; row++)
        floats[location.firstWord + first + column * rows + row] = data[start + first + row * columns + column];
    }
  }
}

/** How many numbers a call gives. A `length` of zero means all that follow `start`. */
function countOf({ rows, columns }: NumericType, data: Numbers, start: number, length: number): number {
  const count = length || data.length - start;
  if (count <= 0 || start + count > data.length) invalidValue('the list is too short');
  if (count % (rows * columns) !== 0) invalidValue(`the list's length is no multiple of ${rows * columns}`);
  return count;
}

function scalarSetter(type: NumericType, Scalar: Converter<number>): Call {
  const values = type.scalar === 'float' ? new Float32Array(4) : new Int32Array(4);
  function set(context: Context, location: UniformLocation | null, x: number, y = 0, z = 0, w = 0): void {
    if (location === null) return;
    checkCurrent(context, location);
    values[0] = x;
    values[1] = y;
    values[2] = z;
    values[3] = w;
    store(location, type, values, 0, type.rows);
  }
  return call([WHERE, Scalar, ...new Array<Converter<number>>(type.rows - 1).fill(Scalar)], set);
}

function listSetter(type: NumericType, List: Converter<Numbers>, version: 1 | 2): Call {
  function set(context: Context, location: UniformLocation | null, data: Numbers, start = 0, length = 0): void {
    if (location === null) return;
    checkCurrent(context, location);
    store(location, type, data, start, countOf(type, data, start, length));
  }
  return version === 1 ? call([WHERE, List], set) : call([WHERE, List, ...PART], set);
}

function matrixSetter(type: NumericType, version: 1 | 2): Call {
  function set(
    context: Context,
    location: UniformLocation | null,
    transposes: boolean,
    data: Numbers,
    start = 0,
    length = 0,
  ): void {
    if (location === null) return;
    checkCurrent(context, location);
    if (transposes && version === 1) invalidValue('WebGL 1 cannot transpose a matrix');
    (transposes ? storeTransposed : store)(location, type, data, start, countOf(type, data, start, length));
  }
  return version === 1
    ? call([WHERE, GLboolean, Float32List], set)
    : call([WHERE, GLboolean, Float32List, ...PART], set);
}

const KINDS = [
  { suffix: 'f', scalar: 'float', Scalar: GLfloat, List: Float32List },
  { suffix: 'i', scalar: 'int', Scalar: GLint, List: Int32List },
  { suffix: 'ui', scalar: 'uint', Scalar: GLuint, List: Uint32List },
] as const;

function settersOf(version: 1 | 2): Record<string, Call> {
  const calls: Record<string, Call> = {};
  for (const { suffix, scalar, Scalar, List } of KINDS) {
    for (const size of version === 1 && scalar === 'uint' ? [] : SIZES) {
      calls[`uniform${size}${suffix}`] = scalarSetter(numeric(scalar, size), Scalar);
      calls[`uniform${size}${suffix}v`] = listSetter(numeric(scalar, size), List, version);
    }
  }
  for (const columns of SIDES) {
    for (const rows of version === 1 ? [columns] : SIDES) {
      const shape = rows === columns ? `${rows}` : `${columns}x${rows}`;
      calls[`uniformMatrix${shape}fv`] = matrixSetter(numeric('float', rows, columns), version);
    }
  }
  return calls;
}

export const UNIFORM_SETTERS: CallGroup = { webgl1: settersOf(1), webgl2: settersOf(2) };
