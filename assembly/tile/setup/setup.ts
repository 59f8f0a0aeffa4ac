// Sets up a primitive batch for one tile, four primitives at a time: their edge functions, and the planes from which pixels interpolate.
// Rare cases have a loop of their own, which keeps the main ones free of calls and their values in registers.
import { signedArea, smallSignedArea } from '../../geometry/vertex-batch';
import { Draw, NO_SLOT, SUBPIXELS } from '../../layout';
import { PrimitiveGroup, ScreenPlane } from '../../quad';
import { add, atLeast, div, madd, max3, min3, mul, splat, sub, toFloat } from '../../simd';
import { frame } from '../../workspace';
import { Corners, firstCorners, gatherCorners } from './corners';
import { Edge, EdgeSet, edgeSetAt, excludesTies, finishEdges, setBox } from './edges';
import { setJoinedLineEdges, setLineEdges, setPointEdges } from './lines';
import { setPrecisePlanes } from './precise-planes';
import { PrimitiveBatch } from './primitive-batch';
import { Scissor } from './scissor';

export function setUp(draw: Draw, batch: PrimitiveBatch, scissor: Scissor): void {
  gatherCorners(draw, batch);
  const anyLarge =
    draw.mesh.cornerCount == 3 ? setUpTriangles(batch, scissor) : setUpLinesOrPoints(draw, batch, scissor);
  // The spare lanes of the last group draw nothing.
  edgeSetAt(batch.groupCount - 1).touching &= 15 >> (-batch.count & 3);
  if (anyLarge || batch.hasPieces || draw.offsetsDepth || frame.samples > 1) refine(draw, batch);
}

/** Returns whether any is large, as does `setUpLinesOrPoints`. */
function setUpTriangles(batch: PrimitiveBatch, scissor: Scissor): bool {
  const frontIsClockwise = i32x4.splat(-i32(batch.at(0).source.frontIsClockwise));
  const isMultisampled = frame.samples > 1;
  let corners = firstCorners,
    out = edgeSetAt(0),
    group = batch.groups;
  let large = 0,
    count = batch.groupCount;
  do {
    const x0 = corners.at(0).x,
      y0 = corners.at(0).y,
      x1 = corners.at(1).x,
      y1 = corners.at(1).y,
      x2 = corners.at(2).x,
      y2 = corners.at(2).y;
    setBox(out, scissor, min3(x0, x1, x2), max3(x0, x1, x2), min3(y0, y1, y2), max3(y0, y1, y2));
    large |= out.large;
    const area =
      out.large | i32(isMultisampled) ? setTriangleEdges(out, corners, true) : setTriangleEdges(out, corners, false);
    group.backFacing = v128.xor(i32x4.shr_s(area, 31), frontIsClockwise);
    setTrianglePlanes(corners, div(splat(<f32>SUBPIXELS), area), group);
    corners = corners.next;
    out = out.next;
    group = group.at(1);
  } while (--count);
  return large != 0;
}

/** Returns twice the signed area. Edges that are not to be finished are short. */
@inline function setTriangleEdges(out: EdgeSet, corners: Corners, willBeFinished: bool): v128 {
  const x0 = corners.at(0).x,
    y0 = corners.at(0).y;
  const toX1 = i32x4.sub(corners.at(1).x, x0),
    toY1 = i32x4.sub(corners.at(1).y, y0),
    toX2 = i32x4.sub(corners.at(2).x, x0),
    toY2 = i32x4.sub(corners.at(2).y, y0);
  const area =
    willBeFinished && out.large ? signedArea(toX1, toY1, toX2, toY2) : smallSignedArea(toX1, toY1, toX2, toY2);

  // Edges go round counter-clockwise, so a clockwise triangle swaps two corners.
  const clockwise = i32x4.shr_s(area, 31);
  const swapX = v128.and(v128.xor(toX1, toX2), clockwise),
    swapY = v128.and(v128.xor(toY1, toY2), clockwise);
  // From each corner to the box.
  const aX = i32x4.sub(out.boxX, x0),
    aY = i32x4.sub(out.boxY, y0);
  const bX = i32x4.sub(aX, v128.xor(toX1, swapX)),
    bY = i32x4.sub(aY, v128.xor(toY1, swapY));
  const cX = i32x4.sub(aX, v128.xor(toX2, swapX)),
    cY = i32x4.sub(aY, v128.xor(toY2, swapY));
  setTriangleEdge(out.at(0), aX, aY, bX, bY, willBeFinished);
  setTriangleEdge(out.at(1), bX, bY, cX, cY, willBeFinished);
  setTriangleEdge(out.at(2), cX, cY, aX, aY, willBeFinished);
  return area;
}

