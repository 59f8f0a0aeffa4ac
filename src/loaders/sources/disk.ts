// Models in Node's file system.
import { importBuiltIn } from '../../common/platform.js';
import { checkLimit } from '../budget.js';
import { readLocally } from './local.js';
import { NotFoundError, OutsideError, baseName, fallbackPaths, foldName, isAbsolutePath } from './references.js';
import type { OpenedModel, SourceOptions } from './types.js';

const CAUSES = new Map([
  ['ENOENT', 'no such file'],
  ['ENOTDIR', 'no such file'],
  ['EACCES', 'permission denied'],
  ['ELOOP', 'its symbolic links form a loop'],
]);

async function readFile(file: string, { onProgress, budget }: SourceOptions): Promise<Uint8Array> {
  const fs = await importBuiltIn('node:fs/promises');
  try {
    const stats = await fs.stat(file);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'this is a folder, not a file' : 'not a regular file');
    budget.countFile(file, checkLimit('bytes', stats.size));
    budget.take(stats.size, `the file ${baseName(file)}`);
    const { buffer, byteOffset, length } = await fs.readFile(file, { signal: budget.signal });
    onProgress({ file, loaded: length, total: length });
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    const cause = CAUSES.get((error as NodeJS.ErrnoException).code ?? '');
    throw cause ? new Error(cause, { cause: error }) : error;
  }
}

/** The real path of a file, in whatever letter case it exists. */
export async function locate(file: string): Promise<string | undefined> {
  const [fs, path] = await Promise.all([importBuiltIn('node:fs/promises'), importBuiltIn('node:path')]);
  const exact = await fs.realpath(file).catch(() => undefined);
  if (exact !== undefined) return exact;
  let found = path.parse(file).root;
  for (const segment of file.slice(found.length).split(path.sep)) {
    const names = await fs.readdir(found).catch(() => [segment]);
    const name = names.includes(segment) ? segment : names.sort().find((it) => foldName(it) === foldName(segment));
    if (name === undefined) return undefined;
    found = path.join(found, name);
  }
  return fs.realpath(found).catch(() => undefined);
}

export const toPath = async (file: string): Promise<string> =>
  /^file:/i.test(file) ? (await importBuiltIn('node:url')).fileURLToPath(file) : file;

export async function openOnDisk(location: string, options: SourceOptions): Promise<OpenedModel> {
  const [fs, path] = await Promise.all([importBuiltIn('node:fs/promises'), importBuiltIn('node:path')]);
  const file = await toPath(location);
  const bytes = await readFile(file, options);
  const folder = await fs.realpath(path.dirname(file));

  function isAllowed(target: string): boolean {
    const route = path.relative(folder, target);
    return options.allowOutside || (route.split(path.sep)[0] !== '..' && !path.isAbsolute(route));
  }

  async function read(reference: string): Promise<Uint8Array> {
    const stated = path.resolve(folder, await toPath(reference));
    const isRefused = !isAllowed(stated);
    if (isRefused && !isAbsolutePath(reference)) throw new OutsideError(reference, 'folder');
    const fallbacks = fallbackPaths(reference).map((tail) => path.join(folder, tail));
    for (const candidate of isRefused ? fallbacks : [stated, ...fallbacks]) {
      options.budget.check();
      const real = await locate(candidate);
      if (real === undefined) continue;
      if (!isAllowed(real)) throw new OutsideError(reference, 'folder');
      return readFile(real, options);
    }
    throw isRefused ? new OutsideError(reference, 'folder') : new NotFoundError(reference);
  }

  return { bytes, read: readLocally(read, options) };
}
