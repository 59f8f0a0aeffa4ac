// The material libraries and textures that OBJ and PLY files name.
import type { TextureData } from 'rastrum';
import { causeOf, quote } from '../cause.js';
import type { ReadContext } from '../types.js';

export const unquote = (name: string): string => name.trim().replace(/^(["'])(.*)\1$/, '$2');

/** Reads the first of the paths that can be read, or rejects with the first one's cause. */
export async function readFirst(paths: string[], context: ReadContext): Promise<{ path: string; bytes: Uint8Array }> {
  const causes: unknown[] = [];
  for (const path of new Set(paths)) {
    try {
      return { path, bytes: await context.read(path) };
    } catch (cause) {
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
    return await decodeImage(bytes);
  } catch (error) {
    context.warn(`texture ${quote(paths[0])} was left out: ${causeOf(error)}`);
    return undefined;
  }
}