/** Each of its two ends is given as the vector from it to the box's first pixel. */
@inline function setTriangleEdge(
  edge: Edge,
  fromX: v128,
  fromY: v128,
  toX: v128,
  toY: v128,
  willBeFinished: bool,
): void {
  const perX = i32x4.sub(toY, fromY),
    perY = i32x4.sub(fromX, toX);
  edge.set(fromX, fromY, perX, perY, excludesTies(perX, perY), willBeFinished);
}

/** From a corner to the centre of the tile's first pixel, in pixels. */
@inline function toOrigin(subpixels: v128): v128 {
  return mul(toFloat(subpixels), splat(-1 / <f32>SUBPIXELS));
}


@inline function setTrianglePlanes(corners: Corners, scale: v128, group: PrimitiveGroup): void {
  const at0 = corners.at(0),
    at1 = corners.at(1),
    at2 = corners.at(2);
  const x0 = at0.x,
    y0 = at0.y;
  // How the screen-space weights of corners 1 and 2 change from one pixel to the next.
  const x1Slope = mul(toFloat(i32x4.sub(at2.y, y0)), scale),
    y1Slope = mul(toFloat(i32x4.sub(x0, at2.x)), scale);
  const x2Slope = mul(toFloat(i32x4.sub(y0, at1.y)), scale),
    y2Slope = mul(toFloat(i32x4.sub(at1.x, x0)), scale);
  const toOriginX = toOrigin(x0),
    toOriginY = toOrigin(y0);

  const z0 = at0.z,
    toZ1 = sub(at1.z, z0),
    toZ2 = sub(at2.z, z0);
  const zPerX = madd(toZ1, x1Slope, mul(toZ2, x2Slope)),
    zPerY = madd(toZ1, y1Slope, mul(toZ2, y2Slope));
  setPlane(group.depth, z0, zPerX, zPerY, toOriginX, toOriginY);

  // Dividing by w makes a quantity linear on screen; each pixel multiplies by w again.
  const q0 = at0.w,
    q1 = at1.w,
    q2 = at2.w;
  const toQ1 = sub(q1, q0),
    toQ2 = sub(q2, q0);
  const qPerX = madd(toQ1, x1Slope, mul(toQ2, x2Slope)),
    qPerY = madd(toQ1, y1Slope, mul(toQ2, y2Slope));
  setPlane(group.inverseW, q0, qPerX, qPerY, toOriginX, toOriginY);
  setWeightPlane(group.weight1OverW, mul(q1, x1Slope), mul(q1, y1Slope), toOriginX, toOriginY);
  setWeightPlane(group.weight2OverW, mul(q2, x2Slope), mul(q2, y2Slope), toOriginX, toOriginY);
}

function setUpLinesOrPoints(draw: Draw, batch: PrimitiveBatch, scissor: Scissor): bool {
  return draw.mesh.cornerCount == 2 ? setUpEach(draw, batch, scissor, true) : setUpEach(draw, batch, scissor, false);
}


@inline function setUpEach(draw: Draw, batch: PrimitiveBatch, scissor: Scissor, areLines: bool): bool {
  const halfWidth = draw.halfSize,
    isRound = draw.isRound,
    count = batch.groupCount;
  let corners = firstCorners,
    out = edgeSetAt(0),
    group = batch.groups;
  let large = 0,
    index = 0;
  do {
    setLinePlanes(corners, group);
    if (!areLines) setPointEdges(out, scissor, setUpPoints(draw, corners, group), corners.at(0).x, corners.at(0).y);
    else if (isRound) setJoinedLineEdges(out, scissor, halfWidth, corners, batch.withOneVertex(index));
    else setLineEdges(out, scissor, halfWidth, corners);
    // A disc does not fill its square.
    if (isRound) out.filling = 0;
    large |= out.large;
    corners = corners.next;
    out = out.next;
    group = group.at(1);
  } while (++index < count);
  return large != 0;
}

