import { THREAD_BYTES } from '../core.js';
import type { Device } from '../device.js';
import { Arena, BIN_BLOCK_BYTES, Bin, Frame } from '../generated/layout.js';

/** All threads' room for one pass: a million small triangles fit, and anything larger takes several passes. */
const ARENA_BYTES = 32 * 2 ** 20;
const SHARE_OF_LIMIT = 1 / 16;
/** Beyond a few threads, each one's scratch memory comes out of that room, so that many cores need little more. */
const FEW_THREADS = 4;
/**
 * Memory costs more to touch for the first time than a pass does, and many programs draw only one frame. So the first
 * few passes of a first frame keep to a part of that room.
 */
const FRUGAL_PASSES = 16;
const MIN_THREAD_ARENA_BYTES = 896 * 1024;
/** Binning may add a block to every bin; the core wants room for three such rounds before it can get anywhere. */
const ROUNDS_OF_RUNS = 3;

/** Where geometry waits for its tiles: each thread's bins, and its arena. */
export class Bins {
  /** Whoever made the bins frees it. */
  readonly block: number;
  private readonly threadBytes: number;
  private readonly frugalThreadBytes: number;
  private frugalPassesLeft = FRUGAL_PASSES;

  /** For up to `tileCount` tiles. `frugalBytes` is the room of a first frame. */
  constructor(
    private readonly device: Device,
    readonly tileCount: number,
    frugalBytes: number,
    allocate: (bytes: number) => number,
  ) {
    const threads = device.arenas.length;
    const shareOf = (bytes: number): number =>
      Math.max(MIN_THREAD_ARENA_BYTES, Math.floor(bytes / threads / 64) * 64) +
      ROUNDS_OF_RUNS * tileCount * BIN_BLOCK_BYTES;
    const arenaBytes = Math.min(
      ARENA_BYTES - Math.max(0, threads - FEW_THREADS) * THREAD_BYTES,
      device.heap.limit * SHARE_OF_LIMIT,
    );
    this.threadBytes = shareOf(arenaBytes);
    this.frugalThreadBytes = shareOf(Math.min(arenaBytes, frugalBytes));
    this.block = allocate(threads * (this.threadBytes + tileCount * Bin.BYTES));
  }

  endFirstFrame(): void {
    this.frugalPassesLeft = 0;
  }

  /** Hands them to the core, for the tiles that are attached. */
  empty(): void {
    const { heap, arenas, frame } = this.device;
    const room = this.frugalPassesLeft-- > 0 ? this.frugalThreadBytes : this.threadBytes;
    const bins = this.block + arenas.length * this.threadBytes;
    heap.setWord(frame + Frame.bins, bins);
    heap.zero(bins, arenas.length * heap.word(frame + Frame.tileCount) * Bin.BYTES);
    arenas.forEach((arena, thread) => {
      const start = this.block + thread * this.threadBytes;
      heap.setWord(arena + Arena.top, start);
      heap.setWord(arena + Arena.end, start + room);
    });
  }
}
