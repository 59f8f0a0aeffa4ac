// Takes a tile's primitives as far as the stencil and depth tests. Each stage goes through a whole primitive batch
// before the next starts: its branches then depend on values that are long since ready, and cost little when mispredicted.
import { VertexBatch } from '../geometry/vertex-batch';
import { BinEntry, Compare, DEPTH_ATTACHMENT, Draw, TILE_BYTES } from '../layout';
import { PrimitiveGroup, Quad } from '../quad';
import { hasGradients, setUpGradients } from '../shading/gradients';
import { splat } from '../simd';
import { frame } from '../workspace';
import { tileBuffer } from './buffers/buffers';
import { fill } from './buffers/transfer';
import { coverAndTestDepth, coverGroup, coverSmall } from './coverage/cover';
import { trimToDiscs } from './coverage/discs';
import { DepthMode, testDepth, testToVisibility, testWholeTile } from './depth-stencil/depth';
import { StencilResult, testStencil, updateStencil } from './depth-stencil/stencil';
import { beginNearest, isCollectingNearest } from './transparency/k-buffer';
import { EdgeSet, edgeSetAt } from './setup/edges';
import { trimToScissor } from './setup/scissor';
import { setUp } from './setup/setup';
import { answerQuery, shadeAndResolve, shadeDeferred, testCoverage, testsLate, testsWhenShaded } from './shade';
import { drawSplats } from './splats';
import { batch, bound, deferred, depthTest, hiZ, scissor, stencilTest } from './state';
import { isOpaque } from './visibility/deferred';
import { writeQuadsToVisibility } from './visibility/visibility-buffer';

/** The last of the tile's entries must be followed by `rasterizeBatch`. */
export function addEntry(entry: BinEntry): void {
  const source = changetype<VertexBatch>(entry.batch),
    draw = source.draw;
  if (batch.count && !batch.fits(entry)) rasterizeBatch();
  if (draw != bound.draw) bind(draw);
  if (bound.stencil == StencilResult.Fails) return;
  if (draw.drawsSplats) return drawSplats(source, entry.primitives, scissor, bound.earlyDepth);
  if (draw.blendsOnce && !isCollectingNearest(draw, source.instance)) {
    rasterizeBatch();
    flushDeferred();
    beginNearest(draw, source.instance);
  }
  batch.add(entry);
}

function bind(draw: Draw): void {
  const state = bound,
    previous = state.draw,
    lastDeferred = deferred.lastDraw;
  if (!draw.kBuffers && previous && previous.kBuffers) {
    shadeAndResolve();
    deferred.reset();
  } else if (draw.drawsSplats || (lastDeferred && testsWhenShaded(lastDeferred))) {
    flushDeferred();
  }
  state.draw = draw;
  scissor.set(draw);
  hiZ.widen(draw);
  depthTest.set(draw);
  state.stencil = draw.stencil ? stencilTest.set(draw) : StencilResult.Passes;
  state.earlyDepth = testsLate(draw) ? earlyModeOfLateDraw(draw) : depthTest.mode;
  state.hasGradients = hasGradients(draw);
  state.mayWriteVisibility = state.hasGradients && frame.samples == 1 && isOpaque(draw);
  state.testsWhileWalking =
    state.earlyDepth >= DepthMode.Less &&
    frame.samples == 1 &&
    draw.mesh.cornerCount == 3 &&
    state.stencil == StencilResult.Passes &&
    !scissor.cutsQuads;
}

/** Testing early against depths that are still to be written is safe, unless those writes could make a failure pass. */
@inline function earlyModeOfLateDraw(draw: Draw): DepthMode {
  const compare = draw.depthCompare;
  return draw.replacesDepth || compare == Compare.NotEqual || compare == Compare.Always
    ? DepthMode.Off
    : DepthMode.Read;
}

function flushDeferred(): void {
  shadeDeferred();
  deferred.reset();
}

