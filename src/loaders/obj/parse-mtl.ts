import { causeOf } from '../cause.js';
import { unquote } from '../mesh/named-files.js';
import { isAbsolutePath } from '../sources/references.js';
import { readingsOf, toAsciiCompatible } from '../text/encoding.js';
import { Scanner } from '../text/scanner.js';

export interface MtlMap {
  /** Where the image may be, likeliest first. */
  paths: string[];
  options: Map<string, string[]>;
}

/** A material's statements, by their keywords in lower case. */
export interface MtlMaterial {
  numbers: Map<string, number[]>;
  maps: Map<string, MtlMap>;
}

const NUMERIC = new Set(['kd', 'ks', 'ke', 'ns', 'd', 'tr', 'pr', 'pm']);
const IS_MAP = /^(?:map_\w+|bump|norm|disp)$/;
const OPTION =
  /^-(?:(o|s|t|mm|bm|boost|texres)((?:\s+[-+]?[\d.]+(?:e[-+]?\d+)?(?=\s)){1,3})|(blendu|blendv|cc|clamp|imfchan|type|colorspace)(\s+\S+))\s+/i;

/** Options come first, and all the rest is the file's name, spaces included. */
function parseMap(statement: Uint8Array, folder: string): MtlMap {
  const map: MtlMap = { paths: [], options: new Map() };
  for (const reading of readingsOf(statement)) {
    let rest = reading.trim();
    for (let match; (match = OPTION.exec(rest)); rest = rest.slice(match[0].length))
      map.options.set((match[1] ?? match[3]).toLowerCase(), (match[2] ?? match[4]).trim().toLowerCase().split(/\s+/));
    for (const name of [rest, rest.split(/\s#/)[0]]) {
      const path = unquote(name).replaceAll('\\', '/');
      if (!isAbsolutePath(path) && !/^\w+:/.test(path)) map.paths.push(folder + path);
      map.paths.push(path);
    }
  }
  return map;
}

function parseNumbers(scanner: Scanner): number[] {
  if (scanner.hasWord() && scanner.peekWord() === '-halo') scanner.keyword();
  const numbers = [scanner.number()];
  while (numbers.length < 3 && scanner.hasWord()) numbers.push(scanner.number());
  if (!numbers.every(Number.isFinite)) throw scanner.error('a value is not a finite number');
  return numbers;
}

/** `folder` is the library's own, relative to the model. A statement that cannot be read is a warning. */
export function parseMtl(bytes: Uint8Array, folder: string, warn: (cause: string) => void): Map<string, MtlMaterial> {
  const scanner = new Scanner(toAsciiCompatible(bytes), true);
  const materials = new Map<string, MtlMaterial>();
  let material: MtlMaterial | undefined;
  for (; scanner.seekWord(); scanner.nextLine()) {
    const keyword = scanner.keyword();
    try {
      if (keyword === 'newmtl') materials.set(scanner.name(), (material = { numbers: new Map(), maps: new Map() }));
      else if (NUMERIC.has(keyword)) material?.numbers.set(keyword, parseNumbers(scanner));
      else if (IS_MAP.test(keyword) && scanner.hasWord())
        material?.maps.set(keyword, parseMap(scanner.restBytes(), folder));
    } catch (error) {
      warn(causeOf(error));
    }
  }
  return materials;
}
