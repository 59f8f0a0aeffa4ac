// A frame, from top to bottom. The host calls `binChunk` for every chunk of the draws, on all threads,
// and then `drawTile` for every tile. If the bins fill first, it draws the tiles and comes back for the rest.
//
//   geometry:  transform ▶ divide ▶ viewport ▶ cull ▶ clip ▶ bin
//   each tile: set up ▶ cover ▶ stencil ▶ depth ▶ shade ▶ sort ▶ blend ▶ resolve
import { bin, openBins, takeEntries } from './geometry/bin';
import { Containment, findContainment, findContainmentOfVertices } from './geometry/bounds';
import { MAX_PIECES_BYTES, clip } from './geometry/clip';
import { CULL_RESULT_BYTES, CullResult, cull } from './geometry/cull';
import { project } from './geometry/project';
import { TileSort, addToSort, bytesToSort, flushSort, shouldSort } from './geometry/tile-sort';
import { INSTANCE_BYTES, Instance, setUpInstance } from './geometry/transform';
import { MAX_BATCH_BYTES, VertexBatch, freeBatch, freeVertices, openBatch } from './geometry/vertex-batch';
import { BIN_BLOCK_BYTES, BinEntry, CLUSTER_VERTICES, Chunk, Cluster } from './layout';
import { preemptionPoint } from './preempt';
import { forgetDraw } from './shading/program/call';
import { shadePositions, shadeVaryings } from './shading/stages';
import { Vec4, recordAt } from './simd';
import { closeTile, selectTile } from './tile/buffers/buffers';
import { selectKBuffer } from './tile/transparency/k-buffer';
import { addEntry, rasterizeBatch } from './tile/rasterize';
import { ENTRIES_AT_ONCE, prefetchEntries } from './tile/setup/prefetch';
import { shadeAndResolve, shadeDeferred } from './tile/shade';
import { resetStages } from './tile/state';
import { arena, frame, reserve, reserveRecord, tile } from './workspace';

const instance = changetype<Instance>(reserve(INSTANCE_BYTES));
const clipPositions = changetype<Vec4>(reserve(CLUSTER_VERTICES * 16));
const culled = changetype<CullResult>(reserve(CULL_RESULT_BYTES));
const culledPieces = changetype<CullResult>(reserve(CULL_RESULT_BYTES));
const tileSort = reserveRecord<TileSort>();
const entries = reserve(ENTRIES_AT_ONCE * 4);

export function binChunk(index: i32): void {
  if (index > frame.lastChunk || frame.isHalted) return;
  const chunk = recordAt<Chunk>(frame.chunks, index);
  tileSort.reset();
  forgetDraw();
  setUpInstance(instance, chunk.draw, chunk.instance);
  for (; chunk.clustersLeft; chunk.clustersLeft--) {
    if (chunk.cluster == chunk.draw.mesh.clusterCount) moveToNextInstance(chunk);
    if (!binCluster(chunk, index)) {
      // Threads may race here. Any chunk that stopped will do: the host finds the first.
      frame.lastChunk = index;
      break;
    }
    chunk.cluster++;
    chunk.primitive = 0;
    if (chunk.draw.program) preemptionPoint((CLUSTER_VERTICES / 4) * chunk.draw.program!.cost);
  }
  flushSort(tileSort);
}

function moveToNextInstance(chunk: Chunk): void {
  chunk.cluster = 0;
  if (++chunk.instance == chunk.draw.instanceCount) {
    chunk.instance = 0;
    chunk.draw = chunk.draw.next;
  }
  setUpInstance(instance, chunk.draw, chunk.instance);
}

