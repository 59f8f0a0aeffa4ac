// A cluster of scattered points or small triangles touches nearly as many tiles as it has primitives, and runs of one
// primitive are slow. So thousands are held back, and a counting sort gives each tile batches of its own. The sort is
// stable, and whatever else is binned releases them first: that keeps their order.
import { BIN_BLOCK_BYTES, CLUSTER_PRIMITIVES, MAX_SIDE, TILE_SIZE } from '../layout';
import { allocateRecord, frame, reserveForBinning } from '../workspace';
import { BATCH_BYTES, Batch, WINDOW_VERTEX_SHIFT } from './batch';
import { append } from './bin';
import { Survivors } from './cull';

/** Room for the held vertices, which should stay in the second-level cache. */
const HELD_BYTES: usize = 256 * 1024;
/** A primitive has a copy for each tile that it touches. */
const MAX_COPIES = 16384;
const CLUSTER_COPIES = 4 * CLUSTER_PRIMITIVES;

/** The corners of points and of triangles that share no vertex. */
const POINT_LISTS = memory.data(CLUSTER_PRIMITIVES * 4, 16);
const TRIANGLE_LISTS = memory.data(CLUSTER_PRIMITIVES * 4, 16);

/** Has the vertices of one held primitive after another. */
const held = changetype<Batch>(reserveForBinning(BATCH_BYTES + HELD_BYTES));
let heldVertices = 0;
/** For each copy, 16 bits of its tile, and then 16 of its first vertex. */
const copies = reserveForBinning(MAX_COPIES * 4);
let copyCount = 0;
/** Those first vertices, sorted by tile. */
const sorted = reserveForBinning(MAX_COPIES * 2);
/** 16 bits for each tile: where its copies end in that list. */
const tileEnds = reserveForBinning((MAX_SIDE / TILE_SIZE) * (MAX_SIDE / TILE_SIZE) * 2);
/** The most that the held primitives will take from the arena. */
export let heldBytes: usize = 0;

// Every thread writes the same values.
for (let index = 0; index < CLUSTER_PRIMITIVES; index++) {
  store<u32>(POINT_LISTS + index * 4, index * 0x010101);
  store<u32>(TRIANGLE_LISTS + index * 4, index * 0x030303 + 0x020100);
}


@inline function vertexBytes(batch: Batch): usize {
  return 20 + (batch.varyingBlockBytes >> 2);
}

/** The most that so many copies take: each of a tile's batches has a header, spare vertices and a place in a bin. */
@inline function bytesFor(batch: Batch, count: i32): usize {
  const batches = min(count, frame.tileCount + count / CLUSTER_PRIMITIVES),
    each = vertexBytes(batch);
  return count * batch.draw.mesh.cornerCount * each + batches * (BATCH_BYTES + 3 * each + 2 * BIN_BLOCK_BYTES);
}

/** The most that holding some of the batch's primitives adds to `heldBytes`. */
@inline export function bytesToHold(batch: Batch): usize {
  return bytesFor(batch, CLUSTER_COPIES);
}

/** Makes `batch` like `source`, with room for a multiple of four vertices after its header. */
@inline function layOut(batch: Batch, source: Batch, capacity: i32): void {
  for (let at: usize = 0; at < BATCH_BYTES; at += 16)
    v128.store(changetype<usize>(batch) + at, v128.load(changetype<usize>(source) + at));
  batch.capacity = capacity;
  batch.corners = source.draw.mesh.cornerCount == 1 ? POINT_LISTS : TRIANGLE_LISTS;
  batch.windowVertices = changetype<usize>(batch) + BATCH_BYTES;
  batch.vertexIds = batch.windowVertices + (capacity << WINDOW_VERTEX_SHIFT);
  if (source.varyings) batch.varyings = batch.vertexIds + capacity * 4;
}


@inline function varyingsOf(batch: Batch, vertex: usize): usize {
  return batch.varyings + (vertex >> 2) * batch.varyingBlockBytes + (vertex & 3) * 4;
}


@inline function copyVertex(source: Batch, from: usize, batch: Batch, to: usize): void {
  v128.store(
    batch.windowVertices + (to << WINDOW_VERTEX_SHIFT),
    v128.load(source.windowVertices + (from << WINDOW_VERTEX_SHIFT)),
  );
  if (!source.varyings) return store<u32>(batch.vertexIds + to * 4, load<u32>(source.vertexIds + from * 4));
  const values = varyingsOf(source, from),
    out = varyingsOf(batch, to);
  let at = <usize>source.varyingBlockBytes;
  do store<u32>(out + (at -= 16), load<u32>(values + at));
  while (at);
}

