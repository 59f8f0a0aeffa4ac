// Installs the dependencies, compiles the core and packs the decoders, each only if it is missing or stale.
// It runs before anything is installed, so it imports Node's own modules alone.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const GENERATED = join('src', 'device', 'generated');
const CORE_SOURCES = [
  'assembly',
  'asconfig.json',
  'src/device',
  'src/common',
  'scripts/build-core.mjs',
  'scripts/pool-constants.mjs',
  'package-lock.json',
];
const DECODER_SOURCES = [
  'scripts/build-decoders.mjs',
  'scripts/three-for-decoders.mjs',
  'src/loaders/images',
  'src/loaders/gltf/compression',
  'package-lock.json',
];

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function run(command) {
  try {
    execSync(command, { stdio: 'inherit' });
  } catch (error) {
    // The command has already said why; a stack trace would bury that.
    process.exit(error.status ?? 1);
  }
}

function dependenciesMatchLockfile() {
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version;
  });
}

function listSources(path) {
  if (path === GENERATED) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => listSources(join(path, name)));
}

function hashSources(sources) {
  const hash = createHash('sha256').update(`${process.env.RASTRUM_PROFILE} ${process.env.RASTRUM_ASSERT}`);
  for (const path of sources.flatMap(listSources).sort()) hash.update(`${path}\0`).update(readFileSync(path));
  return hash.digest('hex');
}

function generateIfStale(folder, sources, script) {
  const [stamp, hash] = [join(folder, 'sources.sha256'), hashSources(sources)];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  run(`node ${script}`);
  writeFileSync(stamp, hash);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// Without --ignore-scripts, the `prepare` script would start a build inside this one.
if (!dependenciesMatchLockfile()) run('npm ci --ignore-scripts --include=dev --no-audit --no-fund');

generateIfStale(GENERATED, CORE_SOURCES, 'scripts/build-core.mjs');
generateIfStale(join('src', 'loaders', 'generated'), DECODER_SOURCES, 'scripts/build-decoders.mjs');
