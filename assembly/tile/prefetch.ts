// A tile's runs and its rows of pixels lie all over memory, and would miss the cache one after another.
// WebAssembly has no prefetch instruction, but plain loads that nothing waits for overlap just as well.
import { Batch, WINDOW_VERTEX_SHIFT } from '../geometry/batch';
import { Run } from '../layout';
import { drawsDots } from '../shading/dots';
import { hasGradients } from '../shading/gradients';

const CACHE_LINE = 64;

/** Exported, so that the optimiser keeps the loads. */
export let touched = 0;


@inline function touch(first: usize, last: usize): i32 {
  let sum = load<i32>(last);
  for (let at = first; at < last; at += CACHE_LINE) sum += load<i32>(at);
  return sum;
}


@inline function firstList(run: Run): usize {
  return changetype<Batch>(run.batch).corners + <usize>ctz(run.primitives) * 4;
}


@inline function lastList(run: Run): usize {
  return changetype<Batch>(run.batch).corners + <usize>(63 - clz(run.primitives)) * 4;
}


@inline function touchDrawAndLists(run: Run): i32 {
  const draw = changetype<Batch>(run.batch).draw;
  const first = firstList(run),
    last = lastList(run);
  const state = draw.instanceCount + draw.scissorLeft + draw.colorMask;
  return state + load<i32>(first) + load<i32>(last) + load<i32>(first + ((last - first) >> 1));
}


@inline function touchVertices(run: Run): i32 {
  const batch = changetype<Batch>(run.batch);
  // Vertices are numbered as they are first used, so most of a run's lie between these two.
  const low = <usize>load<u8>(firstList(run)),
    high = <usize>load<u8>(lastList(run), 2);
  const vertices = batch.windowVertices;
  return (
    touch(vertices + (low << WINDOW_VERTEX_SHIFT), vertices + (high << WINDOW_VERTEX_SHIFT)) +
    touch(batch.vertexIds + low * 4, batch.vertexIds + high * 4)
  );
}

/** Two corners of every eighth primitive reach most of the run's cache lines. */
@inline function touchColors(run: Run): i32 {
  const batch = changetype<Batch>(run.batch);
  const colors = batch.draw.mesh.colors,
    ids = batch.vertexIds;
  if (batch.cutWeights || !hasGradients(batch.draw) || drawsDots(batch.draw)) return 0;
  let sum = 0;
  if (batch.capacity) {
    // Regrouped vertices come from all over the mesh.
    for (let at = ids, last = ids + <usize>load<u8>(lastList(run), 2) * 4; at <= last; at += 4)
      sum += load<i32>(colors + load<u32>(at) * 16);
    return sum;
  }
  for (let at = firstList(run), last = lastList(run); at < last + 32; at += 32) {
    const list = min(at, last);
    sum += load<i32>(colors + load<u32>(ids + <usize>load<u8>(list) * 4) * 16);
    sum += load<i32>(colors + load<u32>(ids + <usize>load<u8>(list, 2) * 4) * 16);
  }
  return sum;
}

/** Brings in what setting up these runs will read. `runs` holds their addresses. Each loop needs the one before. */
export function prefetchRuns(runs: usize, count: i32): void {
  let sum = 0;
  for (let index = 0; index < count; index++) sum += touchDrawAndLists(load<Run>(runs + index * 4));
  for (let index = 0; index < count; index++) sum += touchVertices(load<Run>(runs + index * 4));
  for (let index = 0; index < count; index++) sum += touchColors(load<Run>(runs + index * 4));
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
