// Walks a primitive's box and lists the quads in which it covers a sample.
import { Primitive, QUADS_PER_ROW, QUAD_ROW_BYTES, Quad } from '../../quad';
import { add, atLeast, atMost, div, madd, mul, recordAt, splat, sub, toFloat, toInteger, zipLow } from '../../simd';
import { reserve } from '../../workspace';
import { Edge, Outline } from '../setup/outline';

/** One lane of a vector field of an outline, whose address has been moved along to that lane. */
@inline function edgeField(lane: usize, edge: i32, field: usize): v128 {
  return v128.load32_splat(changetype<usize>(changetype<Outline>(lane).edge(edge)) + field);
}


@inline function edgeAtFirstQuad(lane: usize, edge: i32): v128 {
  const toRight = v128.and(edgeField(lane, edge, offsetof<Edge>('perX')), i32x4(0, -1, 0, -1));
  const toUpper = v128.and(edgeField(lane, edge, offsetof<Edge>('perY')), i32x4(0, 0, -1, -1));
  return i32x4.add(edgeField(lane, edge, offsetof<Edge>('start')), i32x4.add(toRight, toUpper));
}


@inline function quadStepX(lane: usize, edge: i32): v128 {
  return i32x4.shl(edgeField(lane, edge, offsetof<Edge>('perX')), 1);
}


