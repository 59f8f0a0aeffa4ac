import { readdir, realpath } from 'node:fs/promises';
import { basename, dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadModel } from 'rastrum/loaders';
import { isWebUrl } from '../loaders/sources/references.js';
import { fail, plainText, warn } from './terminal.js';
import { serveViewer } from './view-server.js';

export interface ViewOptions {
  port?: number;
  scene?: number;
  allowOutside?: boolean;
  memoryLimit?: number;
}

/** The loader reports real paths, but the model may know a file by the name of a link to it. */
async function findLinksTo(files: Set<string>, home: string): Promise<string[]> {
  const links: string[] = [];
  for (const folder of new Set([home, ...[...files].map((file) => dirname(file))])) {
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const path = join(folder, entry.name);
      if (entry.isSymbolicLink() && files.has(await realpath(path).catch(() => ''))) links.push(path);
    }
  }
  return links;
}

/** Loads the model to learn which files it reads. Gives their real paths by their paths from its folder, itself first. */
async function listFiles(
  model: string,
  { scene, allowOutside, memoryLimit }: ViewOptions,
): Promise<Map<string, string>> {
  const read = new Set<string>();
  const { warnings } = await loadModel(model, {
    scene,
    allowOutside,
    memoryLimit,
    onProgress: ({ file }) => read.add(file),
  });
  for (const warning of warnings) warn(model, warning);
  const named = new Set([...read].filter((file) => file !== model && !isWebUrl(file)));
  const home = await realpath(dirname(model));
  const files = new Map<string, string>();
  for (const path of [join(home, basename(model)), ...named, ...(await findLinksTo(named, home))])
    files.set(relative(home, path).replaceAll(sep, '/'), await realpath(path));
  return files;
}

export async function view(model: string | undefined, options: ViewOptions): Promise<void> {
  try {
    if (model && isWebUrl(model)) throw new Error('view opens files on this machine: download the model first');
    const path = model && /^file:/i.test(model) ? fileURLToPath(model) : model;
    const files = path === undefined ? new Map<string, string>() : await listFiles(path, options);
    const address = await serveViewer(files, options);
    process.stdout.write(`${plainText(model ?? 'The viewer')} is at ${address}\nPress Ctrl+C to stop.\n`);
  } catch (error) {
    fail(error, model);
  }
}
