// Reads a PLY file's elements one record at a time, the same for text and binary.
import { quote } from '../cause.js';
import { checkLimit } from '../file-limits.js';
import type { Scanner } from '../text/scanner.js';
import { SIZES, type Element, type Header, type ValueType } from './header.js';

export class Records {
  /** The current record, by property. */
  scalars = new Float64Array(0);
  lists: number[][] = [];
  private readonly view: DataView;
  private readonly isText: boolean;
  private readonly isLittleEndian: boolean;
  private offset: number;

  constructor(
    private readonly scanner: Scanner,
    { encoding, elements }: Header,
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
  forEach({ name, count, properties }: Element, visit: (record: number) => void): void {
    const scalars = (this.scalars = new Float64Array(properties.length));
    const lists = (this.lists = properties.map((): number[] => []));
    for (let record = 0; record < count && properties.length > 0; record++) {
      if (this.isText) this.scanner.seekWord();
      const firstLine = this.scanner.line;
      for (let i = 0; i < properties.length; i++) {
        const { type, countType } = properties[i];
        if (countType === undefined) scalars[i] = this.value(type);
        else this.readList(lists[i], this.value(countType), type, name);
      }
      // A record may wrap, but one that takes only part of the next line has lost its place.
      if (this.isText && this.scanner.hasWord()) {
        const line = this.scanner.line === firstLine ? 'has more values' : `or the one before has fewer values`;
        throw this.error(`this line ${line} than the header gives a ${quote(name)}`);
      }
      visit(record);
    }
  }

  private readList(list: number[], length: number, type: ValueType, elementName: string): void {
    if (!Number.isInteger(length) || length < 0) throw this.error(`${length} is not the length of a list`);
    checkLimit(elementName === 'face' ? 'corners in one face' : 'vertices', length);
    for (let i = 0; i < length; i++) list[i] = this.value(type);
    if (list.length !== length) list.length = length;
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
