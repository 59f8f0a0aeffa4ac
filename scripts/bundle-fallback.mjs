// Bundles `rastrum/webgl-fallback.js`: one classic script that declares nothing in the page.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const FILE = 'webgl-fallback.js';

/** Resolves to the script's path. */
export async function bundleFallback(outDir, { minify, banner }) {
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    build: {
      target: 'es2022',
      outDir,
      emptyOutDir: false,
      minify,
      // Vite asks for a name, which an entry with no exports never uses.
      lib: {
        entry: fileURLToPath(new URL('../src/webgl/fallback.ts', import.meta.url)),
        formats: ['iife'],
        name: 'rastrum',
        fileName: () => FILE,
      },
      rolldownOptions: { output: { postBanner: banner } },
    },
  });
  return join(outDir, FILE);
}
