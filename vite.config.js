import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const fromRoot = (path) => fileURLToPath(new URL(path, import.meta.url));
const pages = readdirSync(fromRoot('src/viewer')).filter((name) => name.endsWith('.html'));

// The viewer and the tests. The package is built by scripts/build-package.mjs.
export default defineConfig({
  root: fromRoot('src/viewer'),
  base: './',
  cacheDir: fromRoot('node_modules/.vite'),
  resolve: {
    alias: [
      { find: /^rastrum$/, replacement: fromRoot('src/index.ts') },
      { find: /^rastrum\/glsl$/, replacement: fromRoot('src/glsl/index.ts') },
      { find: /^rastrum\/loaders$/, replacement: fromRoot('src/loaders.ts') },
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
