// Lines and points as four edge functions each, so that they share the rest of the pipeline with triangles.
import { SUBPIXELS, SUBPIXEL_BITS } from '../../layout';
import { pixelMask } from '../../quad';
import { atLeast, choose, div, madd, mul, negateWhere, splat, toFloat, toInteger } from '../../simd';
import { frame } from '../../workspace';
import { Corners } from './corners';
import { EdgeSet, excludesTies, setBox, setEdge } from './edges';
import { Scissor } from './scissor';

const HALF_PIXEL = SUBPIXELS / 2;


@inline export function setLineEdges(edges: EdgeSet, scissor: Scissor, halfWidth: i32, corners: Corners): void {
  if (frame.samples == 1) setAliasedLineEdges(edges, scissor, halfWidth, corners);
  else setRectangleEdges(edges, scissor, halfWidth, corners, i32x4.splat(0));
}

/** Thick lines are rectangles, and a joint is the square around its disc. `joints` has a bit for each of those. */
export function setJoinedLineEdges(
  edges: EdgeSet,
  scissor: Scissor,
  halfWidth: i32,
  corners: Corners,
  joints: i32,
): void {
  setRectangleEdges(edges, scissor, halfWidth, corners, v128.and(pixelMask(joints), i32x4.splat(halfWidth)));
}

/** A multisampled line is a rectangle. Both of its ends move outwards along x by `cap`. */
function setRectangleEdges(edges: EdgeSet, scissor: Scissor, halfWidth: i32, corners: Corners, cap: v128): void {
  const x0 = i32x4.sub(corners.at(0).x, cap),
    y0 = corners.at(0).y,
    x1 = i32x4.add(corners.at(1).x, cap),
    y1 = corners.at(1).y;
  const dx = i32x4.sub(x1, x0),
    dy = i32x4.sub(y1, y0);
  const alongX = toFloat(dx),
    alongY = toFloat(dy);
  const toHalfWidth = div(
    splat(<f32>halfWidth),
    f32x4.sqrt(atLeast(splat(1), madd(alongX, alongX, mul(alongY, alongY)))),
  );
  const asideX = toInteger(mul(f32x4.neg(alongY), toHalfWidth)),
    asideY = toInteger(mul(alongX, toHalfWidth));
  const reachX = i32x4.abs(asideX),
    reachY = i32x4.abs(asideY);
  setBox(
    edges,
    scissor,
    i32x4.sub(i32x4.min_s(x0, x1), reachX),
    i32x4.add(i32x4.max_s(x0, x1), reachX),
    i32x4.sub(i32x4.min_s(y0, y1), reachY),
    i32x4.add(i32x4.max_s(y0, y1), reachY),
  );
  const backX = i32x4.neg(dx),
    backY = i32x4.neg(dy);
  edges.touching &= ~i32x4.bitmask(i32x4.eq(v128.or(dx, dy), i32x4.splat(0)));
  setSide(edges, 0, i32x4.add(x0, asideX), i32x4.add(y0, asideY), dy, backX);
  setSide(edges, 1, i32x4.sub(x0, asideX), i32x4.sub(y0, asideY), backY, dx);
  setSide(edges, 2, x0, y0, dx, dy);
  setSide(edges, 3, x1, y1, backX, backY);
}

function setSide(edges: EdgeSet, index: i32, x: v128, y: v128, perX: v128, perY: v128): void {
  setEdge(edges, index, x, y, perX, perY, excludesTies(perX, perY));
}

/**
 * The diamond-exit rule. Along its major axis a line colours one pixel a step: the one whose centre is within half
 * a pixel of it. Only the two ends need the diamonds. Ties go as if the line were moved by (−ε, −ε²), as OpenGL says.
 */
