// Decides whether a file may be replaced, since `chair.png` may well be the texture of `chair.obj`.
import { lstatSync, readFileSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isWebUrl } from '../loaders/sources/references.js';
import { hasMark } from './mark.js';
import type { Job } from './outputs.js';
import { nameOf } from './terminal.js';

const MAY_NAME_FILES = /\.(?:gltf|glb|vrm|obj|mtl|ply)$/i;
const ANYONE_WRITES = 0o222;

/** Undefined if the file system refuses. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** The same for every name of one file; nothing if there is no such file. */
const identityOf = (path: string): string | undefined =>
  attempt(() => {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino ? `${dev}:${ino}` : realpathSync(path);
  });

/** If that cannot be told, writing it will say why. */
const exists = (path: string): boolean => attempt(() => lstatSync(path)) !== undefined;

const isCommandsPicture = (path: string): boolean =>
  attempt(() => statSync(path).isFile() && hasMark(readFileSync(path))) ?? false;

const modelsIn = (folder: string): string[] =>
  (attempt(() => readdirSync(folder)) ?? []).flatMap((name) => (MAY_NAME_FILES.test(name) ? join(folder, name) : []));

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
