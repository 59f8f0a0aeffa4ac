// Bundles `rastrum/webgl-fallback.js` and its loader: classic scripts that declare nothing in the page.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { withTextGlobals } from './text-globals.mjs';

async function bundleScript(name, outDir, minify, output) {
  const file = `webgl-${name}.js`;
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    // Some old libraries put a lesser `Array.from` in its place, so the script keeps the one that it started with.
    // A classic script has no address of its own, so in Node it finds the package from the working folder.
    define: { 'Array.from': 'arrayFrom', 'import.meta.url': 'workingFolder()' },
    build: {
      target: 'es2022',
      outDir,
      emptyOutDir: false,
      minify,
      // Vite asks for a name, which an entry with no exports never uses.
      lib: {
        entry: fileURLToPath(new URL(`../src/webgl/${name}.ts`, import.meta.url)),
        formats: ['iife'],
        name: 'rastrum',
        fileName: () => file,
      },
      rolldownOptions: { transform: withTextGlobals, output },
    },
  });
  return join(outDir, file);
}

/** Resolves to the script's path. */
export const bundleFallback = (outDir, { minify, banner }) =>
  bundleScript('fallback', outDir, minify, {
    intro: "const arrayFrom = Array.from, workingFolder = () => process.cwd() + '/';",
    postBanner: banner,
  });

export const bundleLoader = (outDir) => bundleScript('loader', outDir, true, {});
