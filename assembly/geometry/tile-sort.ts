// Sorts incoherent primitives by tile. A cluster of unordered points or small triangles touches nearly as many tiles
// as it has primitives, and bin entries of one primitive are slow. So thousands are buffered, and a counting sort gives
// each tile batches of its own. The sort is stable, and is flushed before anything else is binned: that keeps the order.
import { BIN_BLOCK_BYTES, CLUSTER_PRIMITIVES, MAX_SIDE, TILE_SIZE } from '../layout';
import { allocateRecord, frame, reserveForBinning } from '../workspace';
import { append } from './bin';
import { CullResult } from './cull';
import { BATCH_BYTES, VertexBatch, WINDOW_VERTEX_SHIFT } from './vertex-batch';

/** Too few primitives to tell whether they are coherent. */
const FEW = 8;
/** Room for the buffered vertices, which should stay in the second-level cache. */
const BUFFER_BYTES: usize = 256 * 1024;
/** A primitive has a sort key for each tile that it touches. */
const MAX_KEYS = 16384;
const CLUSTER_KEYS = 4 * CLUSTER_PRIMITIVES;

/** The corners of points and of triangles that share no vertex. */
const POINT_LISTS = memory.data(CLUSTER_PRIMITIVES * 4, 16);
const TRIANGLE_LISTS = memory.data(CLUSTER_PRIMITIVES * 4, 16);

// Every thread writes the same values.
for (let index = 0; index < CLUSTER_PRIMITIVES; index++) {
  store<u32>(POINT_LISTS + index * 4, index * 0x010101);
  store<u32>(TRIANGLE_LISTS + index * 4, index * 0x030303 + 0x020100);
}

/** Has the vertices of one primitive after another. */
const buffered = changetype<VertexBatch>(reserveForBinning(BATCH_BYTES + BUFFER_BYTES));
/** Each has 16 bits of a tile, and then 16 of the primitive's first vertex. */
const keys = reserveForBinning(MAX_KEYS * 4);
/** Those first vertices, sorted by tile. */
const sorted = reserveForBinning(MAX_KEYS * 2);
/** 16 bits for each tile: where its primitives end in that list. */
const tileEnds = reserveForBinning((MAX_SIDE / TILE_SIZE) * (MAX_SIDE / TILE_SIZE) * 2);


@unmanaged
export class TileSort {
  vertexCount: i32;
  keyCount: i32;
  /** The most that flushing will take from the arena. */
  arenaBytes: usize;


  @inline reset(): void {
    this.arenaBytes = this.vertexCount = this.keyCount = 0;
  }
}

/** A bit for each primitive that starts in another tile than the next one does. */
@inline function changingTiles(culled: CullResult): u64 {
  let mask: u64 = 0;
  for (let first = 0; first < CLUSTER_PRIMITIVES; first += 16) {
    const columns = culled.columns + first,
      rows = culled.rows + first;
    const changes = v128.or(
      i8x16.ne(v128.load(columns), v128.load(columns, 1)),
      i8x16.ne(v128.load(rows), v128.load(rows, 1)),
    );
    mask |= (<u64>i8x16.bitmask(changes)) << first;
  }
  return mask;
}

/** A bit for each primitive that touches more than two columns, or more than two rows. */
@inline function spreadWide(culled: CullResult): u64 {
  let mask: u64 = 0;
  for (let first = 0; first < CLUSTER_PRIMITIVES; first += 16) {
    const spans = v128.or(spanOf(culled.columns + first), spanOf(culled.rows + first));
    mask |= (<u64>i8x16.bitmask(i8x16.gt_u(spans, i8x16.splat(1)))) << first;
  }
  return mask;
}


@inline function spanOf(ranges: usize): v128 {
  return i8x16.sub(v128.load(ranges, CLUSTER_PRIMITIVES), v128.load(ranges));
}

/** Whether sorting pays, and no primitive touches more than four tiles. A few are sorted if those before them were. */
export function shouldSort(sort: TileSort, batch: VertexBatch, culled: CullResult, primitives: u64): bool {
  const count = <i32>popcnt(primitives);
  if (batch.draw.mesh.cornerCount == 2 || batch.draw.blendsOnce || (count < FEW && !sort.keyCount)) return false;
  if (count >= FEW) {
    const tiles = (culled.lastColumn - culled.firstColumn + 1) * (culled.lastRow - culled.firstRow + 1);
    if (tiles < 9 || 3 * <i32>popcnt(changingTiles(culled) & primitives) <= count) return false;
  }
  return !(spreadWide(culled) & primitives);
}


@inline function vertexBytes(batch: VertexBatch): usize {
  return 20 + (batch.varyingBlockBytes >> 2);
}

/** The most that the primitives of so many keys take: each of a tile's batches has a header, padding and a bin entry. */
@inline function bytesFor(batch: VertexBatch, count: i32): usize {
  const batches = min(count, frame.tileCount + count / CLUSTER_PRIMITIVES),
    each = vertexBytes(batch);
  return count * batch.draw.mesh.cornerCount * each + batches * (BATCH_BYTES + 3 * each + 2 * BIN_BLOCK_BYTES);
}

