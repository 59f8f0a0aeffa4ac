// The two public classes. As in a browser, neither extends the other, and all members are on their prototypes.
import type { QueueOptions } from '../../device/index.js';
import { GL, WEBGL_1_CONSTANTS } from '../api/constants.js';
import { createHandle, declareInterface, Handle, illegalInvocation, innerOf } from '../api/objects.js';
import type { DrawingBuffer } from '../canvas/drawing-buffer.js';
import { defineAttributes } from './attributes.js';
import { Context } from './context.js';
import { extensionCalls } from './extensions.js';
import { defineConstants, defineMethods, type Receiver } from './methods.js';
import { parameterCalls } from './general.js';
import { CALL_GROUPS } from './call-groups.js';

export class WebGLRenderingContext extends Handle {}
export class WebGL2RenderingContext extends Handle {}

function defineContext(name: string, Class: typeof Handle, version: 1 | 2): void {
  const receiver: Receiver = {
    contextOf: (self) => {
      const inner = innerOf(self);
      return inner instanceof Context && inner.version === version ? inner : illegalInvocation();
    },
    isLost: (_, context) => context.isLost,
  };
  const groups = [...CALL_GROUPS, parameterCalls(CALL_GROUPS)];
  const offered = groups.flatMap(({ extensions = [] }) => extensions.filter((one) => one.versions.includes(version)));
  const calls = extensionCalls(offered);
  for (const section of ['both', `webgl${version}`] as const) {
    for (const group of groups) Object.assign(calls, group[section]);
  }

  declareInterface(name, Class);
  for (const holder of [Class, Class.prototype]) defineConstants(holder, version === 1 ? WEBGL_1_CONSTANTS : GL);
  defineAttributes(Class.prototype, receiver);
  defineMethods(Class.prototype, calls, receiver);
}

defineContext('WebGLRenderingContext', WebGLRenderingContext, 1);
defineContext('WebGL2RenderingContext', WebGL2RenderingContext, 2);

/** `makeDrawingBuffer` is called again whenever the context is restored. */
export function createContext(
  version: 1 | 2,
  makeDrawingBuffer: (context: Context) => DrawingBuffer,
  options: QueueOptions,
): { gl: WebGLRenderingContext | WebGL2RenderingContext; context: Context } {
  const context = new Context(version, makeDrawingBuffer, options);
  return { gl: createHandle(version === 1 ? WebGLRenderingContext : WebGL2RenderingContext, context), context };
}
