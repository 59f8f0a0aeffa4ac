// Decides which files a batch writes.
import { existsSync, statSync } from 'node:fs';
import { extname, join, parse } from 'node:path';
import { nameOf } from './terminal.js';

export interface Job {
  model: string;
  /** One for each frame. */
  outputs: string[];
  /** Whether the user has spelt out the name of its one output. */
  isNameGiven: boolean;
  /** Whether an earlier model has taken its name. */
  isRenamed: boolean;
}

const FORMATS = { png: 'png', jpg: 'jpeg', jpeg: 'jpeg', webp: 'webp' } as const;

export type Extension = keyof typeof FORMATS;

const stemOf = (model: string): string => parse(nameOf(model)).name || 'model';

/** Some file systems take names that differ only in case or composition for the same. */
const folded = (name: string): string => name.normalize().toLowerCase();

function isFolder(output: string): boolean {
  if (/[/\\]$/.test(output) || extname(output) === '') return true;
  return existsSync(output) && statSync(output).isDirectory();
}

function numbered(path: string, frames: number | undefined): string[] {
  if (frames === undefined) return [path];
  const digits = Math.max(3, String(frames - 1).length);
  return Array.from({ length: frames }, (_, i) => path.replace(/\.\w+$/, `-${String(i).padStart(digits, '0')}$&`));
}

/** That of the file which `output` names, or else the one that was asked for. */
export function chooseFormat(output = '.', asked?: Extension) {
  if (isFolder(output)) return { imageFormat: FORMATS[asked ?? 'png'], isOneFile: false };
  const extension = extname(output).slice(1).toLowerCase();
  // This also keeps a typing mistake from overwriting a model.
  if (!Object.hasOwn(FORMATS, extension))
    throw new Error(`${output}: the output must end in .png, .jpg or .webp, or in / for a new folder`);
  const imageFormat = FORMATS[extension as Extension];
  if (asked && FORMATS[asked] !== imageFormat)
    throw new Error(`${output}: this name does not go with --format ${asked}`);
  return { imageFormat, isOneFile: true };
}

export function planJobs(models: string[], output = '.', extension: Extension = 'png', frames?: number): Job[] {
  if (!isFolder(output)) {
    if (models.length > 1) throw new Error(`${output}: the output must be a folder for ${models.length} models`);
    return [
      { model: models[0], outputs: numbered(output, frames), isNameGiven: frames === undefined, isRenamed: false },
    ];
  }

  const taken = new Set(models.map((model) => folded(stemOf(model))));
  const lastNumbers = new Map<string, number>();
  return models.map((model) => {
    const stem = stemOf(model);
    let number = (lastNumbers.get(folded(stem)) ?? 0) + 1;
    while (number > 1 && taken.has(folded(`${stem}-${number}`))) number++;
    lastNumbers.set(folded(stem), number);
    const name = number > 1 ? `${stem}-${number}` : stem;
    const outputs = numbered(join(output, `${name}.${extension}`), frames);
    return { model, outputs, isNameGiven: false, isRenamed: number > 1 };
  });
}
