// `fetch` and `Request`, with relative addresses and files. All else goes to the `fetch` that was there.
import { resolveObjectURL } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { URL as NodeURL, fileURLToPath } from 'node:url';
import { transferableAbortController } from 'node:util';
import { lookup } from 'mrmime';
import { patchMethod } from '../../webgl/canvas/page/patch.js';
import { type Scope, define, defineOnFirstUse, supply } from '../scope.js';
import type { Folders } from './folders.js';

/** What is there for a file, or for none. */
export interface Answer {
  status: number;
  statusText: string;
  headers: Record<string, string>;
  bytes: Uint8Array<ArrayBuffer>;
}

const answer = (status: number, statusText: string, bytes = new Uint8Array(), headers = {}): Answer => ({
  status,
  statusText,
  headers: { 'content-length': String(bytes.length), ...headers },
  bytes,
});

const headersOf = (file: string) => ({
  'content-type': lookup(file) ?? 'application/octet-stream',
  'accept-ranges': 'bytes',
});

/** One range at most, which is how maps read their archives of tiles. */
async function serve(file: string | undefined, method: string, range: string | null): Promise<Answer> {
  if (!/^(GET|HEAD)$/i.test(method)) return answer(405, 'Method Not Allowed');
  if (!file) return answer(404, 'Not Found');
  const { size } = statSync(file);
  if (/^HEAD$/i.test(method)) return answer(200, 'OK', undefined, { ...headersOf(file), 'content-length': `${size}` });
  const [, from, to] = /^bytes=(\d*)-(\d*)$/.exec(range ?? '') ?? [];
  if (!from && !to) return answer(200, 'OK', await buffer(createReadStream(file)), headersOf(file));
  const start = from ? Number(from) : Math.max(0, size - Number(to));
  const end = Math.min(size - 1, from && to ? Number(to) : Infinity);
  if (start > end) return answer(416, 'Range Not Satisfiable');
  const headers = { ...headersOf(file), 'content-range': `bytes ${start}-${end}/${size}` };
  return answer(206, 'Partial Content', await buffer(createReadStream(file, { start, end })), headers);
}

/** A name such as 100%.png is no valid address, but static servers find the file. */
const withLonePercentsEscaped = ({ href }: URL): string => href.replace(/%(?![\da-f]{2})/gi, '%25');

export class Requests {
  /** By their object URLs, in a test's DOM. */
  readonly blobs = new Map<string, Blob>();

  constructor(
    private readonly scope: Scope,
    private readonly folders: Folders,
    private readonly native: typeof fetch,
  ) {}

  resolve(address: string | URL): URL {
    const base = this.scope.document?.baseURI ?? this.scope.location.href;
    return new URL(String(address), base.startsWith('about:') ? this.folders.address : base);
  }

  /** A test's DOM has an origin such as http://localhost, where the working folder is served too. */
  isLocal(url: URL): boolean {
    return url.protocol === 'file:' || (/^https?:/.test(url.protocol) && url.origin === this.scope.location.origin);
  }

  /** For a local address. Throws if it is refused. */
  fileAt(url: URL): string | undefined {
    const isFile = url.protocol === 'file:';
    const file = isFile ? url : new URL(`.${url.pathname}`, this.folders.address);
    const found = this.folders.locate(fileURLToPath(withLonePercentsEscaped(file)));
    if (found || isFile) return found;
    // Such a DOM also puts its origin before the whole path of a file.
    const whole = new URL(`file://${url.pathname}`);
    return whole.href.startsWith(this.folders.address) ? this.fileAt(whole) : undefined;
  }

  /** For a request that cannot wait. */
  readNow(url: URL): Answer {
    if (!this.isLocal(url)) throw new TypeError('Outside a browser, only a file can be requested synchronously');
    const file = this.fileAt(url);
    return file ? answer(200, 'OK', readFileSync(file), headersOf(file)) : answer(404, 'Not Found');
  }

