// The calls that name a framebuffer's buffers: to draw to, to read from, or to invalidate.
import { MAX_OUTPUTS } from '../../device/index.js';
import { type CallGroup, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { GLenum, GLint, GLsizei, sequence } from '../api/idl.js';
import type { Context } from '../context/context.js';
import { checkSlot, isColorAttachment } from './attachment.js';
import type { Framebuffer } from './framebuffer.js';

function nameOf(framebuffer: Framebuffer | null, location: number): number {
  return framebuffer ? GL.COLOR_ATTACHMENT0 + location : GL.BACK;
}

function checkBufferName(name: number): void {
  if (name !== GL.NONE && name !== GL.BACK && !isColorAttachment(name)) invalidEnum('unknown buffer');
}

function drawBuffers({ framebuffers }: Context, names: number[]): void {
  const { drawBinding } = framebuffers;
  if (names.length > MAX_OUTPUTS) invalidValue('there are too many buffers');
  names.forEach(checkBufferName);
  if (!drawBinding && names.length !== 1) invalidOperation('the canvas has one draw buffer');
  let mask = 0;
  names.forEach((name, location) => {
    if (name === nameOf(drawBinding, location)) mask |= 1 << location;
    else if (name !== GL.NONE) invalidOperation('a buffer must be NONE, or the one at its place');
  });
  framebuffers.selectionOf(drawBinding).drawBuffers = mask;
}

function readBuffer({ framebuffers }: Context, name: number): void {
  const { readBinding } = framebuffers;
  checkBufferName(name);
  const location = name === GL.NONE ? undefined : name - nameOf(readBinding, 0);
  if (location !== undefined && (location < 0 || location >= (readBinding ? MAX_OUTPUTS : 1))) {
    invalidOperation('the framebuffer has no such buffer');
  }
  framebuffers.selectionOf(readBinding).readLocation = location;
}

/** WebGL lets the contents stay as they are, and they do. */
function invalidate(context: Context, target: number, names: number[], width = 0, height = 0): void {
  const framebuffer = context.framebuffers.checkTarget(target);
  if (width < 0 || height < 0) invalidValue('the size is negative');
  for (const name of names) {
    if (!framebuffer) {
      if (name !== GL.COLOR && name !== GL.DEPTH && name !== GL.STENCIL) invalidEnum('the canvas has no such buffer');
    } else if (isColorAttachment(name) && name >= GL.COLOR_ATTACHMENT0 + MAX_OUTPUTS) {
      invalidOperation('the framebuffer has no such buffer');
    } else {
      checkSlot(context, name);
    }
  }
}

function getDrawBuffer({ framebuffers }: Context, location: number): number {
  const { drawBinding } = framebuffers;
  return framebuffers.selectionOf(drawBinding).drawBuffers & (1 << location) ? nameOf(drawBinding, location) : GL.NONE;
}

function getReadBuffer({ framebuffers }: Context): number {
  const { readLocation } = framebuffers.selectionOf(framebuffers.readBinding);
  return readLocation === undefined ? GL.NONE : nameOf(framebuffers.readBinding, readLocation);
}

function numbered<Value>(count: number, entry: (index: number) => [string | number, Value]): Record<string, Value> {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index)));
}

const Names = sequence(GLenum);

export const BUFFER_SELECTION: CallGroup = {
  webgl2: {
    drawBuffers: call([Names], drawBuffers),
    readBuffer: call([GLenum], readBuffer),
    invalidateFramebuffer: call([GLenum, Names], invalidate),
    invalidateSubFramebuffer: call(
      [GLenum, Names, GLint, GLint, GLsizei, GLsizei],
      (context, target, names, _x, _y, width, height) => invalidate(context, target, names, width, height),
    ),
  },
  parameters: {
    ...sinceWebGL2({ [GL.READ_BUFFER]: getReadBuffer }),
    ...sinceWebGL2(
      {
        [GL.MAX_DRAW_BUFFERS]: () => MAX_OUTPUTS,
        [GL.MAX_COLOR_ATTACHMENTS]: () => MAX_OUTPUTS,
        ...numbered(MAX_OUTPUTS, (index) => [
          GL.DRAW_BUFFER0 + index,
          (context: Context) => getDrawBuffer(context, index),
        ]),
      },
      'WEBGL_draw_buffers',
    ),
  },
  extensions: [
    {
      name: 'WEBGL_draw_buffers',
      versions: [1],
      constants: {
        ...numbered(16, (index) => [`COLOR_ATTACHMENT${index}_WEBGL`, GL.COLOR_ATTACHMENT0 + index]),
        ...numbered(16, (index) => [`DRAW_BUFFER${index}_WEBGL`, GL.DRAW_BUFFER0 + index]),
        MAX_COLOR_ATTACHMENTS_WEBGL: GL.MAX_COLOR_ATTACHMENTS,
        MAX_DRAW_BUFFERS_WEBGL: GL.MAX_DRAW_BUFFERS,
      },
      calls: { drawBuffersWEBGL: call([Names], drawBuffers) },
    },
  ],
};
