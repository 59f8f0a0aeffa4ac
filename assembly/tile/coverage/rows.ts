// Coverage for small primitives, four at a time. Instead of testing pixels, it solves each edge for the place where it
// crosses a row, which gives the row's pixels as a bit mask. Rows wait in a list and become quads in one flat loop.
import { BATCH_PRIMITIVES, PrimitiveGroup, QUAD_ROW_BYTES, Quad, pixelMask } from '../../quad';
import {
  ROUNDER,
  add,
  after,
  allW,
  allX,
  allY,
  allZ,
  atLeast,
  atMost,
  div,
  madd,
  mul,
  signOf,
  splat,
  sub,
  toFloat,
  zipHigh,
  zipLow,
} from '../../simd';
import { reserve } from '../../workspace';
import { Edge, EdgeSet, SMALL_PIXELS } from '../setup/edges';

const MAX_ROWS = SMALL_PIXELS / 2 + 2;
/** The most quads that the rows of one primitive batch can become. */
export const MAX_ROW_QUADS = BATCH_PRIMITIVES * MAX_ROWS * MAX_ROWS;

/** One primitive's pixels in one row of quads. */
@unmanaged
class Row {
  /** A bit for each pixel, from the left of the primitive's box: the lower ones, and from bit 32 the upper ones. */
  pixels: u64;
  primitive: usize;
  /** Of the box's first quad in this row. */
  offset: u32;
}

/** For eight pixels of a row: the coverage of four quads, were those their lower pixels. */
const PIXEL_PAIRS = memory.data(256 * 16, 16);

/** Lanes that have run out of rows write to this one, just before the first. */
const spareRow = reserve((BATCH_PRIMITIVES * MAX_ROWS + 1) * offsetof<Row>());

for (let at = 0; at < 256 * 4; at++) store<u32>(PIXEL_PAIRS + at * 4, (((at >> 2) >> ((at & 3) * 2)) & 3) << 16);

// An edge's function is a whole number, so with a half added it is never zero at a pixel: the crossing stays at least
// 0.5 / perX from every centre. For primitives this small, all rounding below adds up to less than that.
@inline function inverseSlope(edge: Edge): v128 {
  return div(splat(-1), add(toFloat(edge.perX), splat(1e-9)));
}

/** Half a pixel to the right of the crossing, so that it rounds to the first pixel after it. */
@inline function firstCrossing(edge: Edge, inverse: v128): v128 {
  return madd(add(toFloat(edge.start), splat(0.5)), inverse, splat(0.5));
}

/** An edge bounds a row on one side, and is infinitely far away on the other. This is +∞ for a left edge. */
@inline function farSide(inverse: v128): v128 {
  return v128.xor(signOf(inverse), splat(-Infinity));
}

/** 2 to the power of the nearest whole number: the rounder leaves that in the low bits as an exponent. */
@inline function powerOfTwo(exponent: v128): v128 {
  return i32x4.shl(add(exponent, splat(ROUNDER + 127)), 23);
}

/** A bit for each pixel between two crossings. */
@inline function pixelsBetween(left: v128, right: v128, width: v128): v128 {
  const to = atMost(width, atLeast(splat(0), right));
  const from = atMost(to, atLeast(splat(0), left));
  return v128.xor(add(sub(powerOfTwo(to), powerOfTwo(from)), splat(ROUNDER)), splat(ROUNDER));
}

/** Each lane, plus all before it. */
@inline function runningSum(values: v128): v128 {
  const pairs = i32x4.add(values, i64x2.shl(values, 32));
  return i32x4.add(pairs, v128.shuffle<f32>(i32x4.splat(0), pairs, 0, 0, 5, 5));
}

