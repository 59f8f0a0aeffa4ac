// Saying where vertex attributes come from.
import { MAX_INPUTS } from '../../device/index.js';
import { call, type Call, type Converter, type CallGroup } from '../api/call.js';
import { GL } from '../api/constants.js';
import { hex, invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import {
  Float32List,
  GLboolean,
  GLenum,
  GLfloat,
  GLint,
  GLintptr,
  GLsizei,
  GLuint,
  Int32List,
  Uint32List,
} from '../api/idl.js';
import { exchange, handleOf } from '../api/objects.js';
import type { Context } from '../context/context.js';
import type { NumberKind } from '../formats/format.js';
import { ATTRIBUTE_TYPES } from './attribute.js';
import { MAX_ATTRIBUTE_STRIDE } from './buffer-object.js';

export const INSTANCED_ARRAYS = 'ANGLE_instanced_arrays';

function setPointer(
  context: Context,
  location: number,
  size: number,
  type: number,
  normalized: boolean,
  stride: number,
  offset: number,
  isInteger = false,
): void {
  const attribute = context.vertices.edit(location);
  const { scalar, bytes, since, integer, isPacked } = ATTRIBUTE_TYPES.get(type);
  if (since > context.version || (isInteger && !integer)) ATTRIBUTE_TYPES.refuse(type);
  if (size < 1 || size > 4) invalidValue('the size must be from 1 to 4');
  if (stride < 0 || stride > MAX_ATTRIBUTE_STRIDE) invalidValue(`the stride must be from 0 to ${MAX_ATTRIBUTE_STRIDE}`);
  if (offset < 0) invalidValue('the offset is negative');
  if (isPacked && size !== 4) invalidOperation('a packed type has a size of 4');
  if (stride % bytes !== 0 || offset % bytes !== 0) {
    invalidOperation(`the stride and the offset must be multiples of ${bytes}`);
  }
  const source = context.buffers.bound(GL.ARRAY_BUFFER);
  if (!source && offset !== 0) invalidOperation('no buffer is bound to ARRAY_BUFFER, so the offset must be 0');

  attribute.source = exchange(attribute.source, source);
  attribute.size = size;
  attribute.type = type;
  attribute.scalar = scalar;
  attribute.normalized = normalized;
  attribute.kind = isInteger ? integer! : 'float';
  attribute.elementBytes = isPacked ? bytes : bytes * size;
  attribute.givenStride = stride;
  attribute.stride = stride || attribute.elementBytes;
  attribute.offset = offset;
}

function setEnabled({ vertices }: Context, location: number, isEnabled: boolean): void {
  if (vertices.attribute(location).isEnabled !== isEnabled) vertices.edit(location).isEnabled = isEnabled;
}

export const vertexAttribDivisor = call([GLuint, GLuint], ({ vertices }, location, divisor) => {
  vertices.edit(location).divisor = divisor;
});

const constantOfValues = (kind: NumberKind, type: Converter<number>, size: number): Call =>
  call([GLuint, ...Array<Converter<number>>(size).fill(type)], ({ vertices }, location, x = 0, y = 0, z = 0, w = 1) =>
    vertices.setConstant(location, kind, x, y, z, w),
  );

const constantOfList = (kind: NumberKind, type: Converter<ArrayLike<number>>, size: number): Call =>
  call([GLuint, type], ({ vertices }, location, list) => {
    if (list.length < size) invalidValue(`${size} values are needed`);
    const y = size > 1 ? list[1] : 0;
    const z = size > 2 ? list[2] : 0;
    vertices.setConstant(location, kind, list[0], y, z, size > 3 ? list[3] : 1);
  });

function getVertexAttrib(context: Context, location: number, name: number): unknown {
  const attribute = context.vertices.attribute(location);
  switch (name) {
    case GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING:
      return handleOf(attribute.source);
    case GL.VERTEX_ATTRIB_ARRAY_ENABLED:
      return attribute.isEnabled;
    case GL.VERTEX_ATTRIB_ARRAY_SIZE:
      return attribute.size;
    case GL.VERTEX_ATTRIB_ARRAY_STRIDE:
      return attribute.givenStride;
    case GL.VERTEX_ATTRIB_ARRAY_TYPE:
      return attribute.type;
    case GL.VERTEX_ATTRIB_ARRAY_NORMALIZED:
      return attribute.normalized;
    case GL.CURRENT_VERTEX_ATTRIB:
      return context.vertices.readConstant(location);
    case GL.VERTEX_ATTRIB_ARRAY_INTEGER:
      if (context.version === 2) return attribute.kind !== 'float';
      break;
    case GL.VERTEX_ATTRIB_ARRAY_DIVISOR:
      if (context.version === 2 || context.has(INSTANCED_ARRAYS)) return attribute.divisor;
  }
  invalidEnum(`${hex(name)} is not a parameter of an attribute`);
}

function getVertexAttribOffset({ vertices }: Context, location: number, name: number): number {
  if (name !== GL.VERTEX_ATTRIB_ARRAY_POINTER) invalidEnum(`${hex(name)} is not VERTEX_ATTRIB_ARRAY_POINTER`);
  return vertices.attribute(location).offset;
}

export const VERTEX_ATTRIBUTES: CallGroup = {
  both: {
    enableVertexAttribArray: call([GLuint], (context, location) => setEnabled(context, location, true)),
    disableVertexAttribArray: call([GLuint], (context, location) => setEnabled(context, location, false)),
    vertexAttribPointer: call([GLuint, GLint, GLenum, GLboolean, GLsizei, GLintptr], setPointer),
    vertexAttrib1f: constantOfValues('float', GLfloat, 1),
    vertexAttrib2f: constantOfValues('float', GLfloat, 2),
    vertexAttrib3f: constantOfValues('float', GLfloat, 3),
    vertexAttrib4f: constantOfValues('float', GLfloat, 4),
    vertexAttrib1fv: constantOfList('float', Float32List, 1),
    vertexAttrib2fv: constantOfList('float', Float32List, 2),
    vertexAttrib3fv: constantOfList('float', Float32List, 3),
    vertexAttrib4fv: constantOfList('float', Float32List, 4),
    getVertexAttrib: call([GLuint, GLenum], getVertexAttrib, null),
    getVertexAttribOffset: call([GLuint, GLenum], getVertexAttribOffset, 0),
  },
  webgl2: {
    vertexAttribIPointer: call(
      [GLuint, GLint, GLenum, GLsizei, GLintptr],
      (context, location, size, type, stride, offset) =>
        setPointer(context, location, size, type, false, stride, offset, true),
    ),
    vertexAttribI4i: constantOfValues('int', GLint, 4),
    vertexAttribI4ui: constantOfValues('uint', GLuint, 4),
    vertexAttribI4iv: constantOfList('int', Int32List, 4),
    vertexAttribI4uiv: constantOfList('uint', Uint32List, 4),
    vertexAttribDivisor,
  },
  parameters: { [GL.MAX_VERTEX_ATTRIBS]: () => MAX_INPUTS },
};
