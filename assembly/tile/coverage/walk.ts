// Walks a primitive's box and lists the quads in which it covers a sample. It can test their depths on the way.
import { DEPTH_ATTACHMENT } from '../../layout';
import { Primitive, PrimitiveGroup, QUAD_ROW_BYTES, Quad, quadX, quadY } from '../../quad';
import { Vec4, recordAt, zipLow } from '../../simd';
import { reserve } from '../../workspace';
import { tileBuffer } from '../buffers/buffers';
import { DepthMode, coveredLanes, testRow, testSample } from '../depth-stencil/depth';
import { Edge, EdgeSet, edgeField } from '../setup/edges';
import { Spans, findSpans, spanOfRow } from './spans';

/** What stays the same during a walk. It is kept in memory, or the engine would work it out anew for each quad. */
@unmanaged
class Walk {
  depths: usize;

  /** How the four edge functions change from one quad to the next. */
  @inline get right(): Vec4 {
    return changetype<Vec4>(changetype<usize>(this) + 16);
  }


  @inline get up(): Vec4 {
    return recordAt<Vec4>(changetype<usize>(this.right), 1);
  }
}

const scratch = changetype<Walk>(reserve(16 + 2 * offsetof<Vec4>()));


@inline function edgeAtFirstQuad(lane: usize, edge: i32): v128 {
  const toRight = v128.and(edgeField(lane, edge, offsetof<Edge>('perX')), i32x4(0, -1, 0, -1));
  const toUpper = v128.and(edgeField(lane, edge, offsetof<Edge>('perY')), i32x4(0, 0, -1, -1));
  return i32x4.add(edgeField(lane, edge, offsetof<Edge>('start')), i32x4.add(toRight, toUpper));
}


@inline function setSteps(out: Vec4, lane: usize, perPixel: usize, edgeCount: i32): void {
  out.x = i32x4.shl(edgeField(lane, 0, perPixel), 1);
  out.y = i32x4.shl(edgeField(lane, 1, perPixel), 1);
  out.z = i32x4.shl(edgeField(lane, 2, perPixel), 1);
  if (edgeCount == 4) out.w = i32x4.shl(edgeField(lane, 3, perPixel), 1);
}


@inline function atSample(lane: usize, edge: i32, center: v128, sample: i32): v128 {
  return i32x4.add(center, edgeField(lane, edge, offsetof<Edge>('toSample0') + sample * 16));
}

/** Negative in the lanes whose sample lies outside any edge. */
@inline function sampleOutside(lane: usize, e0: v128, e1: v128, e2: v128, e3: v128, edgeCount: i32, sample: i32): v128 {
  const outside = v128.or(
    v128.or(atSample(lane, 0, e0, sample), atSample(lane, 1, e1, sample)),
    atSample(lane, 2, e2, sample),
  );
  return edgeCount == 4 ? v128.or(outside, atSample(lane, 3, e3, sample)) : outside;
}


@inline function coverageOf(lane: usize, e0: v128, e1: v128, e2: v128, e3: v128, edgeCount: i32, samples: i32): u32 {
  if (samples == 1) {
    const outside = v128.or(v128.or(e0, e1), e2);
    return i32x4.bitmask(edgeCount == 4 ? v128.or(outside, e3) : outside) ^ 15;
  }
  // Narrowing saturates, and so keeps the signs.
  const low = i16x8.narrow_i32x4_s(
    sampleOutside(lane, e0, e1, e2, e3, edgeCount, 0),
    sampleOutside(lane, e0, e1, e2, e3, edgeCount, 1),
  );
  const high = i16x8.narrow_i32x4_s(
    sampleOutside(lane, e0, e1, e2, e3, edgeCount, 2),
    sampleOutside(lane, e0, e1, e2, e3, edgeCount, 3),
  );
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) ^ 0xffff;
}

/** Tests columns `from` to `to`, if there are any, of the row of quads at `row`. The edge functions are at column 0. */
@inline function walkSpan(
  walk: Walk,
  lane: usize,
  primitive: Primitive,
  row: u32,
  from: i32,
  to: i32,
  e0: v128,
  e1: v128,
  e2: v128,
  e3: v128,
  out: Quad,
  edgeCount: i32,
  samples: i32,
  mode: DepthMode,
  isWholeRow: bool = false,
): Quad {
  const right = walk.right;
  if (!isWholeRow) {
    if (from > to) return out;
    const columns = i32x4.splat(from);
    e0 = i32x4.add(e0, i32x4.mul(right.x, columns));
    e1 = i32x4.add(e1, i32x4.mul(right.y, columns));
    e2 = i32x4.add(e2, i32x4.mul(right.z, columns));
    if (edgeCount == 4) e3 = i32x4.add(e3, i32x4.mul(right.w, columns));
  }
  const last = row + to * 16;
  let offset = row + from * 16;
  do {
    let coverage = coverageOf(lane, e0, e1, e2, e3, edgeCount, samples);
    if (mode != DepthMode.Off) {
      const depth = primitive.depthAt(quadX(offset), quadY(offset));
      coverage = i32x4.bitmask(testSample(mode, walk.depths + offset, depth, coveredLanes(mode, coverage)));
    }
    out = out.keep(primitive, offset, coverage);
    e0 = i32x4.add(e0, right.x);
    e1 = i32x4.add(e1, right.y);
    e2 = i32x4.add(e2, right.z);
    if (edgeCount == 4) e3 = i32x4.add(e3, right.w);
  } while ((offset += 16) <= last);
  return out;
}

