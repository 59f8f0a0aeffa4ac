// Sets up four primitives at a time for one tile: their outline, and the planes from which pixels interpolate.
import { Batch, SNAPPER, cornerVertex, signedArea, smallSignedArea } from '../geometry/batch';
import { Draw, NO_SLOT, SUBPIXELS } from '../layout';
import {
  add,
  allW,
  allX,
  allY,
  allZ,
  atLeast,
  div,
  madd,
  max3,
  min3,
  mul,
  negateWhere,
  splat,
  sub,
  toFloat,
} from '../simd';
import { outlineLines, outlinePoints } from './lines';
import { Outline, excludesTies, setBox, setEdge } from './outline';
import { setPrecisePlanes } from './precise-planes';
import { Primitive, PrimitiveGroup, ScreenPlane } from './quad';
import { tileX, tileY } from './target';

/** `a` to `d` are the addresses of the primitives' corner lists. */
@inline export function setUp(
  batch: Batch,
  areTriangles: bool,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  out: Outline,
  group: PrimitiveGroup,
): void {
  const draw = batch.draw;
  if (areTriangles) setUpCorners(batch, a, b, c, d, out, group, true);
  else setUpLinesOrPoints(batch, a, b, c, d, out, group);

  for (
    let lanes = out.touching & (batch.cutWeights ? 15 : draw.mesh.cornerCount > 1 ? out.large : 0);
    lanes;
    lanes &= lanes - 1
  ) {
    const lane = ctz(lanes);
    setPrecisePlanes(batch, lane == 0 ? a : lane == 1 ? b : lane == 2 ? c : d, group.lane(lane));
  }
  if (draw.offsetsDepth) offsetDepth(draw, batch.windowVertices, a, b, c, d, group.depth);

  if (batch.cutWeights) a = b = c = d = batch.wholeCorners;
  if (batch.varyings) linkVertices(batch, a, b, c, d, group, true);
  else linkVertices(batch, a, b, c, d, group, false);
}

function setUpLinesOrPoints(
  batch: Batch,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  out: Outline,
  group: PrimitiveGroup,
): void {
  setUpCorners(batch, a, b, c, d, out, group, false);
}


