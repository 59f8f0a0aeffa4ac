// Coverage for small primitives, four at a time. Instead of testing pixels, it solves each edge for the place where it
// crosses a row, which gives the row's pixels as a bit mask. Rows wait in a list and become quads in one flat loop.
import { CLUSTER_PRIMITIVES } from '../layout';
import {
  ROUNDER,
  Vec4,
  add,
  after,
  atLeast,
  atMost,
  choose,
  div,
  mul,
  splat,
  sub,
  toFloat,
  zipHigh,
  zipLow,
} from '../simd';
import { reserve } from '../workspace';
import { Edge, Outline, SMALL_PIXELS } from './outline';
import { PrimitiveGroup, QUAD_ROW_BYTES, Quad, laneMask } from './quad';

const MAX_ROWS = SMALL_PIXELS / 2 + 2;
/** The most quads that the rows of one cluster can become. */
export const MAX_ROW_QUADS = CLUSTER_PRIMITIVES * MAX_ROWS * MAX_ROWS;

/** One primitive's pixels in one row of quads. */
@unmanaged
class Row {
  /** A bit for each pixel, from the left of the primitive's box. */
  lower: u32;
  upper: u32;
  primitive: usize;
  /** Of the box's first quad in this row. */
  offset: u32;
}

/** For eight pixels of a row: four quads' coverage, were those their lower pixels. */
const PIXEL_PAIRS = memory.data(256 * 16, 16);

let rowsOfGroup: usize = 0;
let firstRow = changetype<Row>(0);
let rowsEnd = changetype<Row>(0);

export function reserveRowScratch(): void {
  for (let at = 0; at < 256 * 4; at++) store<u32>(PIXEL_PAIRS + at * 4, (((at >> 2) >> ((at & 3) * 2)) & 3) << 16);
  rowsOfGroup = reserve(4 * MAX_ROWS * offsetof<Row>());
  rowsEnd = firstRow = changetype<Row>(reserve((CLUSTER_PRIMITIVES * MAX_ROWS + 1) * offsetof<Row>()));
}

// An edge's function is a whole number, so with a half added it is never zero at a pixel: the crossing stays at least
// 0.5 / perX from every centre. For primitives this small, all rounding below adds up to less than that.
@inline function inverseSlope(edge: Edge): v128 {
  return div(splat(-1), add(toFloat(edge.perX), splat(1e-9)));
}


@inline function firstCrossing(edge: Edge, inverse: v128): v128 {
  return mul(add(toFloat(edge.start), splat(0.5)), inverse);
}

/** An edge bounds a row on the left or on the right; on the other side it is infinitely far away. */
@inline function asLeft(crossing: v128, inverse: v128): v128 {
  return choose(i32x4.shr_s(inverse, 31), crossing, splat(-Infinity));
}


@inline function asRight(crossing: v128, inverse: v128): v128 {
  return choose(i32x4.shr_s(inverse, 31), splat(Infinity), crossing);
}

/** 2 to the power of the first pixel after `crossing`: the rounder leaves that in the low bits as an exponent. */
@inline function powerAfter(crossing: v128): v128 {
  return i32x4.shl(add(f32x4.floor(crossing), splat(ROUNDER + 128)), 23);
}

/** The pixels between two crossings, under the exponent of `ROUNDER`. */
@inline function pixelsBetween(left: v128, right: v128, width: v128): v128 {
  const from = atMost(width, atLeast(splat(-0.5), left));
  const to = atMost(width, atLeast(from, right));
  return v128.xor(add(sub(powerAfter(to), powerAfter(from)), splat(ROUNDER)), splat(ROUNDER));
}

