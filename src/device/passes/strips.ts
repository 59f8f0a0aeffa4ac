// A small target has too few tiles to go round, yet a filter or a simulation may shade it for long. Threads then share
// each tile by strips of rows.
import type { Device } from '../device.js';
import { isSorted } from '../draws/sorting.js';
import { Draw, Frame, TILE_SIZE } from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { Attachments } from './attachments.js';
import type { Chain } from './draw-list.js';

const TASKS_PER_THREAD = 2;
/** Each strip sets up all of its tile's primitives. */
const MOST_CLUSTERS = 8;

/** What is stored by tiles has one blank flag for the whole of each, and sorted draws have one store of layers. */
function canBeCut(heap: Heap, layers: Attachments, chain: Chain): boolean {
  if (chain.clusterCount > MOST_CLUSTERS || layers.some((layer) => layer && !layer.layout.rows)) return false;
  for (let draw = chain.firstDraw; draw; draw = heap.word(draw + Draw.next)) if (isSorted(heap, draw)) return false;
  return true;
}

/** For what is attached. Returns the number of tasks that draw it. */
export function cutIntoStrips({ heap, frame, arenas }: Device, layers: Attachments, chain: Chain): number {
  const tileCount = heap.word(frame + Frame.tileCount);
  const wanted = Math.ceil((TASKS_PER_THREAD * arenas.length) / tileCount);
  if (arenas.length === 1 || wanted === 1 || !canBeCut(heap, layers, chain)) return tileCount;
  const rows = Math.min(TILE_SIZE, heap.word(frame + Frame.height));
  // No quad is cut in two.
  const stripRows = 2 * Math.ceil(rows / wanted / 2);
  const strips = Math.ceil(rows / stripRows);
  heap.setWord(frame + Frame.stripRows, stripRows);
  heap.setWord(frame + Frame.stripsPerTile, strips);
  return tileCount * strips;
}
