// Vertex array objects, in WebGL 2 and through OES_vertex_array_object.
import { type CallGroup, type Calls, call, sinceWebGL2 } from '../api/call.js';
import { GL } from '../api/constants.js';
import { nullable } from '../api/idl.js';
import {
  type WebGLObject,
  WebGLVertexArrayObject,
  WebGLVertexArrayObjectOES,
  checkLive,
  objectCalls,
  objectOf,
} from '../api/objects.js';
import type { Context } from '../context/context.js';
import { VertexArray } from './vertex-state.js';

const EXTENSION = 'OES_vertex_array_object';

function bindVertexArray(context: Context, array: VertexArray | null): void {
  checkLive(context, array);
  const { vertices } = context;
  vertices.array = array ?? vertices.defaultArray;
  vertices.array.wasBound = true;
}

function callsFor(Class: typeof WebGLObject, suffix: string): Calls {
  const MaybeArray = nullable(objectOf<VertexArray>(Class));
  return {
    ...objectCalls(`VertexArray${suffix}`, MaybeArray, {
      create: (context) => new VertexArray(context),
      unbind(context, array) {
        if (context.vertices.array === array) bindVertexArray(context, null);
      },
      exists: (array) => array.wasBound,
    }),
    [`bindVertexArray${suffix}`]: call([MaybeArray], bindVertexArray),
  };
}

export const VERTEX_ARRAYS: CallGroup = {
  webgl2: callsFor(WebGLVertexArrayObject, ''),
  parameters: sinceWebGL2(
    {
      [GL.VERTEX_ARRAY_BINDING]: ({ vertices: { array, defaultArray } }) =>
        array === defaultArray ? null : array.handle,
    },
    EXTENSION,
  ),
  extensions: [
    {
      name: EXTENSION,
      versions: [1],
      constants: { VERTEX_ARRAY_BINDING_OES: GL.VERTEX_ARRAY_BINDING },
      calls: callsFor(WebGLVertexArrayObjectOES, 'OES'),
    },
  ],
};
