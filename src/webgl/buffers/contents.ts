// Filling, copying and reading buffers.
import { call, type Converter, type CallGroup } from '../api/call.js';
import { GL } from '../api/constants.js';
import { hex, invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import {
  ArrayBufferView,
  BufferSource,
  bytesOf,
  elementBytes,
  GLenum,
  GLintptr,
  GLsizeiptr,
  GLuint,
  GLuint64,
  isArrayBuffer,
  optional,
} from '../api/idl.js';
import type { Context } from '../context/context.js';
import type { BufferObject } from './buffer-object.js';

const DRAW_USAGES: readonly number[] = [GL.STREAM_DRAW, GL.STATIC_DRAW, GL.DYNAMIC_DRAW];
const READ_USAGES = [GL.STREAM_READ, GL.STATIC_READ, GL.DYNAMIC_READ];
const ALL_USAGES = [...DRAW_USAGES, ...READ_USAGES, GL.STREAM_COPY, GL.STATIC_COPY, GL.DYNAMIC_COPY];

/** Web IDL's choice between two overloads: whatever is not data or null is a size. */
const DataOrSize: Converter<Uint8Array | number | null> = (value) => {
  if (value === null || value === undefined) return null;
  return ArrayBuffer.isView(value) || isArrayBuffer(value) ? bytesOf(value) : GLsizeiptr(value);
};

/** `start` and `length` count elements. A length of 0 means all the rest. */
function partOf(view: ArrayBufferView, start: number, length: number): Uint8Array {
  const unit = elementBytes(view);
  const offset = start * unit;
  const bytes = length === 0 ? view.byteLength - offset : length * unit;
  if (bytes < 0 || offset + bytes > view.byteLength) invalidValue('the range reaches past the end of the array');
  return bytes === 0 ? new Uint8Array(0) : new Uint8Array(view.buffer, view.byteOffset + offset, bytes);
}

function usable({ buffers }: Context, target: number): BufferObject {
  const buffer = buffers.named(target);
  buffers.checkUsable(buffer);
  return buffer;
}

function checkInside(buffer: BufferObject, offset: number, bytes: number): void {
  if (offset < 0 || bytes < 0) invalidValue('an offset or a size is negative');
  if (offset + bytes > buffer.bytes) invalidValue(`the range reaches past the buffer's ${buffer.bytes} bytes`);
}

function bufferData(context: Context, target: number, contents: Uint8Array | number | null, usage: number): void {
  if (contents === null) invalidValue('the data is null');
  if (typeof contents === 'number' && contents < 0) invalidValue('the size is negative');
  if (!(context.version === 1 ? DRAW_USAGES : ALL_USAGES).includes(usage)) invalidEnum(`${hex(usage)} is not a usage`);
  const buffer = usable(context, target);
  if (buffer.captures > 0) invalidOperation('the buffer belongs to a transform feedback that is active');
  buffer.replace(contents);
  buffer.usage = usage;
}

function bufferSubData(context: Context, target: number, offset: number, data: Uint8Array): void {
  const buffer = usable(context, target);
  checkInside(buffer, offset, data.length);
  buffer.write(offset, data);
}

function copyBufferSubData(
  context: Context,
  readTarget: number,
  writeTarget: number,
  readOffset: number,
  writeOffset: number,
  bytes: number,
): void {
  const from = usable(context, readTarget);
  const to = usable(context, writeTarget);
  checkInside(from, readOffset, bytes);
  checkInside(to, writeOffset, bytes);
  if (from === to && Math.abs(readOffset - writeOffset) < bytes) invalidValue('the ranges overlap');
  if (from.holds !== to.holds) invalidOperation('indices and other data cannot be copied to one another');
  // Writing may move the memory that a view looks at.
  to.write(writeOffset, from.read(readOffset, bytes).slice());
}

function getBufferSubData(context: Context, target: number, offset: number, into: Uint8Array): void {
  const buffer = usable(context, target);
  if (target === GL.TRANSFORM_FEEDBACK_BUFFER && context.feedback.isActive) {
    invalidOperation('transform feedback is active');
  }
  checkInside(buffer, offset, into.length);
  into.set(buffer.read(offset, into.length));
}

function getBufferParameter(context: Context, target: number, name: number): number {
  if (name !== GL.BUFFER_SIZE && name !== GL.BUFFER_USAGE) invalidEnum(`${hex(name)} is not a parameter of a buffer`);
  const buffer = context.buffers.named(target);
  return name === GL.BUFFER_SIZE ? buffer.bytes : buffer.usage;
}

const Length = optional(GLuint, 0);
const wholeData = call([GLenum, DataOrSize, GLenum], bufferData);
const wholeSubData = call([GLenum, GLintptr, BufferSource], bufferSubData);

export const CONTENTS: CallGroup = {
  both: { getBufferParameter: call([GLenum, GLenum], getBufferParameter, null) },
  webgl1: { bufferData: wholeData, bufferSubData: wholeSubData },
  webgl2: {
    bufferData: [
      wholeData,
      call([GLenum, ArrayBufferView, GLenum, GLuint64, Length], (context, target, view, usage, start, length) =>
        bufferData(context, target, partOf(view, start, length), usage),
      ),
    ],
    bufferSubData: [
      wholeSubData,
      call([GLenum, GLintptr, ArrayBufferView, GLuint64, Length], (context, target, offset, view, start, length) =>
        bufferSubData(context, target, offset, partOf(view, start, length)),
      ),
    ],
    copyBufferSubData: call([GLenum, GLenum, GLintptr, GLintptr, GLsizeiptr], copyBufferSubData),
    getBufferSubData: call(
      [GLenum, GLintptr, ArrayBufferView, optional(GLuint64, 0), Length],
      (context, target, offset, view, start, length) =>
        getBufferSubData(context, target, offset, partOf(view, start, length)),
    ),
  },
};
