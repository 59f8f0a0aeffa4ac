// Bundles the fallback script from src/ and runs test/khronos/ with it. Each run has its own folder, so that runs may overlap.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { bundleFallback } from './bundle-fallback.mjs';

const outDir = mkdtempSync(join(tmpdir(), 'rastrum-khronos-'));
try {
  const { module } = await runnerImport(fileURLToPath(new URL('../test/khronos/main.ts', import.meta.url)));
  process.exitCode = await module.main(process.argv.slice(2), () => bundleFallback(outDir, { minify: false }));
} finally {
  rmSync(outDir, { recursive: true });
}
