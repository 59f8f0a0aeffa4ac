import { mkdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EEXIST: 'a file is in the way of its folder',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a file is in the way of its folder',
  EROFS: 'the file system is read-only',
};

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Lets `work` clean up before Ctrl+C, or the like, ends the process. The listeners are there only meanwhile, because with
 * one a signal would have to wait for the frame in hand.
 */
async function holdingSignals(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const hold = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of ENDING_SIGNALS) process.on(name, hold);
  try {
    await work(controller.signal);
  } finally {
    // A signal that has just arrived is still on its way to the listener.
    await setImmediate();
    for (const name of ENDING_SIGNALS) process.off(name, hold);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason as NodeJS.Signals);
  }
}

/** Writes beside the file and then renames, so that it is never seen half written. Makes the folder if need be. */
export async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  // Renaming would replace a symbolic link, and not what it points to.
  const destination = await realpath(path).catch(() => path);
  // Jobs in separate containers may share a folder and a process number.
  const draft = join(dirname(destination), `.rastrum-${Math.random().toString(36).slice(2)}.tmp`);
  const replaced = await stat(destination).catch(() => undefined);
  await holdingSignals(async (signal) => {
    try {
      await mkdir(dirname(destination), { recursive: true });
      // A private file stays private.
      await writeFile(draft, bytes, { flag: 'wx', mode: replaced?.mode, signal });
      await rename(draft, destination);
    } catch (cause) {
      await rm(draft, { force: true }).catch(() => {});
      const { code = '', message } = cause as NodeJS.ErrnoException;
      throw new Error(`cannot write ${path}: ${CAUSES[code] ?? message}`, { cause });
    }
  });
}
