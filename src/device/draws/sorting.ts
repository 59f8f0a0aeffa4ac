// Draws that blend in order of depth at each sample, and not in the order of their primitives.
import type { Device } from '../device.js';
import { Draw, LAYER_STORE_BYTES } from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { DrawList } from '../passes/draw-list.js';

const STORES = {};

export const isSorted = (heap: Heap, draw: number): boolean => draw !== 0 && heap.word(draw + Draw.layerStores) !== 0;

export function writeSorting({ heap, arenas }: Device, list: DrawList, draw: number, blendsOnce: boolean): void {
  const stores = list.recordOf(STORES) ?? list.remember(STORES, list.reserve(arenas.length * LAYER_STORE_BYTES));
  heap.setWord(draw + Draw.layerStores, stores);
  heap.setFlag(draw + Draw.blendsOnce, blendsOnce);
}
