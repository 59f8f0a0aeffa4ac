// Sorts primitives into tiles. Each thread has its own bins; a tile takes from all of them in submission order.
import { BIN_BLOCK_BYTES, Bin, CLUSTER_PRIMITIVES, MAX_SIDE, MAX_THREADS, Run, TILE_SIZE } from '../layout';
import { recordAt } from '../simd';
import { allocateRecord, arena, frame, reserve, threadIndex } from '../workspace';
import { Batch } from './batch';
import { Survivors } from './cull';

const columnMasks = reserve((MAX_SIDE / TILE_SIZE) * 8);
/** What is left of each thread's bin for the tile in hand. Another strip of that tile may be reading the same runs. */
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


@inline function isLink(place: usize): bool {
  return (place + offsetof<Run>()) % BIN_BLOCK_BYTES == 0;
}


@inline export function append(tile: i32, batch: Batch, primitives: u64): void {
  const bin = binOf(threadIndex, tile);
  let place = bin.end;
  if (!place || isLink(place)) {
    const block = allocateRecord(BIN_BLOCK_BYTES + (arena.end % BIN_BLOCK_BYTES));
    if (place) store<usize>(place, block);
    else bin.first = block;
    place = block;
  }
  const run = changetype<Run>(place);
  run.primitives = primitives;
  run.batch = changetype<usize>(batch);
  run.chunkIndex = batch.chunkIndex;
  bin.end = place + offsetof<Run>();
}

/** Adds at most one run to each tile, for those of `primitives` whose box touches it. */
export function bin(batch: Batch, survivors: Survivors, primitives: u64): void {
  const firstColumn = survivors.firstColumn,
    lastColumn = survivors.lastColumn;
  const firstRow = survivors.firstRow,
    lastRow = survivors.lastRow;
  for (let column = firstColumn; column <= lastColumn; column++) {
    store<u64>(columnMasks + column * 8, firstColumn == lastColumn ? primitives : spanning(survivors.columns, column));
  }
  for (let row = firstRow; row <= lastRow; row++) {
    const inRow = firstRow == lastRow ? primitives : primitives & spanning(survivors.rows, row);
    if (!inRow) continue;
    for (let column = firstColumn; column <= lastColumn; column++) {
      const inTile = inRow & load<u64>(columnMasks + column * 8);
      if (inTile) append(row * frame.tileColumns + column, batch, inTile);
    }
  }
}

export function openBins(tile: i32): void {
  for (let thread = 0; thread < frame.threadCount; thread++) {
    const copy = recordAt<Bin>(unread, thread);
    copy.first = binOf(thread, tile).first;
    copy.end = binOf(thread, tile).end;
  }
}

/** The chunk of the bin's next run, or one later than any when it is empty. */
@inline function nextChunk(bin: Bin): i32 {
  if (bin.first == bin.end) return i32.MAX_VALUE;
  if (isLink(bin.first)) bin.first = load<usize>(bin.first);
  return changetype<Run>(bin.first).chunkIndex;
}

/**
 * Moves the addresses of up to `limit` of the tile's runs to `out`, in submission order, and returns how many.
 * Runs past the pass's last chunk are left, to be made again.
 */
export function takeRuns(out: usize, limit: i32): i32 {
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
      earliest.first += offsetof<Run>();
    } while (count < limit && nextChunk(earliest) == chunk);
  }
  return count;
}
