// The DOM, from happy-dom. The global object stays Node's, and so do its events, blobs, timers and `fetch`.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { memoize } from '../../common/memoize.js';
import { patchMethod } from '../../webgl/canvas/page/patch.js';
import { type Scope, define, supply } from '../scope.js';

/** From scripts/build-package.mjs. */
declare const DOM_CLASSES: string[];

/** Of a window's members, these and its classes become globals. */
// prettier-ignore
const MEMBERS = [
  'addEventListener', 'removeEventListener', 'dispatchEvent', 'document', 'location', 'history', 'navigator', 'screen',
  'customElements', 'localStorage', 'sessionStorage', 'getComputedStyle', 'getSelection', 'matchMedia', 'scrollTo',
  'innerWidth', 'innerHeight', 'outerWidth', 'outerHeight', 'devicePixelRatio', 'scrollX', 'scrollY', 'pageXOffset',
  'pageYOffset',
];

/** These would do nothing, or would not work with Node's classes. Most get a replacement. */
// prettier-ignore
const LEFT_OUT = new Set([
  'ImageBitmap', 'ImageData', 'OffscreenCanvas', 'ResizeObserver', 'IntersectionObserver', 'XMLHttpRequest', 'WebSocket',
]);

const LIBRARY = './happy-dom.cjs';
const CLASSES = DOM_CLASSES.filter((name) => !LEFT_OUT.has(name));

export const DOM_GLOBALS = [...MEMBERS, ...CLASSES];

/** It loads nothing by itself, and an error in a listener ends the program as any other does. */
function openWindow(url?: string): Scope {
  const require = createRequire(import.meta.url);
  const library = require(LIBRARY) as typeof import('../commonjs/happy-dom.js');
  // Its prototypes get patched for one scope, and Jest has a scope for each test file.
  delete require.cache[require.resolve(LIBRARY)];
  const settings = {
    disableCSSFileLoading: true,
    disableJavaScriptFileLoading: true,
    disableIframePageLoading: true,
    errorCapture: library.BrowserErrorCaptureEnum.disabled,
  };
  return new library.GlobalWindow({ url, console, settings }) as unknown as Scope;
}

function ownerOf(object: object, name: string): object {
  return Object.hasOwn(object, name) ? object : ownerOf(Object.getPrototypeOf(object) as object, name);
}

/** Elements take Node's events too. Their listeners get a copy. */
function acceptNodeEvents(window: Scope): void {
  // A window has its own bound copy of the method.
  for (const owner of [window, ownerOf(window.document, 'dispatchEvent')])
    patchMethod(owner, 'dispatchEvent', (target, [event], native) => {
      if (!(event instanceof Event)) return native.call(target, event);
      const copy = new window.Event(event.type, event);
      for (const key in event) if (!(key in Event.prototype)) define(copy, key, Reflect.get(event, key));
      const goesOn = native.call(target, copy);
      if (!goesOn) event.preventDefault();
      return goesOn;
    });
}

/** Likewise a file reader, and Node's blobs. */
function acceptNodeBlobs(window: Scope): void {
  for (const name of ['readAsArrayBuffer', 'readAsBinaryString', 'readAsDataURL', 'readAsText']) {
    patchMethod(window.FileReader.prototype, name, (reader, [blob, ...rest], native) => {
      if (!(blob instanceof Blob)) return native.call(reader, blob, ...rest);
      return void blob.arrayBuffer().then((bytes) => native.call(reader, new window.Blob([bytes], blob), ...rest));
    });
  }
}

/** Each window has its own empty subclasses of some classes. Sanitisers look for a member on the class that declares it. */
function flattenSubclass(name: string, Class: new () => object): void {
  const Base = Object.getPrototypeOf(Class) as typeof Class;
  // The bundler numbers the names that clash.
  if (Base.name?.split('$')[0] !== name) return;
  Object.defineProperty(Class, 'name', { value: name });
  const own = Object.getOwnPropertyDescriptors(Class.prototype);
  Object.defineProperties(Class.prototype, { ...Object.getOwnPropertyDescriptors(Base.prototype), ...own });
  define(Class, Symbol.hasInstance, function (this: typeof Class, value: unknown): boolean {
    return Object.prototype.isPrototypeOf.call((this === Class ? Base : this).prototype, value as object);
  });
}

/** The DOM would pretend to play one, and its texture would stay blank. */
function refuseVideos(window: Scope): void {
  const reason = 'Outside a browser, a video cannot be played: upload its frames as images';
  const { prototype } = window.HTMLVideoElement;
  define(prototype, 'play', () => Promise.reject(new DOMException(reason, 'NotSupportedError')));
  patchMethod(prototype, 'dispatchEvent', (video, [event], native) => {
    if ((event as Event).type !== 'canplay') return native.call(video, event);
    console.warn(reason);
    setTimeout(() => native.call(video, new window.Event('error')));
    return true;
  });
}

/** `onload` and `onresize`. Setting one loads the DOM, whose events they are. */
export function supplyHandlers(scope: Scope): void {
  for (const type of ['load', 'resize'].filter((type) => !(`on${type}` in scope))) {
    let handler: EventListener | null = null;
    const listener: EventListener = (event) => handler?.call(scope, event);
    Object.defineProperty(scope, `on${type}`, {
      configurable: true,
      get: () => handler,
      set(value: EventListener | null) {
        handler = value;
        scope.addEventListener(type, listener);
      },
    });
  }
}

export function supplyDom(scope: Scope, url: string): void {
  const window = openWindow(url);
  acceptNodeEvents(window);
  acceptNodeBlobs(window);
  refuseVideos(window);
  const { document } = window;
  // Libraries look for the script that they were loaded by.
  document.head.append(document.createElement('script'));
  const announce = () => document.dispatchEvent(new window.Event('DOMContentLoaded', { bubbles: true }));
  window.addEventListener('load', announce, { once: true });
  define(window.navigator, 'hardwareConcurrency', availableParallelism());
  define(window.document, 'defaultView', scope);

  for (const name of CLASSES.filter((name) => !(name in scope))) {
    const Class = Reflect.get(window, name) as new () => object;
    flattenSubclass(name, Class);
    define(scope, name, Class);
  }
  for (const name of MEMBERS) {
    const value: unknown = Reflect.get(window, name);
    supply(scope, name, typeof value === 'function' ? value.bind(window) : value);
  }
}

/** jsdom has none. */
export function supplyMediaQueries(scope: Scope): void {
  const window = memoize(() => openWindow());
  supply(scope, 'matchMedia', (query: string) => window().matchMedia(query));
}
