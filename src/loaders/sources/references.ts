// The paths and URLs by which a model names other files.

export const isWebUrl = (reference: string): boolean => /^https?:\/\//i.test(reference);

export const isDataUrl = (reference: string): boolean => /^data:/i.test(reference);

/** A path on the machine where the model was made. */
export const isAbsolutePath = (reference: string): boolean => /^(?:\/|[a-z]:\/|file:)/i.test(reference);

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** With its final slash, or empty. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

/** Equal for names that Windows or macOS takes for the same. */
export const foldName = (name: string): string => name.normalize('NFC').toLowerCase();

/** Resolves `.` and `..`; a path that climbs above its start keeps its leading `..`. */
export function normalizePath(path: string): string {
  const segments: string[] = [];
  for (const segment of path.split(/[/\\]/)) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}

/** Where to look when a file is not where the model says: its last folders and name, then its name alone. */
export function fallbackPaths(reference: string): string[] {
  const segments = normalizePath(reference).split('/');
  const tails = [3, 2, 1].map((length) => segments.slice(-length).join('/'));
  return [...new Set(tails)].filter((tail) => tail !== reference && tail !== '' && !/^\.\.(?:\/|$)|:/.test(tail));
}

/** Turns each escape into one Latin-1 character, as `atob` and `btoa` want bytes. */
export const unescapeBytes = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));

export function percentDecode(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    // Many exporters write file names as they are, per cent signs included.
    return uri;
  }
}

/** A URI reference's path, with forward slashes, and its query and fragment. */
export function splitUri(uri: string): [path: string, rest: string] {
  const end = uri.search(/[?#]|$/);
  return [uri.slice(0, end).replaceAll('\\', '/'), uri.slice(end)];
}

/** A user and a password, which may hold slashes and the like that nobody escaped. */
const CREDENTIALS = /^(\s*(?:[a-z][a-z\d+.-]*:)?[/\\]{2})(?:[^/?#]*@|[^/?#:[]*:(?!\d*(?:[/?#]|$))[^@]*@)/i;

/** What to call a URL or a path in a message: a password or a query may be a secret. A file's name may hold a `#`. */
export function withoutSecrets(reference: string): string {
  const [path] = reference.replace(CREDENTIALS, '$1').split('?', 1);
  return isWebUrl(path) || path.includes('=', path.indexOf('#')) ? path.split('#', 1)[0] : path;
}

export class NotFoundError extends Error {
  constructor(reference: string, detail = '') {
    super(`${withoutSecrets(reference)} was not found ${detail}`.trimEnd());
  }
}

export class OutsideError extends Error {
  constructor(reference: string, boundary: 'folder' | 'origin') {
    const remedy = 'to read it, pass allowOutside: true or --allow-outside';
    super(`${withoutSecrets(reference)} is outside the model's ${boundary}; ${remedy}`);
  }
}
