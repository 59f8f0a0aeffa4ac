// `Worker`, from the web-worker package. This adds blobs and pictures, and lets the process end while a worker is idle.
import { createRequire } from 'node:module';
import { type Worker as Thread, workerData } from 'node:worker_threads';
import type { Requests } from '../requests/fetch.js';
import type { Folders } from '../requests/folders.js';
import { type Scope, define, supplyOnFirstUse } from '../scope.js';
import { type Signal, type Start, isSignal, post, revive } from './messages.js';

/** The package starts this module, which sets the thread up and then runs the user's script. */
const SCOPE_MODULE = './node-worker.js';

export const isWebWorker = (workerData as { name?: Partial<Start> } | null)?.name?.isWebWorker === true;

function workerClass(scope: Scope, requests: Requests, folders: Folders): typeof Worker {
  // The package reads this as it loads, also in a thread that was given none.
  const require = createRequire(import.meta.url);
  (require('node:worker_threads') as { workerData: unknown }).workerData ??= {};
  const Base = require('./web-worker.cjs') as typeof Worker;

  /** A blob is taken at once, before it can be revoked. */
  async function download(url: URL): Promise<string | undefined> {
    if (url.protocol === 'file:') return undefined;
    const response = await requests.fetch(url);
    if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
    return response.text();
  }

  return class Worker extends Base {
    readonly #thread = Reflect.get(this, Symbol.for('worker')) as Thread;
    readonly #script: Promise<string | undefined>;
    #sent = 0;

    constructor(address: string | URL, { name = '', type }: WorkerOptions = {}) {
      let url = requests.resolve(address);
      if (url.protocol !== 'file:' && requests.isLocal(url)) url = new URL(`.${url.pathname}`, folders.address);
      if (url.protocol === 'file:') url = folders.scriptAt(url);
      const start: Start = {
        isWebWorker: true,
        name,
        isModule: type === 'module',
        address: url.href,
        folders: folders.paths,
      };
      // The package passes on the name as it is, and nothing else.
      super(new URL(SCOPE_MODULE, import.meta.url), { type: 'module', name: start as unknown as string });
      this.#thread.on('error', (error) => console.error(error));
      this.#script = download(url);
      this.#script.catch((error: Error) => this.#fail(`The worker's script did not load: ${error.message}`));
    }

    override postMessage(message: unknown, options?: Transferable[] | StructuredSerializeOptions): void {
      post((transfer) => super.postMessage(message, transfer), options);
      this.#sent++;
      this.#thread.ref();
    }

    override dispatchEvent(event: Event): boolean {
      const { data } = event as MessageEvent<unknown>;
      if (isSignal(data)) return (this.#follow(data), true);
      revive(scope, data);
      return super.dispatchEvent(event);
    }

    #follow(signal: Signal): void {
      if (signal.rastrum === 'failed') this.#fail(signal.message);
      else if (signal.rastrum === 'idle' && signal.received === this.#sent) this.#thread.unref();
      else if (signal.rastrum === 'ready') {
        const send = (text: string | undefined): void =>
          super.postMessage({ rastrum: 'script', text } satisfies Signal);
        this.#script.then(send, () => this.terminate());
      }
    }

    #fail(message: string): void {
      console.error(message);
      super.dispatchEvent({ type: 'error', message, preventDefault() {} } as ErrorEvent);
    }
  };
}

export function supplyWorker(scope: Scope, requests: Requests, folders: Folders): void {
  supplyOnFirstUse(scope, ['Worker'], () => define(scope, 'Worker', workerClass(scope, requests, folders)));
}