@inline function setUpCorners(
  batch: Batch,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  out: Outline,
  group: PrimitiveGroup,
  areTriangles: bool,
): void {
  const draw = batch.draw;
  const vertices = batch.windowVertices;
  // Positions become whole sub-pixels from the tile's first pixel.
  const snapper = splat(SNAPPER);
  const tileLeft = i32x4.splat(reinterpret<i32>(SNAPPER) + tileX * SUBPIXELS),
    tileBottom = i32x4.splat(reinterpret<i32>(SNAPPER) + tileY * SUBPIXELS);
  const a0 = cornerVertex(vertices, a, 0),
    b0 = cornerVertex(vertices, b, 0),
    c0 = cornerVertex(vertices, c, 0),
    d0 = cornerVertex(vertices, d, 0);
  const x0 = i32x4.sub(add(allX(a0, b0, c0, d0), snapper), tileLeft),
    y0 = i32x4.sub(add(allY(a0, b0, c0, d0), snapper), tileBottom);
  const a1 = cornerVertex(vertices, a, 1),
    b1 = cornerVertex(vertices, b, 1),
    c1 = cornerVertex(vertices, c, 1),
    d1 = cornerVertex(vertices, d, 1);
  const x1 = i32x4.sub(add(allX(a1, b1, c1, d1), snapper), tileLeft),
    y1 = i32x4.sub(add(allY(a1, b1, c1, d1), snapper), tileBottom);
  const z0 = allZ(a0, b0, c0, d0),
    toZ1 = sub(allZ(a1, b1, c1, d1), z0);
  // Dividing by w makes a quantity linear on screen; each pixel multiplies by w again.
  const q0 = allW(a0, b0, c0, d0),
    q1 = allW(a1, b1, c1, d1);
  const toX1 = i32x4.sub(x1, x0),
    toY1 = i32x4.sub(y1, y0);
  const zero = splat(0);
  const toOriginX = mul(toFloat(x0), splat(-1 / <f32>SUBPIXELS)),
    toOriginY = mul(toFloat(y0), splat(-1 / <f32>SUBPIXELS));

  if (!areTriangles) {
    // Attributes change along a line, and not across it.
    const dx = toFloat(toX1),
      dy = toFloat(toY1);
    const scale = div(splat(<f32>SUBPIXELS), atLeast(splat(1), madd(dx, dx, mul(dy, dy))));
    const perX = mul(dx, scale),
      perY = mul(dy, scale);
    setPlane(group.depth, z0, mul(toZ1, perX), mul(toZ1, perY), toOriginX, toOriginY);
    setPlane(group.inverseW, q0, mul(sub(q1, q0), perX), mul(sub(q1, q0), perY), toOriginX, toOriginY);
    setPlane(group.weight1OverW, zero, mul(q1, perX), mul(q1, perY), toOriginX, toOriginY);
    group.weight2OverW.origin = group.weight2OverW.perX = group.weight2OverW.perY = zero;
    group.backFacing = zero;
    if (draw.mesh.cornerCount == 2) outlineLines(out, draw.halfSize, x0, y0, x1, y1);
    else setUpPoints(batch, a, b, c, d, x0, y0, q0, out, group);
    return;
  }

  const a2 = cornerVertex(vertices, a, 2),
    b2 = cornerVertex(vertices, b, 2),
    c2 = cornerVertex(vertices, c, 2),
    d2 = cornerVertex(vertices, d, 2);
  const x2 = i32x4.sub(add(allX(a2, b2, c2, d2), snapper), tileLeft),
    y2 = i32x4.sub(add(allY(a2, b2, c2, d2), snapper), tileBottom);
  const toZ2 = sub(allZ(a2, b2, c2, d2), z0),
    q2 = allW(a2, b2, c2, d2);
  const toX2 = i32x4.sub(x2, x0),
    toY2 = i32x4.sub(y2, y0);
  const isLarge = setBox(out, min3(x0, x1, x2), max3(x0, x1, x2), min3(y0, y1, y2), max3(y0, y1, y2));
  const area = isLarge ? signedArea(toX1, toY1, toX2, toY2) : smallSignedArea(toX1, toY1, toX2, toY2);

  // How the screen-space weights of corners 1 and 2 change from one pixel to the next.
  const scale = div(splat(<f32>SUBPIXELS), area);
  const x1Slope = mul(toFloat(toY2), scale),
    y1Slope = mul(toFloat(i32x4.sub(x0, x2)), scale);
  const x2Slope = mul(toFloat(i32x4.sub(y0, y1)), scale),
    y2Slope = mul(toFloat(toX1), scale);
  const toQ1 = sub(q1, q0),
    toQ2 = sub(q2, q0);
  setPlane(
    group.depth,
    z0,
    madd(toZ1, x1Slope, mul(toZ2, x2Slope)),
    madd(toZ1, y1Slope, mul(toZ2, y2Slope)),
    toOriginX,
    toOriginY,
  );
  setPlane(
    group.inverseW,
    q0,
    madd(toQ1, x1Slope, mul(toQ2, x2Slope)),
    madd(toQ1, y1Slope, mul(toQ2, y2Slope)),
    toOriginX,
    toOriginY,
  );
  setPlane(group.weight1OverW, zero, mul(q1, x1Slope), mul(q1, y1Slope), toOriginX, toOriginY);
  setPlane(group.weight2OverW, zero, mul(q2, x2Slope), mul(q2, y2Slope), toOriginX, toOriginY);

  const clockwise = i32x4.shr_s(area, 31);
  group.backFacing = batch.frontIsClockwise ? v128.not(clockwise) : clockwise;
  setTriangleEdge(out, 0, x0, y0, x1, y1, clockwise);
  setTriangleEdge(out, 1, x1, y1, x2, y2, clockwise);
  setTriangleEdge(out, 2, x2, y2, x0, y0, clockwise);
  out.finish(3);
}

