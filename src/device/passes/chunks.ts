// Shares a chain's geometry out in chunks, and finds how far the bins let it get.
import type { Dispatches, TriangleCounts } from '../commands/command-list.js';
import type { Device } from '../device.js';
import { Chunk, Draw, Frame, Mesh } from '../generated/layout.js';
import type { Heap } from '../memory/heap.js';
import { type Bins, MAX_CHUNKS } from './bins.js';

/** Enough that unordered primitives give each tile many, and few enough to share out evenly. */
const CHUNK_CLUSTERS = 192;
/** A small pass has smaller chunks, so that each thread still gets several. */
const MIN_CHUNK_CLUSTERS = 4;
const CHUNKS_PER_THREAD = 8;

/** The first primitive that has not been binned. */
export interface Cursor {
  /** The record's address, or zero after the last. */
  draw: number;
  /** Counted through all instances. */
  cluster: number;
  primitive: number;
}

/** Where a fill of the bins ends: how many chunks it takes, whole or in part, and what comes next. */
export interface Stop {
  chunkCount: number;
  cursor: Cursor;
}

export const startOf = (draw: number): Cursor => ({ draw, cluster: 0, primitive: 0 });

export const isSorted = (heap: Heap, draw: number): boolean => draw !== 0 && heap.word(draw + Draw.kBuffers) !== 0;

const clustersOfMesh = (heap: Heap, draw: number): number => heap.word(heap.word(draw + Draw.mesh) + Mesh.clusterCount);

export class Chunks {
  private readonly heap: Heap;
  private readonly frame: number;
  private readonly bins: Bins;
  private readonly size: number;

  constructor({ heap, frame, bins }: Device, clusterCount: number) {
    this.heap = heap;
    this.frame = frame;
    this.bins = bins;
    const share = Math.ceil(clusterCount / (bins.arenas.length * CHUNKS_PER_THREAD));
    this.size = Math.min(CHUNK_CLUSTERS, Math.max(MIN_CHUNK_CLUSTERS, share));
  }

  /** Fills the bins anew with as much as fits, from `start` up to the draw `end`. */
  *bin(start: Cursor, end = 0): Dispatches<Stop> {
    const { heap, frame, bins } = this;
    bins.empty();
    const cursor = { ...start };
    let chunkCount = 0;
    while (chunkCount < MAX_CHUNKS && cursor.draw !== end) this.write(this.at(chunkCount++), cursor);
    heap.setWord(frame + Frame.lastChunk, chunkCount);
    yield ['binChunk', chunkCount];

    for (let index = 0; index < chunkCount; index++) {
      const chunk = this.at(index);
      if (heap.word(chunk + Chunk.clustersLeft) === 0) continue;
      const draw = heap.word(chunk + Chunk.draw);
      const cluster = heap.word(chunk + Chunk.instance) * clustersOfMesh(heap, draw) + heap.word(chunk + Chunk.cluster);
      return { chunkCount: index + 1, cursor: { draw, cluster, primitive: heap.word(chunk + Chunk.primitive) } };
    }
    return { chunkCount, cursor };
  }

  /** If a fill from `start` stops among sorted draws, the stop before the first of them. */
  sortedDrawsAround(stop: Stop, start: Cursor): Stop | undefined {
    const { heap } = this;
    if (!isSorted(heap, stop.cursor.draw)) return undefined;
    for (let chunkCount = stop.chunkCount; chunkCount > 0; chunkCount--) {
      const lastDraw = heap.word(this.at(chunkCount - 1) + Chunk.draw);
      if (!isSorted(heap, lastDraw)) return { chunkCount, cursor: startOf(heap.word(lastDraw + Draw.next)) };
    }
    return { chunkCount: 0, cursor: start };
  }

  /** Lets the tiles have the chunks before `stop`, and counts their triangles. */
  accept({ chunkCount }: Stop, triangles: TriangleCounts | undefined): void {
    const { heap } = this;
    heap.setWord(this.frame + Frame.lastChunk, chunkCount - 1);
    for (let index = 0; triangles && index < chunkCount; index++) {
      triangles.drawn += heap.word(this.at(index) + Chunk.trianglesDrawn);
      triangles.clipped += heap.word(this.at(index) + Chunk.trianglesClipped);
    }
  }

  private at(index: number): number {
    return this.heap.word(this.frame + Frame.chunks) + index * Chunk.BYTES;
  }

  /** Moves the cursor past the chunk. No chunk has both sorted draws and others. */
  private write(chunk: number, cursor: Cursor): void {
    const { heap, size } = this;
    heap.setWord(chunk + Chunk.draw, cursor.draw);
    heap.setWord(chunk + Chunk.instance, Math.floor(cursor.cluster / clustersOfMesh(heap, cursor.draw)));
    heap.setWord(chunk + Chunk.cluster, cursor.cluster % clustersOfMesh(heap, cursor.draw));
    heap.setWord(chunk + Chunk.primitive, cursor.primitive);
    heap.setWord(chunk + Chunk.trianglesDrawn, 0);
    heap.setWord(chunk + Chunk.trianglesClipped, 0);
    cursor.primitive = 0;

    const sorts = isSorted(heap, cursor.draw);
    let taken = 0;
    while (taken < size && cursor.draw && isSorted(heap, cursor.draw) === sorts) {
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
}
