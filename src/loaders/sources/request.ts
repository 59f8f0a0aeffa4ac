// Fetches a URL, with credentials and redirects.
import { isNode } from '../../common/platform.js';
import { findGlobal } from '../../common/realm.js';
import type { Budget } from '../budget.js';
import { causeOf } from '../messages.js';
import { OutsideError, isWebUrl, unescapeBytes } from './references.js';

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

/** The engine's own error holds the text, password and all. */
export function parseUrl(text: string, base?: string | URL): URL {
  try {
    return new URL(text, base);
  } catch {
    throw new Error('the URL is not valid');
  }
}

export const statusOf = ({ status, statusText }: Response): string =>
  `the server answered ${status} ${statusText}`.trimEnd();

export const discard = (response: Response): Promise<void> | undefined => response.body?.cancel().catch(() => {});

/** `fetch` refuses a URL with a password, so that goes in a header. */
function fetchWithCredentials(url: URL, signal: AbortSignal | undefined): Promise<Response> {
  const bare = Object.assign(new URL(url), { username: '', password: '' });
  const credentials = unescapeBytes(`${url.username}:${url.password}`);
  const headers = credentials === ':' ? undefined : { authorization: `Basic ${btoa(credentials)}` };
  // A browser hides where a redirect leads until it has followed it.
  return findGlobal('fetch')(bare, { redirect: isNode ? 'manual' : 'follow', headers, signal }).catch(
    (error: Error) => {
      signal?.throwIfAborted();
      throw new Error(`the request failed: ${causeOf(error.cause ?? error) || causeOf(error)}`, { cause: error });
    },
  );
}

/** A header's bytes are read as Latin-1, but servers send UTF-8. */
const escapeRawBytes = (header: string): string =>
  header.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

/** Credentials hold for their own origin alone. */
export function follow(reference: string, from: URL): URL {
  const url = parseUrl(reference, from);
  const inherits = url.origin === from.origin && !url.username && !url.password;
  return inherits ? Object.assign(url, { username: from.username, password: from.password }) : url;
}

/** Fetches a URL, but not from beyond `origin` if there is one. Also tells where the answer came from. */
export async function request(
  start: URL,
  origin: string | undefined,
  budget: Budget,
): Promise<{ response: Response; url: URL }> {
  const isOutside = (url: URL): boolean => origin !== undefined && url.origin !== origin;
  let url = start;
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    if (isOutside(url)) throw new OutsideError(url.href, 'origin');
    budget.check();
    const response = await fetchWithCredentials(url, budget.signal);
    if (response.redirected) url = follow(response.url, url);
    const location = REDIRECTS.includes(response.status) ? response.headers.get('location') : null;
    if (location === null && !isOutside(url)) return { response, url };
    await discard(response);
    if (location !== null) url = follow(escapeRawBytes(location), url);
    if (!isWebUrl(url.href)) throw new Error(`the server redirected to a ${url.protocol} URL`);
  }
  throw new Error(`the server redirected more than ${MAX_REDIRECTS} times`);
}
