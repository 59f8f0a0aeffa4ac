import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import { Arena } from '../mesh/arena.js';
import { quotePath, readFirst, unquote } from '../mesh/named-files.js';
import { causeOf, quote } from '../messages.js';
import { foldName, folderOf, isDataUrl } from '../sources/references.js';
import { transcode } from '../text/encoding.js';
import { Scanner } from '../text/scanner.js';
import type { ReadContext } from '../types.js';
import { type MtlMaterial, MtlParser } from './parse-mtl.js';

/** What exporters write after `usemtl` for no material. */
const NO_MATERIAL = /^(?:|\(null\)|none|default)$/i;

/** What a `mtllib` statement names, if it names one library. */
export const libraryPathOf = (statement: string): string =>
  unquote(statement.split(/\s#\s/, 1)[0]).replaceAll('\\', '/');

/** Spaces may be part of one name, or separate several. */
export const splitLibraries = (statement: string): string[] => statement.trim().split(/(?<=\.mtl["']?)\s+(?!#)/i, 1024);

export interface Libraries {
  materials: ReadonlyMap<string, MtlMaterial>;
  /** Also by a name that is spelled a little differently. It warns of one that is missing. */
  find: (name: string) => MtlMaterial | undefined;
}

/** Reads the files of `mtllib` statements. The materials in `inline` come before theirs. */
export async function readLibraries(
  statements: Iterable<string>,
  inline: Map<string, MtlMaterial>,
  context: ReadContext,
): Promise<Libraries> {
  const { budget } = context;
  const arena = new Arena(budget, 'the materials');
  const [materials, byFoldedName] = [new Map<string, MtlMaterial>(), new Map<string, MtlMaterial>()];
  let isComplete = true;

  function* addAll(library: Map<string, MtlMaterial>): Steps {
    for (const [name, material] of library) {
      if (materials.has(name)) continue;
      checkLimit('materials', materials.set(name, material).size);
      byFoldedName.set(foldName(name), material);
      yield;
    }
  }

  function* parse(path: string, bytes: Uint8Array): Steps {
    const isData = isDataUrl(path);
    const label = isData ? 'material library' : path;
    const scanner = new Scanner(yield* transcode(bytes, budget), true);
    const parser = new MtlParser(
      scanner,
      isData ? '' : folderOf(path),
      (cause) => context.warn(`${label}: ${cause}`),
      arena,
    );
    yield* addAll((yield* parser.parse()).materials);
  }

  async function readLibrary(statement: string): Promise<void> {
    const name = libraryPathOf(statement);
    try {
      const { path, bytes } = await readFirst([name], context);
      await budget.run(parse(path, bytes));
    } catch (error) {
      budget.check(error);
      const several = splitLibraries(statement);
      if (several.length > 1) for (const each of several) await readLibrary(each);
      else {
        context.warn(`material library ${quotePath(name)} was left out: ${causeOf(error)}`);
        isComplete = false;
      }
    }
  }

  await budget.run(addAll(inline));
  for (const statement of statements) await readLibrary(statement);
  const find: Libraries['find'] = (name) => {
    const material = materials.get(name) ?? byFoldedName.get(foldName(name));
    if (!material && isComplete && !NO_MATERIAL.test(name))
      context.warn(`material ${quote(name)} is in no material library`);
    return material;
  };
  return { materials, find };
}
