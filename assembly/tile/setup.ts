// Sets up four primitives at a time for one tile: their outline, and the planes from which pixels interpolate.
import { Batch, cornerVertex, signedArea } from '../geometry/batch';
import { Draw, SUBPIXELS } from '../layout';
import { Vec4, add, div, madd, max3, min3, mul, negateWhere, recordAt, splat, sub, toFloat } from '../simd';
import { reserve } from '../workspace';
import { outlineLines, outlinePoints } from './lines';
import { excludesTies, outline, setBox, setEdge } from './outline';
import { Primitive, PrimitiveGroup, ScreenPlane } from './quad';
import { tileX, tileY } from './target';

/** For each corner: x and y in sub-pixels from the tile's first pixel, depth, and 1 / w. */
let corners: usize = 0;
let cutWeights: usize = 0;
/** The change in the screen-space weight of corner 1 (x, y) and of corner 2 (z, w) from one pixel to the next. */
let gradients = changetype<Vec4>(0);

export function reserveSetupScratch(): void {
  corners = reserve(3 * offsetof<Vec4>());
  cutWeights = reserve(3 * offsetof<Vec4>());
  gradients = changetype<Vec4>(reserve(offsetof<Vec4>()));
}


@inline function gatherCorner(
  vertices: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  corner: usize,
  out: usize,
): Vec4 {
  const gathered = recordAt<Vec4>(out, <i32>corner);
  gathered.setTransposed(
    cornerVertex(vertices, a, corner),
    cornerVertex(vertices, b, corner),
    cornerVertex(vertices, c, corner),
    cornerVertex(vertices, d, corner),
  );
  return gathered;
}


@inline function moveIntoTile(corner: Vec4): void {
  corner.x = i32x4.sub(corner.x, i32x4.splat(tileX * SUBPIXELS));
  corner.y = i32x4.sub(corner.y, i32x4.splat(tileY * SUBPIXELS));
}

/** `a` to `d` are the addresses of the primitives' corner lists. */
export function setUp(batch: Batch, a: usize, b: usize, c: usize, d: usize, group: PrimitiveGroup): void {
  const draw = batch.draw;
  const v0 = gatherCorner(batch.windowVertices, a, b, c, d, 0, corners);
  moveIntoTile(v0);
  const v1 = gatherCorner(batch.windowVertices, a, b, c, d, 1, corners);
  moveIntoTile(v1);
  const v2 = gatherCorner(batch.windowVertices, a, b, c, d, 2, corners);
  moveIntoTile(v2);

  const cornerCount = draw.mesh.cornerCount;
  if (cornerCount == 3) {
    const clockwise = outlineTriangles(v0, v1, v2);
    group.backFacing = batch.frontIsClockwise ? v128.not(clockwise) : clockwise;
  } else {
    if (cornerCount == 2) outlineLines(draw, v0, v1, gradients);
    else outlinePoints(draw, v0, gradients);
    group.backFacing = i32x4.splat(0);
  }

  const toOriginX = mul(toFloat(v0.x), splat(-1 / <f32>SUBPIXELS));
  const toOriginY = mul(toFloat(v0.y), splat(-1 / <f32>SUBPIXELS));
  setPlane(group.depth, v0.z, v1.z, v2.z, toOriginX, toOriginY);
  if (draw.offsetFactor != 0 || draw.offsetUnits != 0) offsetDepth(draw, group.depth, max3(v0.z, v1.z, v2.z));

  // Dividing by w makes a quantity linear on screen; each pixel multiplies by w again.
  const zero = splat(0),
    one = splat(1);
  const q0 = draw.screenLinear ? one : v0.w,
    q1 = draw.screenLinear ? one : v1.w,
    q2 = draw.screenLinear ? one : v2.w;
  setPlane(group.inverseW, q0, q1, q2, toOriginX, toOriginY);
  if (batch.cutWeights) {
    const cut0 = gatherCorner(batch.cutWeights, a, b, c, d, 0, cutWeights);
    const cut1 = gatherCorner(batch.cutWeights, a, b, c, d, 1, cutWeights);
    const cut2 = gatherCorner(batch.cutWeights, a, b, c, d, 2, cutWeights);
    setPlane(group.weight1OverW, mul(cut0.x, q0), mul(cut1.x, q1), mul(cut2.x, q2), toOriginX, toOriginY);
    setPlane(group.weight2OverW, mul(cut0.y, q0), mul(cut1.y, q1), mul(cut2.y, q2), toOriginX, toOriginY);
    a = b = c = d = batch.wholeCorners;
  } else {
    setSlopes(group.weight1OverW, zero, mul(gradients.x, q1), mul(gradients.y, q1), toOriginX, toOriginY);
    setSlopes(group.weight2OverW, zero, mul(gradients.z, q2), mul(gradients.w, q2), toOriginX, toOriginY);
  }

  if (batch.varyings) linkVertices(batch, a, b, c, d, group, true);
  else linkVertices(batch, a, b, c, d, group, false);
}

