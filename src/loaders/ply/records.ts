// Reads a PLY file's elements one record at a time, the same for text and binary.
import type { Steps } from '../../common/pace.js';
import { checkLimit } from '../budget.js';
import type { Arena } from '../mesh/arena.js';
import { quote } from '../messages.js';
import type { Visit } from '../steps.js';
import { SLICE, type Scanner } from '../text/scanner.js';
import { type Element, type Header, SIZES, type ValueType } from './header.js';

const SHORT_LIST = 256;

export class Records {
  /** The current record, by property. */
  scalars = new Float64Array(0);
  lists: ArrayLike<number>[] = [];
  private shortLists: number[][] = [];
  private readonly longLists = new Map<number, Float64Array>();
  /** Where to go on after a pause. */
  private record = 0;
  private property = 0;
  private firstLine = 0;
  private readonly view: DataView;
  private readonly isText: boolean;
  private readonly isLittleEndian: boolean;
  private offset: number;

  constructor(
    private readonly scanner: Scanner,
    { encoding, elements }: Header,
    private readonly scratch: Arena,
  ) {
    const { bytes } = scanner;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.isText = encoding === 'ascii';
    this.isLittleEndian = encoding === 'binary_little_endian';
    this.offset = scanner.position;

    // The last number of a text needs no space after it.
    let room = bytes.length - this.offset + (this.isText ? 1 : 0);
    for (const { name, count, properties } of elements) {
      for (const { type, countType = type } of properties) room -= count * (this.isText ? 2 : SIZES[countType]);
      if (room < 0)
        throw new Error(
          `the file is truncated: it is too short for the ${count} ${quote(name)} elements of its header`,
        );
    }
  }

  error(cause: string): Error {
    return this.isText ? this.scanner.error(cause) : new Error(`byte ${this.offset}: ${cause}`);
  }

  /** Calls `visit` with `scalars` and `lists` filled from each record. */
  *forEach(element: Element, visit: Visit = () => undefined): Steps {
    const { count, properties } = element;
    this.scalars = new Float64Array(properties.length);
    this.shortLists = properties.map(() => []);
    this.lists = [...this.shortLists];
    for (this.record = 0; this.record < count && properties.length > 0; yield)
      yield* this.readSlice(element, visit) ?? [];
    this.longLists.clear();
    this.scratch.giveBack();
  }

  /** Stops early at work that takes long, and returns it. */
  private readSlice({ name, count, properties }: Element, visit: Visit): Steps | undefined {
    const { scalars, scanner, isText } = this;
    const end = isText ? scanner.startSlice() : this.offset + SLICE;
    for (;;) {
      if (isText && this.property === 0) {
        scanner.seekWord();
        this.firstLine = scanner.line;
      }
      for (let i = this.property; i < properties.length; i++) {
        const { type, countType } = properties[i];
        if (countType === undefined) {
          scalars[i] = this.value(type);
          continue;
        }
        const length = this.value(countType);
        if (!Number.isInteger(length) || length < 0) throw this.error(`${length} is not the length of a list`);
        if (length > SHORT_LIST) return this.readLongList(i, length, type, name);
        this.readShortList(i, length, type);
      }
      this.property = 0;
      // A record may wrap, but one that takes only part of the next line has lost its place.
      if (isText && scanner.hasWord()) {
        const line = scanner.line === this.firstLine ? 'has more values' : `or the one before has fewer values`;
        throw this.error(`this line ${line} than the header gives a ${quote(name)}`);
      }
      const work = visit(this.record++);
      if (work || this.record === count || (isText ? scanner.position : this.offset) >= end) return work;
    }
  }

  private readShortList(property: number, length: number, type: ValueType): void {
    const list = (this.lists[property] = this.shortLists[property]);
    for (let i = 0; i < length; i++) list[i] = this.value(type);
    if (list.length !== length) list.length = length;
  }

  private *readLongList(property: number, length: number, type: ValueType, elementName: string): Steps {
    const { scanner, isText } = this;
    checkLimit(elementName === 'face' ? 'corners in one face' : 'vertices', length);
    if (length > scanner.bytes.length - (isText ? scanner.position : this.offset))
      throw new Error('the file is truncated');
    this.scratch.giveBack(this.longLists.get(property)?.byteLength ?? 0);
    const list = (this.lists[property] = this.scratch.create(Float64Array, length));
    this.longLists.set(property, list);
    this.property = property + 1;
    for (let i = 0; i < length; yield) {
      const [end, last] = [scanner.startSlice(), Math.min(i + SLICE, length)];
      do list[i++] = this.value(type);
      while (i < last && !(isText && scanner.position >= end));
    }
  }

  private value(type: ValueType): number {
    if (this.isText) {
      this.scanner.seekWord();
      return this.scanner.number();
    }
    const { view, isLittleEndian } = this;
    switch (type) {
      case 'float32':
        return view.getFloat32(this.advance(4), isLittleEndian);
      case 'int32':
        return view.getInt32(this.advance(4), isLittleEndian);
      case 'uint8':
        return view.getUint8(this.advance(1));
      case 'uint32':
        return view.getUint32(this.advance(4), isLittleEndian);
      case 'float64':
        return view.getFloat64(this.advance(8), isLittleEndian);
      case 'int8':
        return view.getInt8(this.advance(1));
      case 'int16':
        return view.getInt16(this.advance(2), isLittleEndian);
      case 'uint16':
        return view.getUint16(this.advance(2), isLittleEndian);
      case 'int64':
        return Number(view.getBigInt64(this.advance(8), isLittleEndian));
      case 'uint64':
        return Number(view.getBigUint64(this.advance(8), isLittleEndian));
    }
  }

  private advance(size: number): number {
    if (this.offset + size > this.scanner.bytes.length) throw new Error('the file is truncated');
    this.offset += size;
    return this.offset - size;
  }
}