/** Adds the primitives' rows, in submission order, to a list that has `rowBytes` so far. Returns its new size. */
@inline export function findRows(edges: EdgeSet, group: PrimitiveGroup, edgeCount: i32, rowBytes: i32): i32 {
  const edge0 = edges.at(0),
    edge1 = edges.at(1),
    edge2 = edges.at(2),
    edge3 = edges.at(edgeCount - 1);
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
  let left0 = atMost(farSide(inverse0), at0),
    left1 = atMost(farSide(inverse1), at1),
    left2 = atMost(farSide(inverse2), at2),
    left3 = atMost(farSide(inverse3), at3);
  let right0 = atLeast(farSide(inverse0), at0),
    right1 = atLeast(farSide(inverse1), at1),
    right2 = atLeast(farSide(inverse2), at2),
    right3 = atLeast(farSide(inverse3), at3);

  const width = add(toFloat(i32x4.sub(edges.right, edges.left)), splat(1));
  const primitives = i32x4.add(i32x4.splat(changetype<i32>(group)), i32x4(0, 4, 8, 12));
  let offsets = edges.firstOffsets;

  // Positions in the list are in bytes from the spare row.
  const oneRow = i32x4.splat(offsetof<Row>());
  const moreRows = i32x4.shr_s(i32x4.sub(edges.top, edges.bottom), 1);
  const bytes = v128.and(i32x4.add(i32x4.shl(moreRows, alignof<v128>()), oneRow), pixelMask(edges.touching));
  const last = i32x4.add(runningSum(bytes), i32x4.splat(rowBytes));
  let previous = i32x4.sub(last, bytes);
  let hasRow = i32x4.lt_s(previous, last);
  assert(i32x4.extract_lane(last, 3) <= BATCH_PRIMITIVES * MAX_ROWS * offsetof<Row>(), 'too many rows');
  const rows = spareRow;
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
    previous = i32x4.add(previous, oneRow);
    const positions = v128.and(previous, hasRow);
    v128.store(rows + i32x4.extract_lane(positions, 0), allX(lower, upper, primitives, offsets));
    v128.store(rows + i32x4.extract_lane(positions, 1), allY(lower, upper, primitives, offsets));
    v128.store(rows + i32x4.extract_lane(positions, 2), allZ(lower, upper, primitives, offsets));
    v128.store(rows + i32x4.extract_lane(positions, 3), allW(lower, upper, primitives, offsets));
    offsets = i32x4.add(offsets, i32x4.splat(QUAD_ROW_BYTES));
    hasRow = i32x4.lt_s(previous, last);
  } while (i32x4.bitmask(hasRow));
  return i32x4.extract_lane(last, 3);
}


@inline function largest(a: v128, b: v128, c: v128, d: v128, count: i32): v128 {
  return atLeast(atLeast(a, b), count == 4 ? atLeast(c, d) : c);
}


@inline function least(a: v128, b: v128, c: v128, d: v128, count: i32): v128 {
  return atMost(atMost(a, b), count == 4 ? atMost(c, d) : c);
}


@inline function writeFourQuads(out: usize, primitive: v128, offsets: v128, pixels: u64): void {
  const lower = v128.load(((<u32>pixels) & 255) << 4, PIXEL_PAIRS),
    upper = v128.load((<u32>(pixels >> 28)) & (255 << 4), PIXEL_PAIRS);
  const words = v128.or(v128.or(lower, i32x4.shl(upper, 2)), offsets);
  v128.store(out, zipLow(primitive, words));
  v128.store(out, zipHigh(primitive, words), 16);
}

/** Turns one row or more into quads from `first` on, and returns their end. It writes up to seven quads past that. */
export function rowsToQuads(rowBytes: i32, first: Quad): Quad {
  const end = changetype<Row>(spareRow + offsetof<Row>() + rowBytes);
  let row = changetype<Row>(spareRow + offsetof<Row>());
  let out = changetype<usize>(first);
  do {
    const pixels = row.pixels;
    const both = (<u32>pixels) | (<u32>(pixels >> 32));
    const skipped = ctz(both) & 30;
    const bytes = <u32>(((33 - clz(both >> skipped)) >> 1) * offsetof<Quad>());
    const primitive = v128.load32_splat(changetype<usize>(row), offsetof<Row>('primitive'));
    const offsets = i32x4.add(i32x4.splat(row.offset + skipped * 8), i32x4(0, 16, 32, 48));
    writeFourQuads(out, primitive, offsets, pixels >> skipped);
    if (bytes > <u32>(4 * offsetof<Quad>())) {
      writeFourQuads(out + 32, primitive, i32x4.add(offsets, i32x4.splat(64)), pixels >> (skipped + 8));
      writeFourQuads(out + 64, primitive, i32x4.add(offsets, i32x4.splat(128)), pixels >> (skipped + 16));
    }
    out += bytes;
  } while ((row = after(row)) != end);
  return changetype<Quad>(out);
}
