// A frame, from top to bottom. The host calls `binChunk` for every chunk of the draws, on all threads,
// and then `drawTile` for every tile. If the bins fill first, it draws the tiles and comes back for the rest.
//
//   geometry:  transform ▶ divide ▶ viewport ▶ cull ▶ clip ▶ bin
//   each tile: set up ▶ cover ▶ stencil ▶ depth ▶ shade ▶ sort ▶ blend ▶ resolve
import { Batch, MAX_BATCH_BYTES, abandonBatch, abandonVertices, openBatch } from './geometry/batch';
import { bin, openBins, takeRuns } from './geometry/bin';
import { Containment, findContainment, findContainmentOfVertices } from './geometry/bounds';
import { MAX_PIECES_BYTES, clip, pieceCount } from './geometry/clip';
import { SURVIVORS_BYTES, Survivors, cull } from './geometry/cull';
import { place } from './geometry/placement';
import { project } from './geometry/project';
import { bytesToHold, forgetHeld, heldBytes, hold, release } from './geometry/regroup';
import { areScattered } from './geometry/scatter';
import { BIN_BLOCK_BYTES, CLUSTER_VERTICES, Chunk, Cluster, Run } from './layout';
import { shadePositions, shadeVaryings } from './shading/stages';
import { Vec4, recordAt } from './simd';
import { blankDepth, closeTile, selectTile } from './tile/buffers/buffers';
import { resetOcclusion } from './tile/depth/occlusion';
import { layers, selectLayers } from './tile/layers/store';
import { RUNS_AT_ONCE, prefetchRuns } from './tile/prefetch';
import { forgetDraw, rasterize, rasterizeLineup } from './tile/rasterize';
import { shadeAndCompose, shadePending } from './tile/shade';
import { forgetOwners } from './tile/visibility/owners';
import { forgetGroups, forgetQuads } from './tile/visibility/pending';
import { arena, frame, reserve, stripStart, tileY } from './workspace';

const runs = reserve(RUNS_AT_ONCE * 4);
const clipPositions = changetype<Vec4>(reserve(CLUSTER_VERTICES * 16));
const survivors = changetype<Survivors>(reserve(SURVIVORS_BYTES));
const survivingPieces = changetype<Survivors>(reserve(SURVIVORS_BYTES));

export function binChunk(index: i32): void {
  if (index > frame.lastChunk || frame.isHalted) return;
  const chunk = recordAt<Chunk>(frame.chunks, index);
  forgetHeld();
  place(chunk.draw, chunk.instance);
  for (; chunk.clustersLeft; chunk.clustersLeft--) {
    if (chunk.cluster == chunk.draw.mesh.clusterCount) moveToNextInstance(chunk);
    if (!binCluster(chunk, index)) {
      // Threads may race here. Any chunk that stopped will do: the host finds the first.
      frame.lastChunk = index;
      break;
    }
    chunk.cluster++;
    chunk.primitive = 0;
  }
  release();
}

function moveToNextInstance(chunk: Chunk): void {
  chunk.cluster = 0;
  if (++chunk.instance == chunk.draw.instanceCount) {
    chunk.instance = 0;
    chunk.draw = chunk.draw.next;
  }
  place(chunk.draw, chunk.instance);
}

