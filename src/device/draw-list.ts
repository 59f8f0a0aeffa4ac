import { Draw } from './generated/layout.js';
import type { Heap } from './heap.js';

const PAGE_BYTES = 65536;

export interface Clear {
  /** RGBA8 as one word. */
  color: number;
  depth: number;
}

/** The draws of one frame, written straight into linear memory, and the blocks that must outlive them. */
export class DrawList {
  /** Until the list has been drawn or dropped. */
  pending = true;
  /** A clear of the whole frame, which comes before every draw. */
  clear: Clear | undefined;
  triangleCount = 0;
  /** The address of a `Draw` record, which links to the next; zero for none. */
  firstDraw = 0;
  /** The records of textures that had not been prepared when a draw used them. */
  readonly newTextures = new Set<number>();
  private readonly stored = new Map<object, number>();
  private blocks: number[] = [];
  private lastDraw = 0;
  private top = 0;
  private end = 0;

  constructor(private readonly heap: Heap) {}

  /** Room for a record that lives as long as the list. */
  reserve(bytes: number): number {
    const size = (bytes + 15) & ~15;
    if (this.top + size > this.end) {
      const pageBytes = Math.max(size, PAGE_BYTES);
      this.top = this.heap.allocate(pageBytes, 'the draw queue');
      this.end = this.top + pageBytes;
      this.blocks.push(this.top);
    }
    this.top += size;
    return this.top - size;
  }

  reserveZeroed(bytes: number): number {
    const record = this.reserve(bytes);
    const { u32 } = this.heap;
    // For so few words, a loop beats fill().
    for (let word = record >>> 2, end = word + ((bytes + 3) >> 2); word < end; word++) u32[word] = 0;
    return record;
  }

  /** The address of a record that several draws share. */
  storeOnce(key: object, store: () => number): number {
    const address = this.stored.get(key) ?? store();
    this.stored.set(key, address);
    return address;
  }

  /** For a draw with at least one cluster and one instance. */
  append(draw: number, instanceCount: number): void {
    if (this.firstDraw) this.heap.setWord(this.lastDraw + Draw.next, draw);
    else this.firstDraw = draw;
    this.lastDraw = draw;
    this.heap.setWord(draw + Draw.instanceCount, instanceCount);
  }

  freeLater(block: number): void {
    this.blocks.push(block);
  }

  release(): void {
    for (const block of this.blocks) this.heap.free(block);
    this.blocks = [];
    this.firstDraw = 0;
    this.stored.clear();
    this.newTextures.clear();
    this.pending = false;
  }
}