/** The most that a batch adds to `TileSort.arenaBytes`. */
@inline export function bytesToSort(batch: VertexBatch): usize {
  return bytesFor(batch, CLUSTER_KEYS);
}

/** Makes `batch` like `source`, with room for a multiple of four vertices after its header. */
@inline function layOut(batch: VertexBatch, source: VertexBatch, capacity: i32): void {
  batch.copyFrom(source);
  batch.capacity = capacity;
  batch.corners = source.draw.mesh.cornerCount == 1 ? POINT_LISTS : TRIANGLE_LISTS;
  batch.windowVertices = changetype<usize>(batch) + BATCH_BYTES;
  batch.vertexIds = batch.windowVertices + (capacity << WINDOW_VERTEX_SHIFT);
  if (source.varyings) batch.varyings = batch.vertexIds + capacity * 4;
}


@inline function varyingsOf(batch: VertexBatch, vertex: usize): usize {
  return batch.varyings + (vertex >> 2) * batch.varyingBlockBytes + (vertex & 3) * 4;
}


@inline function copyVertex(source: VertexBatch, from: usize, batch: VertexBatch, to: usize): void {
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

/** Takes the place of `bin` where `shouldSort` says so. */
export function addToSort(sort: TileSort, source: VertexBatch, culled: CullResult, primitives: u64): void {
  const cornerCount = source.draw.mesh.cornerCount,
    batch = buffered;
  const isFull =
    sort.vertexCount + cornerCount * CLUSTER_PRIMITIVES > batch.capacity || sort.keyCount + CLUSTER_KEYS > MAX_KEYS;
  if (isFull || batch.draw != source.draw || batch.frontIsClockwise != source.frontIsClockwise) flushSort(sort);
  if (!sort.keyCount) layOut(batch, source, (<i32>(BUFFER_BYTES / vertexBytes(source))) & ~3);

  const columns = culled.columns,
    tileColumns = frame.tileColumns;
  let vertex = sort.vertexCount,
    out = keys + sort.keyCount * 4;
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
    const key = row * tileColumns + column + (vertex << 16);
    store<u32>(out, key);
    out += 4;
    if (reachesRight | reachesUp) {
      out = addKey(out, key + 1, reachesRight);
      out = addKey(out, key + tileColumns, reachesUp);
      out = addKey(out, key + tileColumns + 1, reachesRight & reachesUp);
    }
    vertex += cornerCount;
  } while ((primitives &= primitives - 1));
  sort.vertexCount = vertex;
  sort.keyCount = (<i32>(out - keys)) >> 2;
  assert(vertex <= min(batch.capacity, 0x10000) && sort.keyCount <= MAX_KEYS, 'sort buffer overflows');
  sort.arenaBytes = bytesFor(batch, sort.keyCount);
}

/** `count` is 0 or 1. */
@inline function addKey(out: usize, key: i32, count: i32): usize {
  store<u32>(out, key);
  return out + count * 4;
}

/** Bins all that is buffered. It takes room only from the arena's far end. */
export function flushSort(sort: TileSort): void {
  if (!sort.keyCount) return;
  const keyCount = sort.keyCount;
  sortKeys(keyCount);
  for (let tile = 0, first = 0; first < keyCount; tile++) {
    for (const end = <i32>load<u16>(tileEnds + tile * 2); first < end;) {
      const count = min(end - first, CLUSTER_PRIMITIVES);
      append(tile, gather(sorted + first * 2, count), ~(<u64>0) >>> (CLUSTER_PRIMITIVES - count));
      first += count;
    }
  }
  sort.reset();
}

function sortKeys(keyCount: i32): void {
  const ends = tileEnds,
    list = sorted,
    lastEnd = ends + frame.tileCount * 2,
    lastKey = keys + keyCount * 4;
  memory.fill(ends, 0, lastEnd - ends);
  for (let key = keys; key < lastKey; key += 4) {
    const tally = ends + <usize>load<u16>(key) * 2;
    store<u16>(tally, load<u16>(tally) + 1);
  }
  for (let end = ends, start: u16 = 0; end < lastEnd; end += 2) {
    const count = load<u16>(end);
    store<u16>(end, start);
    start += count;
  }
  for (let key = keys; key < lastKey; key += 4) {
    const end = ends + <usize>load<u16>(key) * 2,
      position = load<u16>(end);
    store<u16>(list + <usize>position * 2, load<u16>(key, 2));
    store<u16>(end, position + 1);
  }
}

/** A new batch of the buffered primitives that start at these vertices. */
function gather(firstVertices: usize, count: i32): VertexBatch {
  const source = buffered,
    cornerCount = source.draw.mesh.cornerCount,
    capacity = (count * cornerCount + 3) & ~3;
  const batch = changetype<VertexBatch>(allocateRecord(BATCH_BYTES + capacity * vertexBytes(source)));
  layOut(batch, source, capacity);
  batch.primitiveCount = count;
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