/** Returns false when the bins are full; `chunk.primitive` is then the first that they do not hold. */
function binCluster(chunk: Chunk, chunkIndex: i32): bool {
  const draw = chunk.draw;
  const cluster = recordAt<Cluster>(draw.mesh.clusters, chunk.cluster);
  // Bounds say nothing about vertices that a pose or a program moves.
  const isMoved = draw.deformation != null || draw.program != null;
  let containment = isMoved ? Containment.Partial : findContainment(draw, cluster);
  if (containment == Containment.Unseen) return true;
  if (!hasRoom(MAX_BATCH_BYTES)) return false;

  const batch = openBatch(draw, chunk.instance, cluster, chunkIndex);
  shadePositions(batch, cluster, clipPositions);
  if (frame.isHalted) return true;
  if (isMoved) containment = findContainmentOfVertices(draw, clipPositions, cluster.vertexCount);
  if (containment == Containment.Unseen) {
    abandonBatch(batch);
    return true;
  }
  project(draw, clipPositions, cluster.vertexCount, batch.windowVertices, containment == Containment.Inside);
  cull(batch, cluster.primitiveCount, survivors);

  const notYetBinned = ~(<u64>0) << chunk.primitive;
  let whole = survivors.visible & notYetBinned;
  // A point is inside or not.
  let toClip = draw.mesh.cornerCount > 1 ? survivors.needClipping & notYetBinned : 0;
  if (!toClip && (!whole || missesKeptTiles())) {
    if (draw.countsTriangles) chunk.trianglesDrawn += <i32>popcnt(whole);
    abandonBatch(batch);
    return true;
  }
  shadeVaryings(batch, cluster);

  if (!toClip && areScattered(batch, survivors, whole, heldBytes != 0) && hasRoom(bytesToHold(batch))) {
    hold(batch, survivors, whole);
    if (draw.countsTriangles) chunk.trianglesDrawn += <i32>popcnt(whole);
    abandonVertices(batch);
    return true;
  }
  release();

  // A clipped primitive is a batch of its own, so those before it go first.
  while (true) {
    const earlier = whole & ((toClip & -toClip) - 1);
    if (earlier) bin(batch, survivors, earlier);
    if (draw.countsTriangles) chunk.trianglesDrawn += <i32>popcnt(earlier);
    if (!toClip) return true;
    whole ^= earlier;
    chunk.primitive = <i32>ctz(toClip);
    toClip &= toClip - 1;
    if (!hasRoom(0)) return false;
    binClipped(chunk, batch);
  }
}


@inline function missesKeptTiles(): bool {
  if (!frame.keptLayers) return false;
  const columns = frame.tileColumns;
  return (
    survivors.lastRow * columns + survivors.lastColumn < frame.firstTile ||
    survivors.firstRow * columns + survivors.firstColumn > frame.lastTile
  );
}

function binClipped(chunk: Chunk, batch: Batch): void {
  const pieces = clip(batch, chunk.primitive, clipPositions);
  if (!pieces) return;
  cull(pieces, pieceCount, survivingPieces);
  if (!survivingPieces.visible) return;
  bin(pieces, survivingPieces, survivingPieces.visible);
  if (!batch.draw.countsTriangles) return;
  chunk.trianglesDrawn++;
  chunk.trianglesClipped++;
}

/** For `bytes` beyond what is held, and after them one clipped primitive and two rounds of binning. */
@inline function hasRoom(bytes: usize): bool {
  return arena.end - arena.top >= heldBytes + bytes + MAX_PIECES_BYTES + 2 * (frame.tileCount + 1) * BIN_BLOCK_BYTES;
}

export function drawTile(task: i32): void {
  const index = task / frame.stripsPerTile,
    tile = frame.firstTile + index;
  selectTile(tile, task % frame.stripsPerTile);
  if (tileY + stripStart >= frame.height) return;
  selectLayers(index);
  openBins(tile);
  let count = takeRuns(runs, RUNS_AT_ONCE);
  if (!count && !layers.draw) return closeTile();
  resetOcclusion(blankDepth());
  forgetDraw();
  forgetOwners();
  forgetQuads();
  forgetGroups();
  for (; count && !frame.isHalted; count = takeRuns(runs, RUNS_AT_ONCE)) {
    prefetchRuns(runs, count);
    for (let run = 0; run < count; run++) rasterize(load<Run>(runs + run * 4));
  }
  rasterizeLineup();
  if (frame.moreLayersFollow) shadePending();
  else shadeAndCompose();
  closeTile();
}