/** Appends the quads of some lanes of an edge set at `out`, and returns the list's new end. */
@inline export function walkLanes(
  edges: EdgeSet,
  group: PrimitiveGroup,
  lanes: i32,
  out: Quad,
  edgeCount: i32,
  samples: i32,
  mode: DepthMode = DepthMode.Off,
): Quad {
  if (mode != DepthMode.Off) scratch.depths = tileBuffer(DEPTH_ATTACHMENT);
  for (; lanes; lanes &= lanes - 1)
    out = walkBox(edges, ctz(lanes), group.lane(ctz(lanes)), out, edgeCount, samples, mode);
  return out;
}


@inline function walkBox(
  edges: EdgeSet,
  index: i32,
  primitive: Primitive,
  out: Quad,
  edgeCount: i32,
  samples: i32,
  mode: DepthMode,
): Quad {
  const lane = changetype<usize>(edges) + index * 4;
  const left = load<u32>(lane, offsetof<EdgeSet>('left')),
    bottom = load<u32>(lane, offsetof<EdgeSet>('bottom'));
  const moreColumns = (load<u32>(lane, offsetof<EdgeSet>('right')) - left) >> 1;
  const moreRows = (load<u32>(lane, offsetof<EdgeSet>('top')) - bottom) >> 1;
  let row = (bottom >> 1) * QUAD_ROW_BYTES + left * 8;
  if ((edges.filling >> index) & 1) return fillBox(primitive, row, moreColumns, moreRows, out, samples, mode);

  const isWide = moreColumns >= <u32>(samples == 1 && mode == DepthMode.Off ? 8 : 4);
  if (isWide) findSpans(lane, moreColumns, moreRows, edgeCount, samples);
  const walk = scratch,
    up = walk.up;
  setSteps(walk.right, lane, offsetof<Edge>('perX'), edgeCount);
  setSteps(up, lane, offsetof<Edge>('perY'), edgeCount);
  let e0 = edgeAtFirstQuad(lane, 0),
    e1 = edgeAtFirstQuad(lane, 1),
    e2 = edgeAtFirstQuad(lane, 2),
    e3 = edgeAtFirstQuad(lane, edgeCount - 1);
  let rowIndex: u32 = 0;
  do {
    if (isWide) {
      // Quads that an edge may cross, then those that are surely covered, then the first kind again.
      const span = spanOfRow(rowIndex),
        start = load<i32>(span, offsetof<Spans>('firstTouched')),
        first = load<i32>(span, offsetof<Spans>('firstCovered'));
      out = walkSpan(walk, lane, primitive, row, start, first - 1, e0, e1, e2, e3, out, edgeCount, samples, mode);
      const last = load<i32>(span, offsetof<Spans>('lastCovered'));
      if (first <= last) {
        out = fillSpan(walk, primitive, row + first * 16, last - first + 1, out, samples, mode);
        const end = load<i32>(span, offsetof<Spans>('lastTouched'));
        out = walkSpan(walk, lane, primitive, row, last + 1, end, e0, e1, e2, e3, out, edgeCount, samples, mode);
      }
    } else {
      out = walkSpan(walk, lane, primitive, row, 0, moreColumns, e0, e1, e2, e3, out, edgeCount, samples, mode, true);
    }
    e0 = i32x4.add(e0, up.x);
    e1 = i32x4.add(e1, up.y);
    e2 = i32x4.add(e2, up.z);
    if (edgeCount == 4) e3 = i32x4.add(e3, up.w);
    row += QUAD_ROW_BYTES;
  } while (++rowIndex <= moreRows);
  return out;
}

/** Appends `count` covered quads that stand side by side. It writes up to three more. */
@inline function fillSpan(
  walk: Walk,
  primitive: Primitive,
  first: u32,
  count: i32,
  out: Quad,
  samples: i32,
  mode: DepthMode,
): Quad {
  if (mode == DepthMode.Less) return testRow(DepthMode.Less, walk.depths, primitive, first, count, out);
  if (mode == DepthMode.LessEqual) return testRow(DepthMode.LessEqual, walk.depths, primitive, first, count, out);
  const coverage: u32 = samples == 1 ? 15 : 0xffff;
  const end = recordAt<Quad>(changetype<usize>(out), count),
    address = changetype<i32>(primitive),
    step = i32x4(0, 32, 0, 32);
  let pair = i32x4.add(i32x4(0, 0, 0, 16), zipLow(i32x4.splat(address), i32x4.splat(first | (coverage << 16))));
  let at = changetype<usize>(out);
  do {
    v128.store(at, pair);
    v128.store(at, (pair = i32x4.add(pair, step)), 16);
    pair = i32x4.add(pair, step);
  } while ((at += 32) < changetype<usize>(end));
  return end;
}

function fillBox(
  primitive: Primitive,
  first: u32,
  moreColumns: u32,
  moreRows: u32,
  out: Quad,
  samples: i32,
  mode: DepthMode,
): Quad {
  for (let row = first, lastRow = first + moreRows * QUAD_ROW_BYTES; row <= lastRow; row += QUAD_ROW_BYTES)
    out = fillSpan(scratch, primitive, row, moreColumns + 1, out, samples, mode);
  return out;
}
