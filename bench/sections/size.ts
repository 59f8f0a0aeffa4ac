import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { fromRoot } from '../environment.js';
import { figure } from '../figures.js';
import type { Section } from './section.js';

/** The relative paths that a module imports, statically or not. */
export function relativeImports(source: string): string[] {
  return [...source.matchAll(/\b(?:from|import)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g)].map(([, path]) => path);
}

export const size: Section = async () => {
  const files = new Set([fromRoot('dist/index.js')]);
  let [plain, gzipped] = [0, 0];
  // A set's loop also visits what is added meanwhile.
  for (const file of files) {
    const bytes = readFileSync(file);
    plain += bytes.length;
    gzipped += gzipSync(bytes).length;
    for (const path of relativeImports(bytes.toString())) files.add(join(dirname(file), path));
  }
  return {
    title: 'Size of the root entry, with its WASM and the chunks that it imports',
    rows: { [`${files.size} files`]: { plain: figure('kB', plain / 1e3), gzipped: figure('kB', gzipped / 1e3) } },
  };
};
