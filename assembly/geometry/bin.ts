// Sorts primitives into tiles. Each thread has its own bins; a tile takes from all of them in submission order.
import { Bin, CLUSTER_PRIMITIVES, MAX_SIDE, Run, TILE_SIZE } from '../layout';
import { recordAt } from '../simd';
import { allocateRecord, frame, reserve, threadIndex } from '../workspace';
import { Batch } from './batch';
import { Survivors } from './cull';

let columnMasks: usize = 0;

export function reserveBinScratch(): void {
  columnMasks = reserve((MAX_SIDE / TILE_SIZE) * 8);
}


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


@inline function append(tile: i32, batch: Batch, primitives: u64): void {
  const run = changetype<Run>(allocateRecord(offsetof<Run>()));
  run.primitives = primitives;
  run.batch = changetype<usize>(batch);
  run.next = null;
  const bin = binOf(threadIndex, tile);
  if (bin.first) bin.last.next = run;
  else bin.first = run;
  bin.last = run;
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

/** Removes and returns the tile's earliest run. Runs past the pass's last chunk are thrown away and made again. */
function takeRun(tile: i32): Run | null {
  let earliest: Bin | null = null;
  let earliestChunk = frame.lastChunk + 1;
  for (let thread = 0; thread < frame.threadCount; thread++) {
    const bin = binOf(thread, tile);
    if (!bin.first) continue;
    const chunk = changetype<Batch>(changetype<Run>(bin.first).batch).chunkIndex;
    if (chunk > frame.lastChunk) bin.first = null;
    if (chunk >= earliestChunk) continue;
    earliest = bin;
    earliestChunk = chunk;
  }
  if (!earliest) return null;
  const run = changetype<Run>(earliest.first);
  earliest.first = run.next;
  return run;
}

/** Moves the addresses of up to `limit` of the tile's runs to `out`, in submission order. Returns how many. */
export function takeRuns(tile: i32, out: usize, limit: i32): i32 {
  let count = 0;
  for (let run: Run | null; count < limit && (run = takeRun(tile)); count++) store<Run | null>(out + count * 4, run);
  return count;
}
