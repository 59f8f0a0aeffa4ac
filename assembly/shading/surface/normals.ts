// The directions that lighting needs at each point: towards the eye, and away from the surface.
import { Draw, NO_SLOT, Surface, SurfaceMap, SurfaceShading } from '../../layout';
import {
  Vec4,
  add,
  after,
  atLeast,
  atMost,
  dot3,
  inverseLength,
  madd,
  mul,
  signOf,
  splat,
  splatW,
  splatX,
  splatY,
  splatZ,
  stepRight,
  stepUp,
  sub,
} from '../../simd';
import { TEXEL_ONE } from '../../texture/batch';
import { Quad, quadsBetween } from '../../quad';
import { readData } from './maps';
import { SurfacePoint, pointAt } from './point';

/** `isBase` is for the normal that all but a clear coat have, which comes last. */
export function findNormals(
  draw: Draw,
  map: SurfaceMap | null,
  scale: f32,
  isBase: bool,
  first: Quad,
  end: Quad,
): void {
  const count = quadsBetween(first, end),
    last = pointAt(count);
  if (map) readData(map, count, true);
  if (draw.normalSlot == NO_SLOT) findFacetNormals(draw.positionSlot, first, last);
  else normalize(draw.normalSlot, last);
  if (isBase && changetype<Surface>(draw.surface).shading == SurfaceShading.Physical) roughenByCurvature(last);
  if (map) for (let point = pointAt(0); point != last; point = point.next) bendNormal(draw, scale, point);
  turnToSeenSide(draw.positionSlot != NO_SLOT, first, last);
}

function normalize(slot: i32, end: SurfacePoint): void {
  let point = pointAt(0);
  do point.normal.setNormalized(point.varyings(slot).x, point.varyings(slot).y, point.varyings(slot).z);
  while ((point = point.next) != end);
}

function turnToSeenSide(hasView: bool, quad: Quad, end: SurfacePoint): void {
  let point = pointAt(0);
  do {
    const normal = point.normal,
      backSign = signOf(quad.primitive.backFacing);
    const x = v128.xor(normal.x, backSign),
      y = v128.xor(normal.y, backSign),
      z = v128.xor(normal.z, backSign);
    normal.setXyz(x, y, z);
    if (hasView) point.view.w = atLeast(splat(1e-4), point.view.dot(x, y, z));
    quad = after(quad);
  } while ((point = point.next) != end);
}


@inline function largestStep(value: v128): v128 {
  return atLeast(f32x4.abs(stepRight(value)), f32x4.abs(stepUp(value)));
}

/** Where the normal turns fast, a pixel sees many of them. As roughness, that keeps highlights from sparkling. */
function roughenByCurvature(end: SurfacePoint): void {
  let point = pointAt(0);
  do {
    const turn = atLeast(
      atLeast(atLeast(splat(0), largestStep(point.normal.x)), largestStep(point.normal.y)),
      largestStep(point.normal.z),
    );
    point.finish.curvature = turn;
    point.finish.roughness = atMost(splat(1), add(point.finish.roughness, turn));
  } while ((point = point.next) != end);
}

/** The eye is a homogeneous point: at infinity for a parallel projection. */
export function findViews(eye: v128, positionSlot: i32, count: i32): void {
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const position = point.varyings(positionSlot);
    point.view.setNormalized(
      sub(splatX(eye), mul(position.x, splatW(eye))),
      sub(splatY(eye), mul(position.y, splatW(eye))),
      sub(splatZ(eye), mul(position.z, splatW(eye))),
    );
  } while ((point = point.next) != end);
}

/** The normals of the triangles' fronts, from how the position changes across each quad. */
function findFacetNormals(positionSlot: i32, quad: Quad, end: SurfacePoint): void {
  let point = pointAt(0);
  do findFacing(point.varyings(positionSlot), false, point.normal);
  while ((point = point.next) != end);
  point = pointAt(0);
  do {
    const toFront = v128.xor(signOf(point.view.along(point.normal)), signOf(quad.primitive.backFacing));
    point.normal.scale(v128.xor(splat(1), toFront));
    quad = after(quad);
  } while ((point = point.next) != end);
}

