import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import type { Arena } from '../mesh/arena.js';
import { statementOf } from '../mesh/named-files.js';
import { quote } from '../messages.js';
import type { Scanner } from '../text/scanner.js';

export const SIZES = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float32: 4,
  float64: 8,
};
export type ValueType = keyof typeof SIZES;

const OLD_TYPE_NAMES: Record<string, ValueType> = {
  char: 'int8',
  uchar: 'uint8',
  short: 'int16',
  ushort: 'uint16',
  int: 'int32',
  uint: 'uint32',
  float: 'float32',
  double: 'float64',
};
const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export interface Property {
  name: string;
  type: ValueType;
  /** Only a list has one. */
  countType?: ValueType;
}

export interface Element {
  name: string;
  count: number;
  properties: Property[];
}

export interface Header {
  encoding: (typeof ENCODINGS)[number];
  elements: Element[];
  /** For each texture, the ways to read its name. */
  textures: string[];
}

function toType(scanner: Scanner, word: string): ValueType {
  if (Object.hasOwn(OLD_TYPE_NAMES, word)) return OLD_TYPE_NAMES[word];
  if (Object.hasOwn(SIZES, word)) return word as ValueType;
  throw scanner.error(scanner.atEnd ? 'the file is truncated' : `${quote(word)} is not a PLY type`);
}

function readProperty(scanner: Scanner): Property {
  const word = scanner.keyword();
  if (word !== 'list') return { type: toType(scanner, word), name: scanner.keyword() };
  const countType = toType(scanner, scanner.keyword());
  return { countType, type: toType(scanner, scanner.keyword()), name: scanner.keyword() };
}

/** Leaves the scanner at the first byte of the data. */
export function* readHeader(scanner: Scanner, arena: Arena): Steps<Header> {
  scanner.seekWord();
  if (scanner.keyword() !== 'ply') throw new Error('this is not a PLY file: it does not begin with "ply"');
  const endsLinesWithCr = scanner.bytes[scanner.position] === 13 && scanner.bytes[scanner.position + 1] !== 10;
  const elements: Element[] = [];
  const textures: string[] = [];
  let encoding: Header['encoding'] | undefined;
  let declarations = 0;

  for (scanner.nextLine(); scanner.seekWord(); scanner.nextLine()) {
    yield;
    scanner.startSlice();
    const keyword = scanner.keyword();
    if (keyword === 'element' || keyword === 'property') checkLimit('elements and properties', ++declarations);
    if (keyword === 'format') {
      const word = scanner.keyword();
      encoding = ENCODINGS.find((it) => it === word);
      if (!encoding) throw scanner.error(`the format must be one of ${ENCODINGS.join(', ')}, not ${quote(word)}`);
    } else if (keyword === 'element') {
      const [name, count] = [scanner.keyword(), scanner.number()];
      if (!Number.isInteger(count) || count < 0) throw scanner.error(`${count} is not a count of elements`);
      elements.push({ name, count, properties: [] });
    } else if (keyword === 'property') {
      if (elements.length === 0) throw scanner.error('a property comes before any element');
      elements[elements.length - 1].properties.push(readProperty(scanner));
    } else if (keyword === 'comment') {
      if (scanner.keyword() === 'texturefile') checkLimit('textures', textures.push(statementOf(scanner, arena)));
    } else if (keyword === 'end_header') {
      if (!encoding) throw scanner.error('the header has no "format" line');
      // After a lone CR, a byte of 10 is already data.
      if (!(endsLinesWithCr && encoding !== 'ascii' && scanner.accept(13))) scanner.nextLine();
      return { encoding, elements, textures };
    }
  }
  throw new Error('the file is truncated: its header has no "end_header"');
}
