// What a context says about itself, and the calls that belong to no subject.
import { call, type Subject } from '../api/call.js';
import { GL } from '../api/constants.js';
import type { Context } from './context.js';

const DEBUG_RENDERER_INFO = 'WEBGL_debug_renderer_info';
const UNMASKED = { UNMASKED_VENDOR_WEBGL: 0x9245, UNMASKED_RENDERER_WEBGL: 0x9246 };

const getError = (context: Context): number => context.errors.take();
const unmaskedName = (context: Context): string | undefined =>
  context.has(DEBUG_RENDERER_INFO) ? 'Rastrum' : undefined;

export const GENERAL: Subject = {
  both: {
    getError: call([], getError, getError),
    getContextAttributes: call([], (context) => ({ ...context.drawingBuffer.attributes }), null),
    finish: call([], (context) => context.queue.finish()),
    // Whatever needs a result draws it, so nothing can wait for a flush; and cutting a pass short would cost time.
    flush: call([], () => {}),
  },
  parameters: {
    [GL.VENDOR]: () => 'Rastrum',
    [GL.RENDERER]: () => 'Rastrum',
    [GL.VERSION]: ({ version }) => `WebGL ${version}.0 (OpenGL ES ${version + 1}.0 Rastrum)`,
    [GL.SHADING_LANGUAGE_VERSION]: ({ version }) => `WebGL GLSL ES ${version === 1 ? '1.0' : '3.00'} (Rastrum)`,
    [UNMASKED.UNMASKED_VENDOR_WEBGL]: unmaskedName,
    [UNMASKED.UNMASKED_RENDERER_WEBGL]: unmaskedName,
  },
  extensions: [{ name: DEBUG_RENDERER_INFO, versions: [1, 2], constants: UNMASKED }],
};
