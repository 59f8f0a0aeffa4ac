// WebGL's classes, as globals.
import { HANDLE_CLASSES } from '../../api/objects.js';
import { WebGL2RenderingContext, WebGLRenderingContext } from '../../context/index.js';
import { contextEventOver, type ContextEventClass } from '../context-event.js';
import { defineGlobal, type Scope } from './patch.js';

type Class = { readonly prototype: object };

const isInstance = (value: unknown, Of: Class): boolean => Function.prototype[Symbol.hasInstance].call(Of, value);

/** Makes the browser's objects of a class count as instances of ours too. */
function adopt(Native: Class | undefined, Ours: Class): void {
  if (!Native || Native === Ours) return;
  const hasInstance = function (this: Class, value: unknown): boolean {
    return isInstance(value, this) || (this === Ours && isInstance(value, Native));
  };
  Object.defineProperty(Ours, Symbol.hasInstance, { value: hasInstance, configurable: true });
}

export function defineClasses(scope: Scope, versions: ReadonlySet<1 | 2>): void {
  if (versions.has(1)) defineGlobal(scope, 'WebGLRenderingContext', WebGLRenderingContext);
  defineGlobal(scope, 'WebGL2RenderingContext', WebGL2RenderingContext);
  for (const [name, Ours] of Object.entries(HANDLE_CLASSES)) {
    // The browser's WebGL 1 goes on making buffers, textures and the rest.
    if (!versions.has(1)) adopt(Reflect.get(scope, name) as Class | undefined, Ours);
    defineGlobal(scope, name, Ours);
  }
}

export function defineContextEvent(scope: Scope): ContextEventClass {
  if (!scope.WebGLContextEvent) defineGlobal(scope, 'WebGLContextEvent', contextEventOver(scope.Event!));
  return scope.WebGLContextEvent!;
}
