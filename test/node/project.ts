// A user's project with the packed package, some libraries and some files.
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { PROJECT, installApp, makeFolder, pack, removeFolder } from '../install/install.js';

export interface Contents {
  /** By their paths from the checkout. A linked one lies outside the project, so it cannot fetch its own files. */
  linked?: string[];
  copied?: string[];
  files?: () => Promise<Record<string, string | Uint8Array>>;
}

/** Gives a function that tells the folder, which lasts as long as the test file. */
export function useProject({ linked = [], copied = [], files }: Contents): () => string {
  let folder: string;
  function place(name: string): string {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    return path;
  }
  const placePackage = (path: string) => place(path.slice(path.indexOf('node_modules')));

  beforeAll(async () => {
    folder = makeFolder();
    await installApp(folder, await pack(folder));
    for (const path of linked) symlinkSync(join(PROJECT, path), placePackage(path));
    for (const path of copied) cpSync(join(PROJECT, path), placePackage(path), { recursive: true });
    for (const [name, content] of Object.entries((await files?.()) ?? {})) writeFileSync(place(name), content);
  });
  afterAll(() => removeFolder(folder));
  return () => folder;
}