/** Returns a mask of the clockwise ones. */
@inline function outlineTriangles(v0: Vec4, v1: Vec4, v2: Vec4): v128 {
  const x0 = v0.x,
    y0 = v0.y,
    x1 = v1.x,
    y1 = v1.y,
    x2 = v2.x,
    y2 = v2.y;
  setBox(outline, min3(x0, x1, x2), max3(x0, x1, x2), min3(y0, y1, y2), max3(y0, y1, y2));
  const toX1 = i32x4.sub(x1, x0),
    toY1 = i32x4.sub(y1, y0),
    toX2 = i32x4.sub(x2, x0),
    toY2 = i32x4.sub(y2, y0);
  const area = signedArea(toX1, toY1, toX2, toY2);
  const scale = div(splat(<f32>SUBPIXELS), area);
  gradients.x = mul(toFloat(toY2), scale);
  gradients.y = mul(toFloat(i32x4.neg(toX2)), scale);
  gradients.z = mul(toFloat(i32x4.neg(toY1)), scale);
  gradients.w = mul(toFloat(toX1), scale);

  const clockwise = i32x4.shr_s(area, 31);
  setTriangleEdge(0, v0, v1, clockwise);
  setTriangleEdge(1, v1, v2, clockwise);
  setTriangleEdge(2, v2, v0, clockwise);
  return clockwise;
}


@inline function setTriangleEdge(index: i32, from: Vec4, to: Vec4, clockwise: v128): void {
  const perX = negateWhere(clockwise, i32x4.sub(from.y, to.y));
  const perY = negateWhere(clockwise, i32x4.sub(to.x, from.x));
  setEdge(outline, index, from.x, from.y, perX, perY, excludesTies(perX, perY));
}

/** The plane that takes these values at the three corners. */
@inline function setPlane(plane: ScreenPlane, at0: v128, at1: v128, at2: v128, toOriginX: v128, toOriginY: v128): void {
  const to1 = sub(at1, at0),
    to2 = sub(at2, at0);
  setSlopes(
    plane,
    at0,
    madd(to1, gradients.x, mul(to2, gradients.z)),
    madd(to1, gradients.y, mul(to2, gradients.w)),
    toOriginX,
    toOriginY,
  );
}


@inline function setSlopes(
  plane: ScreenPlane,
  at0: v128,
  perX: v128,
  perY: v128,
  toOriginX: v128,
  toOriginY: v128,
): void {
  plane.origin = add(madd(perX, toOriginX, mul(perY, toOriginY)), at0);
  plane.perX = perX;
  plane.perY = perY;
}

/** OpenGL's polygon offset: factor × the steepest slope + units × the last place of the largest depth. */
function offsetDepth(draw: Draw, depth: ScreenPlane, largest: v128): void {
  const slope = f32x4.pmax(f32x4.abs(depth.perX), f32x4.abs(depth.perY));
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
