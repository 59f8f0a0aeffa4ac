// Resolves the references of a model on disk or in a set of files.
import { download } from './download.js';
import { NotFoundError, OutsideError, isWebUrl, percentDecode, splitUri } from './references.js';
import { parseUrl, request } from './request.js';
import type { OpenedModel, SourceOptions } from './types.js';

/** The paths that a URI may mean. Many exporters write a file's name as it is, with its `#` or `%`. */
export function pathsOfUri(uri: string): string[] {
  const whole = uri.replaceAll('\\', '/');
  const decoded = [percentDecode(whole), percentDecode(splitUri(uri)[0])];
  return /^file:/i.test(uri) ? [whole, ...decoded] : [...decoded, whole];
}

/** `readPath` takes a plain path with forward slashes. */
export function readLocally(
  readPath: (path: string) => Promise<Uint8Array>,
  options: SourceOptions,
): OpenedModel['read'] {
  return async (reference, isUri) => {
    const path = reference.replaceAll('\\', '/');
    if (isWebUrl(path)) {
      if (!options.allowOutside) throw new OutsideError(path, 'origin');
      return download((await request(parseUrl(reference), undefined, options.budget)).response, options);
    }
    let firstFailure: unknown;
    for (const candidate of new Set(isUri ? pathsOfUri(reference) : [path])) {
      try {
        if (candidate) return await readPath(candidate);
      } catch (error) {
        if (!(error instanceof NotFoundError || error instanceof OutsideError)) throw error;
        firstFailure ??= error;
      }
    }
    throw (firstFailure as Error | undefined) ?? new NotFoundError('a file with no name');
  };
}
