import { OutOfMemoryError } from '../../common/memory.js';
import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import type { Arena } from '../mesh/arena.js';
import { statementOf, unquote } from '../mesh/named-files.js';
import { causeOf } from '../messages.js';
import { isAbsolutePath } from '../sources/references.js';
import type { Scanner } from '../text/scanner.js';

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

const [MATERIAL_BYTES, STATEMENT_BYTES, MAP_BYTES] = [600, 200, 600];
const OPTIONS_LENGTH = 512;
const NUMERIC = new Set(['kd', 'ks', 'ke', 'ns', 'd', 'tr', 'pr', 'pm']);
const IS_MAP = /^(?:map_(?:kd|ke|d|bump|pr|pm)|bump|norm|disp)$/;
const OPTION =
  /^-(?:(o|s|t|mm|bm|boost|texres)((?:\s+[-+]?[\d.]+(?:e[-+]?\d+)?(?=\s)){1,3})|(blendu|blendv|cc|clamp|imfchan|type|colorspace)(\s+\S+))\s+/i;

/** Options come first, and all the rest is the file's name, spaces included. */
export function parseMap(line: string, folder: string): MtlMap {
  const map: MtlMap = { paths: [], options: new Map() };
  const statement = line.trim();
  let rest = statement;
  for (
    let match;
    statement.length - rest.length < OPTIONS_LENGTH && (match = OPTION.exec(rest.slice(0, OPTIONS_LENGTH)));
    rest = rest.slice(match[0].length)
  )
    map.options.set((match[1] ?? match[3]).toLowerCase(), (match[2] ?? match[4]).trim().toLowerCase().split(/\s+/));
  for (const name of [rest, rest.split(/\s#/, 1)[0]]) {
    const path = unquote(name).replaceAll('\\', '/');
    if (!isAbsolutePath(path) && !/^\w+:/.test(path)) map.paths.push(folder + path);
    map.paths.push(path);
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

export class MtlParser {
  readonly materials = new Map<string, MtlMaterial>();
  private material: MtlMaterial | undefined;

  /** `folder` is the library's own, relative to the model. */
  constructor(
    private readonly scanner: Scanner,
    private readonly folder: string,
    private readonly warn: (cause: string) => void,
    private readonly arena: Arena,
  ) {}

  *parse(): Steps<this> {
    const { scanner } = this;
    for (; !scanner.atEnd; yield) {
      // A faulty statement is slow, since it throws.
      const end = Math.min(scanner.startSlice(), scanner.position + 2048);
      for (; scanner.position < end; scanner.nextLine()) this.readStatement(scanner.keyword());
    }
    return this;
  }

  /** One that cannot be read is a warning. */
  readStatement(keyword: string): void {
    const { scanner, material, arena } = this;
    if (keyword === 'newmtl') {
      const name = scanner.name();
      arena.take(MATERIAL_BYTES + name.length * 4);
      checkLimit('materials', this.materials.set(name, (this.material = { numbers: new Map(), maps: new Map() })).size);
    }
    if (!material) return;
    try {
      if (NUMERIC.has(keyword)) {
        if (!material.numbers.has(keyword)) arena.take(STATEMENT_BYTES);
        material.numbers.set(keyword, parseNumbers(scanner));
      } else if (IS_MAP.test(keyword) && scanner.hasWord()) {
        arena.take(MAP_BYTES + this.folder.length);
        material.maps.set(keyword, parseMap(statementOf(scanner, arena), this.folder));
      }
    } catch (error) {
      if (error instanceof OutOfMemoryError) throw error;
      this.warn(causeOf(error));
    }
  }
}
