// What a context says about itself, the calls that belong to no other group, and getParameter.
import { type CallGroup, call } from '../api/call.js';
import { GL } from '../api/constants.js';
import { hex, invalidEnum } from '../api/errors.js';
import { GLenum, GLuint } from '../api/idl.js';
import type { Context } from './context.js';

const DEBUG_RENDERER_INFO = 'WEBGL_debug_renderer_info';
const UNMASKED = { UNMASKED_VENDOR_WEBGL: 0x9245, UNMASKED_RENDERER_WEBGL: 0x9246 };

function getError(context: Context): number {
  context.programs.current?.emitAll();
  return context.errors.take();
}

const unmaskedName = (context: Context): string | undefined =>
  context.has(DEBUG_RENDERER_INFO) ? 'Rastrum' : undefined;

export const GENERAL: CallGroup = {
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

function known(name: number, value: unknown): unknown {
  return value === undefined ? invalidEnum(`${hex(name)} is not a parameter of this context`) : value;
}

export function parameterCalls(groups: readonly CallGroup[]): CallGroup {
  const plain = new Map(groups.flatMap(({ parameters = {} }) => Object.entries(parameters)));
  const indexed = new Map(groups.flatMap(({ indexedParameters = {} }) => Object.entries(indexedParameters)));
  return {
    both: {
      getParameter: call([GLenum], (context, name) => known(name, plain.get(`${name}`)?.(context)), null),
    },
    webgl2: {
      getIndexedParameter: call(
        [GLenum, GLuint],
        (context, name, index) => known(name, indexed.get(`${name}`)?.(context, index)),
        null,
      ),
    },
  };
}
