// Gives a global object what browser libraries need and it lacks. That is Node's own, or the window of a test runner.
import { installWebGL } from '../webgl/canvas/page/install.js';
import { supplyAnimationFrames } from './page/animation-frames.js';
import { supplyDom, supplyMediaQueries } from './page/dom.js';
import { supplyLayout } from './page/layout.js';
import { supplyObservers } from './page/observers.js';
import { supplyBitmaps } from './pictures/bitmaps.js';
import { Canvases } from './pictures/canvases.js';
import { patchImages } from './pictures/images.js';
import { supplyFetch } from './requests/fetch.js';
import { Folders } from './requests/folders.js';
import { supplyXmlHttpRequest } from './requests/xhr.js';
import { type Scope, define, supply } from './scope.js';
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

export function install(scope: Scope): Folders {
  const installed = Reflect.get(scope, INSTALLED) as Folders | undefined;
  if (installed) return installed;
  const folders = new Folders([process.cwd()]);
  define(scope, INSTALLED, folders);
  // It has inherited `--import rastrum/node`, but gets a worker's globals.
  if (isWebWorker) return folders;

  const hadDom = 'HTMLCanvasElement' in scope && 'document' in scope;
  if (!hadDom) supplyDom(scope, folders.address);
  for (const name of OF_NODE) if (!(name in scope)) define(scope, name, globalThis[name]);
  supplyAnimationFrames(scope);
  supplyMediaQueries(scope);
  supplyLayout(scope);

  const requests = supplyFetch(scope, folders);
  supplyXmlHttpRequest(scope, requests);
  supplyWorker(scope, requests, folders);

  // Where a test's DOM has these at all, they do nothing.
  const provide = hadDom ? define : supply;
  supplyObservers(scope, provide);
  supplyBitmaps(scope, provide);
  patchImages(scope, requests);
  const canvases = new Canvases(scope);
  canvases.supplyOffscreenCanvas(provide);
  canvases.patchElements();
  installWebGL({ when: 'always', window: scope });
  if (!hadDom) canvases.supplyClassesOf2D();
  canvases.stayAheadOfMocks();
  return folders;
}
