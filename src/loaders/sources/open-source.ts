import { describe, isArrayLike } from '../../common/check.js';
import { untilAborted } from '../../common/pace.js';
import { isNode } from '../../common/platform.js';
import { tagOf } from '../../common/realm.js';
import { Budget, type BudgetOptions } from '../budget.js';
import { rejectPlaceholder } from '../detect-format.js';
import { errorAbout } from '../messages.js';
import { decodeDataUrl } from './data-url.js';
import { openOnDisk } from './disk.js';
import { isFileContent, openFileSet } from './file-set.js';
import { isDataUrl, isWebUrl, splitUri, withoutSecrets } from './references.js';
import { parseUrl } from './request.js';
import type { FileKind, ModelSource, OpenedModel, SourceOptions } from './types.js';
import { openOnWeb } from './web.js';

const isLocation = (source: ModelSource): source is string | URL =>
  typeof source === 'string' || tagOf(source) === 'URL';
const isOnWeb = (location: string): boolean => !isNode || isWebUrl(location) || location.startsWith('blob:');

/** What to call a source in messages. A URL loses its password, and its query, which may hold a token. */
export function nameOfSource(source: ModelSource, { noun }: FileKind): string {
  if (isLocation(source)) {
    const location = String(source);
    if (isDataUrl(location)) return noun;
    return isOnWeb(location) || /^(?!file:)\w{2,}:\/\//i.test(location)
      ? splitUri(withoutSecrets(location))[0]
      : location;
  }
  if (isFileContent(source)) return (source as Partial<File>).name || noun;
  if (typeof source === 'object' && source !== null) return 'files';
  throw new TypeError(`source must be a path, a URL, bytes, a Blob or a set of files, not ${describe(source)}`);
}

type GivenOptions = BudgetOptions & Partial<Pick<SourceOptions, 'name' | 'onProgress' | 'allowOutside'>>;

/** Opens a source and lets `read` decode it. Rejects with one line that names the file, or with an abort's reason. */
export async function readSource<Result>(
  source: ModelSource,
  kind: FileKind,
  options: GivenOptions,
  read: (file: OpenedModel, name: string, budget: Budget) => Promise<Result>,
): Promise<Result> {
  const budget = new Budget(options);
  const { name: given, onProgress = () => {}, allowOutside = false } = options;
  if (typeof onProgress !== 'function')
    throw new TypeError(`onProgress must be a function, not ${describe(onProgress)}`);
  if (given !== undefined && typeof given !== 'string')
    throw new TypeError(`name must be a string, not ${describe(given)}`);
  let name = given ?? nameOfSource(source, kind);
  try {
    budget.check();
    const opening = openSource(source, { name: given, onProgress, kind, allowOutside, budget });
    const file = await untilAborted(opening, budget.signal);
    name = given ?? file.name ?? name;
    rejectPlaceholder(file.bytes);
    return await untilAborted(read(file, name, budget), budget.signal);
  } catch (error) {
    budget.signal?.throwIfAborted();
    throw errorAbout(name, error);
  }
}

function listFiles(source: object): [string, unknown][] {
  if (tagOf(source) === 'Map') return [...(source as Map<string, unknown>)];
  if (!isArrayLike(source)) return Object.entries(source);
  return Array.from<unknown>(source).map((item) => {
    const { webkitRelativePath, name } = (item ?? {}) as Partial<File>;
    if (!name) throw new TypeError(`a list must hold Files, not ${describe(item)}`);
    return [webkitRelativePath || name, item];
  });
}

async function openSource(source: ModelSource, options: SourceOptions): Promise<OpenedModel> {
  if (isFileContent(source))
    return openFileSet([[options.name ?? nameOfSource(source, options.kind), source]], options);
  if (!isLocation(source)) return openFileSet(listFiles(source), options);
  const location = String(source);
  if (isDataUrl(location)) {
    const bytes = await decodeDataUrl(location, options.budget);
    // A set takes its files from the budget itself.
    options.budget.giveBack(bytes.length);
    return openSource(bytes, options);
  }
  if (!isOnWeb(location)) return openOnDisk(location, options);
  return openOnWeb(parseUrl(location, globalThis.document?.baseURI ?? globalThis.location?.href), options);
}