/** Attributes change along a line, and not across it. */
@inline function setLinePlanes(corners: Corners, group: PrimitiveGroup): void {
  const from = corners.at(0),
    to = corners.at(1);
  const dx = toFloat(i32x4.sub(to.x, from.x)),
    dy = toFloat(i32x4.sub(to.y, from.y));
  const scale = div(splat(<f32>SUBPIXELS), atLeast(splat(1), madd(dx, dx, mul(dy, dy))));
  const perX = mul(dx, scale),
    perY = mul(dy, scale);
  const toOriginX = toOrigin(from.x),
    toOriginY = toOrigin(from.y);
  const toZ = sub(to.z, from.z),
    toQ = sub(to.w, from.w);
  setPlane(group.depth, from.z, mul(toZ, perX), mul(toZ, perY), toOriginX, toOriginY);
  setPlane(group.inverseW, from.w, mul(toQ, perX), mul(toQ, perY), toOriginX, toOriginY);
  setWeightPlane(group.weight1OverW, mul(to.w, perX), mul(to.w, perY), toOriginX, toOriginY);
  group.weight2OverW.origin = group.weight2OverW.perX = group.weight2OverW.perY = splat(0);
  group.backFacing = splat(0);
}

/** Returns half of each one's size. */
@inline function setUpPoints(draw: Draw, corners: Corners, group: PrimitiveGroup): v128 {
  const slot = draw.pointSizeSlot;
  const half = slot == NO_SLOT ? i32x4.splat(draw.halfSize) : varyingOfPoints(group, slot);
  if (draw.program) setPointCoordinates(corners, half, group);
  return half;
}


@inline function varyingOfPoints(group: PrimitiveGroup, slot: i32): v128 {
  return i32x4(
    load<i32>(group.lane(0).vertex(0) + slot * 16),
    load<i32>(group.lane(1).vertex(0) + slot * 16),
    load<i32>(group.lane(2).vertex(0) + slot * 16),
    load<i32>(group.lane(3).vertex(0) + slot * 16),
  );
}

/** A point's weights are its gl_PointCoord, which runs from 0 at the upper left to 1. */
@inline function setPointCoordinates(corners: Corners, half: v128, group: PrimitiveGroup): void {
  const middle = mul(corners.at(0).w, splat(0.5));
  const slope = div(mul(middle, splat(<f32>SUBPIXELS)), toFloat(half));
  const toOriginX = toOrigin(corners.at(0).x),
    toOriginY = toOrigin(corners.at(0).y);
  setPlane(group.weight1OverW, middle, slope, splat(0), toOriginX, toOriginY);
  setPlane(group.weight2OverW, middle, splat(0), f32x4.neg(slope), toOriginX, toOriginY);
}


@inline function setPlane(
  plane: ScreenPlane,
  atCorner0: v128,
  perX: v128,
  perY: v128,
  toOriginX: v128,
  toOriginY: v128,
): void {
  plane.perX = perX;
  plane.perY = perY;
  plane.origin = add(madd(perX, toOriginX, mul(perY, toOriginY)), atCorner0);
}

/** A plane that is zero at corner 0. */
@inline function setWeightPlane(plane: ScreenPlane, perX: v128, perY: v128, toOriginX: v128, toOriginY: v128): void {
  plane.perX = perX;
  plane.perY = perY;
  plane.origin = madd(perX, toOriginX, mul(perY, toOriginY));
}

/** What only large, clipped, offset or multisampled primitives need. */
function refine(draw: Draw, batch: PrimitiveBatch): void {
  const cornerCount = draw.mesh.cornerCount;
  for (let index = 0, corners = firstCorners; index < batch.groupCount; index++, corners = corners.next) {
    const edges = edgeSetAt(index),
      group = batch.groups.at(index);
    finishEdges(edges, cornerCount == 3 ? 3 : 4);
    const large = cornerCount > 1 ? edges.large : 0;
    for (let lanes = edges.touching & (batch.hasPieces ? 15 : large); lanes; lanes &= lanes - 1) {
      const primitive = batch.at(index * 4 + ctz(lanes));
      if (large & lanes & -lanes || primitive.source.clipWeights)
        setPrecisePlanes(primitive.source, changetype<usize>(primitive), group.lane(ctz(lanes)));
    }
    if (draw.offsetsDepth) offsetDepth(draw, corners, group.depth);
  }
}

/** OpenGL's polygon offset: factor × the steepest slope + units × the last place of the largest depth. */
function offsetDepth(draw: Draw, corners: Corners, depth: ScreenPlane): void {
  const largest = atLeast(atLeast(corners.at(0).z, corners.at(1).z), corners.at(2).z);
  const slope = atLeast(f32x4.abs(depth.perX), f32x4.abs(depth.perY));
  const lastPlace = mul(v128.and(largest, i32x4.splat(0x7f800000)), splat(f32.EPSILON));
  const offset = madd(slope, splat(draw.offsetFactor), mul(lastPlace, splat(draw.offsetUnits)));
  depth.origin = add(depth.origin, f32x4.pmin(f32x4.pmax(offset, splat(draw.offsetMin)), splat(draw.offsetMax)));
}
