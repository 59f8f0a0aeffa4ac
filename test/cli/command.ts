import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const COMMAND = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** A folder with these files that lasts as long as the test, and the built command to run in it. */
export function openFolder(files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(tmpdir(), 'rastrum-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return {
    folder,
    /** `line` is split at spaces; `more` is not. */
    run: (line: string, more: string[] = [], nodeFlags: string[] = []) => {
      const args = [...nodeFlags, COMMAND, ...line.split(' '), ...more];
      return spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', timeout: 50_000 });
    },
    read: (name: string) => readFileSync(join(folder, name)),
    list: (name = '.') => readdirSync(join(folder, name)).sort(),
  };
}
