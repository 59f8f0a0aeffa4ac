import { checkBoolean, checkChoice, checkObject, describe } from '../common/check.js';
import type { BudgetOptions } from './budget.js';
import { styleLinesAndPoints } from './default-styles.js';
import { detectFormat, formatOfName, rejectPlaceholder } from './detect-format.js';
import { oneLine } from './messages.js';
import { turnOpposedNormals } from './opposed-normals.js';
import { decodeDataUrl } from './sources/data-url.js';
import { nameOfSource, readSource } from './sources/open-source.js';
import { isDataUrl } from './sources/references.js';
import type { FileKind, LoadProgress, ModelSource } from './sources/types.js';
import { statedUp } from './stated-up.js';
import { TEXTURE_FILTERS, setTextureFilters } from './texture-filter.js';
import type { Model, ModelFormat, ModelReader } from './types.js';

export interface LoadOptions extends BudgetOptions {
  /** Default: by the content, then by the extension. */
  format?: ModelFormat;
  /** The file's name, for its extension and for messages. In a set of files, which one is the model. */
  name?: string;
  /** Which of a glTF file's scenes to take. Default: the file's own choice. */
  scene?: number;
  /** Which images to decode. Default `'all'`. */
  maps?: 'all' | 'color' | 'none';
  /** Replaces the filters of every texture. `'nearest'` keeps pixel art sharp. Default: the file's own. */
  textureFilter?: 'linear' | 'nearest';
  /** The names of the variants whose materials to read. Default: all. */
  variants?: readonly string[];
  /** Lets the model read outside its own folder and from other origins. Default false. */
  allowOutside?: boolean;
  /** Called as the bytes of the model, and of the files it names, arrive. */
  onProgress?: (progress: LoadProgress) => void;
}

const READERS: Record<ModelFormat, () => Promise<ModelReader>> = {
  gltf: async () => (await import('./gltf/index.js')).readGltf,
  obj: async () => (await import('./obj/read-obj.js')).readObj,
  stl: async () => (await import('./stl/read-stl.js')).readStl,
  ply: async () => (await import('./ply/read-ply.js')).readPly,
};

const MODEL: FileKind = {
  noun: 'model',
  extensions: '.gltf, .glb, .obj, .stl or .ply',
  matches: (path) => formatOfName(path) !== undefined,
};

const MAX_WARNINGS = 100;

/**
 * Reads a glTF, OBJ, STL or PLY model. Rejects with one line that names the file and the cause, or with the
 * reason of an aborted `signal`.
 *
 * @example
 * const { scene, warnings } = await loadModel('models/teapot.obj');
 */
export async function loadModel(source: ModelSource, options: LoadOptions = {}): Promise<Model> {
  const { scene, maps = 'all', variants, allowOutside = false } = checkObject('options', options);
  if (options.format !== undefined) checkChoice('format', options.format, READERS);
  checkChoice('maps', maps, { all: true, color: true, none: true });
  if (variants !== undefined && !Array.isArray(variants))
    throw new TypeError(`variants must be an array of names, not ${describe(variants)}`);
  checkBoolean('allowOutside', allowOutside);
  const filters =
    options.textureFilter !== undefined && checkChoice('textureFilter', options.textureFilter, TEXTURE_FILTERS);
  return readSource(source, MODEL, options, async (file, name, budget) => {
    const format = options.format ?? detectFormat(file.bytes, name);
    const up = statedUp(format, file.bytes);

    const warnings = new Set<string>();
    const warn = (message: string): void => {
      budget.check();
      warnings.add(warnings.size < MAX_WARNINGS ? oneLine(message) : 'further warnings were left out');
    };
    const readNamed = async (reference: string, isUri: boolean): Promise<Uint8Array> => {
      if (isDataUrl(reference)) return decodeDataUrl(reference, budget);
      const bytes = await file.read(reference, isUri);
      if (bytes.length > 0) rejectPlaceholder(bytes);
      return bytes;
    };
    const read = (path: string): Promise<Uint8Array> => readNamed(path, false);
    const readUri = (uri: string): Promise<Uint8Array> => readNamed(uri, true);
    const reader = await READERS[format]();
    const context = { name, read, readUri, warn, budget, scene, maps, variants };
    const content = await reader(file.bytes, context);
    await budget.run(turnOpposedNormals(content.scene, context));
    if (filters) await budget.run(setTextureFilters(content.scene, filters));
    await budget.run(styleLinesAndPoints(content.scene, budget));
    budget.check();
    return { format, up, variants: [], ...content, warnings: [...warnings] };
  });
}

/** What messages call a model. */
export const nameOfModel = (source: ModelSource, { name }: { name?: string }): string =>
  name ?? nameOfSource(source, MODEL);

/** The caller's `onWarning`, or else one that writes to the console and names the model. */
export function warningsTo(
  source: ModelSource,
  { name, onWarning }: { name?: string; onWarning?: (message: string) => void },
): (message: string) => void {
  if (typeof onWarning === 'function') return onWarning;
  if (onWarning !== undefined) throw new TypeError(`onWarning must be a function, not ${describe(onWarning)}`);
  return (message) => console.warn('%s', oneLine(`Rastrum: ${nameOfModel(source, { name })}: ${message}`));
}
