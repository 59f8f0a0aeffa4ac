// Walks a primitive's box and lists the quads in which it covers a sample.
import { Primitive, QUAD_ROW_BYTES, Quad } from '../../quad';
import { Vec4, recordAt, zipLow } from '../../simd';
import { reserve } from '../../workspace';
import { keepNearest, keepNearestRow } from '../depth/nearest';
import { Edge, Outline, edgeField } from '../setup/outline';
import { Spans, findSpans, spanOfRow } from './spans';

/** How the four edge functions change from one quad to the next. Kept in memory, or the engine would work it out anew. */
@unmanaged
class Steps {

  @inline get right(): Vec4 {
    return changetype<Vec4>(this);
  }


  @inline get up(): Vec4 {
    return recordAt<Vec4>(changetype<usize>(this), 1);
  }
}

const scratch = changetype<Steps>(reserve(2 * offsetof<Vec4>()));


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

/** Tests the quads from offset `first` to `last`. The edge functions are those of the first. */
@inline function testRow(
  lane: usize,
  primitive: Primitive,
  first: u32,
  last: u32,
  e0: v128,
  e1: v128,
  e2: v128,
  e3: v128,
  right: Vec4,
  out: Quad,
  edgeCount: i32,
  samples: i32,
  testsDepth: bool,
): Quad {
  do {
    const coverage = coverageOf(lane, e0, e1, e2, e3, edgeCount, samples);
    out = testsDepth ? keepNearest(out, primitive, first, coverage) : out.keep(primitive, first, coverage);
    e0 = i32x4.add(e0, right.x);
    e1 = i32x4.add(e1, right.y);
    e2 = i32x4.add(e2, right.z);
    if (edgeCount == 4) e3 = i32x4.add(e3, right.w);
  } while ((first += 16) <= last);
  return out;
}

/** The same for the columns `from` to `to`, if there are any, of the row that starts at `first`. */
@inline function testColumns(
  lane: usize,
  primitive: Primitive,
  first: u32,
  from: i32,
  to: i32,
  e0: v128,
  e1: v128,
  e2: v128,
  e3: v128,
  right: Vec4,
  out: Quad,
  edgeCount: i32,
  samples: i32,
  testsDepth: bool,
): Quad {
  if (from > to) return out;
  const columns = i32x4.splat(from);
  e0 = i32x4.add(e0, i32x4.mul(right.x, columns));
  e1 = i32x4.add(e1, i32x4.mul(right.y, columns));
  e2 = i32x4.add(e2, i32x4.mul(right.z, columns));
  if (edgeCount == 4) e3 = i32x4.add(e3, i32x4.mul(right.w, columns));
  return testRow(
    lane,
    primitive,
    first + from * 16,
    first + to * 16,
    e0,
    e1,
    e2,
    e3,
    right,
    out,
    edgeCount,
    samples,
    testsDepth,
  );
}

/** Appends the quads of one lane of the outline at `out`, and returns the list's new end. */
@inline export function walkBox(
  outline: Outline,
  index: i32,
  primitive: Primitive,
  out: Quad,
  edgeCount: i32,
  samples: i32,
  testsDepth: bool,
): Quad {
  const lane = changetype<usize>(outline) + index * 4;
  const left = load<u32>(lane, offsetof<Outline>('left')),
    bottom = load<u32>(lane, offsetof<Outline>('bottom'));
  const moreColumns = (load<u32>(lane, offsetof<Outline>('right')) - left) >> 1;
  const moreRows = (load<u32>(lane, offsetof<Outline>('top')) - bottom) >> 1;
  let first = (bottom >> 1) * QUAD_ROW_BYTES + left * 8;
  if ((outline.filling >> index) & 1)
    return coverBox(primitive, first, moreColumns, moreRows, out, samples, testsDepth);

  const isWide = moreColumns >= <u32>(samples == 1 && !testsDepth ? 8 : 4);
  if (isWide) findSpans(lane, moreColumns, moreRows, edgeCount, samples);
  const right = scratch.right,
    up = scratch.up;
  setSteps(right, lane, offsetof<Edge>('perX'), edgeCount);
  setSteps(up, lane, offsetof<Edge>('perY'), edgeCount);
  let e0 = edgeAtFirstQuad(lane, 0),
    e1 = edgeAtFirstQuad(lane, 1),
    e2 = edgeAtFirstQuad(lane, 2),
    e3 = edgeAtFirstQuad(lane, edgeCount - 1);
  let row: u32 = 0;
  do {
    if (isWide) {
      const span = spanOfRow(row),
        firstTouched = load<i32>(span, offsetof<Spans>('firstTouched')),
        firstCovered = load<i32>(span, offsetof<Spans>('firstCovered'));
      out = testColumns(
        lane,
        primitive,
        first,
        firstTouched,
        firstCovered - 1,
        e0,
        e1,
        e2,
        e3,
        right,
        out,
        edgeCount,
        samples,
        testsDepth,
      );
      const lastCovered = load<i32>(span, offsetof<Spans>('lastCovered'));
      if (firstCovered <= lastCovered) {
        out = coverRow(primitive, first + firstCovered * 16, lastCovered - firstCovered + 1, out, samples, testsDepth);
        const lastTouched = load<i32>(span, offsetof<Spans>('lastTouched'));
        out = testColumns(
          lane,
          primitive,
          first,
          lastCovered + 1,
          lastTouched,
          e0,
          e1,
          e2,
          e3,
          right,
          out,
          edgeCount,
          samples,
          testsDepth,
        );
      }
    } else {
      out = testRow(
        lane,
        primitive,
        first,
        first + moreColumns * 16,
        e0,
        e1,
        e2,
        e3,
        right,
        out,
        edgeCount,
        samples,
        testsDepth,
      );
    }
    e0 = i32x4.add(e0, up.x);
    e1 = i32x4.add(e1, up.y);
    e2 = i32x4.add(e2, up.z);
    if (edgeCount == 4) e3 = i32x4.add(e3, up.w);
    first += QUAD_ROW_BYTES;
  } while (++row <= moreRows);
  return out;
}

/** Appends `count` quads that stand side by side. It writes up to three more. */
@inline function coverRow(
  primitive: Primitive,
  first: u32,
  count: i32,
  out: Quad,
  samples: i32,
  testsDepth: bool,
): Quad {
  if (testsDepth) return keepNearestRow(out, primitive, first, count);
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

function coverBox(
  primitive: Primitive,
  first: u32,
  moreColumns: u32,
  moreRows: u32,
  out: Quad,
  samples: i32,
  testsDepth: bool,
): Quad {
  for (let row = first, lastRow = first + moreRows * QUAD_ROW_BYTES; row <= lastRow; row += QUAD_ROW_BYTES)
    out = coverRow(primitive, row, moreColumns + 1, out, samples, testsDepth);
  return out;
}
