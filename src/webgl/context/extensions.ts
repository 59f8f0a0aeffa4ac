import { call, type Calls, type Extension } from '../api/call.js';
import { DOMString } from '../api/idl.js';
import { createHandle, declareInterface, Handle, illegalInvocation, innerOf } from '../api/objects.js';
import { memoize } from '../../common/memoize.js';
import type { Context } from './context.js';
import { defineConstants, defineMethods } from './methods.js';

/** Made on first use. An extension's object stands for its context, and is lost for good along with that. */
const classOf = memoize(({ name, constants = {}, calls = {} }: Extension) => {
  class ExtensionObject extends Handle {}
  declareInterface(name, ExtensionObject);
  defineConstants(ExtensionObject.prototype, constants);
  defineMethods(ExtensionObject.prototype, calls, {
    contextOf: (self) => (self instanceof ExtensionObject && (innerOf(self) as Context)) || illegalInvocation(),
    isLost: (self, context) => context.isLost || context.extensions.get(name) !== self,
  });
  return ExtensionObject;
});

/** `offered`: the extensions of one version. */
export function extensionCalls(offered: readonly Extension[]): Calls {
  const byName = new Map(offered.map((extension) => [extension.name.toLowerCase(), extension]));

  function enable(context: Context, name: string): object | null {
    const extension = byName.get(name.toLowerCase());
    if (!extension) return null;
    if (!context.has(extension.name)) {
      context.extensions.set(extension.name, createHandle(classOf(extension), context));
      for (const implied of extension.implies ?? []) enable(context, implied);
    }
    return context.extensions.get(extension.name)!;
  }

  return {
    getExtension: call([DOMString], enable, null),
    getSupportedExtensions: call([], () => offered.map(({ name }) => name).sort(), null),
  };
}
