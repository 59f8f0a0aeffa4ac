// The material libraries and textures that OBJ and PLY files name.
import type { TextureData } from 'rastrum';
import { causeOf, quote } from '../messages.js';
import { NotFoundError, isWebUrl, withoutSecrets } from '../sources/references.js';
import { decodeName } from '../text/encoding.js';
import type { Scanner } from '../text/scanner.js';
import type { ReadContext } from '../types.js';
import type { Arena } from './arena.js';

/** Of a statement that names files, unless it holds one as a `data:` URL. */
const MAX_STATEMENT = 4096;
const STATEMENT_BYTES = 200;

/** The rest of a line that names a file. */
export function statementOf(scanner: Scanner, arena: Arena): string {
  const bytes = scanner.restBytes();
  if (bytes.length > MAX_STATEMENT && !/(?:^|[\s"'])data:/i.test(decodeName(bytes.subarray(0, MAX_STATEMENT))))
    throw scanner.error(`a file name is longer than the limit of ${MAX_STATEMENT} bytes`);
  arena.take(STATEMENT_BYTES + bytes.length * 2);
  return decodeName(bytes);
}

export const unquote = (name: string): string => name.trim().replace(/^(["'])(.*)\1$/, '$2');

/** For a message. */
export const quotePath = (path: string): string => quote(isWebUrl(path) ? withoutSecrets(path) : path);

/** Reads the first of the paths that can be read, or rejects with the first one's cause. */
export async function readFirst(paths: string[], context: ReadContext): Promise<{ path: string; bytes: Uint8Array }> {
  const causes: unknown[] = [];
  for (const path of new Set(paths)) {
    await context.budget.pause();
    try {
      return { path, bytes: await context.read(path) };
    } catch (cause) {
      context.budget.check(cause);
      causes.push(cause);
    }
  }
  if (causes[0] instanceof NotFoundError && /[\x80-\xff]/.test(paths[0]))
    causes[0].message += '. If that name looks garbled, the file that names it is not UTF-8: save it as UTF-8';
  throw causes[0];
}

/** A texture that is missing or cannot be decoded is a warning. */
export async function loadTexture(paths: string[], context: ReadContext): Promise<TextureData | undefined> {
  try {
    const { bytes } = await readFirst(paths, context);
    const { decodeImage } = await import('../images/index.js');
    return await decodeImage(bytes, context.budget, quotePath(paths[0]));
  } catch (error) {
    context.budget.check(error);
    context.warn(`texture ${quotePath(paths[0])} was left out: ${causeOf(error)}`);
    return undefined;
  }
}
