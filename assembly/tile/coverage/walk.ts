// Walks a primitive's box and lists the quads in which it covers a sample.
import { Edge, Outline } from '../setup/outline';
import { QUAD_ROW_BYTES, Primitive, Quad } from '../../quad';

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

function coverBox(primitive: Primitive, first: u32, moreColumns: u32, moreRows: u32, coverage: u32, out: Quad): Quad {
  for (let row = first, lastRow = first + moreRows * QUAD_ROW_BYTES; row <= lastRow; row += QUAD_ROW_BYTES) {
    for (let offset = row, last = row + moreColumns * 16; offset <= last; offset += 16)
      out = out.keep(primitive, offset, coverage);
  }
  return out;
}
