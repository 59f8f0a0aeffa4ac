// Runs a frame's draws through the core: chunks of geometry, then tiles, and again while the bins keep filling.
import type { Device } from '../device.js';
import { Chunk, Draw, Frame, LOOP_BUDGET, Mesh, Texture } from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { Round } from '../threads/task-board.js';
import { type Attachments, attach, noteRowsAreCurrent } from './attachments.js';
import type { Bins } from './bins.js';
import type { Chain, DrawList } from './draw-list.js';

export class LoopBudgetError extends Error {
  constructor() {
    super(`A shader used up its budget of ${LOOP_BUDGET} loop iterations: is a loop endless?`);
  }
}

/** Counts of triangles. */
export type PassStats = Record<'submitted' | 'culled' | 'clipped' | 'drawn', number>;

/** Some four thousand triangles: enough to hide the cost of claiming a task, and few enough to share out evenly. */
const CHUNK_CLUSTERS = 64;
/** A small pass has smaller chunks, so that each thread still gets several. */
const MIN_CHUNK_CLUSTERS = 4;
const CHUNKS_PER_THREAD = 8;
const MAX_CHUNKS = 2048;
export const CHUNK_TABLE_BYTES = MAX_CHUNKS * Chunk.BYTES;

/** The first primitive that has not been binned. */
interface Cursor {
  /** The record's address, or zero after the last. */
  draw: number;
  /** Counted through all instances. */
  cluster: number;
  primitive: number;
}

const clustersOfMesh = (heap: Heap, draw: number): number => heap.word(heap.word(draw + Draw.mesh) + Mesh.clusterCount);

/** Cuts the work after `cursor` into chunks, and moves the cursor past them. Returns how many there are. */
function writeChunks({ heap }: Device, table: number, cursor: Cursor, size: number): number {
  let count = 0;
  for (; count < MAX_CHUNKS && cursor.draw; count++) {
    const chunk = table + count * Chunk.BYTES;
    heap.setWord(chunk + Chunk.draw, cursor.draw);
    heap.setWord(chunk + Chunk.instance, Math.floor(cursor.cluster / clustersOfMesh(heap, cursor.draw)));
    heap.setWord(chunk + Chunk.cluster, cursor.cluster % clustersOfMesh(heap, cursor.draw));
    heap.setWord(chunk + Chunk.primitive, cursor.primitive);
    heap.setWord(chunk + Chunk.trianglesDrawn, 0);
    heap.setWord(chunk + Chunk.trianglesClipped, 0);
    cursor.primitive = 0;

    let taken = 0;
    while (taken < size && cursor.draw) {
      const total = clustersOfMesh(heap, cursor.draw) * heap.word(cursor.draw + Draw.instanceCount);
      const step = Math.min(size - taken, total - cursor.cluster);
      taken += step;
      cursor.cluster += step;
      if (cursor.cluster < total) break;
      cursor.draw = heap.word(cursor.draw + Draw.next);
      cursor.cluster = 0;
    }
    heap.setWord(chunk + Chunk.clustersLeft, taken);
  }
  return count;
}

/** Counts what was binned, up to the first chunk that stopped, and moves the cursor back to there. Returns that chunk. */
function readChunks({ heap }: Device, table: number, count: number, cursor: Cursor, stats: PassStats): number {
  for (let index = 0; index < count; index++) {
    const chunk = table + index * Chunk.BYTES;
    stats.drawn += heap.word(chunk + Chunk.trianglesDrawn);
    stats.clipped += heap.word(chunk + Chunk.trianglesClipped);
    if (heap.word(chunk + Chunk.clustersLeft) === 0) continue;
    cursor.draw = heap.word(chunk + Chunk.draw);
    cursor.cluster =
      heap.word(chunk + Chunk.instance) * clustersOfMesh(heap, cursor.draw) + heap.word(chunk + Chunk.cluster);
    cursor.primitive = heap.word(chunk + Chunk.primitive);
    return index;
  }
  return count;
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
  const { heap, frame, arenas } = device;
  const stats = { submitted: chain.triangleCount, culled: 0, clipped: 0, drawn: 0 };
  const cursor = { draw: chain.firstDraw, cluster: 0, primitive: 0 };
  const table = heap.word(frame + Frame.chunks);
  const share = Math.ceil(chain.clusterCount / (arenas.length * CHUNKS_PER_THREAD));
  const chunkSize = Math.min(CHUNK_CLUSTERS, Math.max(MIN_CHUNK_CLUSTERS, share));
  const tileCount = attach(device, layers, copies);
  heap.setFlag(frame + Frame.loopRanOut, false);
  do {
    bins.empty();
    const chunkCount = writeChunks(device, table, cursor, chunkSize);
    heap.setWord(frame + Frame.lastChunk, chunkCount);
    yield ['binChunk', chunkCount];
    heap.setWord(frame + Frame.lastChunk, readChunks(device, table, chunkCount, cursor, stats));
    yield ['drawTile', tileCount];
    noteRowsAreCurrent(device);
    if (heap.flag(frame + Frame.loopRanOut)) throw new LoopBudgetError();
  } while (cursor.draw);
  stats.culled = stats.submitted - stats.drawn;
  return stats;
}
