// Each thread has an instance of the module, and so its own globals. They point into that thread's scratch memory.
import { Arena, Frame, TILE_SIZE } from './layout';

// The host gives these to each instance.
@external('host', 'frame') declare const frameAddress: usize;

@external('host', 'arena') declare const arenaAddress: usize;

@external('host', 'thread') export declare const threadIndex: i32;

@external('host', 'scratch') declare const scratch: usize;

@external('host', 'taskScratch') declare const taskScratch: usize;

export const frame = changetype<Frame>(frameAddress);
export const arena = changetype<Arena>(arenaAddress);
/** The window coordinates of the lower left pixel of the tile in hand. */
export let tileX = 0;
export let tileY = 0;
/** The rows of that tile which are this thread's to draw, without the last. */
export let stripStart = 0;
export let stripEnd = 0;

export function moveToTile(tile: i32, strip: i32): void {
  tileX = (tile % frame.tileColumns) * TILE_SIZE;
  tileY = (tile / frame.tileColumns) * TILE_SIZE;
  stripStart = strip * frame.stripRows;
  stripEnd = min(stripStart + frame.stripRows, TILE_SIZE);
}

// Modules reserve their scratch memory as the instance starts. The build starts one to learn how much that is.
let reserved: usize = 0;
let reservedForBinning: usize = 0;
let reservedForTiles: usize = 0;


@inline function inCacheLines(bytes: usize): usize {
  return (bytes + 63) & ~63;
}

/** For the life of the thread. */
export function reserve(bytes: usize): usize {
  return scratch + (reserved += inCacheLines(bytes)) - inCacheLines(bytes);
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
  arena.top = start + bytes;
  return start;
}

/** Small records come from the arena's other end, where they stay close together and so in the cache. */
@inline export function allocateRecord(bytes: usize): usize {
  return (arena.end -= bytes);
}
