import { explainAddressSpace, outOfMemory } from '../../common/memory.js';
import { HEAP_START } from '../generated/layout.js';

const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;
/** A cache line, so that threads never share one by accident. */
const ALIGNMENT = 64;
/** Vector loads may read a little past the end of an array. */
const END_SLACK = 64;

interface Range {
  start: number;
  end: number;
}

const align = (bytes: number): number => Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;

function createMemory(shared: boolean, maximum: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum, shared });
  } catch (error) {
    // A shared memory reserves its maximum at once, which small devices refuse.
    if (maximum <= MAX_PAGES / 16) throw explainAddressSpace(error);
    return createMemory(shared, Math.floor(maximum / 2));
  }
}

/** The core's linear memory. The host does all the allocating: first fit, with free neighbours merged. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  /** These views are replaced when the memory grows: do not keep one across an allocation. */
  u8!: Uint8Array;
  i32!: Int32Array;
  u32!: Uint32Array;
  f32!: Float32Array;
  f64!: Float64Array;

  readonly mostBytes = MAX_PAGES * PAGE_BYTES;
  /** The sum of all blocks. */
  takenBytes = 0;
  private readonly sizes = new Map<number, number>();
  private readonly gaps: Range[] = [];
  private top = HEAP_START;

  /** `limit` is in bytes. */
  constructor(
    readonly shared: boolean,
    readonly limit = Infinity,
  ) {
    this.memory = createMemory(shared, Math.max(1, Math.min(MAX_PAGES, Math.floor(limit / PAGE_BYTES))));
    this.createViews();
  }

  /** `purpose` names the data in the error when memory runs out. The contents are undefined. */
  allocate(bytes: number, purpose: string): number {
    const size = align(bytes);
    const index = this.gaps.findIndex((gap) => gap.end - gap.start >= size);
    let start = this.top;
    if (index < 0) {
      this.growTo(start + size + END_SLACK, size, purpose);
      this.top += size;
    } else {
      const gap = this.gaps[index];
      start = gap.start;
      gap.start += size;
      if (gap.start === gap.end) this.gaps.splice(index, 1);
    }
    this.sizes.set(start, size);
    this.takenBytes += size;
    return start;
  }

  /** Without growing. */
  hasRoomFor(bytes: number): boolean {
    const size = align(bytes);
    return this.top + size + END_SLACK <= this.u8.length || this.gaps.some((gap) => gap.end - gap.start >= size);
  }

  /** All of these blocks, or none. */
  allocateAll(sizes: readonly number[], purpose: string): number[] {
    const blocks: number[] = [];
    try {
      for (const bytes of sizes) blocks.push(this.allocate(bytes, purpose));
      return blocks;
    } catch (error) {
      for (const block of blocks) this.free(block);
      throw error;
    }
  }

  /** Gives back the end of a block. */
  shrink(block: number, bytes: number): void {
    const size = this.sizeOf(block);
    if (align(bytes) >= size) return;
    this.sizes.set(block, align(bytes));
    this.release(block + align(bytes), block + size);
  }

  free(block: number): void {
    this.release(block, block + this.sizeOf(block));
    this.sizes.delete(block);
  }

  zero(start: number, bytes: number): void {
    this.u8.fill(0, start, start + bytes);
  }

  setWord(address: number, value: number): void {
    this.u32[address >>> 2] = value;
  }

  setFloat(address: number, value: number): void {
    this.f32[address >>> 2] = value;
  }

  setFloats(address: number, values: ArrayLike<number>): void {
    this.f32.set(values, address >>> 2);
  }

  /** Three columns of three floats, as three vectors. */
  setMatrix3(address: number, matrix: ArrayLike<number>): void {
    for (let i = 0; i < 9; i++) this.setFloat(address + Math.floor(i / 3) * 16 + (i % 3) * 4, matrix[i]);
  }

  setFlag(address: number, value: boolean): void {
    this.u8[address] = value ? 1 : 0;
  }

  flag(address: number): boolean {
    return this.u8[address] !== 0;
  }

  word(address: number): number {
    return this.u32[address >>> 2];
  }

  sizeOf(block: number): number {
    const size = this.sizes.get(block);
    if (size === undefined) throw new Error(`No block starts at ${block}`);
    return size;
  }

  private release(start: number, end: number): void {
    const { gaps } = this;
    this.takenBytes -= end - start;
    let index = 0;
    for (let high = gaps.length; index < high;) {
      const middle = (index + high) >> 1;
      if (gaps[middle].start < start) index = middle + 1;
      else high = middle;
    }
    if (gaps[index]?.start === end) end = gaps.splice(index, 1)[0].end;
    if (index > 0 && gaps[index - 1].end === start) start = gaps.splice(--index, 1)[0].start;
    if (end === this.top) this.top = start;
    else gaps.splice(index, 0, { start, end });
  }

  private growTo(end: number, wanted: number, purpose: string): void {
    const pages = this.u8.length / PAGE_BYTES;
    const missing = Math.ceil(end / PAGE_BYTES) - pages;
    if (missing <= 0) return;
    // Growing is slow, so small steps are rounded up while there is room.
    const roomy = Math.max(missing, Math.min(pages >> 3, 256));
    if (!this.tryToGrow(roomy) && !this.tryToGrow(missing))
      throw outOfMemory(purpose, wanted, this.top, this.limit, this.mostBytes);
    this.createViews();
  }

  private tryToGrow(pages: number): boolean {
    try {
      this.memory.grow(pages);
      return true;
    } catch {
      return false;
    }
  }

  private createViews(): void {
    const { buffer } = this.memory;
    this.u8 = new Uint8Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }
}