export function rasterizeBatch(): void {
  if (!batch.count) return;
  const draw = bound.draw!,
    count = batch.close();
  if (!deferred.hasRoomForBatch) flushDeferred();
  const groups = (batch.groups = deferred.addGroups(count));
  setUp(draw, batch, scissor);
  if (bound.hasGradients) setUpGradients(draw, groups, count, deferred.addGradients(count * 4));
  const writesVisibility = (bound.writesVisibility = bound.mayWriteVisibility && !deferred.rangeCount);

  let anyDeferred = false;
  for (let next = 0; next < count;) {
    if (!deferred.hasRoomForQuads) shadeDeferred();
    const first = deferred.end;
    const firstSmall = next;
    while (next < count && !edgeSetAt(next).notSmall) next++;
    let end = first;
    if (next > firstSmall) end = coverSmall(draw, edgeSetAt(firstSmall), edgeSetAt(next), groups.at(firstSmall), end);
    // Larger primitives may fill the list, so each group of them goes through the depth test at once.
    if (next < count) end = coverAndTest(draw, edgeSetAt(next), groups.at(next++), first, end);
    else end = test(draw, first, end, false);
    if (draw.testsCoverageFirst) end = testCoverage(draw, first, end);
    if (draw.query && !testsWhenShaded(draw)) answerQuery(draw, first, end);
    if (end == first || !(draw.colorMask || testsWhenShaded(draw))) continue;
    if (writesVisibility) writeQuadsToVisibility(first, end);
    else deferred.add(draw, end);
    anyDeferred = !writesVisibility;
  }
  if (!anyDeferred) deferred.groupCount -= count;
  batch.reset();
}

/** Adds a group of larger primitives to the untested quads from `first` to `end`, and tests them all. */
function coverAndTest(draw: Draw, edges: EdgeSet, group: PrimitiveGroup, first: Quad, end: Quad): Quad {
  const mode = bound.earlyDepth;
  const lanes = edges.touching & ~(draw.replacesDepth || draw.writesStencil ? 0 : hiZ.failing(draw, group));
  const mayOcclude = mode >= DepthMode.Write && bound.stencil == StencilResult.Passes && !draw.maskedSamples;
  const occluders = mayOcclude ? lanes & edges.fillingTile(scissor) : 0;
  if (occluders) hiZ.addOccluders(draw, group, occluders);
  // A clear of the depths, in the middle of a pass.
  if (occluders && draw.fills && frame.stripsPerTile == 1) {
    fill(tileBuffer(DEPTH_ATTACHMENT), TILE_BYTES * frame.samples, splat(draw.depthMin));
    return first;
  }
  if (occluders == lanes && popcnt(lanes) == 1 && first == end && frame.samples == 1)
    return testWholeTile(depthTest, group.lane(ctz(lanes)), end);
  if (bound.testsWhileWalking && !bound.writesVisibility)
    return coverAndTestDepth(mode, edges, group, lanes, test(draw, first, end, false));
  const allPass = first == end && !(lanes & ~hiZ.passing(draw, group));
  return test(draw, first, coverGroup(draw, edges, group, lanes, end), allPass);
}

/** Returns the end of the quads that pass, and have not gone to the visibility buffer on the way. */
function test(draw: Draw, first: Quad, end: Quad, allPass: bool): Quad {
  if (scissor.cutsQuads) end = trimToScissor(scissor, first, end);
  if (draw.isRound) end = trimToDiscs(draw, batch, first, end);
  if (bound.stencil == StencilResult.Varies && first != end) {
    if (draw.writesStencil) return testsLate(draw) ? end : updateStencil(draw, stencilTest, depthTest, first, end);
    end = testStencil(stencilTest, first, end);
  }
  const mode = bound.earlyDepth;
  if (first == end || mode == DepthMode.Off || (mode == DepthMode.Read && allPass)) return end;
  if (bound.writesVisibility && mode == DepthMode.Less) return testToVisibility(depthTest, first, end);
  return testDepth(depthTest, mode, first, end);
}
