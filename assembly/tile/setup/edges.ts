// Four primitives inside one tile, each as a bounding box of pixels and the edge functions that cut it.
// An edge function is exact, and is at least zero where a sample is covered.
import { lastPixel } from '../../geometry/cull';
import { SUBPIXELS, SUBPIXEL_BITS, TILE_SIZE } from '../../layout';
import { BATCH_PRIMITIVES, sampleX, sampleY } from '../../quad';
import { choose, madd, mul, negateWhere, recordAt, splat, sub, toFloat, toInteger } from '../../simd';
import { frame, reserve } from '../../workspace';
import { Scissor } from './scissor';

/** Far enough from zero that no step across a tile can change the sign, near enough not to overflow. */
const FAR_FROM_EDGE = 1 << 30;

/** The most pixels that a primitive spans for its rows to be solved in floats, and for its edges to fit i16 or i32. */
export const SMALL_PIXELS = 18;
const TINY_PIXELS = 6;
const MEDIUM_PIXELS = 48;


@unmanaged
export class Edge {
  /** At the box's first pixel, and the change from one pixel to the next. */
  start: v128;
  perX: v128;
  perY: v128;
  /** The low 32 bits of `start` in sub-pixels, and where the edge passes, from the box's first pixel. */
  fine: v128;
  toBoxX: v128;
  toBoxY: v128;
  /** From a pixel's centre to each of its samples. */
  toSample0: v128;
  toSample1: v128;
  toSample2: v128;
  toSample3: v128;

  /** Only an edge that `willBeFinished` keeps what `finishEdges` reads. */
  @inline set(toBoxX: v128, toBoxY: v128, perX: v128, perY: v128, strict: v128, willBeFinished: bool): void {
    this.perX = perX;
    this.perY = perY;
    // Pixels are whole multiples of 256 apart, so dropping the low eight bits changes no sign.
    const fine = i32x4.add(i32x4.add(i32x4.mul(perX, toBoxX), i32x4.mul(perY, toBoxY)), strict);
    this.start = i32x4.shr_s(fine, SUBPIXEL_BITS);
    if (!willBeFinished) return;
    this.fine = fine;
    this.toBoxX = toBoxX;
    this.toBoxY = toBoxY;
  }


  @inline toSample(sample: i32): v128 {
    return v128.load(changetype<usize>(this) + sample * 16, offsetof<Edge>('toSample0'));
  }
}


@unmanaged
export class EdgeSet {
  /** Pixels within the tile, inclusive. `left` and `bottom` are even, so that the box starts with a whole quad. */
  left: v128;
  right: v128;
  bottom: v128;
  top: v128;
  /** A bit for each primitive that may cover something, and for each that covers all of its box. */
  touching: i32;
  filling: i32;
  /** A bit for each primitive that spans more than `MEDIUM_PIXELS`, so that its edge functions may overflow. */
  large: i32;
  /** Likewise for `SMALL_PIXELS`, and for `TINY_PIXELS`, which is little more than 2×2 quads. */
  notSmall: i32;
  notTiny: i32;

  /** The box's first pixel, in sub-pixels. */
  @inline get boxX(): v128 {
    return i32x4.shl(this.left, SUBPIXEL_BITS);
  }


  @inline get boxY(): v128 {
    return i32x4.shl(this.bottom, SUBPIXEL_BITS);
  }

  /** The `Quad.offset` of the box's first quad. */
  @inline get firstOffsets(): v128 {
    return i32x4.add(i32x4.shl(this.bottom, 8), i32x4.shl(this.left, 3));
  }

  /** A bit for each primitive that covers the whole tile. */
  @inline fillingTile(scissor: Scissor): i32 {
    if (!this.filling || v128.any_true(v128.or(scissor.left, scissor.bottom))) return 0;
    const fromStart = i32x4.eq(v128.or(this.left, this.bottom), i32x4.splat(0));
    const toEnd = i32x4.eq(v128.and(this.right, this.top), i32x4.splat(TILE_SIZE - 1));
    return this.filling & this.touching & i32x4.bitmask(v128.and(fromStart, toEnd));
  }


  @inline get next(): EdgeSet {
    return changetype<EdgeSet>(changetype<usize>(this) + EDGE_SET_BYTES);
  }


  @inline at(index: i32): Edge {
    return recordAt<Edge>(changetype<usize>(this) + EDGES, index);
  }
}

const EDGES: usize = (offsetof<EdgeSet>() + 15) & ~15;

const EDGE_SET_BYTES: usize = EDGES + 4 * offsetof<Edge>();

const edgeSets = reserve((BATCH_PRIMITIVES / 4) * EDGE_SET_BYTES);

/** One for each group of the primitive batch. */
@inline export function edgeSetAt(index: i32): EdgeSet {
  return changetype<EdgeSet>(edgeSets + index * EDGE_SET_BYTES);
}

/** One lane of a vector field of an edge set, whose address has been moved along to that lane. */
@inline export function edgeField(lane: usize, edge: i32, field: usize): v128 {
  return v128.load32_splat(changetype<usize>(changetype<EdgeSet>(lane).at(edge)) + field);
}

