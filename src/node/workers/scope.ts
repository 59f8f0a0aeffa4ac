// The first module of a `Worker`'s thread. It adds pictures and requests to the scope that the web-worker package has made,
// and then runs the user's script. The package holds messages back until this module is done.
import { availableParallelism } from 'node:os';
import process from 'node:process';
import { runInThisContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';
import { installWebGL } from '../../webgl/canvas/page/install.js';
import { patchMethod } from '../../webgl/canvas/page/patch.js';
import { supplyAnimationFrames } from '../page/animation-frames.js';
import { supplyBitmaps } from '../pictures/bitmaps.js';
import { Canvases } from '../pictures/canvases.js';
import { supplyFetch } from '../requests/fetch.js';
import { Folders } from '../requests/folders.js';
import { supplyXmlHttpRequest } from '../requests/xhr.js';
import { define, supply } from '../scope.js';
import { type Signal, type Start, isSignal, post, revive } from './messages.js';
import { importModule, supplyImportScripts } from './scripts.js';

const start = (workerData as { name: Start }).name;
const port = parentPort!;
const signal = (message: Signal): void => port.postMessage(message);
const report = (error: unknown): void =>
  signal({ rastrum: 'failed', message: `Uncaught in a worker: ${String(error)}` });

function supplyGlobals(): void {
  const folders = new Folders(start.folders);
  define(globalThis, 'name', start.name);
  define(globalThis, 'location', new URL(/^(blob|data):/.test(start.address) ? folders.address : start.address));
  supply(globalThis, 'navigator', {
    hardwareConcurrency: availableParallelism(),
    userAgent: `Node.js/${process.versions.node}`,
  });
  // A script may assign to these without `self`.
  for (const name of ['onmessage', 'onerror']) supply(globalThis, name, null);
  supplyImportScripts(folders);
  supplyAnimationFrames(globalThis);
  supplyXmlHttpRequest(globalThis, supplyFetch(globalThis, folders));
  supplyBitmaps(globalThis, supply);
  new Canvases(globalThis).supplyOffscreenCanvas(supply);
  installWebGL({ when: 'always' });
}

async function runScript(text: string | undefined): Promise<void> {
  const address = text === undefined ? start.address : `data:text/javascript,${encodeURIComponent(text)}`;
  if (start.isModule) return importModule(address);
  // A classic script is written for browsers. With this it would take itself to be in Node, and look for `require`.
  Reflect.deleteProperty(globalThis, 'process');
  if (text === undefined) (Reflect.get(globalThis, 'importScripts') as (address: string) => void)(address);
  else runInThisContext(text, 'worker');
}

/** The package's own events swallow what a listener throws. Node's pass it on, so that the `Worker` gets an `error`. */
function supplyEvents(): EventTarget {
  const events = new EventTarget();
  for (const name of ['addEventListener', 'removeEventListener'] as const)
    define(globalThis, name, events[name].bind(events));
  events.addEventListener('message', (event) => void globalThis.onmessage?.call(self, event as MessageEvent));
  return events;
}

/** The port is let go of after each message, so that Node tells when the thread has nothing else to do. */
function passMessagesTo(events: EventTarget): void {
  let received = 0;
  define(globalThis, 'dispatchEvent', (event: MessageEvent<unknown>) => {
    if ((event as unknown) instanceof Event) return events.dispatchEvent(event);
    const { type, data } = event;
    if (isSignal(data)) return true;
    if (type === 'message') received++;
    port.unref();
    revive(globalThis, data);
    const message = new MessageEvent(type);
    for (const [name, value] of Object.entries({ data, target: globalThis })) define(message, name, value);
    return events.dispatchEvent(message);
  });
  process.on('beforeExit', () => {
    signal({ rastrum: 'idle', received });
    port.ref();
  });
}

supplyGlobals();
passMessagesTo(supplyEvents());
patchMethod(globalThis, 'postMessage', (_, [message, options], native) =>
  post((transfer) => native.call(globalThis, message, transfer), options as Transferable[]),
);
process.on('uncaughtException', report);

const script = new Promise<string | undefined>((resolve) => {
  port.on('message', (data) => isSignal(data) && data.rastrum === 'script' && resolve(data.text));
});
signal({ rastrum: 'ready' });
await runScript(await script).catch(report);
port.unref();
