// Bundles test/conformance/ with src/ and runs it. Each run has its own folder, so that runs may overlap.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'vite';

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const outDir = mkdtempSync(join(tmpdir(), 'rastrum-conformance-'));
try {
  await build({
    configFile: false,
    logLevel: 'warn',
    resolve: { alias: { 'rastrum/glsl': fromRoot('src/glsl.ts'), rastrum: fromRoot('src/index.ts') } },
    ssr: { noExternal: true },
    build: {
      ssr: fromRoot('test/conformance/main.ts'),
      target: 'es2022',
      outDir,
      emptyOutDir: false,
      rolldownOptions: { output: { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' } },
    },
  });
  const { main } = await import(pathToFileURL(join(outDir, 'main.mjs')).href);
  process.exitCode = await main(process.argv.slice(2));
} finally {
  rmSync(outDir, { recursive: true });
}
