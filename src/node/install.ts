// Gives a global object what browser libraries need and it lacks. That is Node's own, or the window of a test runner.
import { defineClasses } from '../webgl/canvas/page/classes.js';
import { installWebGL } from '../webgl/canvas/page/install.js';
import { supplyAnimationFrames } from './page/animation-frames.js';
import { DOM_GLOBALS, supplyDom, supplyHandlers, supplyMediaQueries } from './page/dom.js';
import { supplyFonts } from './page/fonts.js';
import { supplyLayout } from './page/layout.js';
import { supplyObservers } from './page/observers.js';
import { supplyBitmaps } from './pictures/bitmaps.js';
import { CLASSES_OF_2D, Canvases } from './pictures/canvases.js';
import { patchImages } from './pictures/images.js';
import { type Requests, supplyFetch } from './requests/fetch.js';
import { Folders } from './requests/folders.js';
import { supplyXmlHttpRequest } from './requests/xhr.js';
import { type Provide, type Scope, define, supply, supplyOnFirstUse } from './scope.js';
import { isWebWorker, supplyWorker } from './workers/worker.js';

/** A test runner may load the package twice. */
const INSTALLED = Symbol.for('rastrum.node');

/** Jest's jsdom hides these. */
const OF_NODE = [
  'CompressionStream',
  'DecompressionStream',
  'Headers',
  'ReadableStream',
  'TextDecoder',
  'TextEncoder',
  'TransformStream',
  'WritableStream',
  'structuredClone',
] as const;

/** What `completePage` adds to a DOM. */
const OF_PAGE = [
  'OffscreenCanvas',
  'ResizeObserver',
  'IntersectionObserver',
  'WebGLContextEvent',
  'FontFace',
  ...CLASSES_OF_2D,
];

/** Gives a DOM its pictures and sizes. */
function completePage(scope: Scope, requests: Requests, provide: Provide): Canvases {
  supplyLayout(scope);
  supplyObservers(scope, provide);
  supplyFonts(scope, requests);
  patchImages(scope, requests);
  const canvases = new Canvases(scope);
  canvases.supplyOffscreenCanvas(provide);
  canvases.patchElements();
  installWebGL({ when: 'always', window: scope });
  canvases.stayAheadOfMocks();
  return canvases;
}

export function install(scope: Scope): Folders {
  const installed = Reflect.get(scope, INSTALLED) as Folders | undefined;
  if (installed) return installed;
  const folders = new Folders([process.cwd()]);
  define(scope, INSTALLED, folders);
  // It has inherited `--import rastrum/node`, but gets a worker's globals.
  if (isWebWorker) return folders;

  for (const name of OF_NODE) if (!(name in scope)) define(scope, name, globalThis[name]);
  for (const name of ['window', 'self', 'top', 'parent']) supply(scope, name, scope);
  supplyAnimationFrames(scope);
  const requests = supplyFetch(scope, folders);
  supplyXmlHttpRequest(scope, requests);
  supplyWorker(scope, requests, folders);

  if ('HTMLCanvasElement' in scope && 'document' in scope) {
    supplyMediaQueries(scope);
    // Where a test's DOM has these classes at all, they do nothing. So ours replace them.
    supplyBitmaps(scope, define);
    completePage(scope, requests, define);
  } else {
    supplyBitmaps(scope, supply);
    defineClasses(scope, new Set([1, 2]));
    supplyHandlers(scope);
    // Without a file to keep it in, Node's own has no value, and warns.
    if (![...process.execArgv, process.env.NODE_OPTIONS].join().includes('--localstorage-file'))
      Reflect.deleteProperty(scope, 'localStorage');
    supplyOnFirstUse(scope, [...DOM_GLOBALS, ...OF_PAGE], () => {
      supplyDom(scope, folders.address);
      completePage(scope, requests, supply).supplyClassesOf2D();
    });
  }
  return folders;
}
