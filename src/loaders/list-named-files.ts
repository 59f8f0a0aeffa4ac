// Every file on disk that a model names, whether or not drawing it would read that file. The command must replace none.
import { createReadStream } from 'node:fs';
import { readFile, realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { detectFormat } from './detect-format.js';
import { unquote } from './mesh/named-files.js';
import { libraryPathOf, splitLibraries } from './obj/libraries.js';
import { parseMap } from './obj/parse-mtl.js';
import { locate, toPath } from './sources/disk.js';
import { pathsOfUri } from './sources/local.js';
import { fallbackPaths, folderOf, isDataUrl, isWebUrl } from './sources/references.js';
import { decodeName, toAsciiCompatible } from './text/encoding.js';
import { Scanner } from './text/scanner.js';

const HEAD_BYTES = 2 ** 16;
const GLB_JSON_START = 20;
const IS_MAP = /^(?:map_\w+|bump|norm|disp|decal|refl)$/;
/** A pattern finds these also in a file that is damaged further on. */
const URI = /"uri"\s*:\s*("(?!data:)(?:[^"\\]|\\.){0,4096}")/g;

const readStart = (file: string, bytes: number): Promise<Buffer> => buffer(createReadStream(file, { end: bytes - 1 }));

/** The keyword and the scanner, for each line but the vertices and faces that make up most of a file. */
function* statementsOf(bytes: Uint8Array): Generator<[keyword: string, scanner: Scanner]> {
  const scanner = new Scanner(toAsciiCompatible(bytes), true);
  for (; !scanner.atEnd; scanner.nextLine()) {
    scanner.startSlice();
    if (!'vf'.includes(String.fromCharCode(scanner.bytes[scanner.position]))) yield [scanner.keyword(), scanner];
  }
}

const restOf = (scanner: Scanner): string => decodeName(scanner.restBytes());

class NamedFiles {
  readonly found = new Set<string>();

  /** Paths start from the model's folder. */
  constructor(private readonly home: string) {}

  async inGltf(file: string, head: Buffer): Promise<void> {
    const isBinary = head.toString('latin1', 0, 4) === 'glTF';
    const json = isBinary ? await readStart(file, GLB_JSON_START + head.readUInt32LE(12)) : await readFile(file);
    for (const [, literal] of new TextDecoder().decode(toAsciiCompatible(json)).matchAll(URI))
      await this.add(pathsOfUri(JSON.parse(literal) as string));
  }

  async inPly(head: Buffer): Promise<void> {
    for (const [keyword, scanner] of statementsOf(head)) {
      if (keyword === 'end_header') return;
      if (scanner.keyword() === 'texturefile') await this.add([unquote(restOf(scanner))]);
    }
  }

  /** In an OBJ or an MTL file, which lies in `folder`. */
  async inObj(file: string, folder = ''): Promise<void> {
    for (const [keyword, scanner] of statementsOf(await readFile(file))) {
      if (IS_MAP.test(keyword)) await this.add(parseMap(restOf(scanner), folder).paths);
      if (keyword !== 'mtllib') continue;
      const statement = restOf(scanner);
      for (const path of [statement, ...splitLibraries(statement)].map(libraryPathOf))
        for (const library of await this.add([path])) await this.inObj(library, folderOf(path)).catch(() => {});
    }
  }

  /** Looks where the loaders do. Returns the files that were not known yet. */
  private async add(references: string[]): Promise<string[]> {
    const added: string[] = [];
    for (const reference of references.map((it) => it.replaceAll('\\', '/'))) {
      if (isWebUrl(reference) || isDataUrl(reference)) continue;
      for (const path of [await toPath(reference).catch(() => reference), ...fallbackPaths(reference)]) {
        const real = await locate(resolve(this.home, path));
        if (real !== undefined && !this.found.has(real)) {
          this.found.add(real);
          added.push(real);
        }
        // A loader that may not leave the model's folder goes on looking.
        if (real?.startsWith(this.home)) break;
      }
    }
    return added;
  }
}

/** Takes a model or a material library. Of one that cannot be read to its end, it gives what it has found by then. */
export async function listNamedFiles(location: string): Promise<Iterable<string>> {
  let named: NamedFiles | undefined;
  try {
    const file = await toPath(location);
    named = new NamedFiles(await realpath(dirname(file)));
    const head = await readStart(file, HEAD_BYTES);
    const format = /\.mtl$/i.test(file) ? 'obj' : detectFormat(head, file);
    if (format === 'gltf') await named.inGltf(file, head);
    else if (format === 'ply') await named.inPly(head.includes('end_header') ? head : await readFile(file));
    else if (format === 'obj') await named.inObj(file);
  } catch {
    // Whoever draws the model reports what is wrong with it.
  }
  return named?.found ?? [];
}
