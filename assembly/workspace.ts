// A thread's memory. Each thread has an instance of the module, whose globals point into its own scratch memory.
import { Arena, Frame, KBuffer } from './layout';

// The host gives these to each instance.
@external('host', 'frame') declare const frameAddress: usize;


@external('host', 'arena') declare const arenaAddress: usize;


@external('host', 'thread') export declare const threadIndex: i32;


@external('host', 'scratch') declare const scratch: usize;


@external('host', 'taskScratch') declare const taskScratch: usize;

/** The tile that this thread is drawing. */
@unmanaged
export class Tile {
  index: i32;
  /** The window coordinates of its lower left pixel. */
  x: i32;
  y: i32;
  /** The rows that are this thread's to draw, without the last. */
  stripStart: i32;
  stripEnd: i32;
  /** A bit for each attachment whose buffer is current. */
  opened: i32;
  kBuffer: KBuffer;
}

// Modules reserve their scratch memory as the instance starts. The build starts one to learn how much that is.
let reserved: usize = 0;
let reservedForBinning: usize = 0;
let reservedForTiles: usize = 0;

export const frame = changetype<Frame>(frameAddress);
export const arena = changetype<Arena>(arenaAddress);
export const tile = reserveRecord<Tile>();


@inline function inCacheLines(bytes: usize): usize {
  return (bytes + 63) & ~63;
}

/** For the life of the thread. It starts with arbitrary bytes. */
export function reserve(bytes: usize): usize {
  return scratch + (reserved += inCacheLines(bytes)) - inCacheLines(bytes);
}

export function reserveRecord<T>(): T {
  return changetype<T>(reserve(offsetof<T>()));
}

/** These two share their memory, for what is large and keeps nothing from one task to the next. */
export function reserveForBinning(bytes: usize): usize {
  return taskScratch + (reservedForBinning += inCacheLines(bytes)) - inCacheLines(bytes);
}

export function reserveForTiles(bytes: usize): usize {
  return taskScratch + (reservedForTiles += inCacheLines(bytes)) - inCacheLines(bytes);
}

export function scratchBytes(): usize {
  return reserved;
}

export function taskScratchBytes(): usize {
  return max(reservedForBinning, reservedForTiles);
}

/** Takes a multiple of 16 bytes until the end of the pass. The caller has checked that there is room. */
@inline export function allocate(bytes: usize): usize {
  const start = arena.top;
  assert(bytes % 16 == 0 && bytes <= arena.end - start, 'arena is full');
  arena.top = start + bytes;
  return start;
}

/** Small records come from the arena's other end, where they stay close together and so in the cache. */
@inline export function allocateRecord(bytes: usize): usize {
  assert(bytes % 16 == 0 && bytes <= arena.end - arena.top, 'arena is full');
  return (arena.end -= bytes);
}
