// Making, binding and deleting buffers.
import { type CallGroup, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { hex, invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { GLenum, GLintptr, GLsizeiptr, GLuint, nullable } from '../api/idl.js';
import { checkLive, handleOf, objectCalls } from '../api/objects.js';
import type { Context } from '../context/context.js';
import {
  BufferArgument,
  BufferObject,
  type BufferRange,
  MAX_UNIFORM_BUFFER_BINDINGS,
  UNIFORM_BUFFER_OFFSET_ALIGNMENT,
} from './buffer-object.js';

const MaybeBuffer = nullable(BufferArgument);

function rangeAt({ buffers, feedback }: Context, target: number, index: number): BufferRange {
  if (target !== GL.UNIFORM_BUFFER && target !== GL.TRANSFORM_FEEDBACK_BUFFER) {
    invalidEnum(`${hex(target)} is not an indexed buffer target`);
  }
  const ranges = target === GL.UNIFORM_BUFFER ? buffers.uniformRanges : feedback.current.ranges;
  return index < ranges.length ? ranges[index] : invalidValue(`the index must be less than ${ranges.length}`);
}

function checkRange(target: number, offset: number, size: number): void {
  if (offset < 0 || size <= 0) invalidValue('the offset must not be negative, and the size must be positive');
  if (target === GL.TRANSFORM_FEEDBACK_BUFFER) {
    if (offset % 4 !== 0 || size % 4 !== 0) invalidValue('the offset and the size must be multiples of 4');
  } else if (offset % UNIFORM_BUFFER_OFFSET_ALIGNMENT !== 0) {
    invalidValue(`the offset must be a multiple of ${UNIFORM_BUFFER_OFFSET_ALIGNMENT}`);
  }
}

/** Without a size, all of the buffer. */
function bindIndexed(
  context: Context,
  target: number,
  index: number,
  buffer: BufferObject | null,
  offset = 0,
  size?: number,
): void {
  checkLive(context, buffer);
  const range = rangeAt(context, target, index);
  const isFeedback = target === GL.TRANSFORM_FEEDBACK_BUFFER;
  if (isFeedback && context.feedback.isActive) invalidOperation('transform feedback is active');
  if (buffer && size !== undefined) checkRange(target, offset, size);
  context.buffers.bind(target, buffer);
  range.set(buffer, offset, size);
  if (isFeedback) context.vertices.noteChange();
}

const boundTo = (target: number) => (context: Context) => handleOf(context.buffers.bound(target));

const ofRange = (target: number, read: (range: BufferRange) => unknown) => (context: Context, index: number) =>
  read(rangeAt(context, target, index));

export const BINDINGS: CallGroup = {
  both: {
    ...objectCalls('Buffer', MaybeBuffer, {
      create: (context) => new BufferObject(context),
      unbind: ({ buffers }, buffer) => buffers.unbind(buffer),
      exists: (buffer) => buffer.holds !== undefined,
    }),
    bindBuffer: call([GLenum, MaybeBuffer], (context, target, buffer) => context.buffers.bind(target, buffer)),
  },
  webgl2: {
    bindBufferBase: call([GLenum, GLuint, MaybeBuffer], bindIndexed),
    bindBufferRange: call([GLenum, GLuint, MaybeBuffer, GLintptr, GLsizeiptr], bindIndexed),
  },
  parameters: {
    [GL.ARRAY_BUFFER_BINDING]: boundTo(GL.ARRAY_BUFFER),
    [GL.ELEMENT_ARRAY_BUFFER_BINDING]: boundTo(GL.ELEMENT_ARRAY_BUFFER),
    ...sinceWebGL2({
      [GL.COPY_READ_BUFFER_BINDING]: boundTo(GL.COPY_READ_BUFFER),
      [GL.COPY_WRITE_BUFFER_BINDING]: boundTo(GL.COPY_WRITE_BUFFER),
      [GL.PIXEL_PACK_BUFFER_BINDING]: boundTo(GL.PIXEL_PACK_BUFFER),
      [GL.PIXEL_UNPACK_BUFFER_BINDING]: boundTo(GL.PIXEL_UNPACK_BUFFER),
      [GL.TRANSFORM_FEEDBACK_BUFFER_BINDING]: boundTo(GL.TRANSFORM_FEEDBACK_BUFFER),
      [GL.UNIFORM_BUFFER_BINDING]: boundTo(GL.UNIFORM_BUFFER),
      [GL.MAX_UNIFORM_BUFFER_BINDINGS]: () => MAX_UNIFORM_BUFFER_BINDINGS,
      [GL.UNIFORM_BUFFER_OFFSET_ALIGNMENT]: () => UNIFORM_BUFFER_OFFSET_ALIGNMENT,
    }),
  },
  indexedParameters: {
    [GL.UNIFORM_BUFFER_BINDING]: ofRange(GL.UNIFORM_BUFFER, (range) => handleOf(range.buffer)),
    [GL.UNIFORM_BUFFER_START]: ofRange(GL.UNIFORM_BUFFER, (range) => range.offset),
    [GL.UNIFORM_BUFFER_SIZE]: ofRange(GL.UNIFORM_BUFFER, (range) => range.givenSize),
    [GL.TRANSFORM_FEEDBACK_BUFFER_BINDING]: ofRange(GL.TRANSFORM_FEEDBACK_BUFFER, (range) => handleOf(range.buffer)),
    [GL.TRANSFORM_FEEDBACK_BUFFER_START]: ofRange(GL.TRANSFORM_FEEDBACK_BUFFER, (range) => range.offset),
    [GL.TRANSFORM_FEEDBACK_BUFFER_SIZE]: ofRange(GL.TRANSFORM_FEEDBACK_BUFFER, (range) => range.givenSize),
  },
};
