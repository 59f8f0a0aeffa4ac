// Shades and blends the quads that stayed visible, in batches of one draw.
import { BATCH_QUADS, Draw, FRAGMENT_BYTES, FragmentBuiltIns } from '../layout';
import { preemptionPoint } from '../preempt';
import { Quad, quadsBetween } from '../quad';
import { fragments } from '../shading/fragments';
import { builtInsOf, runCoverageStage } from '../shading/program/stages';
import { shadeFragments } from '../shading/stages';
import { after, recordAt } from '../simd';
import { reserve, tile } from '../workspace';
import { discardColors, tileBuffer } from './buffers/buffers';
import { testDepthInPlace } from './depth-stencil/depth';
import { testAndUpdate } from './depth-stencil/stencil';
import { captureFragments } from './transparency/capture';
import { findOutOfOrder, isOutOfOrder } from './transparency/order';
import { resolveKBuffer } from './transparency/resolve';
import { merge } from './output/merge';
import { bound, deferred, depthTest, stencilTest } from './state';
import { removeHiddenSamples } from './visibility/deferred';
import { hasVisibility, shadeVisibility } from './visibility/visibility-buffer';

const outOfOrder = changetype<Quad>(reserve(BATCH_QUADS * offsetof<Quad>()));

/** Late Z: a fragment is shaded first if it has its own depth, or may be discarded and its tests have side effects. */
@inline export function testsLate(draw: Draw): bool {
  return draw.discards && (draw.depthWrite || draw.replacesDepth || draw.writesStencil || draw.query != 0);
}


@inline export function testsWhenShaded(draw: Draw): bool {
  return testsLate(draw) && !draw.testsCoverageFirst;
}

/** Sets the draw's occlusion query if these quads still cover a sample. */
export function answerQuery(draw: Draw, quad: Quad, end: Quad): void {
  for (; quad != end; quad = after(quad)) if (quad.coverage) return store<u32>(draw.query, 1);
}

/** More sorted draws may follow, so the fragments of any so far wait in the k-buffer. */
export function shadeDeferred(): void {
  shadeRanges(false);
}

/** Shades what is deferred and resolves the k-buffer, once no more sorted draws follow. */
export function shadeAndResolve(): void {
  shadeRanges(!tile.kBuffer.draw);
  resolveKBuffer(tile.kBuffer);
}

/** Any ranges of sorted draws are the last. If the list has all their quads, only those out of order need the k-buffer. */
function shadeRanges(hasAllSorted: bool): void {
  if (hasVisibility()) shadeVisibility(tileBuffer(0));
  if (removeHiddenSamples(deferred)) discardColors();
  const count = deferred.rangeCount;
  let index = 0;
  for (; index < count && !deferred.at(index).draw.kBuffers; index++)
    shadeQuads(deferred.at(index).draw, deferred.at(index).first, deferred.at(index).end, false);
  const anyOutOfOrder = index < count && hasAllSorted && findOutOfOrder(deferred, index);
  for (; index < count; index++) {
    const range = deferred.at(index);
    if (anyOutOfOrder) range.end = captureOutOfOrder(range.draw, range.first, range.end);
    shadeQuads(range.draw, range.first, range.end, !hasAllSorted);
  }
  deferred.rangeCount = 0;
}


@inline function endOfBatch(first: Quad, last: Quad): Quad {
  return recordAt<Quad>(changetype<usize>(first), min(quadsBetween(first, last), BATCH_QUADS));
}

function shadeQuads(draw: Draw, first: Quad, last: Quad, toKBuffer: bool): void {
  while (first != last) {
    const end = endOfBatch(first, last);
    shadeFragments(draw, first, end);
    if (testsWhenShaded(draw)) {
      testLate(draw, first, end);
      if (draw.query) answerQuery(draw, first, end);
    }
    if (toKBuffer) captureFragments(draw, first, end);
    else merge(draw, first, end);
    first = end;
    if (draw.program) preemptionPoint(BATCH_QUADS * draw.program!.cost);
    else if (draw.material) preemptionPoint(BATCH_QUADS * (draw.material!.view.shadows ? 64 : 16));
  }
}

/** Moves the quads that are out of order from the list to the k-buffer, and returns the list's new end. */
function captureOutOfOrder(draw: Draw, quad: Quad, end: Quad): Quad {
  let out = quad,
    aside = outOfOrder;
  for (; quad != end; quad = after(quad)) {
    if (!isOutOfOrder(quad)) {
      out = out.keep(quad.primitive, quad.offset, quad.coverage);
      continue;
    }
    aside = aside.keep(quad.primitive, quad.offset, quad.coverage);
    if (quadsBetween(outOfOrder, aside) < BATCH_QUADS) continue;
    shadeQuads(draw, outOfOrder, aside, true);
    aside = outOfOrder;
  }
  shadeQuads(draw, outOfOrder, aside, true);
  return out;
}

/** Runs a program's coverage stage and the late tests, and returns the end of the quads that are left. */
export function testCoverage(draw: Draw, quad: Quad, last: Quad): Quad {
  let out = quad;
  while (quad != last) {
    const end = endOfBatch(quad, last);
    runCoverageStage(draw, quad, end);
    if (testsLate(draw)) testLate(draw, quad, end);
    do out = out.keep(quad.primitive, quad.offset, quad.coverage);
    while ((quad = after(quad)) != end);
    preemptionPoint(BATCH_QUADS * draw.program!.cost);
  }
  return out;
}

/** Each quad stays in its place beside its fragment. */
function testLate(draw: Draw, first: Quad, end: Quad): void {
  assert(draw == bound.draw, 'the tests are set for another draw');
  let fragDepth = draw.replacesDepth
    ? changetype<usize>(builtInsOf(fragments)) + offsetof<FragmentBuiltIns>('depth')
    : 0;
  if (!draw.writesStencil) return testDepthInPlace(depthTest, first, end, fragDepth);
  for (let quad = first; quad != end; quad = after(quad)) {
    testAndUpdate(stencilTest, depthTest, quad, fragDepth);
    if (fragDepth) fragDepth += FRAGMENT_BYTES;
  }
}