/** A point's weights are its gl_PointCoord, which runs from 0 at the upper left to 1. */
function setUpPoints(
  batch: Batch,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  x: v128,
  y: v128,
  inverseW: v128,
  out: Outline,
  group: PrimitiveGroup,
): void {
  const program = batch.draw.program;
  const slot = program ? program.pointSizeSlot : NO_SLOT;
  const half =
    slot == NO_SLOT
      ? i32x4.splat(batch.halfSize)
      : i32x4(
          varyingOf(batch, a, slot),
          varyingOf(batch, b, slot),
          varyingOf(batch, c, slot),
          varyingOf(batch, d, slot),
        );
  outlinePoints(out, half, x, y);
  if (!program) return;
  const zero = splat(0),
    middle = mul(inverseW, splat(0.5));
  const slope = div(mul(middle, splat(<f32>SUBPIXELS)), toFloat(half));
  const toOriginX = mul(toFloat(x), splat(-1 / <f32>SUBPIXELS)),
    toOriginY = mul(toFloat(y), splat(-1 / <f32>SUBPIXELS));
  setPlane(group.weight1OverW, middle, slope, zero, toOriginX, toOriginY);
  setPlane(group.weight2OverW, middle, zero, f32x4.neg(slope), toOriginX, toOriginY);
}


@inline function varyingOf(batch: Batch, corners: usize, slot: i32): i32 {
  return load<i32>(vertexLink(load<u8>(corners), batch.varyings, batch.varyingBlockBytes, true) + slot * 16);
}


@inline function setTriangleEdge(
  out: Outline,
  index: i32,
  fromX: v128,
  fromY: v128,
  toX: v128,
  toY: v128,
  clockwise: v128,
): void {
  const perX = negateWhere(clockwise, i32x4.sub(fromY, toY));
  const perY = negateWhere(clockwise, i32x4.sub(toX, fromX));
  setEdge(out, index, fromX, fromY, perX, perY, excludesTies(perX, perY));
}


@inline function setPlane(
  plane: ScreenPlane,
  atCorner0: v128,
  perX: v128,
  perY: v128,
  toOriginX: v128,
  toOriginY: v128,
): void {
  plane.origin = add(madd(perX, toOriginX, mul(perY, toOriginY)), atCorner0);
  plane.perX = perX;
  plane.perY = perY;
}


@inline function highestCorner(vertices: usize, corners: usize): v128 {
  return atLeast(
    atLeast(cornerVertex(vertices, corners, 0), cornerVertex(vertices, corners, 1)),
    cornerVertex(vertices, corners, 2),
  );
}

/** OpenGL's polygon offset: factor × the steepest slope + units × the last place of the largest depth. */
function offsetDepth(draw: Draw, vertices: usize, a: usize, b: usize, c: usize, d: usize, depth: ScreenPlane): void {
  const largest = allZ(
    highestCorner(vertices, a),
    highestCorner(vertices, b),
    highestCorner(vertices, c),
    highestCorner(vertices, d),
  );
  const slope = atLeast(f32x4.abs(depth.perX), f32x4.abs(depth.perY));
  const lastPlace = mul(v128.and(largest, i32x4.splat(0x7f800000)), splat(f32.EPSILON));
  depth.origin = add(depth.origin, madd(slope, splat(draw.offsetFactor), mul(lastPlace, splat(draw.offsetUnits))));
}

/** Points each lane at its corners' varyings, or at their attributes in the mesh. */
@inline function linkVertices(
  batch: Batch,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  group: PrimitiveGroup,
  hasVaryings: bool,
): void {
  const base = hasVaryings ? batch.varyings : batch.vertexIds;
  const blockBytes = batch.varyingBlockBytes;
  linkLane(group.lane(0), a, base, blockBytes, hasVaryings);
  linkLane(group.lane(1), b, base, blockBytes, hasVaryings);
  linkLane(group.lane(2), c, base, blockBytes, hasVaryings);
  linkLane(group.lane(3), d, base, blockBytes, hasVaryings);
}


@inline function linkLane(primitive: Primitive, corners: usize, base: usize, blockBytes: i32, hasVaryings: bool): void {
  primitive.setVertex(0, vertexLink(load<u8>(corners), base, blockBytes, hasVaryings));
  primitive.setVertex(1, vertexLink(load<u8>(corners, 1), base, blockBytes, hasVaryings));
  primitive.setVertex(2, vertexLink(load<u8>(corners, 2), base, blockBytes, hasVaryings));
}


@inline function vertexLink(vertex: i32, base: usize, blockBytes: i32, hasVaryings: bool): usize {
  return hasVaryings ? base + (vertex >> 2) * blockBytes + (vertex & 3) * 4 : load<usize>(base + vertex * 4);
}
