// Takes one run of primitives as far as the depth test. Each stage goes through the whole run before the next starts:
// a stage's branches then hang on values that are long since ready, and cost little when they are mispredicted.
import { Batch } from '../geometry/batch';
import { Compare, Draw, Run, TILE_SIZE } from '../layout';
import { frame } from '../workspace';
import { cover, trimToScissor } from './cover';
import { setDepthTest, testDepth, testWholeTile } from './depth';
import { hiddenLanes, noteDraw, noteOccluders, unhiddenLanes } from './occlusion';
import { Outline, outlineAt, scissor } from './outline';
import { addGroups, dropGroups, forgetGroups, hasRoomForGroups, hasRoomForQuads, lastDraw, spanFor } from './pending';
import { PrimitiveGroup, Quad } from './quad';
import { findRows, rowsToQuads } from './rows';
import { setUp } from './setup';
import { shadePending, testsDepthLate } from './shade';
import { tileX, tileY } from './target';
import { coverTiny } from './tiny';

export function rasterize(run: Run): void {
  const batch = changetype<Batch>(run.batch);
  const draw = batch.draw;
  const previous = lastDraw();
  if (!hasRoomForGroups() || (previous && previous != draw && testsDepthLate(previous))) {
    shadePending();
    forgetGroups();
  }
  const count = (<i32>(popcnt(run.primitives) + 3)) >> 2;
  const groups = addGroups(count);
  keepToScissor(draw);
  noteDraw(draw);
  setUpRun(batch, run.primitives, groups);

  let isSeen = false;
  for (let next = 0; next < count;) {
    if (!hasRoomForQuads()) shadePending();
    const span = spanFor(draw);
    let end = span.end;
    for (; next < count && outlineAt(next).allSmall; next++)
      end = coverSmall(draw, outlineAt(next), groups.at(next), end);
    end = rowsToQuads(end);
    // Larger primitives may fill the list, so each group of them goes through the depth test at once.
    if (next < count) end = coverAndTest(draw, outlineAt(next), groups.at(next++), span.end, end);
    else end = test(draw, span.end, end, false);
    if (end == span.end || !(draw.colorMask || testsDepthLate(draw))) continue;
    span.end = end;
    isSeen = true;
  }
  if (!isSeen) dropGroups(count);
}

/** Pixels past the frame's edge are never shown, so may be drawn: that spares trimming the quads there. */
@inline function keepToScissor(draw: Draw): void {
  scissor.left = max(draw.scissorLeft - tileX, 0);
  scissor.bottom = max(draw.scissorBottom - tileY, 0);
  scissor.right = min((draw.scissorRight | i32(draw.scissorRight == frame.width - 1)) - tileX, TILE_SIZE - 1);
  scissor.top = min((draw.scissorTop | i32(draw.scissorTop == frame.height - 1)) - tileY, TILE_SIZE - 1);
}

function setUpRun(batch: Batch, left: u64, group: PrimitiveGroup): void {
  const areTriangles = batch.draw.mesh.cornerCount == 3;
  const corners = batch.corners;
  const last = (<u64>1) << (63 - clz(left));
  let index = 0;
  do {
    // With fewer than four left, the spare lanes repeat the last.
    const lanes = (1 << min(<i32>popcnt(left), 4)) - 1;
    const a = corners + <usize>ctz(left) * 4;
    left &= left - 1;
    const b = corners + <usize>ctz(left | last) * 4;
    left &= left - 1;
    const c = corners + <usize>ctz(left | last) * 4;
    left &= left - 1;
    const d = corners + <usize>ctz(left | last) * 4;
    left &= left - 1;
    const outline = outlineAt(index);
    setUp(batch, areTriangles, a, b, c, d, outline, group.at(index++));
    outline.touching &= lanes;
  } while (left);
}

/** Rows stay in their own list until `rowsToQuads`. */
@inline function coverSmall(draw: Draw, outline: Outline, group: PrimitiveGroup, out: Quad): Quad {
  if (frame.samples > 1) return coverGroup(draw, outline, group, outline.touching, out);
  if (draw.mesh.cornerCount < 3) findRows(outline, outline.touching, group, 4);
  else if (!outline.allTiny) findRows(outline, outline.touching, group, 3);
  else return coverTiny(outline, outline.touching, group, rowsToQuads(out));
  return out;
}


@inline function writesDepthNow(draw: Draw): bool {
  return draw.depthWrite && !testsDepthLate(draw);
}

/** Adds a group of larger primitives to the untested quads from `first` to `end`, and tests them all. */
function coverAndTest(draw: Draw, outline: Outline, group: PrimitiveGroup, first: Quad, end: Quad): Quad {
  const lanes = outline.touching & ~(draw.replacesDepth ? 0 : hiddenLanes(draw, group));
  const occluders = writesDepthNow(draw) ? lanes & outline.fillingTile : 0;
  if (occluders) noteOccluders(draw, group, occluders);
  if (occluders == lanes && popcnt(lanes) == 1 && first == end && frame.samples == 1) {
    setDepthTest(draw);
    return testWholeTile(group.lane(ctz(lanes)), end);
  }
  const allPass = first == end && !(lanes & ~unhiddenLanes(draw, group));
  return test(draw, first, coverGroup(draw, outline, group, lanes, end), allPass);
}

function test(draw: Draw, first: Quad, end: Quad, allPass: bool): Quad {
  if (scissor.cutsQuads) end = trimToScissor(first, end);
  const writes = writesDepthNow(draw);
  // Testing early against depths that are still to be written is safe, unless those writes could turn a failure round.
  const mustWait = draw.replacesDepth || (testsDepthLate(draw) && draw.depthCompare == Compare.NotEqual);
  if (!writes && (allPass || mustWait || draw.depthCompare == Compare.Always)) return end;
  setDepthTest(draw);
  return testDepth(writes, first, end);
}


@inline function coverLanes(
  outline: Outline,
  group: PrimitiveGroup,
  lanes: i32,
  out: Quad,
  edgeCount: i32,
  samples: i32,
): Quad {
  for (; lanes; lanes &= lanes - 1) out = cover(outline, ctz(lanes), group.lane(ctz(lanes)), out, edgeCount, samples);
  return out;
}

function coverGroup(draw: Draw, outline: Outline, group: PrimitiveGroup, lanes: i32, out: Quad): Quad {
  const areTriangles = draw.mesh.cornerCount == 3;
  if (frame.samples == 1)
    return areTriangles ? coverLanes(outline, group, lanes, out, 3, 1) : coverLanes(outline, group, lanes, out, 4, 1);
  return areTriangles ? coverLanes(outline, group, lanes, out, 3, 4) : coverLanes(outline, group, lanes, out, 4, 4);
}