/** Starts an edge set from the primitives' extent, in sub-pixels from the tile's first pixel. */
@inline export function setBox(out: EdgeSet, scissor: Scissor, lowX: v128, highX: v128, lowY: v128, highY: v128): void {
  const toFirst = scissor.toFirstPixel,
    toLast = scissor.toLastPixel;
  const left = i32x4.max_s(lastPixel(i32x4.add(lowX, toFirst)), scissor.left);
  const right = i32x4.min_s(lastPixel(i32x4.add(highX, toLast)), scissor.right);
  const bottom = i32x4.max_s(lastPixel(i32x4.add(lowY, toFirst)), scissor.bottom);
  const top = i32x4.min_s(lastPixel(i32x4.add(highY, toLast)), scissor.top);
  const evenLeft = v128.and(left, i32x4.splat(~1)),
    evenBottom = v128.and(bottom, i32x4.splat(~1));
  out.left = evenLeft;
  out.right = right;
  out.bottom = evenBottom;
  out.top = top;
  out.touching = 15 ^ i32x4.bitmask(v128.or(i32x4.sub(right, left), i32x4.sub(top, bottom)));
  const size = i32x4.max_s(i32x4.sub(highX, lowX), i32x4.sub(highY, lowY));
  const boxSize = i32x4.max_s(i32x4.sub(right, evenLeft), i32x4.sub(top, evenBottom));
  out.filling = out.large = i32x4.bitmask(i32x4.gt_s(size, i32x4.splat(MEDIUM_PIXELS * SUBPIXELS)));
  out.notSmall = i32x4.bitmask(i32x4.gt_s(size, i32x4.splat(SMALL_PIXELS * SUBPIXELS)));
  out.notTiny = i32x4.bitmask(
    v128.or(i32x4.gt_s(boxSize, i32x4.splat(3)), i32x4.gt_s(size, i32x4.splat(TINY_PIXELS * SUBPIXELS))),
  );
}

/** The fill rule: a sample exactly on an edge belongs to the primitive only if that is a left or a bottom edge. */
@inline export function excludesTies(perX: v128, perY: v128): v128 {
  return i32x4.shr_s(i32x4.add(perX, i32x4.shr_s(perY, 31)), 31);
}

/**
 * Sets the edge through (x, y) whose inward normal is (perX, perY).
 * Where the mask `strict` is set, samples exactly on the edge are outside.
 */
@inline export function setEdge(
  out: EdgeSet,
  index: i32,
  x: v128,
  y: v128,
  perX: v128,
  perY: v128,
  strict: v128,
): void {
  out.at(index).set(i32x4.sub(out.boxX, x), i32x4.sub(out.boxY, y), perX, perY, strict, true);
}

/** Does for the edges what only large or multisampled primitives need. */
export function finishEdges(out: EdgeSet, edgeCount: i32): void {
  for (let index = 0; index < edgeCount; index++) {
    if (out.large) widenEdge(out, out.at(index));
    if (frame.samples > 1) setSampleSteps(out.at(index));
  }
}

/** Corrects an edge whose products overflowed, and does the trivial accept and reject tests on the box. */
function widenEdge(out: EdgeSet, edge: Edge): void {
  const perX = edge.perX,
    perY = edge.perY;
  // `fine` has the low 32 bits right. A float estimate is good enough to supply the bits above them.
  const estimate = madd(toFloat(perX), toFloat(edge.toBoxX), mul(toFloat(perY), toFloat(edge.toBoxY)));
  const wraps = toInteger(mul(sub(estimate, toFloat(edge.fine)), splat(1.0 / 4294967296.0)));
  const exact = i32x4.add(edge.start, i32x4.shl(wraps, 32 - SUBPIXEL_BITS));
  const isFar = f32x4.ge(f32x4.abs(estimate), splat(<f32>FAR_FROM_EDGE * <f32>SUBPIXELS));
  const start = choose(isFar, negateWhere(i32x4.shr_s(estimate, 31), i32x4.splat(FAR_FROM_EDGE)), exact);
  edge.start = start;

  const zero = i32x4.splat(0),
    one = i32x4.splat(1);
  const acrossX = i32x4.mul(perX, i32x4.sub(v128.or(out.right, one), out.left));
  const acrossY = i32x4.mul(perY, i32x4.sub(v128.or(out.top, one), out.bottom));
  const margin = frame.samples > 1 ? i32x4.add(i32x4.shr_s(i32x4.add(i32x4.abs(perX), i32x4.abs(perY)), 1), one) : zero;
  const most = i32x4.add(i32x4.add(i32x4.max_s(acrossX, zero), i32x4.max_s(acrossY, zero)), margin);
  const least = i32x4.sub(i32x4.add(i32x4.min_s(acrossX, zero), i32x4.min_s(acrossY, zero)), margin);
  out.touching &= ~i32x4.bitmask(i32x4.add(start, most));
  out.filling &= ~i32x4.bitmask(i32x4.add(start, least));
}

function setSampleSteps(edge: Edge): void {
  const eighths = v128.and(i32x4.shr_s(edge.fine, SUBPIXEL_BITS - 3), i32x4.splat(7));
  edge.toSample0 = sampleStep(edge, eighths, 0);
  edge.toSample1 = sampleStep(edge, eighths, 1);
  edge.toSample2 = sampleStep(edge, eighths, 2);
  edge.toSample3 = sampleStep(edge, eighths, 3);
}


@inline function sampleStep(edge: Edge, eighths: v128, sample: i32): v128 {
  const step = i32x4.add(
    i32x4.mul(edge.perX, i32x4.splat(sampleX(sample))),
    i32x4.mul(edge.perY, i32x4.splat(sampleY(sample))),
  );
  return i32x4.shr_s(i32x4.add(step, eighths), 3);
}
