import { readFileSync, readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { bundleFallback } from './scripts/bundle-fallback.mjs';

const fromRoot = (path) => fileURLToPath(new URL(path, import.meta.url));
const pages = readdirSync(fromRoot('src/viewer')).filter((name) => name.endsWith('.html'));

/** The WebGL page loads the fallback script as any page would, so that must lie beside it. */
const fallbackScript = {
  name: 'webgl-fallback',
  configureServer(server) {
    server.middlewares.use('/webgl-fallback.js', (_, response, next) => {
      bundleFallback(server.config.cacheDir, { minify: false })
        .then((path) => response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(readFileSync(path)))
        .catch(next);
    });
  },
  writeBundle: ({ dir }) => bundleFallback(dir, { minify: true }).then(() => {}),
};

// The viewer and the tests. The package is built by scripts/build-package.mjs.
export default defineConfig({
  root: fromRoot('src/viewer'),
  base: './',
  plugins: [fallbackScript],
  cacheDir: fromRoot('node_modules/.vite'),
  resolve: {
    alias: [
      { find: /^rastrum$/, replacement: fromRoot('src/index.ts') },
      { find: /^rastrum\/gl$/, replacement: fromRoot('src/gl.ts') },
      { find: /^rastrum\/glsl$/, replacement: fromRoot('src/glsl.ts') },
      { find: /^rastrum\/loaders$/, replacement: fromRoot('src/loaders.ts') },
      { find: /^rastrum\/page$/, replacement: fromRoot('src/page/index.ts') },
      { find: /^rastrum\/webgl$/, replacement: fromRoot('src/webgl/index.ts') },
    ],
  },
  build: {
    outDir: fromRoot('dist/viewer'),
    emptyOutDir: true,
    target: 'es2022',
    // The core and the decoders are WebAssembly inside scripts.
    chunkSizeWarningLimit: 2000,
    rolldownOptions: {
      input: pages.map((name) => fromRoot(`src/viewer/${name}`)),
      // glTF Transform imports these on demand, in a class that no page uses.
      external: ['node:fs', 'node:path'],
    },
  },
  worker: { format: 'es' },
  server: {
    // Threads need shared memory, which only cross-origin isolated pages get.
    headers: { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' },
  },
  test: {
    root: fromRoot('.'),
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Vitest would leave one core idle, which is half of a small machine.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
