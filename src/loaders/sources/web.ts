// Models at URLs.
import { causeOf } from '../cause.js';
import { checkLimit } from '../file-limits.js';
import { isNode } from '../../platform.js';
import { findGlobal } from '../../realm.js';
import { OutsideError, fallbackPaths, isWebUrl } from './references.js';
import type { OpenedModel, SourceOptions } from './types.js';

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

/** Fetches a URL, but not from beyond `origin` if there is one. */
async function request(start: URL, origin: string | undefined): Promise<Response> {
  const checkOrigin = (url: URL): void => {
    if (origin !== undefined && url.origin !== origin) throw new OutsideError(url.href, 'origin');
  };
  const fetch = findGlobal('fetch');
  let url = start;
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    checkOrigin(url);
    // A browser hides where a redirect leads until it has followed it.
    const response = await fetch(url, { redirect: isNode ? 'manual' : 'follow' }).catch((error: Error) => {
      throw new Error(`the request failed: ${causeOf(error.cause ?? error)}`, { cause: error });
    });
    if (response.redirected) checkOrigin(new URL(response.url));
    const location = REDIRECTS.includes(response.status) ? response.headers.get('location') : null;
    if (location === null) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new Error(`the server redirected more than ${MAX_REDIRECTS} times`);
}

async function receive(response: Response, { onProgress }: SourceOptions): Promise<Uint8Array> {
  const { headers, url: file } = response;
  const total = headers.has('content-encoding') ? undefined : Number(headers.get('content-length')) || undefined;
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let loaded = 0;
  try {
    if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`);
    checkLimit('bytes', total ?? 0);
    while (reader) {
      const { done, value } = await reader.read().catch((cause: unknown) => {
        throw new Error(`the download was cut off after ${loaded} bytes`, { cause });
      });
      if (done) break;
      chunks.push(value);
      loaded = checkLimit('bytes', loaded + value.length);
      onProgress({ file, loaded, total });
    }
  } finally {
    await reader?.cancel().catch(() => {});
  }
  const bytes = new Uint8Array(loaded);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}

/** For a model that has no origin of its own. */
export async function downloadForeign(url: string, options: SourceOptions): Promise<Uint8Array> {
  if (!options.allowOutside) throw new OutsideError(url, 'origin');
  return receive(await request(new URL(url), undefined), options);
}

export async function openOnWeb(url: URL, options: SourceOptions): Promise<OpenedModel> {
  const response = await request(url, undefined);
  const bytes = await receive(response, options);
  const base = new URL(response.url || url);
  const origin = options.allowOutside ? undefined : base.origin;
  // Escaping colons keeps every path, even `file:` or `C:`, on the web.
  const resolve = (path: string): URL =>
    new URL(isWebUrl(path) ? path : path.replace(/[%#?:]/g, encodeURIComponent), base);

  async function read(reference: string): Promise<Uint8Array> {
    // A server cannot be asked for a listing, so lower case is the only other spelling that is tried.
    const others = isWebUrl(reference) ? [] : [reference.toLowerCase(), ...fallbackPaths(reference)];
    for (const path of new Set([reference, ...others])) {
      const answer = await request(resolve(path), origin);
      if (answer.status !== 404) return receive(answer, options);
      await answer.body?.cancel();
    }
    throw new Error(`${reference} was not found (404)`);
  }

  return { bytes, read };
}
