// The calls and extensions that change the canvas.
import { MAX_SIDE } from '../../device/index.js';
import { call, type Extension, type CallGroup } from '../api/call.js';
import { GL } from '../api/constants.js';
import { invalidEnum, invalidOperation, invalidValue } from '../api/errors.js';
import { GLenum, GLint, GLuint } from '../api/idl.js';
import type { Context } from '../context/context.js';

function canShow(context: Context, format: number): boolean {
  if (format === GL.SRGB8_ALPHA8) return context.version === 2 || context.has('EXT_sRGB');
  if (format === GL.RGBA16F) return context.has('EXT_color_buffer_half_float') || context.has('EXT_color_buffer_float');
  return format === GL.RGBA8;
}

function resizeCanvas({ drawingBuffer: { canvas } }: Context, width: number, height: number): void {
  canvas.width = width;
  canvas.height = height;
}

const drawingBufferStorage = call([GLenum, GLuint, GLuint], (context, format, width, height) => {
  if (!context.drawingBuffer.attributes.alpha) invalidOperation('the context has no alpha');
  if (!canShow(context, format)) invalidEnum('a canvas cannot have that format');
  if (width > MAX_SIDE || height > MAX_SIDE) invalidValue(`a side may be at most ${MAX_SIDE}`);
  resizeCanvas(context, width, height);
  context.drawingBuffer.reshape(format);
  context.drawingBuffer.discard();
});

/** Programs that were written for headless-gl use these in a canvas's place. */
const HEADLESS_GL_EXTENSIONS: readonly Extension[] = [
  {
    name: 'STACKGL_resize_drawingbuffer',
    versions: [1, 2],
    calls: {
      resize: call([GLint, GLint], (context, width, height) => {
        if (width < 0 || height < 0) invalidValue('a side is negative');
        resizeCanvas(context, width, height);
      }),
    },
  },
  {
    name: 'STACKGL_destroy_context',
    versions: [1, 2],
    calls: { destroy: call([], (context) => context.lose('the context was destroyed')) },
  },
];

export const CANVAS_CALLS: CallGroup = { both: { drawingBufferStorage }, extensions: HEADLESS_GL_EXTENSIONS };
