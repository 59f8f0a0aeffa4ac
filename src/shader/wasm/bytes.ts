// WebAssembly's binary encoding.

// prettier-ignore
export const Op = {
  block: 0x02, loop: 0x03, if: 0x04, end: 0x0b, br: 0x0c, brIf: 0x0d, return: 0x0f, call: 0x10,
  select: 0x1b, localGet: 0x20, localSet: 0x21, localTee: 0x22, globalGet: 0x23, load: 0x28, store: 0x36, const: 0x41,
  eqz: 0x45, greater: 0x4a, add: 0x6a, sub: 0x6b, mul: 0x6c, and: 0x71, or: 0x72, bulk: 0xfc, vector: 0xfd,
  atomic: 0xfe, atomicLoadByte: 0x12,
} as const;

/** On integers of 64 bits. */
// prettier-ignore
export const LongOp = {
  const: 0x42, eqz: 0x50, differs: 0x52, lowestBit: 0x7a, sub: 0x7d, and: 0x83, or: 0x84, xor: 0x85, shiftLeft: 0x86, shiftRight: 0x88,
  wrap: 0xa7, extend: 0xad,
} as const;

// prettier-ignore
export const VectorOp = {
  load: 0, loadSplat: 9, store: 11, const: 12, shuffle: 13, splat: 17, extractLane: 27, replaceLane: 28,
  or: 80, select: 82, anyTrue: 83, loadLane: 86, storeLane: 90, loadZero: 92, shl: 171, shr_s: 172, shr_u: 173,
} as const;

export const MEMORY_FILL = 11;
export const ValueType = { i32: 0x7f, i64: 0x7e, v128: 0x7b, none: 0x40, function: 0x60 } as const;

const MAX_CODED_BYTES = 6;

export class Bytes {
  /** Engines keep so few among their objects, which costs far less than a buffer. */
  private data = new Uint8Array(64);
  private length = 0;

  view(): Uint8Array<ArrayBuffer> {
    return this.data.subarray(0, this.length);
  }

  byte(value: number): this {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    this.reserve(values.length);
    this.data.set(values, this.length);
    this.length += values.length;
    return this;
  }

  unsigned(value: number): this {
    for (; value > 127; value >>>= 7) this.byte((value & 127) | 128);
    return this.byte(value);
  }

  signed(value: number): this {
    for (; value < -64 || value > 63; value >>= 7) this.byte((value & 127) | 128);
    return this.byte(value & 127);
  }

  /** Content after its length. */
  sized(content: ArrayLike<number>): this {
    return this.unsigned(content.length).bytes(content);
  }

  name(text: string): this {
    return this.sized(Array.from(text, (character) => character.charCodeAt(0)));
  }

  get(local: number): this {
    return this.coded(Op.localGet, local);
  }

  set(local: number): this {
    return this.coded(Op.localSet, local);
  }

  tee(local: number): this {
    return this.coded(Op.localTee, local);
  }

  global(index: number): this {
    return this.coded(Op.globalGet, index);
  }

  long(value: number): this {
    return this.byte(LongOp.const).signed(value);
  }

  /** Adds a constant to the i32 on the stack. */
  plus(value: number): this {
    return this.integer(value).byte(Op.add);
  }

  integer(value: number): this {
    return this.byte(Op.const).signed(value);
  }

  vector(opcode: number): this {
    return this.coded(Op.vector, opcode);
  }

  vectorConstant(words: readonly number[]): this {
    this.vector(VectorOp.const);
    for (const word of words) for (let shift = 0; shift < 32; shift += 8) this.byte(word >> shift);
    return this;
  }

  /** The operand of a load or store, which promises no alignment. */
  at(offset: number): this {
    return this.coded(0, offset);
  }

  begin(opcode: number): this {
    return this.byte(opcode).byte(ValueType.none);
  }

  /** A byte and an unsigned number, which is what most code consists of. */
  private coded(first: number, value: number): this {
    if (this.length + MAX_CODED_BYTES > this.data.length) this.reserve(MAX_CODED_BYTES);
    const { data } = this;
    let end = this.length;
    data[end++] = first;
    for (; value > 127; value >>>= 7) data[end++] = value | 128;
    data[end++] = value;
    this.length = end;
    return this;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.data);
    this.data = larger;
  }
}
