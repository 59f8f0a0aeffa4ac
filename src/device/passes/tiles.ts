// Runs a pass's draws through the core: chunks of geometry into the bins, then tiles, and again while the bins keep filling.
import type { Dispatches, TriangleCounts } from '../commands/command-list.js';
import type { Device } from '../device.js';
import { Draw, Frame, K_BUFFER_BYTES, KBuffer, TILE_SIZE } from '../generated/layout.js';
import type { Heap } from '../memory/heap.js';
import { type Attachments, noteRowsAreCurrent } from './attachments.js';
import { Chunks, type Cursor, isSorted, startOf } from './chunks.js';
import { LoopBudgetError } from './pass.js';

/** More would take more memory, and fewer more rounds of geometry. */
const BAND_TILES = 64;
const BAND_SHARE_OF_LIMIT = 1 / 8;
const STRIPS_PER_THREAD = 2;
/** Each strip sets up all of its tile's primitives. */
const MOST_CLUSTERS_IN_STRIPS = 8;

/** Draws that link to one another, and what they draw to. */
interface Chain {
  readonly planes: Attachments;
  readonly firstDraw: number;
  readonly clusterCount: number;
}

/** The planes are attached. */
export function* drawTiles(device: Device, chain: Chain, triangles: TriangleCounts): Dispatches {
  const { heap, frame, bins } = device;
  const chunks = new Chunks(device, chain.clusterCount);
  const stripCount = cutIntoStrips(device, chain);
  heap.setFlag(frame + Frame.isHalted, false);
  let cursor = startOf(chain.firstDraw);
  let putOff = 0;
  do {
    let stop = yield* chunks.bin(cursor);
    // A tile must get sorted draws all at once, so those that the bins cut short wait for a fill of their own.
    const group = chunks.sortedDrawsAround(stop, cursor);
    if (group && group.cursor.draw === putOff) {
      cursor = yield* drawInBands(device, chunks, putOff, triangles);
      continue;
    }
    if (group) {
      stop = group;
      putOff = group.cursor.draw;
      bins.endFirstFrame();
    }
    chunks.accept(stop, triangles);
    cursor = stop.cursor;
    yield ['drawTile', stripCount];
    noteRowsAreCurrent(device);
    if (heap.flag(frame + Frame.isHalted)) throw new LoopBudgetError();
  } while (cursor.draw);
}

/**
 * For sorted draws that do not fit the bins even alone. Some tiles at a time keep their layers from fill to fill, and
 * the geometry is gone through again for each such band. Returns what follows those draws.
 */
function* drawInBands(
  { heap, frame }: Device,
  chunks: Chunks,
  first: number,
  triangles: TriangleCounts,
): Dispatches<Cursor> {
  let end = first;
  while (isSorted(heap, end)) end = heap.word(end + Draw.next);
  const tileCount = heap.word(frame + Frame.tileCount);
  const affordable = Math.ceil((heap.limit * BAND_SHARE_OF_LIMIT) / K_BUFFER_BYTES);
  const bandTiles = Math.min(tileCount, BAND_TILES, affordable);
  const stores = heap.allocate(bandTiles * K_BUFFER_BYTES, 'sorting blended surfaces');
  try {
    for (let firstTile = 0; firstTile < tileCount; firstTile += bandTiles) {
      const count = Math.min(bandTiles, tileCount - firstTile);
      for (let tile = 0; tile < count; tile++) heap.zero(stores + tile * K_BUFFER_BYTES, KBuffer.BYTES);
      heap.setWord(frame + Frame.keptKBuffers, stores);
      heap.setWord(frame + Frame.firstTile, firstTile);
      heap.setWord(frame + Frame.lastTile, firstTile + count - 1);
      for (let cursor = startOf(first); cursor.draw !== end;) {
        const stop = yield* chunks.bin(cursor, end);
        chunks.accept(stop, firstTile === 0 ? triangles : undefined);
        cursor = stop.cursor;
        heap.setFlag(frame + Frame.moreLayersFollow, cursor.draw !== end);
        yield ['drawTile', count];
        if (heap.flag(frame + Frame.isHalted)) throw new LoopBudgetError();
      }
    }
    return startOf(end);
  } finally {
    heap.free(stores);
    for (const field of [Frame.keptKBuffers, Frame.firstTile, Frame.lastTile]) heap.setWord(frame + field, 0);
    heap.setFlag(frame + Frame.moreLayersFollow, false);
  }
}

/** What is stored by tiles has one clear flag for the whole of each, and sorted draws have one k-buffer. */
function canBeCut(heap: Heap, chain: Chain): boolean {
  if (chain.clusterCount > MOST_CLUSTERS_IN_STRIPS || chain.planes.some((plane) => plane && !plane.layout.rows))
    return false;
  for (let draw = chain.firstDraw; draw; draw = heap.word(draw + Draw.next)) if (isSorted(heap, draw)) return false;
  return true;
}

/**
 * A small target has too few tiles to go round, yet a filter or a simulation may shade it for long. Threads then share
 * each tile by strips of rows. Returns the number of tasks.
 */
function cutIntoStrips({ heap, frame, bins: { arenas } }: Device, chain: Chain): number {
  const tileCount = heap.word(frame + Frame.tileCount);
  const wanted = Math.ceil((STRIPS_PER_THREAD * arenas.length) / tileCount);
  if (arenas.length === 1 || wanted === 1 || !canBeCut(heap, chain)) return tileCount;
  const rows = Math.min(TILE_SIZE, heap.word(frame + Frame.height));
  // No quad is cut in two.
  const stripRows = 2 * Math.ceil(rows / wanted / 2);
  const strips = Math.ceil(rows / stripRows);
  heap.setWord(frame + Frame.stripRows, stripRows);
  heap.setWord(frame + Frame.stripsPerTile, strips);
  return tileCount * strips;
}
