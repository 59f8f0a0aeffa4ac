import { THREAD_BYTES } from '../core.js';
import { Arena, BIN_BLOCK_BYTES, Bin, Chunk, Frame } from '../generated/layout.js';
import type { Heap } from '../memory/heap.js';

export const MAX_CHUNKS = 2048;

/** All threads' room for one fill: a million small triangles fit, and a larger pass fills the bins several times. */
const ARENA_BYTES = 32 * 2 ** 20;
const SHARE_OF_LIMIT = 1 / 16;
/** Beyond a few threads, each one's scratch memory comes out of that room, so that many cores need little more. */
const FEW_THREADS = 4;
/**
 * Memory costs more to touch for the first time than binning again does, and many programs draw only one frame. So the
 * first few fills of a first frame may keep to a part of that room.
 */
const FRUGAL_FILLS = 16;
const MIN_THREAD_ARENA_BYTES = 896 * 1024;
/** Binning may add a block to every bin; the core wants room for three such rounds before it can get anywhere. */
const SPARE_BLOCKS = 3;

/** Where geometry waits for its tiles: each thread's bins, and its arena. One pass runs at a time, so a device has one set. */
export class Bins {
  /** The address of each thread's `Arena` record. */
  readonly arenas: readonly number[];
  private block = 0;
  private tileCount = 0;
  /** Blocks that a pass which is under way may still read. */
  private readonly outgrown: number[] = [];
  private frugalBytes = Infinity;
  private frugalFillsLeft = 0;

  constructor(
    private readonly heap: Heap,
    private readonly frame: number,
    threads: number,
  ) {
    this.arenas = Array.from({ length: threads }, () => heap.allocate(Arena.BYTES, 'a thread'));
    heap.setWord(frame + Frame.chunks, heap.allocate(MAX_CHUNKS * Chunk.BYTES, 'the bins'));
  }

  /** Comes when a pass is recorded, so that running it is not what runs out of memory. */
  reserve(tileCount: number, purpose = 'the bins'): void {
    if (tileCount <= this.tileCount) return;
    const threadBytes = this.arenaBytes(tileCount) + tileCount * Bin.BYTES;
    const block = this.heap.allocate(this.arenas.length * threadBytes, purpose);
    if (this.block) this.outgrown.push(this.block);
    this.block = block;
    this.tileCount = tileCount;
  }

  /** `bytes` is the room for all threads. */
  startFirstFrame(bytes: number): void {
    this.frugalBytes = bytes;
    this.frugalFillsLeft = FRUGAL_FILLS;
  }

  endFirstFrame(): void {
    this.frugalFillsLeft = 0;
  }

  /** Hands them to the core, for the tiles that are attached. */
  empty(): void {
    const { heap, arenas, frame, tileCount } = this;
    for (const block of this.outgrown.splice(0)) heap.free(block);
    const stride = this.arenaBytes(tileCount);
    const room = this.frugalFillsLeft-- > 0 ? this.arenaBytes(tileCount, this.frugalBytes) : stride;
    const bins = this.block + arenas.length * stride;
    heap.setWord(frame + Frame.bins, bins);
    heap.zero(bins, arenas.length * heap.word(frame + Frame.tileCount) * Bin.BYTES);
    arenas.forEach((arena, thread) => {
      heap.setWord(arena + Arena.top, this.block + thread * stride);
      heap.setWord(arena + Arena.end, this.block + thread * stride + room);
    });
  }

  /** Of one thread, when all of them may have `most`. */
  private arenaBytes(tileCount: number, most = Infinity): number {
    const threads = this.arenas.length;
    const scratch = Math.max(0, threads - FEW_THREADS) * THREAD_BYTES;
    const bytes = Math.min(most, ARENA_BYTES - scratch, this.heap.limit * SHARE_OF_LIMIT);
    const share = Math.max(MIN_THREAD_ARENA_BYTES, Math.floor(bytes / threads / 64) * 64);
    return share + SPARE_BLOCKS * tileCount * BIN_BLOCK_BYTES;
  }
}