/** Returns false when the bins are full; `chunk.primitive` is then the first that they do not hold. */
function binCluster(chunk: Chunk, chunkIndex: i32): bool {
  const draw = chunk.draw;
  const cluster = recordAt<Cluster>(draw.mesh.clusters, chunk.cluster);
  // Bounds say nothing about vertices that a pose or a program moves.
  const isMoved = draw.deformation != null || draw.program != null;
  let containment = isMoved ? Containment.Partial : findContainment(draw, instance, cluster);
  if (containment == Containment.Culled) return true;
  if (!hasRoom(MAX_BATCH_BYTES)) return false;

  const batch = openBatch(draw, instance, cluster, chunkIndex);
  shadePositions(batch, instance, cluster, clipPositions);
  if (frame.isHalted) return true;
  if (isMoved) containment = findContainmentOfVertices(draw, clipPositions, cluster.vertexCount);
  if (containment == Containment.Culled) {
    freeBatch(batch);
    return true;
  }
  project(draw, clipPositions, cluster.vertexCount, batch.windowVertices, containment == Containment.Inside);
  cull(batch, culled);

  const notYetBinned = ~(<u64>0) << chunk.primitive;
  let whole = culled.visible & notYetBinned;
  // A point is never cut: it is kept or dropped whole.
  let toClip = draw.mesh.cornerCount > 1 ? culled.needClipping & notYetBinned : 0;
  if (!toClip && (!whole || missesDrawnTiles())) {
    if (draw.countsTriangles) chunk.trianglesDrawn += <i32>popcnt(whole);
    freeBatch(batch);
    return true;
  }
  shadeVaryings(batch, instance, cluster);

  // Primitives that lie all over the frame are sorted by tile before they are binned.
  if (!toClip && shouldSort(tileSort, batch, culled, whole) && hasRoom(bytesToSort(batch))) {
    addToSort(tileSort, batch, culled, whole);
    if (draw.countsTriangles) chunk.trianglesDrawn += <i32>popcnt(whole);
    freeVertices(batch);
    return true;
  }
  flushSort(tileSort);

  // A clipped primitive is a batch of its own, so those before it go first.
  while (true) {
    const earlier = whole & ((toClip & -toClip) - 1);
    if (earlier) bin(batch, culled, earlier);
    if (draw.countsTriangles) chunk.trianglesDrawn += <i32>popcnt(earlier);
    if (!toClip) return true;
    whole ^= earlier;
    chunk.primitive = <i32>ctz(toClip);
    toClip &= toClip - 1;
    if (!hasRoom(0)) return false;
    binClipped(chunk, batch);
  }
}

/** Whether the pass draws only some of the tiles, and the cluster touches none of them. */
@inline function missesDrawnTiles(): bool {
  if (!frame.keptKBuffers) return false;
  const columns = frame.tileColumns;
  return (
    culled.lastRow * columns + culled.lastColumn < frame.firstTile ||
    culled.firstRow * columns + culled.firstColumn > frame.lastTile
  );
}

function binClipped(chunk: Chunk, batch: VertexBatch): void {
  const pieces = clip(batch, chunk.primitive, clipPositions);
  if (!pieces) return;
  cull(pieces, culledPieces);
  if (!culledPieces.visible) return;
  bin(pieces, culledPieces, culledPieces.visible);
  if (!batch.draw.countsTriangles) return;
  chunk.trianglesDrawn++;
  chunk.trianglesClipped++;
}

/** For `bytes` beyond what the sort will take, and then one clipped primitive and two new blocks in every bin. */
@inline function hasRoom(bytes: usize): bool {
  const margin = MAX_PIECES_BYTES + 2 * (frame.tileCount + 1) * BIN_BLOCK_BYTES;
  return arena.end - arena.top >= tileSort.arenaBytes + bytes + margin;
}

export function drawTile(task: i32): void {
  selectTile(frame.firstTile + task / frame.stripsPerTile, task % frame.stripsPerTile);
  if (tile.y + tile.stripStart >= frame.height) return;
  selectKBuffer();
  openBins(tile.index);
  let count = takeEntries(entries, ENTRIES_AT_ONCE);
  if (!count && !tile.kBuffer.draw) return closeTile();
  resetStages();
  forgetDraw();

  // Set up, cover, stencil, depth: the quads that pass are deferred.
  for (; count && !frame.isHalted; count = takeEntries(entries, ENTRIES_AT_ONCE)) {
    preemptionPoint();
    prefetchEntries(entries, count);
    for (let index = 0; index < count; index++) addEntry(load<BinEntry>(entries + index * 4));
  }
  rasterizeBatch();

  // Shade, sort, blend; and resolve into the targets' rows.
  if (frame.moreLayersFollow) shadeDeferred();
  else shadeAndResolve();
  closeTile();
}
