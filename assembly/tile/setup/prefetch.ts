// What a tile's bin entries point at lies all over memory, and would miss the cache one after another.
import { CACHE_LINE, keepTouched } from '../../cache';
import { VertexBatch, WINDOW_VERTEX_SHIFT } from '../../geometry/vertex-batch';
import { BinEntry, CLUSTER_VERTICES, Draw } from '../../layout';
import { hasGradients } from '../../shading/gradients';
import { reserve } from '../../workspace';

export const ENTRIES_AT_ONCE = 32;
/** A mesh of so few is either drawn often, and in the cache, or costs little anyway. */
const CACHED_CLUSTERS = 16;

/** An entry has hardly more than one address to touch for each of its vertices. */
const LIST_BYTES: usize = (ENTRIES_AT_ONCE + 1) * CLUSTER_VERTICES * 4;
const addresses = reserve(LIST_BYTES);

/** Returns the end of the list, which is empty again. */
function touchAll(end: usize): usize {
  let sum = 0,
    at = addresses;
  assert(end + 32 <= addresses + LIST_BYTES, 'too many addresses to prefetch');
  v128.store(end, i32x4.splat(0));
  do {
    sum += load<i32>(load<usize>(at)) + load<i32>(load<usize>(at, 4));
    sum += load<i32>(load<usize>(at, 8)) + load<i32>(load<usize>(at, 12));
  } while ((at += 16) < end);
  keepTouched(sum);
  return addresses;
}

/** Adds each line from `first` to `last`, and returns the list's new end. It writes up to seven addresses past that. */
@inline function listLines(out: usize, first: usize, last: usize): usize {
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


@inline function firstList(entry: BinEntry): usize {
  return changetype<VertexBatch>(entry.batch).corners + <usize>ctz(entry.primitives) * 4;
}


@inline function lastList(entry: BinEntry): usize {
  return changetype<VertexBatch>(entry.batch).corners + <usize>(63 - clz(entry.primitives)) * 4;
}

// Vertices are numbered as they are first used, so most of an entry's lie between these two.
@inline function lowVertex(entry: BinEntry): usize {
  return load<u8>(firstList(entry));
}


@inline function highVertex(entry: BinEntry): usize {
  return load<u8>(lastList(entry), 2);
}


@inline function listCorners(out: usize, entry: BinEntry): usize {
  const draw = changetype<usize>(changetype<VertexBatch>(entry.batch).draw);
  store<usize>(out, draw + offsetof<Draw>('instanceCount'));
  store<usize>(out, draw + offsetof<Draw>('scissorLeft'), 4);
  store<usize>(out, draw + offsetof<Draw>('colorMask'), 8);
  return listLines(out + 12, firstList(entry), lastList(entry));
}


@inline function listVertices(out: usize, entry: BinEntry): usize {
  const batch = changetype<VertexBatch>(entry.batch),
    vertices = batch.windowVertices,
    ids = batch.vertexIds;
  const low = lowVertex(entry),
    high = highVertex(entry);
  out = listLines(out, vertices + (low << WINDOW_VERTEX_SHIFT), vertices + (high << WINDOW_VERTEX_SHIFT));
  const blockBytes = batch.varyingBlockBytes;
  if (batch.draw.isGouraud && !batch.clipWeights)
    return listLines(
      out,
      batch.varyings + (low >> 2) * blockBytes,
      batch.varyings + ((high >> 2) + 1) * blockBytes - 1,
    );
  return batch.varyings ? out : listLines(out, ids + low * 4, ids + high * 4);
}


@inline function listColors(out: usize, entry: BinEntry, colors: usize): usize {
  const batch = changetype<VertexBatch>(entry.batch),
    last = batch.vertexIds + highVertex(entry) * 4;
  // Two of every eight vertices reach most lines, unless they were sorted from all over the mesh.
  const step: usize = batch.capacity ? 8 : 32;
  let ids = batch.vertexIds + lowVertex(entry) * 4;
  do {
    store<usize>(out, colors + load<u32>(min(ids, last)) * 16);
    store<usize>(out, colors + load<u32>(min(ids + 4, last)) * 16, 4);
    out += 8;
  } while ((ids += step) < last + step);
  return out;
}

/** The mesh's colours if set-up reads them, and they may be out of the cache; or else zero. */
@inline function colorsToPrefetch(draw: Draw): usize {
  if (draw.mesh.clusterCount <= CACHED_CLUSTERS) return 0;
  return hasGradients(draw) && !draw.isGouraud && !draw.drawsSplats ? draw.mesh.colors : 0;
}

/** Brings in what setting up these entries will read. `entries` holds their addresses. Each step needs the one before. */
export function prefetchEntries(entries: usize, count: i32): void {
  const end = entries + count * 4;
  let out = addresses;
  for (let at = entries; at < end; at += 4, out += 4) store<usize>(out, load<BinEntry>(at).batch);
  out = touchAll(out);
  for (let at = entries; at < end; at += 4) out = listCorners(out, load<BinEntry>(at));
  out = touchAll(out);
  for (let at = entries; at < end; at += 4) out = listVertices(out, load<BinEntry>(at));
  out = touchAll(out);
  for (let at = entries, draw = changetype<Draw>(0), colors: usize = 0; at < end; at += 4) {
    const batch = changetype<VertexBatch>(load<BinEntry>(at).batch);
    if (batch.draw != draw) colors = colorsToPrefetch((draw = batch.draw));
    if (colors && !batch.clipWeights) out = listColors(out, load<BinEntry>(at), colors);
  }
  touchAll(out);
}
