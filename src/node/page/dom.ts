// The DOM, from happy-dom. The global object stays Node's, and so do its events, blobs, timers and `fetch`.
import { availableParallelism } from 'node:os';
import { BrowserErrorCaptureEnum, GlobalWindow } from 'happy-dom';
import { memoize } from '../../common/memoize.js';
import { patchMethod } from '../../webgl/canvas/page/patch.js';
import { type Scope, define, supply } from '../scope.js';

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

/** It loads nothing by itself, and an error in a listener ends the program as any other does. */
const SETTINGS = {
  disableCSSFileLoading: true,
  disableJavaScriptFileLoading: true,
  disableIframePageLoading: true,
  errorCapture: BrowserErrorCaptureEnum.disabled,
};

const openWindow = (url?: string): Scope => new GlobalWindow({ url, console, settings: SETTINGS }) as unknown as Scope;

function ownerOf(object: object, name: string): object {
  return Object.hasOwn(object, name) ? object : ownerOf(Object.getPrototypeOf(object) as object, name);
}

/** Elements take Node's events too. Their listeners get a copy. */
function acceptNodeEvents(window: Scope): void {
  patchMethod(ownerOf(window.document, 'dispatchEvent'), 'dispatchEvent', (target, [event], native) => {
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

export function supplyDom(scope: Scope, url: string): void {
  const window = openWindow(url);
  acceptNodeEvents(window);
  acceptNodeBlobs(window);
  define(window.navigator, 'hardwareConcurrency', availableParallelism());
  define(window.document, 'defaultView', scope);

  const classes = Object.keys(window).filter((name) => /^[A-Z]/.test(name) && !LEFT_OUT.has(name));
  for (const name of classes) supply(scope, name, Reflect.get(window, name));
  for (const name of MEMBERS) {
    const value: unknown = Reflect.get(window, name);
    supply(scope, name, typeof value === 'function' ? value.bind(window) : value);
  }
  for (const name of ['window', 'self', 'top', 'parent']) supply(scope, name, scope);
}

/** jsdom has none. */
export function supplyMediaQueries(scope: Scope): void {
  const window = memoize(() => openWindow());
  supply(scope, 'matchMedia', (query: string) => window().matchMedia(query));
}
