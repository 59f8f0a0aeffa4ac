import { causeOf, quote } from '../cause.js';
import { readFirst, unquote } from '../mesh/named-files.js';
import { folderOf } from '../sources/references.js';
import type { ReadContext } from '../types.js';
import { parseMtl, type MtlMaterial } from './parse-mtl.js';

/** Reads the files of `mtllib` statements. `isComplete` is false if one of them could not be read. */
export async function readLibraries(statements: string[][], context: ReadContext) {
  const materials = new Map<string, MtlMaterial>();
  let isComplete = true;

  async function readLibrary(readings: string[]): Promise<void> {
    const names = readings.map((reading) => unquote(reading.split(/\s#\s/)[0]).replaceAll('\\', '/'));
    try {
      const { path, bytes } = await readFirst(names, context);
      const warn = (cause: string): void => context.warn(`${path}: ${cause}`);
      for (const [name, material] of parseMtl(bytes, folderOf(path), warn))
        if (!materials.has(name)) materials.set(name, material);
    } catch (error) {
      // Spaces may be part of one name, or separate several.
      const several = readings[0].trim().split(/(?<=\.mtl["']?)\s+(?!#)/i);
      if (several.length > 1) for (const name of several) await readLibrary([name]);
      else {
        context.warn(`material library ${quote(names[0])} was left out: ${causeOf(error)}`);
        isComplete = false;
      }
    }
  }

  for (const readings of new Map(statements.map((it) => [it[0], it])).values()) await readLibrary(readings);
  return { materials, isComplete };
}