  readonly fetch = async (input: RequestInfo | URL, init?: RequestInit): Promise<Response> => {
    const request = typeof input === 'object' && 'url' in input ? input : undefined;
    const url = this.resolve(request?.url ?? (input as string));
    const passOn = () => this.native(request ?? url.href, withNodeSignal(init));
    const blob = this.blobs.get(url.href) ?? (url.protocol === 'blob:' ? resolveObjectURL(url.href) : undefined);
    if (!blob && !this.isLocal(url)) return passOn();

    const { method = request?.method ?? 'GET', headers = request?.headers, signal = request?.signal } = init ?? {};
    const file = blob ? undefined : this.fileAt(url);
    let found: Answer;
    if (blob) found = answer(200, 'OK', await readBlob(this.scope, blob as Blob), { 'content-type': blob.type });
    else found = await serve(file, method, new Headers(headers).get('range'));
    if (signal?.aborted) throw signal.reason;
    const response = new this.scope.Response(found.bytes, found);
    define(response, 'url', url.href);
    // A test may have a server, or a mock of one, at its own origin.
    return response.ok || url.protocol === 'file:' ? response : passOn().catch(() => response);
  };
}

/** jsdom's blobs can be read only by its own reader. */
export async function readBlob(scope: Scope, blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  if (typeof blob.arrayBuffer === 'function') return new Uint8Array(await blob.arrayBuffer());
  const reader = new scope.FileReader();
  reader.readAsArrayBuffer(blob);
  await new Promise((resolve) => (reader.onloadend = resolve));
  return new Uint8Array(reader.result as ArrayBuffer);
}

/** Node's requests refuse the signals of jsdom, whose `AbortController` may have replaced Node's on the global object. */
function withNodeSignal(init: RequestInit | undefined): RequestInit | undefined {
  const signal = init?.signal;
  if (!signal) return init;
  const controller = transferableAbortController();
  if (Object.getPrototypeOf(signal) === Object.getPrototypeOf(controller.signal)) return init;
  const abort = (): void => controller.abort(signal.reason);
  if (signal.aborted) abort();
  signal.addEventListener('abort', abort);
  return { ...init, signal: controller.signal };
}

/** For a test that runs in a realm of its own. Loaders test what they get with `instanceof`, so it must be of their realm. */
function responseClassFor(scope: Scope): typeof Response {
  return class extends (scope.Response ?? Response) {
    override async arrayBuffer(): Promise<ArrayBuffer> {
      return new scope.Uint8Array(new Uint8Array(await super.arrayBuffer())).buffer;
    }

    override async blob(): Promise<Blob> {
      return new scope.Blob([await this.arrayBuffer()], { type: this.headers.get('content-type') ?? '' });
    }
  };
}

/** A test's DOM has no object URLs, or loses the bytes on their way to Node's. */
function keepObjectUrls(scope: Scope, blobs: Map<string, Blob>): void {
  supply(scope.URL, 'createObjectURL', () => `blob:${scope.location.origin}/${randomUUID()}`);
  supply(scope.URL, 'revokeObjectURL', () => {});
  patchMethod(scope.URL, 'createObjectURL', (self, args, native) => {
    const url = native.apply(self, args) as string;
    blobs.set(url, args[0] as Blob);
    return url;
  });
  patchMethod(scope.URL, 'revokeObjectURL', (self, args, native) => {
    blobs.delete(args[0] as string);
    return native.apply(self, args);
  });
}

export function supplyFetch(scope: Scope, folders: Folders): Requests {
  const isLent = !(process.versions instanceof scope.Object) || !('Response' in scope);
  const nativeFetch = scope.fetch?.bind(scope) ?? fetch;
  const lend = async (...args: Parameters<typeof fetch>) => {
    const response = await nativeFetch(...args);
    return Object.setPrototypeOf(response, scope.Response.prototype) as Response;
  };
  const requests = new Requests(scope, folders, isLent ? lend : nativeFetch);
  define(scope, 'fetch', requests.fetch);
  if (isLent) define(scope, 'Response', responseClassFor(scope));

  // Node loads its own on first use, which takes a while.
  const native = Object.getOwnPropertyDescriptor(scope, 'Request');
  const construct = (
    Native: typeof Request,
    [input, init]: [RequestInfo | URL, RequestInit?],
    target: typeof Request,
  ) => {
    const resolved = typeof input === 'object' && 'url' in input ? input : requests.resolve(input).href;
    return Reflect.construct(Native, [resolved, withNodeSignal(init)], target);
  };
  defineOnFirstUse(scope, ['Request'], () => {
    if (native) Object.defineProperty(scope, 'Request', native);
    define(scope, 'Request', new Proxy(scope.Request ?? Request, { construct }));
  });

  if (scope.URL !== NodeURL) keepObjectUrls(scope, requests.blobs);
  return requests;
}
