// Installs the package as a user would, in an empty folder outside the checkout.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import jpeg from 'jpeg-js';
import { dracoQuad, meshoptQuad, solid, solidKtx2, solidWebp } from '../loaders/compressed-files.js';
import { GltfFile, pixelPng } from '../loaders/gltf-file.js';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const COLOR = [240, 130, 20, 255];

/** Gives what the command prints. Under `npm test`, the environment would point a nested npm back at the checkout. */
export function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const env = { ...process.env, npm_config_local_prefix: undefined, npm_config_update_notifier: 'false' };
  return new Promise((resolve, reject) =>
    execFile(command, args, { cwd, env }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    ),
  );
}

export const makeFolder = (): string => realpathSync(mkdtempSync(join(tmpdir(), 'rastrum-install-')));
export const removeFolder = (folder: string): void => rmSync(folder, { recursive: true, force: true });

/** Packs dist/ as it is: other tests are reading it. */
export async function pack(folder: string): Promise<string> {
  const name = await run(PROJECT, 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder);
  return join(folder, name.trim());
}

function textured(image: Uint8Array): Uint8Array {
  const file = new GltfFile();
  file.primitive.attributes.TEXCOORD_0 = file.accessor('VEC2', Float32Array.of(0, 0, 1, 0, 0, 1));
  file.material.pbrMetallicRoughness = { baseColorTexture: file.texture(image) };
  return Buffer.from(JSON.stringify(file.json));
}

/** Installs the package, and then adds app/ and a model for each decoder. */
export async function installApp(folder: string, specifier: string): Promise<void> {
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);

  cpSync(join(PROJECT, 'test/install/app'), folder, { recursive: true });
  const photo = jpeg.encode({ width: 2, height: 1, data: solid(2, 1, COLOR) }).data;
  const images = [pixelPng(...COLOR), photo, await solidWebp(COLOR, false), solidKtx2(COLOR)];
  const draco = await dracoQuad();
  const files = [...images.map(textured), draco, await meshoptQuad()];
  writeFileSync(join(folder, 'files.js'), `export default ${JSON.stringify(files.map((file) => [...file]))};`);
  writeFileSync(join(folder, 'draco.glb'), draco);
}
