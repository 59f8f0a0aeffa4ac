import { mkdir, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EEXIST: 'a file is in the way of its folder',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a file is in the way of its folder',
  EROFS: 'the file system is read-only',
};

/** Writes beside the file and then renames, so that it is never seen half written. Makes the folder if need be. */
export async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  // Renaming would replace a symbolic link, and not what it points to.
  const destination = await realpath(path).catch(() => path);
  // Jobs in separate containers may share a folder and a process number.
  const draft = join(dirname(destination), `.rastrum-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    await mkdir(dirname(destination), { recursive: true });
    await writeFile(draft, bytes, { flag: 'wx' });
    await rename(draft, destination);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new Error(`cannot write ${path}: ${CAUSES[code] ?? message}`, { cause });
  }
}
