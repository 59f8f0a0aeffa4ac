// A tile's runs and its rows of pixels lie all over memory, and would miss the cache one after another.
// WebAssembly has no prefetch instruction, but plain loads that nothing waits for overlap just as well.
import { Batch, WINDOW_VERTEX_SHIFT } from '../geometry/batch';
import { Run } from '../layout';

const CACHE_LINE = 64;

/** Exported, so that the optimiser keeps the loads. */
export let touched = 0;


@inline function touch(first: usize, last: usize): i32 {
  let sum = load<i32>(last);
  for (let at = first; at < last; at += CACHE_LINE) sum += load<i32>(at);
  return sum;
}

/** Brings in what setting up these runs will read. `runs` holds their addresses. */
export function prefetchRuns(runs: usize, count: i32): void {
  let sum = 0;
  for (let index = 0; index < count; index++) {
    const run = load<Run>(runs + index * 4);
    const corners = changetype<Batch>(run.batch).corners;
    const first = corners + <usize>ctz(run.primitives) * 4,
      last = corners + <usize>(63 - clz(run.primitives)) * 4;
    sum += load<i32>(first) + load<i32>(last) + load<i32>(first + ((last - first) >> 1));
  }
  for (let index = 0; index < count; index++) {
    const run = load<Run>(runs + index * 4);
    const batch = changetype<Batch>(run.batch);
    // Vertices are numbered as they are first used, so most of a run's lie between these two.
    const low = <usize>load<u8>(batch.corners + <usize>ctz(run.primitives) * 4);
    const high = <usize>load<u8>(batch.corners + <usize>(63 - clz(run.primitives)) * 4, 2);
    sum += touch(
      batch.windowVertices + (low << WINDOW_VERTEX_SHIFT),
      batch.windowVertices + (high << WINDOW_VERTEX_SHIFT),
    );
    sum += touch(batch.vertexIds + low * 4, batch.vertexIds + high * 4);
  }
  touched = sum;
}

/** Brings in rows of a tile's width, ahead of the stores that replace them. */
export function prefetchRows(row: usize, stride: i32, count: i32): void {
  let sum = 0;
  do {
    sum +=
      load<i32>(row) + load<i32>(row, CACHE_LINE) + load<i32>(row, 2 * CACHE_LINE) + load<i32>(row, 3 * CACHE_LINE);
    row += stride;
  } while (--count);
  touched = sum;
}
