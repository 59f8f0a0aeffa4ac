// Each thread has an instance of the module, and so its own globals. They point into that thread's scratch memory.
import { Arena, Frame, TILE_SIZE } from './layout';

export let frame = changetype<Frame>(0);
export let arena = changetype<Arena>(0);
export let threadIndex = 0;
/** The window coordinates of the lower left pixel of the tile in hand. */
export let tileX = 0;
export let tileY = 0;
/** The rows of that tile which are this thread's to draw, without the last. */
export let stripStart = 0;
export let stripEnd = 0;

let scratchTop: usize = 0;

export function openWorkspace(sharedFrame: Frame, ownArena: Arena, thread: i32, scratch: usize): void {
  frame = sharedFrame;
  arena = ownArena;
  threadIndex = thread;
  scratchTop = scratch;
}

export function moveToTile(tile: i32, strip: i32): void {
  tileX = (tile % frame.tileColumns) * TILE_SIZE;
  tileY = (tile / frame.tileColumns) * TILE_SIZE;
  stripStart = strip * frame.stripRows;
  stripEnd = min(stripStart + frame.stripRows, TILE_SIZE);
}

/** Sets scratch memory aside for the life of the thread. */
export function reserve(bytes: usize): usize {
  const start = scratchTop;
  scratchTop += (bytes + 63) & ~63;
  return start;
}

/** Lets two stages reserve the same scratch memory. */
export function overlay(reserveOne: () => void, reserveOther: () => void): void {
  const start = scratchTop;
  reserveOne();
  const end = scratchTop;
  scratchTop = start;
  reserveOther();
  scratchTop = max(scratchTop, end);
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