@inline function quadStepY(lane: usize, edge: i32): v128 {
  return i32x4.shl(edgeField(lane, edge, offsetof<Edge>('perY')), 1);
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

/** Appends the quads of one lane of the outline at `out`, and returns the list's new end. */
@inline export function walkBox(
  outline: Outline,
  index: i32,
  primitive: Primitive,
  out: Quad,
  edgeCount: i32,
  samples: i32,
): Quad {
  const lane = changetype<usize>(outline) + index * 4;
  const left = load<u32>(lane, offsetof<Outline>('left')),
    bottom = load<u32>(lane, offsetof<Outline>('bottom'));
  const moreColumns = (load<u32>(lane, offsetof<Outline>('right')) - left) >> 1;
  const moreRows = (load<u32>(lane, offsetof<Outline>('top')) - bottom) >> 1;
  const first = (bottom >> 1) * QUAD_ROW_BYTES + left * 8;
  if ((outline.filling >> index) & 1)
    return coverBox(primitive, first, moreColumns, moreRows, samples == 1 ? 15 : 0xffff, out);

  if (moreColumns >= <u32>(samples == 1 ? 8 : 4))
    return walkSpans(lane, primitive, first, moreColumns, moreRows, out, edgeCount, samples);

  let row0 = edgeAtFirstQuad(lane, 0),
    row1 = edgeAtFirstQuad(lane, 1),
    row2 = edgeAtFirstQuad(lane, 2),
    row3 = edgeAtFirstQuad(lane, edgeCount - 1);
  const step0 = quadStepX(lane, 0),
    step1 = quadStepX(lane, 1),
    step2 = quadStepX(lane, 2),
    step3 = quadStepX(lane, edgeCount - 1);

  for (let row = first, lastRow = first + moreRows * QUAD_ROW_BYTES; row <= lastRow; row += QUAD_ROW_BYTES) {
    let e0 = row0,
      e1 = row1,
      e2 = row2,
      e3 = row3;
    for (let offset = row, last = row + moreColumns * 16; offset <= last; offset += 16) {
      out = out.keep(primitive, offset, coverageOf(lane, e0, e1, e2, e3, edgeCount, samples));
      e0 = i32x4.add(e0, step0);
      e1 = i32x4.add(e1, step1);
      e2 = i32x4.add(e2, step2);
      e3 = i32x4.add(e3, step3);
    }
    row0 = i32x4.add(row0, quadStepY(lane, 0));
    row1 = i32x4.add(row1, quadStepY(lane, 1));
    row2 = i32x4.add(row2, quadStepY(lane, 2));
    row3 = i32x4.add(row3, quadStepY(lane, edgeCount - 1));
  }
  return out;
}

/** The quads of a row, counted from the box's left: those that may be touched, and those that are surely covered. */
@unmanaged
class Spans {
  firstTouched: v128;
  lastTouched: v128;
  firstCovered: v128;
  lastCovered: v128;
}

/** One for every four rows. */
let spans: usize = 0;

export function reserveWalkScratch(): void {
  spans = reserve((QUADS_PER_ROW / 4) * offsetof<Spans>());
}

/** Far more than rounding can move a crossing that lies in the tile, in quads. */
const CROSSING_SLACK: f32 = 0.01;

/** Solves each edge for where it crosses each row of quads. */
function findSpans(lane: usize, moreColumns: u32, moreRows: u32, edgeCount: i32, samples: i32): void {
  const zero = i32x4.splat(0),
    lastColumn = splat(<f32>moreColumns),
    slack = splat(CROSSING_SLACK);
  for (let row: u32 = 0; row <= moreRows; row += 4) {
    const rows = i32x4.add(i32x4.splat(2 * row), i32x4(0, 2, 4, 6));
    let firstTouched = zero,
      firstCovered = zero,
      lastTouched = lastColumn,
      lastCovered = lastColumn;
    for (let edge = 0; edge < edgeCount; edge++) {
      const perX = edgeField(lane, edge, offsetof<Edge>('perX')),
        perY = edgeField(lane, edge, offsetof<Edge>('perY'));
      // The edge's function at the middle of the row's first quad, and how far it strays at the quad's samples.
      const start = i32x4.add(edgeField(lane, edge, offsetof<Edge>('start')), i32x4.mul(rows, perY));
      const middle = add(toFloat(i32x4.add(start, i32x4.shr_s(i32x4.add(perX, perY), 1))), splat(0.5));
      const reach = madd(
        toFloat(i32x4.add(i32x4.abs(perX), i32x4.abs(perY))),
        splat(samples == 1 ? 0.5 : 0.9),
        splat(4),
      );
      const inverse = div(splat(-0.5), add(toFloat(perX), splat(1e-9)));
      const touches = mul(add(middle, reach), inverse),
        covers = mul(sub(middle, reach), inverse);
      if (i32x4.extract_lane(perX, 0) >= 0) {
        firstTouched = atLeast(firstTouched, sub(touches, slack));
        firstCovered = atLeast(firstCovered, add(covers, slack));
      } else {
        lastTouched = atMost(lastTouched, add(touches, slack));
        lastCovered = atMost(lastCovered, sub(covers, slack));
      }
    }
    const out = recordAt<Spans>(spans, row / 4),
      beyond = splat(<f32>QUADS_PER_ROW),
      short = splat(-1);
    out.firstTouched = toInteger(f32x4.ceil(atMost(beyond, firstTouched)));
    out.firstCovered = toInteger(f32x4.ceil(atMost(beyond, firstCovered)));
    out.lastTouched = toInteger(f32x4.floor(atLeast(short, lastTouched)));
    out.lastCovered = toInteger(f32x4.floor(atLeast(short, lastCovered)));
  }
}


@inline function edgeAtRow(lane: usize, edge: i32, row: v128): v128 {
  return i32x4.add(edgeAtFirstQuad(lane, edge), i32x4.mul(quadStepY(lane, edge), row));
}

/** For a wide box: only the quads near an edge are tested. */
@inline function walkSpans(
  lane: usize,
  primitive: Primitive,
  first: u32,
  moreColumns: u32,
  moreRows: u32,
  out: Quad,
  edgeCount: i32,
  samples: i32,
): Quad {
  findSpans(lane, moreColumns, moreRows, edgeCount, samples);
  for (let row: u32 = 0; row <= moreRows; row++, first += QUAD_ROW_BYTES) {
    const span = changetype<usize>(recordAt<Spans>(spans, row / 4)) + (row & 3) * 4;
    const lastTouched = load<i32>(span, offsetof<Spans>('lastTouched')),
      firstCovered = load<i32>(span, offsetof<Spans>('firstCovered')),
      lastCovered = load<i32>(span, offsetof<Spans>('lastCovered'));
    const rows = i32x4.splat(row);
    const row0 = edgeAtRow(lane, 0, rows),
      row1 = edgeAtRow(lane, 1, rows),
      row2 = edgeAtRow(lane, 2, rows),
      row3 = edgeAtRow(lane, edgeCount - 1, rows);
    for (let column = load<i32>(span, offsetof<Spans>('firstTouched')); column <= lastTouched; column++) {
      if (column == firstCovered && column <= lastCovered) {
        out = coverRow(primitive, first + column * 16, lastCovered - column + 1, samples == 1 ? 15 : 0xffff, out);
        column = lastCovered;
        continue;
      }
      const columns = i32x4.splat(column);
      const e0 = i32x4.add(row0, i32x4.mul(quadStepX(lane, 0), columns)),
        e1 = i32x4.add(row1, i32x4.mul(quadStepX(lane, 1), columns)),
        e2 = i32x4.add(row2, i32x4.mul(quadStepX(lane, 2), columns)),
        e3 = i32x4.add(row3, i32x4.mul(quadStepX(lane, edgeCount - 1), columns));
      out = out.keep(primitive, first + column * 16, coverageOf(lane, e0, e1, e2, e3, edgeCount, samples));
    }
  }
  return out;
}

/** Appends `count` quads that stand side by side. It writes up to three more. */
@inline function coverRow(primitive: Primitive, first: u32, count: i32, coverage: u32, out: Quad): Quad {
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

function coverBox(primitive: Primitive, first: u32, moreColumns: u32, moreRows: u32, coverage: u32, out: Quad): Quad {
  for (let row = first, lastRow = first + moreRows * QUAD_ROW_BYTES; row <= lastRow; row += QUAD_ROW_BYTES)
    out = coverRow(primitive, row, moreColumns + 1, coverage, out);
  return out;
}
