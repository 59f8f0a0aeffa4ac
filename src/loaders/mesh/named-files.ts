// The material libraries and textures that OBJ and PLY files name.
import type { TextureData } from 'rastrum';
import { causeOf, quote } from '../messages.js';
import { isWebUrl, withoutSecrets } from '../sources/references.js';
import { decodeName, readingsOf } from '../text/encoding.js';
import type { Scanner } from '../text/scanner.js';
import type { ReadContext } from '../types.js';
import type { Arena } from './arena.js';

/** Of a statement that names files, unless it holds one as a `data:` URL. */
const MAX_STATEMENT = 4096;
const READING_BYTES = 200;

/** The ways to read the rest of a line that names a file. */
export function pathsOf(scanner: Scanner, arena: Arena): string[] {
  const bytes = scanner.restBytes();
  const isLong = bytes.length > MAX_STATEMENT;
  if (isLong && !/(?:^|[\s"'])data:/i.test(decodeName(bytes.subarray(0, MAX_STATEMENT))))
    throw scanner.error(`a file name is longer than the limit of ${MAX_STATEMENT} bytes`);
  const readings: string[] = [];
  for (const reading of readingsOf(bytes)) {
    arena.take(READING_BYTES + bytes.length * 2);
    readings.push(reading);
    if (isLong) break;
  }
  return readings;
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
