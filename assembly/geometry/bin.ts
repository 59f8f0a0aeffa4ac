// Sorts primitives into tiles. Each thread has its own bins; a tile takes from all of them in submission order.
import { BIN_BLOCK_BYTES, Bin, BinEntry, CLUSTER_PRIMITIVES, MAX_SIDE, MAX_THREADS, TILE_SIZE } from '../layout';
import { recordAt } from '../simd';
import { allocateRecord, arena, frame, reserve, threadIndex } from '../workspace';
import { CullResult } from './cull';
import { VertexBatch } from './vertex-batch';

const columnMasks = reserve((MAX_SIDE / TILE_SIZE) * 8);
/** What is left of each thread's bin for the current tile. Another strip of that tile may be reading the same entries. */
const unread = reserve(MAX_THREADS * offsetof<Bin>());


@inline function binOf(thread: i32, tile: i32): Bin {
  return recordAt<Bin>(frame.bins, thread * frame.tileCount + tile);
}

/** A bit for each primitive whose range of columns, or of rows, includes `index`. */
@inline function spanning(ranges: usize, index: i32): u64 {
  const wanted = i8x16.splat(<i8>index);
  let mask: u64 = 0;
  for (let first = 0; first < CLUSTER_PRIMITIVES; first += 16) {
    const before = i8x16.sub_sat_u(v128.load(ranges + first), wanted);
    const beyond = i8x16.sub_sat_u(wanted, v128.load(ranges + first, CLUSTER_PRIMITIVES));
    mask |= (<u64>i8x16.bitmask(i8x16.eq(v128.or(before, beyond), i8x16.splat(0)))) << first;
  }
  return mask;
}

/** Whether this is the last slot of a block, which points at the next block. */
@inline function isLink(at: usize): bool {
  return (at + offsetof<BinEntry>()) % BIN_BLOCK_BYTES == 0;
}


@inline export function append(tile: i32, batch: VertexBatch, primitives: u64): void {
  assert(<u32>tile < <u32>frame.tileCount && primitives != 0, 'bad bin entry');
  const bin = binOf(threadIndex, tile);
  let at = bin.end;
  if (!at || isLink(at)) {
    const block = allocateRecord(BIN_BLOCK_BYTES + (arena.end % BIN_BLOCK_BYTES));
    assert(block % BIN_BLOCK_BYTES == 0, 'misaligned bin block');
    if (at) store<usize>(at, block);
    else bin.first = block;
    at = block;
  }
  const entry = changetype<BinEntry>(at);
  entry.primitives = primitives;
  entry.batch = changetype<usize>(batch);
  entry.chunkIndex = batch.chunkIndex;
  bin.end = at + offsetof<BinEntry>();
}

/** Adds at most one entry to each tile, for those of `primitives` whose box touches it. */
export function bin(batch: VertexBatch, culled: CullResult, primitives: u64): void {
  const firstColumn = culled.firstColumn,
    lastColumn = culled.lastColumn;
  const firstRow = culled.firstRow,
    lastRow = culled.lastRow;
  for (let column = firstColumn; column <= lastColumn; column++) {
    store<u64>(columnMasks + column * 8, firstColumn == lastColumn ? primitives : spanning(culled.columns, column));
  }
  for (let row = firstRow; row <= lastRow; row++) {
    const inRow = firstRow == lastRow ? primitives : primitives & spanning(culled.rows, row);
    if (!inRow) continue;
    for (let column = firstColumn; column <= lastColumn; column++) {
      const inTile = inRow & load<u64>(columnMasks + column * 8);
      if (inTile) append(row * frame.tileColumns + column, batch, inTile);
    }
  }
}

/** Starts `takeEntries` on a tile. */
export function openBins(tile: i32): void {
  assert(frame.threadCount <= MAX_THREADS, 'too many threads');
  for (let thread = 0; thread < frame.threadCount; thread++) {
    const copy = recordAt<Bin>(unread, thread);
    copy.first = binOf(thread, tile).first;
    copy.end = binOf(thread, tile).end;
  }
}

/** The chunk of the bin's next entry, or one later than any when it is empty. */
@inline function nextChunk(bin: Bin): i32 {
  if (bin.first == bin.end) return i32.MAX_VALUE;
  if (isLink(bin.first)) bin.first = load<usize>(bin.first);
  return changetype<BinEntry>(bin.first).chunkIndex;
}

/**
 * Moves the addresses of up to `limit` of the tile's entries to `out`, in submission order, and returns how many.
 * Entries past the pass's last chunk are left, to be made again.
 */
export function takeEntries(out: usize, limit: i32): i32 {
  let count = 0;
  while (count < limit) {
    let earliest = recordAt<Bin>(unread, 0);
    for (let thread = 1; thread < frame.threadCount; thread++) {
      const other = recordAt<Bin>(unread, thread);
      if (nextChunk(other) < nextChunk(earliest)) earliest = other;
    }
    const chunk = nextChunk(earliest);
    if (chunk > frame.lastChunk) break;
    do {
      store<usize>(out + count++ * 4, earliest.first);
      earliest.first += offsetof<BinEntry>();
    } while (count < limit && nextChunk(earliest) == chunk);
  }
  return count;
}
