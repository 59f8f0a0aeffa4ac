// The render target, and the bins and tasks of a pass.
import { Draw } from './draw';

export const TILE_SHIFT = 6;
export const TILE_SIZE = 1 << TILE_SHIFT;
/** One 32-bit value for each pixel of a tile. */
export const TILE_BYTES = TILE_SIZE * TILE_SIZE * 4;
/** Window positions are integers with this many fractional bits. */
export const SUBPIXEL_BITS = 8;
export const SUBPIXELS = 1 << SUBPIXEL_BITS;
/** The frame and its guard band together span under 2¹⁵ pixels, which keeps edge steps across a tile inside i32. */
export const MAX_SIDE = 16384;
export const GUARD_BAND = 8000;
/** The core's static data, with any assertions' messages, ends below this address. Its vector constants follow. */
export const CONSTANT_POOL = 30720;
/** The host allocates from here on. */
export const HEAP_START = 36864;
export const MAX_THREADS = 64;
/** The smallest page of an operating system. */
export const MEMORY_PAGE_BYTES = 4096;

/** One geometry task. When the bins fill, the first five fields say where to go on. */
@unmanaged
export class Chunk {
  draw: Draw;
  instance: i32;
  cluster: i32;
  primitive: i32;
  clustersLeft: i32;
  trianglesDrawn: i32;
  trianglesClipped: i32;
  /** Threads write to neighbouring chunks all the time, so each fills a cache line. */
  private padding0: v128;
  private padding1: v128;
}

/** The primitives of one vertex batch that touch one tile. */
@unmanaged
export class BinEntry {
  primitives: u64;
  batch: usize;
  chunkIndex: i32;
}

/** A bin grows by aligned blocks of entries. The last slot of a block holds the address of the next. */
export const BIN_BLOCK_BYTES = 128;

/** The entries that one thread has for one tile, in submission order. */
@unmanaged
export class Bin {
  first: usize;
  end: usize;
}

/** The render target, and the pass that is being drawn into it. */
@unmanaged
export class Frame {
  width: i32;
  height: i32;
  samples: i32;
  tileColumns: i32;
  tileCount: i32;
  /** A task draws one strip of rows, which is the whole tile unless the tiles are few. */
  stripsPerTile: i32;
  stripRows: i32;
  /** An `Attachment` for each slot, and a bit for each slot that is in use. */
  attachments: usize;
  attached: i32;
  /** `tileCount` bins for each thread. */
  bins: usize;
  threadCount: i32;

  /** What tasks outside a pass work on. */
  job: usize;
  chunks: usize;
  /** Chunks after this one wait for the next pass. */
  lastChunk: i32;
  /**
   * When sorted draws outgrow the bins, they are drawn to a few tiles at a time, from `firstTile` to `lastTile`. Each
   * of those has a k-buffer at `keptKBuffers` that lasts through the passes. Otherwise all these are zero.
   */
  keptKBuffers: usize;
  firstTile: i32;
  lastTile: i32;
  moreLayersFollow: bool;
  /** Set when a program's loop uses up its budget, or the host aborts. The rest of the frame is then skipped. */
  isHalted: bool;
}

/** The free space where one thread puts its batches and entries during a pass. */
@unmanaged
export class Arena {
  top: usize;
  end: usize;
}
