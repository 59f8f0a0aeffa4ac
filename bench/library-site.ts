// Installs the package in libraries/, and bundles its scenes into a folder that can be served.
import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fromBuild, fromRoot } from './environment.js';

const PACKAGE = fromRoot('bench/libraries');
const PAGE = `<!doctype html><link rel="icon" href="data:,">
<body style="margin: 0"><canvas width="1280" height="720" style="display: block"></canvas>`;

export const listScenes = () => readdirSync(join(PACKAGE, 'scenes')).map((file) => basename(file, '.ts'));

function installIfStale(): void {
  const changed = (file: string) => statSync(join(PACKAGE, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed('node_modules/.package-lock.json') >= changed('package-lock.json')) return;
  console.log('Installing Babylon.js, PixiJS and MapLibre in bench/libraries.');
  execSync('npm ci --prefix . --ignore-scripts --no-audit --no-fund', { cwd: PACKAGE, stdio: 'pipe' });
}

/** Each is one file, so that no first frame waits for the server. */
async function bundle(entry: string, site: string, name: string): Promise<void> {
  const { build } = await import('vite');
  await build({
    configFile: false,
    root: PACKAGE,
    logLevel: 'error',
    define: { global: 'globalThis', 'process.env.NODE_ENV': '"production"' },
    build: {
      target: 'es2022',
      outDir: site,
      emptyOutDir: false,
      minify: false,
      reportCompressedSize: false,
      lib: { entry, formats: ['es'], fileName: () => `${name}.js` },
      rolldownOptions: { output: { codeSplitting: false } },
    },
  });
}

/** Returns a new folder in `scratch`, with a page, the compiled benchmarks as `bench`, and NAME.js for each scene. */
export async function buildLibrarySite(scratch: string, scenes = listScenes()): Promise<string> {
  installIfStale();
  const site = mkdtempSync(join(scratch, 'libraries-'));
  for (const name of scenes) await bundle(`scenes/${name}.ts`, site, name);
  await bundle('node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs', site, 'maplibre-gl-worker');
  writeFileSync(join(site, 'index.html'), PAGE);
  symlinkSync(fromBuild('.'), join(site, 'bench'), 'junction');
  return site;
}
