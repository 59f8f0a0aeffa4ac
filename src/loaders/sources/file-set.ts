// Models among files that the caller holds.
import { describe } from '../../common/check.js';
import { tagOf } from '../../common/realm.js';
import { checkLimit } from '../budget.js';
import { readLocally } from './local.js';
import { NotFoundError, baseName, fallbackPaths, foldName, folderOf, normalizePath } from './references.js';
import type { OpenedModel, SourceOptions } from './types.js';

const isBlob = (value: unknown): value is Blob => tagOf(value) === 'Blob' || tagOf(value) === 'File';

export const isFileContent = (value: unknown): value is ArrayBuffer | ArrayBufferView | Blob =>
  ArrayBuffer.isView(value) || isBlob(value) || tagOf(value) === 'ArrayBuffer';

/** The Blobs of Jest's jsdom can be read only by a FileReader. */
function readBlob(blob: Blob): Promise<ArrayBuffer> {
  if (typeof blob.arrayBuffer === 'function') return blob.arrayBuffer();
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error!);
    reader.readAsArrayBuffer(blob);
  });
}

async function readContent(file: string, content: unknown, { onProgress, budget }: SourceOptions): Promise<Uint8Array> {
  if (!isFileContent(content)) throw new TypeError(`${file} must be bytes or a Blob, not ${describe(content)}`);
  const total = checkLimit('bytes', isBlob(content) ? content.size : content.byteLength);
  budget.countFile(file, total);
  budget.take(total, `the file ${baseName(file)}`);
  const data = isBlob(content) ? await readBlob(content) : content;
  onProgress({ file, loaded: total, total });
  return ArrayBuffer.isView(data) ? new Uint8Array(data.buffer, data.byteOffset, total) : new Uint8Array(data);
}

/** Prefers the exact path, then any letter case, then the only file of that name. */
function findPath(paths: string[], wanted: string[]): string | undefined {
  for (const path of wanted.map(normalizePath)) {
    const found = paths.includes(path) ? path : paths.find((it) => foldName(it) === foldName(path));
    if (found !== undefined) return found;
  }
  const name = foldName(baseName(normalizePath(wanted[0])));
  const namesakes = paths.filter((path) => foldName(baseName(path)) === name);
  return namesakes.length === 1 ? namesakes[0] : undefined;
}

function chooseFile(paths: string[], { name, kind }: SourceOptions): string {
  if (name !== undefined) {
    const named = findPath(paths, [name]);
    if (named === undefined) throw new Error('the set has no such file');
    return named;
  }
  if (paths.length === 1) return paths[0];
  // Archives from macOS hold a hidden twin of each file.
  const found = paths.filter((path) => kind.matches(path) && !baseName(path).startsWith('._')).sort();
  if (found.length === 1) return found[0];
  if (found.length === 0) throw new Error(`there is no ${kind.extensions} file`);
  throw new Error(
    `there are ${found.length} ${kind.noun}s, such as ${found[0]} and ${found[1]}: choose one with \`name\``,
  );
}

export async function openFileSet(entries: [string, unknown][], options: SourceOptions): Promise<OpenedModel> {
  const files = new Map(entries.map(([path, content]) => [normalizePath(path), content]));
  const paths = [...files.keys()];
  const name = chooseFile(paths, options);

  async function read(reference: string): Promise<Uint8Array> {
    await options.budget.pause();
    const wanted = [reference, ...fallbackPaths(reference)].map((path) => folderOf(name) + path);
    const path = findPath(paths, wanted);
    if (path === undefined) throw new NotFoundError(reference, 'among the files given with the model');
    return readContent(path, files.get(path), options);
  }

  return { name, bytes: await readContent(name, files.get(name), options), read: readLocally(read, options) };
}
