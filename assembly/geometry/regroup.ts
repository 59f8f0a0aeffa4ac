// A cluster of unordered points or small triangles touches nearly as many tiles as it has primitives, and runs of one
// primitive are slow. So each is copied to a batch that belongs to its tile, and that goes on growing while it is the
// last thing in the tile's bin. That keeps their order.
import { BIN_BLOCK_BYTES, CLUSTER_PRIMITIVES, Run } from '../layout';
import { allocateRecord, arena, frame } from '../workspace';
import { BATCH_BYTES, Batch, WINDOW_VERTEX_SHIFT } from './batch';
import { append, lastRunOf } from './bin';
import { Survivors } from './cull';

/** A tile's batches double in size from this, so that little room is wasted whether it gets few or many. */
const FIRST_CAPACITY = 8;

/** The corners of points and of triangles that share no vertex. */
const POINT_LISTS = memory.data(CLUSTER_PRIMITIVES * 4, 16);
const TRIANGLE_LISTS = memory.data(CLUSTER_PRIMITIVES * 4, 16);

/** Every thread writes the same values. */
export function fillCornerLists(): void {
  for (let index = 0; index < CLUSTER_PRIMITIVES; index++) {
    store<u32>(POINT_LISTS + index * 4, index * 0x010101);
    store<u32>(TRIANGLE_LISTS + index * 4, index * 0x030303 + 0x020100);
  }
}

/** A bit for each primitive that starts in another tile than the next one does. */
@inline function changingTiles(survivors: Survivors): u64 {
  let mask: u64 = 0;
  for (let first = 0; first < CLUSTER_PRIMITIVES; first += 16) {
    const columns = survivors.columns + first,
      rows = survivors.rows + first;
    const changes = v128.or(
      i8x16.ne(v128.load(columns), v128.load(columns, 1)),
      i8x16.ne(v128.load(rows), v128.load(rows, 1)),
    );
    mask |= (<u64>i8x16.bitmask(changes)) << first;
  }
  return mask;
}


@inline function spanOf(ranges: usize, index: usize): i32 {
  return <i32>load<u8>(ranges + index, CLUSTER_PRIMITIVES) - <i32>load<u8>(ranges + index) + 1;
}

/** How many copies regrouping would make of these primitives; or zero, if they are better binned together. */
export function countCopies(batch: Batch, survivors: Survivors, primitives: u64): i32 {
  const count = <i32>popcnt(primitives),
    draw = batch.draw;
  if (count < 8 || draw.mesh.cornerCount == 2 || draw.blendsOnce) return 0;
  const tiles = (survivors.lastColumn - survivors.firstColumn + 1) * (survivors.lastRow - survivors.firstRow + 1);
  if (tiles < 9 || 3 * <i32>popcnt(changingTiles(survivors) & primitives) <= count) return 0;
  let copies = 0;
  for (; primitives; primitives &= primitives - 1)
    copies += spanOf(survivors.columns, <usize>ctz(primitives)) * spanOf(survivors.rows, <usize>ctz(primitives));
  return copies <= 2 * count ? copies : 0;
}


@inline function bytesFor(batch: Batch, capacity: i32): usize {
  return BATCH_BYTES + <usize>(capacity * batch.draw.mesh.cornerCount) * (20 + (batch.varyingBlockBytes >> 2));
}

/** The most that one copy must take: a tile's first batch, and a block of its bin. */
@inline export function bytesForACopy(batch: Batch): usize {
  return bytesFor(batch, FIRST_CAPACITY) + 2 * BIN_BLOCK_BYTES;
}

function openInTile(tile: i32, source: Batch, capacity: i32): Run {
  const bytes = bytesFor(source, capacity),
    vertices = <usize>(capacity * source.draw.mesh.cornerCount);
  const batch = changetype<Batch>(allocateRecord(bytes));
  // In a row, these cache misses overlap.
  for (let at = bytes - 16; at > BATCH_BYTES + 64; at -= 64) store<u32>(changetype<usize>(batch) + at, 0);
  for (let at: usize = 0; at < BATCH_BYTES; at += 16)
    v128.store(changetype<usize>(batch) + at, v128.load(changetype<usize>(source) + at));
  batch.capacity = capacity;
  batch.corners = source.draw.mesh.cornerCount == 1 ? POINT_LISTS : TRIANGLE_LISTS;
  batch.windowVertices = changetype<usize>(batch) + BATCH_BYTES;
  batch.vertexIds = batch.windowVertices + (vertices << WINDOW_VERTEX_SHIFT);
  if (source.varyings) batch.varyings = batch.vertexIds + vertices * 4;
  return append(tile, batch, 0);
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

/** In the place of `bin`. A batch is larger than the first only if that leaves `neededRoom` in the arena. */
export function regroup(source: Batch, survivors: Survivors, primitives: u64, neededRoom: usize): void {
  const arePoints = source.draw.mesh.cornerCount == 1;
  do {
    const index = <usize>ctz(primitives),
      list = source.corners + index * 4;
    const firstColumn = <i32>load<u8>(survivors.columns + index),
      lastColumn = <i32>load<u8>(survivors.columns + index, CLUSTER_PRIMITIVES),
      lastRow = <i32>load<u8>(survivors.rows + index, CLUSTER_PRIMITIVES);
    let row = <i32>load<u8>(survivors.rows + index),
      column = firstColumn;
    do {
      const tile = row * frame.tileColumns + column;
      let run = lastRunOf(tile),
        count = 0,
        capacity = 0;
      if (run && run.chunkIndex == source.chunkIndex) {
        const last = changetype<Batch>(run.batch);
        if (last.draw == source.draw && last.frontIsClockwise == source.frontIsClockwise) capacity = last.capacity;
        count = <i32>popcnt(run.primitives);
      }
      if (count >= capacity) {
        capacity = min(max(2 * capacity, FIRST_CAPACITY), CLUSTER_PRIMITIVES);
        if (arena.end - arena.top < neededRoom + bytesFor(source, capacity)) capacity = FIRST_CAPACITY;
        run = openInTile(tile, source, capacity);
        count = 0;
      }
      const open = changetype<Run>(run),
        batch = changetype<Batch>(open.batch);
      open.primitives |= (<u64>1) << count;
      if (arePoints) copyVertex(source, load<u8>(list), batch, count);
      else
        for (let corner = 0; corner < 3; corner++)
          copyVertex(source, load<u8>(list + corner), batch, 3 * count + corner);
      if (++column > lastColumn) {
        column = firstColumn;
        row++;
      }
    } while (row <= lastRow);
  } while ((primitives &= primitives - 1));
}
