// A tile's runs and its rows of pixels lie all over memory, and would miss the cache one after another.
import { CACHE_LINE, keepTouched } from '../cache';
import { Batch, WINDOW_VERTEX_SHIFT } from '../geometry/batch';
import { CLUSTER_VERTICES, Draw, Run } from '../layout';
import { drawsDots } from '../shading/dots';
import { hasGradients } from '../shading/gradients';
import { reserve } from '../workspace';

export const RUNS_AT_ONCE = 32;
/** A mesh of so few is either drawn often, and in the cache, or costs little anyway. */
const CACHED_CLUSTERS = 16;

/** The addresses to touch next. A run has hardly more than one for each of its vertices. */
const wanted = reserve((RUNS_AT_ONCE + 1) * CLUSTER_VERTICES * 4);

/** Returns the end of the list, which is empty again. */
function touchWanted(end: usize): usize {
  let sum = 0,
    at = wanted;
  v128.store(end, i32x4.splat(0));
  do {
    sum += load<i32>(load<usize>(at)) + load<i32>(load<usize>(at, 4));
    sum += load<i32>(load<usize>(at, 8)) + load<i32>(load<usize>(at, 12));
  } while ((at += 16) < end);
  keepTouched(sum);
  return wanted;
}

/** Adds each line from `first` to `last`, and returns the list's new end. It writes up to seven addresses past that. */
@inline function wantLines(out: usize, first: usize, last: usize): usize {
  const end = out + (max(first, last) / CACHE_LINE - first / CACHE_LINE + 1) * 4,
    step = i32x4.splat(4 * CACHE_LINE);
  let lines = i32x4.add(i32x4.splat(first & -CACHE_LINE), i32x4(0, CACHE_LINE, 2 * CACHE_LINE, 3 * CACHE_LINE));
  do {
    v128.store(out, lines);
    v128.store(out, (lines = i32x4.add(lines, step)), 16);
    lines = i32x4.add(lines, step);
  } while ((out += 32) < end);
  return end;
}


@inline function firstList(run: Run): usize {
  return changetype<Batch>(run.batch).corners + <usize>ctz(run.primitives) * 4;
}


@inline function lastList(run: Run): usize {
  return changetype<Batch>(run.batch).corners + <usize>(63 - clz(run.primitives)) * 4;
}

// Vertices are numbered as they are first used, so most of a run's lie between these two.
@inline function lowVertex(run: Run): usize {
  return load<u8>(firstList(run));
}


@inline function highVertex(run: Run): usize {
  return load<u8>(lastList(run), 2);
}


@inline function wantLists(out: usize, run: Run): usize {
  const draw = changetype<usize>(changetype<Batch>(run.batch).draw);
  store<usize>(out, draw + offsetof<Draw>('instanceCount'));
  store<usize>(out, draw + offsetof<Draw>('scissorLeft'), 4);
  store<usize>(out, draw + offsetof<Draw>('colorMask'), 8);
  return wantLines(out + 12, firstList(run), lastList(run));
}


@inline function wantVertices(out: usize, run: Run): usize {
  const batch = changetype<Batch>(run.batch),
    vertices = batch.windowVertices,
    ids = batch.vertexIds;
  const low = lowVertex(run),
    high = highVertex(run);
  out = wantLines(out, vertices + (low << WINDOW_VERTEX_SHIFT), vertices + (high << WINDOW_VERTEX_SHIFT));
  return batch.varyings ? out : wantLines(out, ids + low * 4, ids + high * 4);
}


@inline function wantColors(out: usize, run: Run, colors: usize): usize {
  const batch = changetype<Batch>(run.batch),
    last = batch.vertexIds + highVertex(run) * 4;
  // Two of every eight vertices reach most lines, unless they were regrouped from all over the mesh.
  const step: usize = batch.capacity ? 8 : 32;
  let ids = batch.vertexIds + lowVertex(run) * 4;
  do {
    store<usize>(out, colors + load<u32>(min(ids, last)) * 16);
    store<usize>(out, colors + load<u32>(min(ids + 4, last)) * 16, 4);
    out += 8;
  } while ((ids += step) < last + step);
  return out;
}

/** The mesh's colours if set-up reads them, and they may be out of the cache; or else zero. */
@inline function colorsToWant(draw: Draw): usize {
  if (draw.mesh.clusterCount <= CACHED_CLUSTERS) return 0;
  return hasGradients(draw) && !drawsDots(draw) ? draw.mesh.colors : 0;
}

/** Brings in what setting up these runs will read. `runs` holds their addresses. Each step needs the one before. */
export function prefetchRuns(runs: usize, count: i32): void {
  const end = runs + count * 4;
  let out = wanted;
  for (let at = runs; at < end; at += 4, out += 4) store<usize>(out, load<Run>(at).batch);
  out = touchWanted(out);
  for (let at = runs; at < end; at += 4) out = wantLists(out, load<Run>(at));
  out = touchWanted(out);
  for (let at = runs; at < end; at += 4) out = wantVertices(out, load<Run>(at));
  out = touchWanted(out);
  for (let at = runs, draw = changetype<Draw>(0), colors: usize = 0; at < end; at += 4) {
    const batch = changetype<Batch>(load<Run>(at).batch);
    if (batch.draw != draw) colors = colorsToWant((draw = batch.draw));
    if (colors && !batch.cutWeights) out = wantColors(out, load<Run>(at), colors);
  }
  touchWanted(out);
}

/** Brings in rows of a tile's width, ahead of the stores that replace them. */
export function prefetchRows(row: usize, stride: i32, count: i32): void {
  let sum = 0;
  do {
    sum +=
      load<i32>(row) + load<i32>(row, CACHE_LINE) + load<i32>(row, 2 * CACHE_LINE) + load<i32>(row, 3 * CACHE_LINE);
    row += stride;
  } while (--count);
  keepTouched(sum);
}
