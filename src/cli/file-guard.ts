// Decides whether a file may be replaced, since `chair.png` may well be the texture of `chair.obj`.
import { lstatSync, readFileSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isWebUrl } from '../loaders/sources/references.js';
import { hasMark } from './mark.js';
import type { Job } from './outputs.js';
import { nameOf } from './terminal.js';

const MAY_NAME_FILES = /\.(?:gltf|glb|vrm|obj|mtl|ply)$/i;
const ANYONE_WRITES = 0o222;

/** The same for every name of one file; nothing if there is no such file. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino ? `${dev}:${ino}` : realpathSync(path);
  } catch {
    return undefined;
  }
}

/** If that cannot be told, writing it will say why. */
function exists(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

function isCommandsPicture(path: string): boolean {
  try {
    return statSync(path).isFile() && hasMark(readFileSync(path));
  } catch {
    return false;
  }
}

function modelsIn(folder: string): string[] {
  try {
    return readdirSync(folder).flatMap((name) => (MAY_NAME_FILES.test(name) ? join(folder, name) : []));
  } catch {
    return [];
  }
}

export class FileGuard {
  /** Who needs each file, by the file's identity. */
  private readonly users = new Map<string | undefined, string>();
  private readonly searched = new Set<string>();
  private readonly models: string[];

  constructor(
    jobs: readonly Job[],
    private readonly isForced: boolean,
  ) {
    this.models = jobs.map(({ model }) => model);
    for (const model of this.models) this.protect(model, model);
  }

  protect(file: string, user: string): void {
    const identity = identityOf(file);
    if (!this.users.has(identity)) this.users.set(identity, nameOf(user));
  }

  /** Throws if `output` must not be written. */
  async check(output: string, { isNameGiven }: Job): Promise<void> {
    if (!exists(output)) return;
    const isOwn = isCommandsPicture(output);
    const mayReplace = isOwn || isNameGiven || this.isForced;
    await this.search(this.models);
    // A texture lies beside its model, or in a folder there.
    if (mayReplace && !isOwn) await this.search([dirname(output), join(dirname(output), '..')].flatMap(modelsIn));
    const identity = identityOf(output);
    const user = identity && this.users.get(identity);
    if (user) throw new Error(`${output} is read by ${user}, and was not replaced: choose another output with -o`);
    const remedy = 'was not replaced: choose another output with -o, or pass --force';
    if (!mayReplace) throw new Error(`${output} is not a picture that this command wrote, and ${remedy}`);
    if (identity && !this.isForced && !(statSync(output).mode & ANYONE_WRITES))
      throw new Error(`${output} is read-only, and ${remedy}`);
  }

  private async search(models: readonly string[]): Promise<void> {
    const { listNamedFiles } = await import('../loaders/list-named-files.js');
    for (const model of models) {
      if (this.searched.has(model) || isWebUrl(model)) continue;
      this.searched.add(model);
      for (const file of await listNamedFiles(model)) this.protect(file, model);
    }
  }
}