/** The normal of the side that is seen. */
@inline export function findFacing(position: Vec4, flipsPicture: bool, out: Vec4): void {
  // One of the two is made unit first, or the product would underflow for a tiny model.
  out.setNormalized(stepRight(position.x), stepRight(position.y), stepRight(position.z));
  const upX = stepUp(position.x),
    upY = stepUp(position.y),
    upZ = stepUp(position.z);
  const x = sub(mul(out.y, upZ), mul(out.z, upY)),
    y = sub(mul(out.z, upX), mul(out.x, upZ)),
    z = sub(mul(out.x, upY), mul(out.y, upX));
  out.setScaled(x, y, z, flipsPicture ? f32x4.neg(inverseLength(x, y, z)) : inverseLength(x, y, z));
}

/** Turns the normal as the normal map's texel says. The point's radiance is not in use yet, and holds the tangent. */
function bendNormal(draw: Draw, scale: f32, point: SurfacePoint): void {
  const normal = point.normal;
  const tangent = tangentOf(draw, point);
  const nx = normal.x,
    ny = normal.y,
    nz = normal.z;
  const lean = tangent.dot(nx, ny, nz),
    side = signOf(tangent.w);
  const across = point.radiance;
  across.setNormalized(sub(tangent.x, mul(nx, lean)), sub(tangent.y, mul(ny, lean)), sub(tangent.z, mul(nz, lean)));
  const tx = across.x,
    ty = across.y,
    tz = across.z;

  const toSigned = splat(2 / TEXEL_ONE),
    minusOne = splat(-1);
  const t = mul(madd(point.texel.red, toSigned, minusOne), splat(scale));
  const b = v128.xor(mul(madd(point.texel.green, toSigned, minusOne), splat(scale)), side);
  const n = madd(point.texel.blue, toSigned, minusOne);
  normal.setNormalized(
    dot3(t, b, n, tx, sub(mul(ny, tz), mul(nz, ty)), nx),
    dot3(t, b, n, ty, sub(mul(nz, tx), mul(nx, tz)), ny),
    dot3(t, b, n, tz, sub(mul(nx, ty), mul(ny, tx)), nz),
  );
}

/** The mesh's own, or else that of the point's `uv`, which then takes the place of its radiance. */
@inline export function tangentOf(draw: Draw, point: SurfacePoint): Vec4 {
  return draw.tangentSlot == NO_SLOT
    ? deriveTangent(point, point.varyings(draw.positionSlot))
    : point.varyings(draw.tangentSlot);
}

/** For a mesh without tangents: the way u grows on the surface, and in w the side on which v falls. */
function deriveTangent(point: SurfacePoint, position: Vec4): Vec4 {
  const rightU = stepRight(point.uv.x),
    rightV = stepRight(point.uv.y),
    upU = stepUp(point.uv.x),
    upV = stepUp(point.uv.y);
  const uvTurn = signOf(sub(mul(rightU, upV), mul(upU, rightV)));
  const rx = stepRight(position.x),
    ry = stepRight(position.y),
    rz = stepRight(position.z);
  const ux = stepUp(position.x),
    uy = stepUp(position.y),
    uz = stepUp(position.z);
  const x = sub(mul(rx, upV), mul(ux, rightV)),
    y = sub(mul(ry, upV), mul(uy, rightV)),
    z = sub(mul(rz, upV), mul(uz, rightV));
  const screenTurn = point.normal.dot(
    sub(mul(ry, uz), mul(rz, uy)),
    sub(mul(rz, ux), mul(rx, uz)),
    sub(mul(rx, uy), mul(ry, ux)),
  );
  const tangent = point.radiance;
  tangent.setScaled(x, y, z, v128.xor(inverseLength(x, y, z), uvTurn));
  tangent.w = f32x4.neg(v128.xor(screenTurn, uvTurn));
  return tangent;
}
