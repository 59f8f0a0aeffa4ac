// Models at URLs.
import { download } from './download.js';
import { NotFoundError, OutsideError, fallbackPaths, isWebUrl, percentDecode, splitUri } from './references.js';
import { discard, follow, request } from './request.js';
import type { OpenedModel, SourceOptions } from './types.js';

/** A bucket that may not be listed answers 403 for what it does not have. */
const MISSING = [403, 404];

/** Escapes that need no change stay as they are spelled. */
const toLowerCase = (path: string): string =>
  path.replace(/(?:%[\da-f]{2})+|[^%]+/gi, (run) => {
    if (!run.startsWith('%')) return run.toLowerCase();
    const text = percentDecode(run);
    return text === run || text === text.toLowerCase() ? run : encodeURIComponent(text.toLowerCase());
  });

/** The URI references to ask for, in order. The first is the reference itself wherever that is a URL. */
function spellingsOf(reference: string, isUri: boolean): string[] {
  const slashed = reference.replaceAll('\\', '/');
  if (isWebUrl(slashed)) return [reference];
  const [path, rest] = splitUri(reference);
  if (path.startsWith('//')) return [reference, ...fallbackPaths(path)];

  // Escaping colons keeps every path, even `file:` or `C:`, on the web.
  const asUri = { path: /^[^/]*:/.test(path) ? path.replaceAll(':', '%3A') : path, rest };
  const asName = { path: slashed.replace(/[%#?:]/g, encodeURIComponent), rest: '' };
  // Exporters write names as they are into URIs, and URIs where a path belongs. But hardly a name has a `?`.
  const prefersUri = rest.startsWith('?') || (isUri && (!rest || /\.\w+$/.test(path)));
  const [first, second] = prefersUri ? [asUri, asName] : [asName, asUri];
  // A server cannot be asked for a listing, so lower case is the only other spelling that is tried.
  const tails = fallbackPaths(first.path).filter((tail) => !/^[a-z]%3A\//i.test(tail));
  const likely = [first.path, toLowerCase(first.path), ...tails].map((spelling) => spelling + first.rest);
  return /[%#?]/.test(reference) && second.path ? [...likely, second.path + second.rest] : likely;
}

export async function openOnWeb(url: URL, options: SourceOptions): Promise<OpenedModel> {
  const { response, url: base } = await request(url, undefined, options.budget);
  const bytes = await download(response, options);
  const origin = options.allowOutside ? undefined : base.origin;

  async function read(reference: string, isUri: boolean): Promise<Uint8Array> {
    let firstFailure: Error | undefined;
    const asked = new Set<string>();
    for (const spelling of spellingsOf(reference, isUri)) {
      const target = follow(spelling, base);
      if (asked.has(target.href)) continue;
      asked.add(target.href);
      if (origin !== undefined && target.origin !== origin) {
        firstFailure ??= new OutsideError(target.href, 'origin');
        continue;
      }
      const { response: answer } = await request(target, origin, options.budget);
      if (!MISSING.includes(answer.status)) return download(answer, options);
      await discard(answer);
      firstFailure ??= new NotFoundError(reference, answer.status === 403 ? 'or is forbidden (403)' : '(404)');
    }
    throw firstFailure!;
  }

  return { bytes, read };
}
