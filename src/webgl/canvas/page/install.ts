import { checkChoice, checkObject, checkRange } from '../../../common/check.js';
import { findObstacle } from '../../../device/index.js';
import { type CanvasOptions, checkCanvasOptions } from '../drawable.js';
import { canPaint, patchCanvases, type Installation } from './canvases.js';
import { defineClasses, defineContextEvent } from './classes.js';
import { watchImages } from './images.js';
import type { Scope } from './patch.js';
import { patchReaders } from './readers.js';
import { warmUp } from './warm-up.js';

export interface InstallOptions extends CanvasOptions {
  /** By default, 'missing': a version of WebGL that the browser has is left to the browser. */
  when?: 'missing' | 'always';
  /** A window, such as jsdom's, or a worker's scope. By default, `globalThis`. */
  window?: object;
  /** Caps `devicePixelRatio`, if Rastrum takes over. A ratio of 2 costs four times the pixels. */
  maxPixelRatio?: number;
}

const LEAST_PIXEL_RATIO = 0.01;

/** By the prototype of a scope's canvases: a test runner may give one global object one jsdom after another. */
const installations = new WeakMap<object, Installation>();

function hasWebGL(scope: Scope, version: 1 | 2): boolean {
  if (!canPaint(scope)) return false;
  const canvas = scope.document?.createElement('canvas') ?? new scope.OffscreenCanvas!(1, 1);
  canvas.width = canvas.height = 1;
  return (canvas as HTMLCanvasElement).getContext(version === 1 ? 'webgl' : 'webgl2') !== null;
}

function findMissingVersions(scope: Scope): (1 | 2)[] {
  if (hasWebGL(scope, 2)) return [];
  return hasWebGL(scope, 1) ? [2] : [1, 2];
}

function capPixelRatio(scope: Scope, most: number): void {
  const native = Object.getOwnPropertyDescriptor(scope, 'devicePixelRatio');
  if (!native) return;
  const get = (): number => Math.min(most, (native.get ? native.get.call(scope) : native.value) as number);
  Object.defineProperty(scope, 'devicePixelRatio', { get, configurable: true });
}

/** A frame of the page's own origin has canvases and 2D contexts of its own. This tells when the page first reaches into one. */
function onFirstReach(scope: Scope, react: (frame: Window) => void): void {
  const prototype = scope.HTMLIFrameElement?.prototype;
  if (!prototype) return;
  const reached = new WeakSet<Document>();
  const natives = Object.getOwnPropertyDescriptors(prototype);
  for (const name of ['contentDocument', 'contentWindow'] as const) {
    Object.defineProperty(prototype, name, {
      get(this: HTMLIFrameElement): unknown {
        const document = natives.contentDocument.get!.call(this);
        if (document?.defaultView && !reached.has(document)) {
          reached.add(document);
          react(document.defaultView);
        }
        return name === 'contentDocument' ? document : natives.contentWindow.get!.call(this);
      },
    });
  }
}

/**
 * Makes `getContext` of canvases and OffscreenCanvases answer with Rastrum's WebGL. Call it before a library asks for a
 * context. By default it changes nothing where the browser has WebGL, or there are no canvases. In Node, 'always' defines
 * WebGL's classes as globals, for libraries that look for them. Returns the versions that Rastrum now answers for.
 *
 * @example installWebGL({ when: 'always' });
 */
export function installWebGL(options: InstallOptions = {}): (1 | 2)[] {
  const { when = 'missing', window = globalThis, maxPixelRatio } = checkObject('options', options);
  const isForced = checkChoice('when', when, { missing: false, always: true });
  const { threads, memoryLimit } = checkCanvasOptions(options);
  if (maxPixelRatio !== undefined) checkRange('maxPixelRatio', maxPixelRatio, LEAST_PIXEL_RATIO, Infinity);
  const scope: Scope = checkObject('window', window);
  const canvases = (scope.HTMLCanvasElement ?? scope.OffscreenCanvas)?.prototype;
  if (!canvases) {
    if (isForced) defineClasses(scope, new Set([1, 2]));
    return isForced ? [1, 2] : [];
  }

  const versions = isForced ? ([1, 2] as const) : findMissingVersions(scope);
  let installation = installations.get(canvases);
  if (!installation) {
    if (versions.length === 0) return [];
    const obstacle = findObstacle();
    if (obstacle !== undefined) {
      console.warn(`Rastrum cannot give this page WebGL, because it cannot compile WebAssembly: ${obstacle}`);
      return [];
    }
    const ContextEvent = defineContextEvent(scope);
    const endWarmUp = canPaint(scope) ? warmUp({ threads, ContextEvent }) : undefined;
    installation = { versions: new Set(), threads, endWarmUp, ContextEvent };
    installations.set(canvases, installation);
    patchCanvases(scope, installation);
    patchReaders(scope);
    if (canPaint(scope)) {
      watchImages(scope);
      onFirstReach(scope, (frame) => installWebGL({ threads, memoryLimit, window: frame }));
    }
  }
  installation.threads = threads ?? installation.threads;
  installation.memoryLimit = memoryLimit ?? installation.memoryLimit;
  for (const version of versions) installation.versions.add(version);
  defineClasses(scope, installation.versions);
  if (maxPixelRatio !== undefined) capPixelRatio(scope, maxPixelRatio);
  return [...installation.versions].sort();
}
