// Takes one run of primitives as far as the depth test, and later shades and blends what stayed visible.
import { Batch } from '../geometry/batch';
import { Compare, Draw, Run, TILE_SIZE } from '../layout';
import { BATCH_QUADS, fragments } from '../shading/fragments';
import { builtInsOf } from '../shading/program/fragment';
import { shadeFragments } from '../shading/stages';
import { after, recordAt } from '../simd';
import { frame } from '../workspace';
import { merge } from './blend';
import { cover, trimToScissor } from './cover';
import { setDepthTest, testDepth, testOwnDepth, testWholeTile } from './depth';
import { hiddenLanes, noteDraw, noteOccluders, unhiddenLanes } from './occlusion';
import { outline } from './outline';
import {
  addGroup,
  dropGroupsAfter,
  dropHiddenSamples,
  forgetPending,
  groupCount,
  hasRoomForRun,
  spanAt,
  spanCount,
  spanFor,
} from './pending';
import { PrimitiveGroup, Quad, quadsBetween } from './quad';
import { findRows, rowsToQuads } from './rows';
import { setUp } from './setup';
import { tileX, tileY } from './target';
import { coverTiny } from './tiny';

/** A fragment that may be discarded must be shaded before it writes depth, and one with its own depth before the test. */
@inline function testsDepthLate(draw: Draw): bool {
  return (draw.depthWrite && draw.discards) || draw.replacesDepth;
}

/** Returns whether the rectangle cuts through quads. Pixels past the frame's edge are never shown, so may be drawn. */
@inline function setScissor(draw: Draw): bool {
  const right = draw.scissorRight | i32(draw.scissorRight == frame.width - 1);
  const top = draw.scissorTop | i32(draw.scissorTop == frame.height - 1);
  outline.scissorLeft = max(draw.scissorLeft - tileX, 0);
  outline.scissorBottom = max(draw.scissorBottom - tileY, 0);
  outline.scissorRight = min(right - tileX, TILE_SIZE - 1);
  outline.scissorTop = min(top - tileY, TILE_SIZE - 1);
  return ((outline.scissorLeft | outline.scissorBottom | ~outline.scissorRight | ~outline.scissorTop) & 1) != 0;
}

export function rasterize(run: Run): void {
  const batch = changetype<Batch>(run.batch);
  const draw = batch.draw;
  if (spanCount) {
    const previous = spanAt(spanCount - 1).draw;
    if (previous != draw && testsDepthLate(previous)) shadePending();
  }
  const cutsQuads = setScissor(draw);
  const late = testsDepthLate(draw);
  const writesNow = draw.depthWrite && !late;
  // Testing early against depths that are still to be written is safe, unless those writes could turn a failure round.
  const earlyCompare =
    late && (draw.depthCompare == Compare.NotEqual || draw.replacesDepth) ? Compare.Always : draw.depthCompare;
  noteDraw(draw);
  const usesRows = frame.samples == 1;
  const areTriangles = draw.mesh.cornerCount == 3;
  const corners = batch.corners;
  const last = (<u64>1) << (63 - clz(run.primitives));

  // Small primitives go through each stage together. A larger one is taken through all, with those before it.
  for (let left = run.primitives; left;) {
    if (!hasRoomForRun()) shadePending();
    setDepthTest(draw, earlyCompare);
    const span = spanFor(draw);
    const groupsBefore = groupCount;
    let end = span.end;
    let group: PrimitiveGroup;
    let lanes: i32;
    do {
      // With fewer than four left, the spare lanes repeat the last.
      lanes = (1 << min(<i32>popcnt(left), 4)) - 1;
      const a = corners + <usize>ctz(left) * 4;
      left &= left - 1;
      const b = corners + <usize>ctz(left | last) * 4;
      left &= left - 1;
      const c = corners + <usize>ctz(left | last) * 4;
      left &= left - 1;
      const d = corners + <usize>ctz(left | last) * 4;
      left &= left - 1;

      group = addGroup();
      setUp(batch, areTriangles, a, b, c, d, outline, group);
      lanes &= outline.touching;
      if (!outline.allSmall) break;
      if (!usesRows) end = coverGroup(draw, group, lanes, end);
      else if (areTriangles && outline.allTiny) end = coverTiny(outline, lanes, group, rowsToQuads(end));
      else if (areTriangles) findRows(outline, lanes, group, 3);
      else findRows(outline, lanes, group, 4);
      lanes = 0;
    } while (left);

    end = rowsToQuads(end);
    if (lanes && !draw.replacesDepth) lanes &= ~hiddenLanes(draw, group);
    const occluders = lanes && writesNow ? lanes & outline.fillingTile : 0;
    if (occluders) noteOccluders(draw, group, occluders);

    if (occluders == lanes && popcnt(lanes) == 1 && end == span.end && frame.samples == 1) {
      end = testWholeTile(group.lane(ctz(lanes)), end);
    } else {
      const passesAll = end == span.end && !writesNow && !(lanes & ~unhiddenLanes(draw, group));
      if (lanes) end = coverGroup(draw, group, lanes, end);
      if (cutsQuads) end = trimToScissor(outline, span.end, end);
      if (writesNow || !(passesAll || earlyCompare == Compare.Always)) end = testDepth(writesNow, span.end, end);
    }
    if (end != span.end && (draw.colorMask || late)) span.end = end;
    else dropGroupsAfter(groupsBefore);
  }
}


@inline function coverLanes(group: PrimitiveGroup, lanes: i32, out: Quad, edgeCount: i32, samples: i32): Quad {
  for (; lanes; lanes &= lanes - 1) out = cover(outline, ctz(lanes), group.lane(ctz(lanes)), out, edgeCount, samples);
  return out;
}

function coverGroup(draw: Draw, group: PrimitiveGroup, lanes: i32, out: Quad): Quad {
  const areTriangles = draw.mesh.cornerCount == 3;
  if (frame.samples == 1)
    return areTriangles ? coverLanes(group, lanes, out, 3, 1) : coverLanes(group, lanes, out, 4, 1);
  return areTriangles ? coverLanes(group, lanes, out, 3, 4) : coverLanes(group, lanes, out, 4, 4);
}

export function shadePending(): void {
  dropHiddenSamples();
  for (let index = 0; index < spanCount; index++) {
    const span = spanAt(index);
    for (let first = span.first; first != span.end;) {
      const end = recordAt<Quad>(changetype<usize>(first), min(quadsBetween(first, span.end), BATCH_QUADS));
      shadeFragments(span.draw, first, end);
      if (testsDepthLate(span.draw)) testDepthLate(span.draw, first, end);
      merge(span.draw, first, end);
      first = end;
    }
  }
  forgetPending();
}

/** One quad at a time, so that each stays in its place beside its shaded pixels. */
function testDepthLate(draw: Draw, first: Quad, end: Quad): void {
  setDepthTest(draw, draw.depthCompare);
  for (let quad = first, fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    if (draw.replacesDepth) testOwnDepth(draw.depthWrite, builtInsOf(fragment).depth, quad);
    else testDepth(true, quad, after(quad));
  }
}
