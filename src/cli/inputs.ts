// Keeps track of the files that models are made of, since `chair.png` may well be the texture of `chair.obj`.
import { closeSync, existsSync, openSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { RenderModelOptions } from 'rastrum/loaders';
import type { Job } from './outputs.js';
import { nameOf } from './terminal.js';
import { withTimeout } from './timeout.js';

/** The longest description of a GLB file that is searched for the names of other files. */
const MAX_GLB_JSON = 1 << 24;

/** The same for every name of one file; nothing if there is no such file. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino ? `${dev}:${ino}` : realpathSync(path);
  } catch {
    return undefined;
  }
}

/** Errs towards yes. */
function mayNameFiles(model: string): boolean {
  if (!/\.glb$/i.test(model)) return !/\.stl$/i.test(model);
  const file = openSync(model, 'r');
  try {
    const header = Buffer.alloc(20);
    readSync(file, header);
    if (header.toString('latin1', 0, 4) !== 'glTF' || header.readUInt32LE(12) > MAX_GLB_JSON) return true;
    const json = Buffer.alloc(header.readUInt32LE(12));
    readSync(file, json);
    return json.includes('"uri"');
  } finally {
    closeSync(file);
  }
}

const mayHaveVariants = (model: string): boolean => readFileSync(model).includes('KHR_materials_variants');

export class Inputs {
  private readonly modelsByFile = new Map<string | undefined, string>();

  constructor(private readonly jobs: Job[]) {
    for (const { model } of jobs) this.watch(model)({ file: model });
  }

  /** A loader's `onProgress`, which notes each file that is read. */
  watch(model: string): (progress: { file: string }) => void {
    return ({ file }) => void this.modelsByFile.set(identityOf(file), nameOf(model));
  }

  /** Loads, ahead of their turn, the models that could be using a file that is about to be replaced. */
  async survey(
    { allowOutside, shading, style, scene, memoryLimit }: RenderModelOptions,
    timeout?: number,
  ): Promise<void> {
    // A lone model that is drawn in full reads all of its files before anything is written, but for other variants'.
    const readsAll = this.jobs.length === 1 && !shading && !style && scene === undefined;
    const replaced = this.jobs.flatMap(({ outputs }) => outputs.filter((output) => existsSync(output)));
    const folders = [...new Set(replaced.map((output) => dirname(realpathSync(output)) + sep))];
    if (folders.length === 0) return;
    const { loadModel } = await import('rastrum/loaders');
    for (const { model } of this.jobs) {
      try {
        const home = join(realpathSync(dirname(model)), sep);
        const isInReach = allowOutside || folders.some((folder) => folder.startsWith(home));
        if (isInReach && mayNameFiles(model) && (!readsAll || mayHaveVariants(model)))
          await withTimeout(timeout, (signal) =>
            loadModel(model, { allowOutside, memoryLimit, signal, onProgress: this.watch(model) }),
          );
      } catch {
        // Its own turn will report this.
      }
    }
  }

  checkNotAmong(outputs: string[]): void {
    for (const output of outputs) {
      const identity = identityOf(output);
      const model = identity && this.modelsByFile.get(identity);
      if (model) throw new Error(`${output} is read by ${model}, and was not replaced: choose another output with -o`);
    }
  }
}
