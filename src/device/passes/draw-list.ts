import type { Steps } from '../../common/pace.js';
import { Draw, Mesh } from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { Round } from '../threads/task-board.js';
import type { Bins } from './bins.js';

const PAGE_BYTES = 65536;

/** Draws that link to one another. */
export interface Chain {
  /** The address of a `Draw` record; zero for none. */
  readonly firstDraw: number;
  /** Through all instances. */
  readonly clusterCount: number;
  readonly triangleCount: number;
}

/** Work that makes something for a list's draws to sample. It may borrow the bins of their pass. */
export type Prelude = (bins: Bins) => Iterable<Round>;

/** The draws of one pass, written straight into linear memory, and the blocks that must outlive them. */
export class DrawList implements Chain {
  /** Until the list has been drawn or dropped. */
  pending = true;
  clusterCount = 0;
  /** What it keeps from being used again. */
  heldBytes = 0;
  triangleCount = 0;
  firstDraw = 0;
  /** The records of textures that had not been prepared when a draw used them. */
  readonly newTextures = new Set<number>();
  /** In order, after those. */
  readonly preludes: Prelude[] = [];
  private readonly stored = new Map<object, number>();
  readonly blocks: number[] = [];
  private lastDraw = 0;
  private top = 0;
  private end = 0;

  constructor(private readonly heap: Heap) {}

  /** Room for a record that lives as long as the list. */
  reserve(bytes: number): number {
    const size = Math.ceil(bytes / 16) * 16;
    if (this.top + size > this.end) {
      const pageBytes = Math.max(size, PAGE_BYTES);
      this.top = this.heap.allocate(pageBytes, 'the draw queue');
      this.end = this.top + pageBytes;
      this.freeLater(this.top);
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
    return this.recordOf(key) ?? this.remember(key, store());
  }

  /** The two halves of `storeOnce`, for a caller that must make no garbage. */
  recordOf(key: object): number | undefined {
    return this.stored.get(key);
  }

  remember(key: object, record: number): number {
    this.stored.set(key, record);
    return record;
  }

  /** For a draw with at least one cluster and one instance. */
  append(draw: number, instanceCount: number): void {
    if (this.firstDraw) this.heap.setWord(this.lastDraw + Draw.next, draw);
    else this.firstDraw = draw;
    this.lastDraw = draw;
    this.heap.setWord(draw + Draw.instanceCount, instanceCount);
    this.clusterCount += this.heap.word(this.heap.word(draw + Draw.mesh) + Mesh.clusterCount) * instanceCount;
  }

  /** The draws that `append` gets meanwhile are kept apart, for a prelude to draw. */
  *setAside(draws: Steps): Steps<Chain> {
    const { firstDraw, lastDraw, clusterCount, triangleCount } = this;
    this.firstDraw = this.clusterCount = 0;
    try {
      yield* draws;
      return { firstDraw: this.firstDraw, clusterCount: this.clusterCount, triangleCount: 0 };
    } finally {
      Object.assign(this, { firstDraw, lastDraw, clusterCount, triangleCount });
    }
  }

  freeLater(block: number): void {
    this.blocks.push(block);
    this.heldBytes += this.heap.sizeOf(block);
  }

  release(): void {
    for (const block of this.blocks) this.heap.free(block);
    this.blocks.length = 0;
    this.firstDraw = 0;
    this.stored.clear();
    this.newTextures.clear();
    this.preludes.length = 0;
    this.pending = false;
  }
}
