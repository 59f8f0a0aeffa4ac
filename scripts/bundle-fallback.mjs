// Bundles `rastrum/webgl-fallback.js`: one classic script that declares nothing in the page.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { textDecoderForLoader } from './text-decoder.mjs';

const FILE = 'webgl-fallback.js';

/** Resolves to the script's path. */
export async function bundleFallback(outDir, { minify, banner }) {
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [textDecoderForLoader],
    // Some old libraries put a lesser `Array.from` in its place, so the script keeps the one that it started with.
    define: { 'Array.from': 'arrayFrom' },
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
      rolldownOptions: { output: { intro: 'const arrayFrom = Array.from;', postBanner: banner } },
    },
  });
  return join(outDir, FILE);
}