/** Adds the rows of the outline's `lanes` to the list. */
@inline export function findRows(outline: Outline, lanes: i32, group: PrimitiveGroup, edgeCount: i32): void {
  const edge0 = outline.edge(0),
    edge1 = outline.edge(1),
    edge2 = outline.edge(2),
    edge3 = outline.edge(edgeCount - 1);
  const inverse0 = inverseSlope(edge0),
    inverse1 = inverseSlope(edge1),
    inverse2 = inverseSlope(edge2),
    inverse3 = inverseSlope(edge3);
  const step0 = mul(toFloat(edge0.perY), inverse0),
    step1 = mul(toFloat(edge1.perY), inverse1),
    step2 = mul(toFloat(edge2.perY), inverse2),
    step3 = mul(toFloat(edge3.perY), inverse3);
  const at0 = firstCrossing(edge0, inverse0),
    at1 = firstCrossing(edge1, inverse1),
    at2 = firstCrossing(edge2, inverse2),
    at3 = firstCrossing(edge3, inverse3);
  let left0 = asLeft(at0, inverse0),
    left1 = asLeft(at1, inverse1),
    left2 = asLeft(at2, inverse2),
    left3 = asLeft(at3, inverse3);
  let right0 = asRight(at0, inverse0),
    right1 = asRight(at1, inverse1),
    right2 = asRight(at2, inverse2),
    right3 = asRight(at3, inverse3);

  const width = add(toFloat(i32x4.sub(outline.right, outline.left)), splat(0.5));
  const primitives = i32x4.add(i32x4.splat(changetype<i32>(group)), i32x4(0, 4, 8, 12));
  let offsets = i32x4.add(i32x4.shl(outline.bottom, 8), i32x4.shl(outline.left, 3));
  // Negative in the lanes that have no more rows.
  let above = v128.or(i32x4.sub(outline.top, outline.bottom), laneMask(~lanes, 0));
  let out = rowsOfGroup;
  do {
    const lower = pixelsBetween(
      largest(left0, left1, left2, left3, edgeCount),
      least(right0, right1, right2, right3, edgeCount),
      width,
    );
    const upper = pixelsBetween(
      largest(add(left0, step0), add(left1, step1), add(left2, step2), add(left3, step3), edgeCount),
      least(add(right0, step0), add(right1, step1), add(right2, step2), add(right3, step3), edgeCount),
      width,
    );
    left0 = add(add(left0, step0), step0);
    left1 = add(add(left1, step1), step1);
    left2 = add(add(left2, step2), step2);
    left3 = add(add(left3, step3), step3);
    right0 = add(add(right0, step0), step0);
    right1 = add(add(right1, step1), step1);
    right2 = add(add(right2, step2), step2);
    right3 = add(add(right3, step3), step3);
    const ended = i32x4.shr_s(above, 31);
    changetype<Vec4>(out).setTransposed(v128.andnot(lower, ended), v128.andnot(upper, ended), primitives, offsets);
    out += offsetof<Vec4>();
    offsets = i32x4.add(offsets, i32x4.splat(QUAD_ROW_BYTES));
    above = i32x4.sub(above, i32x4.splat(2));
  } while (i32x4.bitmask(above) != 15);
  keepRowsInOrder(out);
}


@inline function largest(a: v128, b: v128, c: v128, d: v128, count: i32): v128 {
  return atLeast(atLeast(a, b), count == 4 ? atLeast(c, d) : c);
}


@inline function least(a: v128, b: v128, c: v128, d: v128, count: i32): v128 {
  return atMost(atMost(a, b), count == 4 ? atMost(c, d) : c);
}

/** From row by row to primitive by primitive, which is submission order. Empty rows go. */
@inline function keepRowsInOrder(end: usize): void {
  const start = rowsOfGroup,
    wrap = end - start - offsetof<Row>();
  let kept = changetype<usize>(rowsEnd);
  let at = start;
  for (let count = (end - start) / offsetof<Row>(); count; count--) {
    v128.store(kept, v128.load(at));
    kept += usize(load<u64>(at) != 0) * offsetof<Row>();
    at += offsetof<Vec4>();
    at = select(at - wrap, at, at >= end);
  }
  rowsEnd = changetype<Row>(kept);
}

/** Empties the list of rows into quads at `out`, and returns their end. It writes up to three quads past that. */
@inline export function rowsToQuads(out: Quad): Quad {
  return rowsEnd == firstRow ? out : expandRows(out);
}

function expandRows(out: Quad): Quad {
  const end = rowsEnd;
  let row = (rowsEnd = firstRow);
  let at = changetype<usize>(out);
  do {
    const both = row.lower | row.upper;
    let pixel = ctz(both) & ~1;
    const last: u32 = 31 - clz(both);
    const primitive = v128.load32_splat(changetype<usize>(row), offsetof<Row>('primitive'));
    let to = at;
    at += (((last - pixel) >> 1) + 1) * offsetof<Quad>();
    do {
      const lower = v128.load(((row.lower >> pixel) & 255) << 4, PIXEL_PAIRS),
        upper = v128.load(((row.upper >> pixel) & 255) << 4, PIXEL_PAIRS);
      const offsets = i32x4.add(i32x4.splat(row.offset + pixel * 8), i32x4(0, 16, 32, 48));
      const places = v128.or(v128.or(lower, i32x4.shl(upper, 2)), offsets);
      v128.store(to, zipLow(primitive, places));
      v128.store(to, zipHigh(primitive, places), 16);
      to += 4 * offsetof<Quad>();
    } while ((pixel += 8) <= last);
  } while ((row = after(row)) != end);
  return changetype<Quad>(at);
}