@inline function setAliasedLineEdges(edges: EdgeSet, scissor: Scissor, halfWidth: i32, corners: Corners): void {
  const x0 = corners.at(0).x,
    y0 = corners.at(0).y,
    x1 = corners.at(1).x,
    y1 = corners.at(1).y;
  const dx = i32x4.sub(x1, x0),
    dy = i32x4.sub(y1, y0);
  const steep = i32x4.gt_s(i32x4.abs(dy), i32x4.abs(dx));
  const backwards = i32x4.shr_s(choose(steep, dy, dx), 31);
  const zero = i32x4.splat(0),
    one = i32x4.splat(1);

  // A wide line is a thin one moved aside to its lower or left border, and repeated.
  const aside = i32x4.splat(halfWidth - HALF_PIXEL);
  const asideX = v128.and(steep, aside),
    asideY = v128.andnot(aside, steep);
  const enters = nextStep(i32x4.sub(x0, asideX), i32x4.sub(y0, asideY), steep, backwards);
  const leaves = nextStep(i32x4.sub(x1, asideX), i32x4.sub(y1, asideY), steep, backwards);
  const low = i32x4.shl(choose(backwards, i32x4.add(leaves, one), enters), SUBPIXEL_BITS);
  const high = i32x4.shl(choose(backwards, enters, i32x4.sub(leaves, one)), SUBPIXEL_BITS);

  const reach = i32x4.splat(halfWidth + HALF_PIXEL);
  const minor0 = choose(steep, x0, y0),
    minor1 = choose(steep, x1, y1);
  const minorLow = i32x4.sub(i32x4.min_s(minor0, minor1), reach),
    minorHigh = i32x4.add(i32x4.max_s(minor0, minor1), reach);
  setBox(
    edges,
    scissor,
    choose(steep, minorLow, low),
    choose(steep, minorHigh, high),
    choose(steep, low, minorLow),
    choose(steep, high, minorHigh),
  );

  // The ends: across the major axis.
  const majorX = v128.andnot(one, steep),
    majorY = v128.and(one, steep);
  setEdge(edges, 0, low, low, majorX, majorY, zero);
  setEdge(edges, 1, high, high, i32x4.neg(majorX), i32x4.neg(majorY), zero);

  // The sides: (perX, perY) points along the minor axis, towards larger coordinates.
  const flip = v128.xor(steep, backwards);
  const perX = negateWhere(flip, i32x4.neg(dy)),
    perY = negateWhere(flip, dx);
  const half = i32x4.splat(halfWidth);
  const halfX = v128.and(steep, half),
    halfY = v128.andnot(half, steep);
  const tiesGoUp = i32x4.shr_s(perX, 31);
  setEdge(edges, 2, i32x4.sub(x0, halfX), i32x4.sub(y0, halfY), perX, perY, tiesGoUp);
  const backX = i32x4.neg(perX),
    backY = i32x4.neg(perY);
  setEdge(edges, 3, i32x4.add(x0, halfX), i32x4.add(y0, halfY), backX, backY, v128.not(tiesGoUp));
}

/** The major coordinate of the first pixel whose diamond a line has still to leave when it is at (x, y). */
@inline function nextStep(x: v128, y: v128, steep: v128, backwards: v128): v128 {
  const toNearest = i32x4.splat(HALF_PIXEL - 1);
  const pixelX = i32x4.shr_s(i32x4.add(x, toNearest), SUBPIXEL_BITS),
    pixelY = i32x4.shr_s(i32x4.add(y, toNearest), SUBPIXEL_BITS);
  const offsetX = i32x4.sub(x, i32x4.shl(pixelX, SUBPIXEL_BITS)),
    offsetY = i32x4.sub(y, i32x4.shl(pixelY, SUBPIXEL_BITS));
  const zero = i32x4.splat(0);
  const distance = i32x4.add(i32x4.add(i32x4.abs(offsetX), i32x4.abs(offsetY)), i32x4.gt_s(offsetX, zero));
  const outsideDiamond = i32x4.gt_s(distance, toNearest);
  const pastCenter = v128.xor(i32x4.gt_s(choose(steep, offsetY, offsetX), zero), backwards);
  return i32x4.sub(choose(steep, pixelY, pixelX), negateWhere(backwards, v128.and(outsideDiamond, pastCenter)));
}

/** A point is a square. It keeps ties on its right and top, so that a one-pixel point colours the pixel it lies in. */
@inline export function setPointEdges(edges: EdgeSet, scissor: Scissor, half: v128, x: v128, y: v128): void {
  const zero = i32x4.splat(0),
    one = i32x4.splat(1),
    minusOne = i32x4.splat(-1);
  const left = i32x4.sub(x, half),
    right = i32x4.add(x, half);
  const bottom = i32x4.sub(y, half),
    top = i32x4.add(y, half);
  setBox(edges, scissor, left, right, bottom, top);
  setEdge(edges, 0, left, bottom, one, zero, minusOne);
  setEdge(edges, 1, left, bottom, zero, one, minusOne);
  setEdge(edges, 2, right, top, minusOne, zero, zero);
  setEdge(edges, 3, right, top, zero, minusOne, zero);
}