/** In the place of `bin`, for primitives that `areScattered`. */
export function hold(source: Batch, survivors: Survivors, primitives: u64): void {
  const cornerCount = source.draw.mesh.cornerCount,
    batch = held;
  const isFull =
    heldVertices + cornerCount * CLUSTER_PRIMITIVES > batch.capacity || copyCount + CLUSTER_COPIES > MAX_COPIES;
  if (isFull || batch.draw != source.draw || batch.frontIsClockwise != source.frontIsClockwise) release();
  if (!copyCount) layOut(batch, source, (<i32>(HELD_BYTES / vertexBytes(source))) & ~3);

  const columns = survivors.columns,
    tileColumns = frame.tileColumns;
  let vertex = heldVertices,
    out = copies + copyCount * 4;
  do {
    const index = <usize>ctz(primitives),
      list = source.corners + index * 4,
      bounds = columns + index;
    copyVertex(source, load<u8>(list), batch, vertex);
    if (cornerCount == 3) {
      copyVertex(source, load<u8>(list, 1), batch, vertex + 1);
      copyVertex(source, load<u8>(list, 2), batch, vertex + 2);
    }
    const column = <i32>load<u8>(bounds),
      row = <i32>load<u8>(bounds, 2 * CLUSTER_PRIMITIVES);
    const reachesRight = <i32>load<u8>(bounds, CLUSTER_PRIMITIVES) - column,
      reachesUp = <i32>load<u8>(bounds, 3 * CLUSTER_PRIMITIVES) - row;
    const copy = row * tileColumns + column + (vertex << 16);
    store<u32>(out, copy);
    out += 4;
    if (reachesRight | reachesUp) {
      out = keep(out, copy + 1, reachesRight);
      out = keep(out, copy + tileColumns, reachesUp);
      out = keep(out, copy + tileColumns + 1, reachesRight & reachesUp);
    }
    vertex += cornerCount;
  } while ((primitives &= primitives - 1));
  heldVertices = vertex;
  copyCount = (<i32>(out - copies)) >> 2;
  heldBytes = bytesFor(batch, copyCount);
}


@inline function keep(out: usize, copy: i32, count: i32): usize {
  store<u32>(out, copy);
  return out + count * 4;
}

/** Bins all that is held. It takes room only from the arena's far end. */
export function release(): void {
  if (!copyCount) return;
  sortByTile();
  for (let tile = 0, first = 0; first < copyCount; tile++) {
    for (const end = <i32>load<u16>(tileEnds + tile * 2); first < end;) {
      const count = min(end - first, CLUSTER_PRIMITIVES);
      append(tile, gather(sorted + first * 2, count), ~(<u64>0) >>> (CLUSTER_PRIMITIVES - count));
      first += count;
    }
  }
  forgetHeld();
}

/** Only a task that was broken off leaves any behind. */
export function forgetHeld(): void {
  heldBytes = heldVertices = copyCount = 0;
}

function sortByTile(): void {
  const ends = tileEnds,
    list = sorted,
    lastEnd = ends + frame.tileCount * 2,
    lastCopy = copies + copyCount * 4;
  memory.fill(ends, 0, lastEnd - ends);
  for (let copy = copies; copy < lastCopy; copy += 4) {
    const tally = ends + <usize>load<u16>(copy) * 2;
    store<u16>(tally, load<u16>(tally) + 1);
  }
  for (let end = ends, start: u16 = 0; end < lastEnd; end += 2) {
    const count = load<u16>(end);
    store<u16>(end, start);
    start += count;
  }
  for (let copy = copies; copy < lastCopy; copy += 4) {
    const end = ends + <usize>load<u16>(copy) * 2,
      place = load<u16>(end);
    store<u16>(list + <usize>place * 2, load<u16>(copy, 2));
    store<u16>(end, place + 1);
  }
}

/** A new batch of the held primitives that start at these vertices. */
function gather(firstVertices: usize, count: i32): Batch {
  const source = held,
    cornerCount = source.draw.mesh.cornerCount,
    capacity = (count * cornerCount + 3) & ~3;
  const batch = changetype<Batch>(allocateRecord(BATCH_BYTES + capacity * vertexBytes(source)));
  layOut(batch, source, capacity);
  for (let index = 0; index < count; index++) {
    const from = <usize>load<u16>(firstVertices + index * 2),
      to = index * cornerCount;
    copyVertex(source, from, batch, to);
    if (cornerCount == 1) continue;
    copyVertex(source, from + 1, batch, to + 1);
    copyVertex(source, from + 2, batch, to + 2);
  }
  return batch;
}
