// Runs a frame's draws through the core: chunks of geometry, then tiles, and again while the bins keep filling.
import type { Device } from '../device.js';
import { isSorted } from '../draws/sorting.js';
import { Draw, Frame, LAYER_STORE_BYTES, LayerStore, Texture } from '../generated/layout.js';
import type { Round } from '../threads/task-board.js';
import { type Attachments, attach, noteRowsAreCurrent } from './attachments.js';
import type { Bins } from './bins.js';
import { Chunks, type Cursor, type PassStats, startOf } from './chunks.js';
import type { Chain, DrawList } from './draw-list.js';
import { cutIntoStrips } from './strips.js';

/** More would take more memory, and fewer more rounds of geometry. */
const BAND_TILES = 64;
const BAND_SHARE_OF_LIMIT = 1 / 8;

export class LoopBudgetError extends Error {
  constructor() {
    super(
      'A shader used up its loop budget, of some four billion operations for one pixel or vertex: is a loop endless?',
    );
  }
}

/** Makes the mipmaps and borders of these `Texture` records. */
export function prepareTextures({ heap, frame }: Device, list: DrawList, textures: readonly number[]): Round {
  const table = list.reserve(textures.length * 4);
  heap.u32.set(textures, table >>> 2);
  heap.setWord(frame + Frame.job, table);
  return ['prepareTexture', textures.length];
}

/** Gives the rounds that draw the list. The caller runs each, at once or not, before it asks for the next. */
export function* drawPass(
  device: Device,
  bins: Bins,
  list: DrawList,
  layers: Attachments,
  copies?: Attachments,
): Generator<Round, PassStats> {
  // An earlier frame may have got there first.
  const textures = [...list.newTextures].filter((texture) => !device.heap.flag(texture + Texture.prepared));
  if (textures.length > 0) yield prepareTextures(device, list, textures);
  for (const prelude of list.preludes) yield* prelude(bins);
  return yield* drawChain(device, bins, list, layers, copies);
}

export function* drawChain(
  device: Device,
  bins: Bins,
  chain: Chain,
  layers: Attachments,
  copies?: Attachments,
): Generator<Round, PassStats> {
  const { heap, frame } = device;
  const stats = { submitted: chain.triangleCount, culled: 0, clipped: 0, drawn: 0 };
  const chunks = new Chunks(device, chain.clusterCount);
  attach(device, layers, copies);
  const stripCount = cutIntoStrips(device, layers, chain);
  heap.setFlag(frame + Frame.isHalted, false);
  let cursor = startOf(chain.firstDraw);
  let putOff = 0;
  do {
    let stop = yield* chunks.bin(bins, cursor);
    // A tile must get sorted draws all at once, so those that the bins cut short wait for a pass of their own.
    const group = chunks.sortedDrawsAround(stop, cursor);
    if (group && group.cursor.draw === putOff) {
      cursor = yield* drawInBands(device, bins, chunks, putOff, stats);
      continue;
    }
    if (group) {
      stop = group;
      putOff = group.cursor.draw;
      bins.endFirstFrame();
    }
    chunks.accept(stop, stats);
    cursor = stop.cursor;
    yield ['drawTile', stripCount];
    noteRowsAreCurrent(device);
    if (heap.flag(frame + Frame.isHalted)) throw new LoopBudgetError();
  } while (cursor.draw);
  stats.culled = stats.submitted - stats.drawn;
  return stats;
}

/**
 * For sorted draws that do not fit the bins even alone. Some tiles at a time keep their layers from pass to pass, and
 * the geometry is gone through again for each such band. Returns what follows those draws.
 */
function* drawInBands(
  { heap, frame }: Device,
  bins: Bins,
  chunks: Chunks,
  first: number,
  stats: PassStats,
): Generator<Round, Cursor> {
  let end = first;
  while (isSorted(heap, end)) end = heap.word(end + Draw.next);
  const tileCount = heap.word(frame + Frame.tileCount);
  const affordable = Math.ceil((heap.limit * BAND_SHARE_OF_LIMIT) / LAYER_STORE_BYTES);
  const bandTiles = Math.min(tileCount, BAND_TILES, affordable);
  const stores = heap.allocate(bandTiles * LAYER_STORE_BYTES, 'sorting blended surfaces');
  try {
    for (let firstTile = 0; firstTile < tileCount; firstTile += bandTiles) {
      const count = Math.min(bandTiles, tileCount - firstTile);
      for (let tile = 0; tile < count; tile++) heap.zero(stores + tile * LAYER_STORE_BYTES, LayerStore.BYTES);
      heap.setWord(frame + Frame.keptLayers, stores);
      heap.setWord(frame + Frame.firstTile, firstTile);
      heap.setWord(frame + Frame.lastTile, firstTile + count - 1);
      for (let cursor = startOf(first); cursor.draw !== end;) {
        const stop = yield* chunks.bin(bins, cursor, end);
        chunks.accept(stop, firstTile === 0 ? stats : undefined);
        cursor = stop.cursor;
        heap.setFlag(frame + Frame.moreLayersFollow, cursor.draw !== end);
        yield ['drawTile', count];
        if (heap.flag(frame + Frame.isHalted)) throw new LoopBudgetError();
      }
    }
    return startOf(end);
  } finally {
    heap.free(stores);
    for (const field of [Frame.keptLayers, Frame.firstTile, Frame.lastTile]) heap.setWord(frame + field, 0);
    heap.setFlag(frame + Frame.moreLayersFollow, false);
  }
}
