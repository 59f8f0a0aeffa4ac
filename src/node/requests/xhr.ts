// `XMLHttpRequest`, on our `fetch`. A test's DOM keeps its own for the web, and ours answers for files and blobs.
import { type Scope, define } from '../scope.js';
import type { Answer, Requests } from './fetch.js';

const STATES = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 };
const EVENTS = ['readystatechange', 'loadstart', 'progress', 'load', 'error', 'abort', 'timeout', 'loadend'];

type Fields = Pick<XMLHttpRequest, 'responseType' | 'timeout' | 'dispatchEvent'>;

/** The members that stand in for those of `xhr`, from `open` until the next `open`. */
function exchange(scope: Scope, requests: Requests, xhr: Fields, method: string, url: URL, isAsync: boolean) {
  const sent: [string, string][] = [];
  const controller = new scope.AbortController();
  let [state, received] = [STATES.OPENED, undefined as Answer | undefined];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let response: unknown;
  const text = (): string => new TextDecoder().decode(received?.bytes);

  function fire(...types: string[]): void {
    const total = received?.bytes.length ?? 0;
    for (const type of types) {
      const event = new scope.Event(type);
      xhr.dispatchEvent(Object.assign(event, { lengthComputable: total > 0, loaded: total, total }));
    }
  }

  function end(outcome: string, answer?: Answer): void {
    if (state === STATES.DONE) return;
    scope.clearTimeout(timer);
    received = answer;
    for (state of answer ? [STATES.HEADERS_RECEIVED, STATES.LOADING] : []) fire('readystatechange');
    if (answer) fire('progress');
    state = STATES.DONE;
    controller.abort();
    fire('readystatechange', outcome, 'loadend');
  }

  async function request(body: BodyInit | undefined): Promise<Answer> {
    const init = { method, headers: sent, body: /^(GET|HEAD)$/i.test(method) ? undefined : body };
    const got = await requests.fetch(url, { ...init, signal: controller.signal });
    const { status, statusText, headers } = got;
    return { status, statusText, headers: Object.fromEntries(headers), bytes: new Uint8Array(await got.arrayBuffer()) };
  }

  function convert({ bytes, headers }: Answer): unknown {
    if (xhr.responseType === 'arraybuffer') return new scope.Uint8Array(bytes).buffer;
    if (xhr.responseType === 'blob') return new scope.Blob([bytes], { type: headers['content-type'] });
    if (xhr.responseType === 'document') return new scope.DOMParser().parseFromString(text(), 'text/xml');
    try {
      return xhr.responseType === 'json' ? (scope.JSON.parse(text()) as unknown) : text();
    } catch {
      return null;
    }
  }

  return {
    get readyState() {
      return state;
    },
    get status() {
      return received?.status ?? 0;
    },
    get statusText() {
      return received?.statusText ?? '';
    },
    get response() {
      return received ? (response ??= convert(received)) : null;
    },
    get responseText() {
      return text();
    },
    responseURL: url.href,
    setRequestHeader: (name: string, value: string) => void sent.push([name, value]),
    getResponseHeader: (name: string) => received?.headers[name.toLowerCase()] ?? null,
    getAllResponseHeaders: () =>
      Object.entries(received?.headers ?? {}).reduce((all, [name, value]) => `${all}${name}: ${value}\r\n`, ''),
    abort: () => end('abort'),
    send(body?: BodyInit) {
      if (!isAsync) return end('load', requests.readNow(url));
      fire('loadstart');
      if (xhr.timeout > 0) timer = scope.setTimeout(() => end('timeout'), xhr.timeout);
      request(body).then(
        (answer) => end('load', answer),
        (error: Error) => {
          // The event has no room for a reason, so a browser prints it too.
          if (state !== STATES.DONE) console.warn(`XMLHttpRequest failed: ${error.message}`);
          end('error');
        },
      );
    },
  };
}

/** For a scope that has none. */
class UnopenedRequest extends EventTarget {
  readyState = STATES.UNSENT;
  responseType = '';
  timeout = 0;
  withCredentials = false;
  readonly upload = new EventTarget();

  constructor() {
    super();
    for (const type of EVENTS) {
      define(this, `on${type}`, null);
      this.addEventListener(type, (event) =>
        (Reflect.get(this, `on${type}`) as EventListener | null)?.call(this, event),
      );
    }
  }

  abort(): void {}

  /** Text is always UTF-8. */
  overrideMimeType(): void {}
}

export function supplyXmlHttpRequest(scope: Scope, requests: Requests): void {
  const Native = scope.XMLHttpRequest as typeof XMLHttpRequest | undefined;
  if (!Native) for (const owner of [UnopenedRequest, UnopenedRequest.prototype]) Object.assign(owner, STATES);
  const Base = Native ?? (UnopenedRequest as unknown as typeof XMLHttpRequest);
  function isOurs(url: URL): boolean {
    try {
      return !Native || /^(file|blob):/.test(url.protocol) || (requests.isLocal(url) && !!requests.fileAt(url));
    } catch {
      // The request will tell why it is refused.
      return true;
    }
  }

  class XmlHttpRequest extends Base {
    #standIns: string[] = [];

    override open(method: string, address: string | URL, isAsync = true, ...login: []): void {
      for (const name of this.#standIns.splice(0)) Reflect.deleteProperty(this, name);
      const url = requests.resolve(address);
      if (!isOurs(url)) return super.open(method, address, isAsync, ...login);
      const members = exchange(scope, requests, this, method, url, isAsync);
      Object.defineProperties(this, Object.getOwnPropertyDescriptors(members));
      this.#standIns = Object.keys(members);
      this.dispatchEvent(new scope.Event('readystatechange'));
    }
  }
  define(scope, 'XMLHttpRequest', XmlHttpRequest);
}
