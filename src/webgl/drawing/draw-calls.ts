import { type CallGroup, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidValue } from '../api/errors.js';
import { GLenum, GLint, GLintptr, GLsizei, GLuint } from '../api/idl.js';
import { INSTANCED_ARRAYS, vertexAttribDivisor } from '../buffers/attributes.js';
import type { Context } from '../context/context.js';
import { MAX_VERTEX_ID, UINT_INDICES } from './draw.js';

function drawArrays({ draw }: Context, mode: number, first: number, count: number, instances?: number): void {
  draw.run(mode, undefined, first, count, instances);
}

function drawElements(
  context: Context,
  mode: number,
  count: number,
  type: number,
  offset: number,
  instances?: number,
): void {
  context.draw.run(mode, type, offset, count, instances);
}

const drawArraysInstanced = call([GLenum, GLint, GLsizei, GLsizei], drawArrays);
const drawElementsInstanced = call([GLenum, GLsizei, GLenum, GLintptr, GLsizei], drawElements);

export const DRAWS: CallGroup = {
  both: {
    drawArrays: call([GLenum, GLint, GLsizei], drawArrays),
    drawElements: call([GLenum, GLsizei, GLenum, GLintptr], drawElements),
  },
  webgl2: {
    drawArraysInstanced,
    drawElementsInstanced,
    // The range is only a hint: indices outside it are drawn like any others.
    drawRangeElements: call(
      [GLenum, GLuint, GLuint, GLsizei, GLenum, GLintptr],
      (context, mode, start, end, count, type, offset) => {
        if (end < start) invalidValue('the range ends before it starts');
        drawElements(context, mode, count, type, offset);
      },
    ),
  },
  parameters: sinceWebGL2({
    [GL.MAX_ELEMENT_INDEX]: () => MAX_VERTEX_ID,
    [GL.MAX_ELEMENTS_INDICES]: () => MAX_VERTEX_ID,
    [GL.MAX_ELEMENTS_VERTICES]: () => MAX_VERTEX_ID,
  }),
  extensions: [
    { name: UINT_INDICES, versions: [1] },
    {
      name: INSTANCED_ARRAYS,
      versions: [1],
      constants: { VERTEX_ATTRIB_ARRAY_DIVISOR_ANGLE: GL.VERTEX_ATTRIB_ARRAY_DIVISOR },
      calls: {
        drawArraysInstancedANGLE: drawArraysInstanced,
        drawElementsInstancedANGLE: drawElementsInstanced,
        vertexAttribDivisorANGLE: vertexAttribDivisor,
      },
    },
  ],
};
