// The directions that lighting needs at each point: towards the eye, and away from the surface.
import { Draw, Material, MaterialMap, NO_SLOT, ShadingModel } from '../../layout';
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
import { TEXEL_ONE, Texel, ofQuad } from '../../texture/batch';
import { Quad, quadsBetween } from '../../quad';
import { readData } from './maps';
import { ShadingPoint, pointAt } from './point';

/** `isBase` is false for the clear coat's normal, which is found first. */
export function findNormals(
  draw: Draw,
  map: MaterialMap | null,
  scale: f32,
  isBase: bool,
  first: Quad,
  end: Quad,
): void {
  const count = quadsBetween(first, end),
    last = pointAt(count);
  if (map) readData(map, count, draw.tangentSlot == NO_SLOT);
  if (draw.normalSlot == NO_SLOT) findFacetNormals(draw.positionSlot, first, last);
  else normalize(draw.normalSlot, last);
  if (isBase && changetype<Material>(draw.material).shading == ShadingModel.Physical) roughenByCurvature(draw, last);
  if (map) applyNormalMap(findTangents(draw, count), scale, last);
  turnToSeenSide(draw.positionSlot != NO_SLOT, first, last);
}

function normalize(slot: i32, end: ShadingPoint): void {
  let point = pointAt(0);
  do point.normal.setNormalized(point.varyings(slot).x, point.varyings(slot).y, point.varyings(slot).z);
  while ((point = point.next) != end);
}

function turnToSeenSide(hasView: bool, quad: Quad, end: ShadingPoint): void {
  let point = pointAt(0);
  do {
    const normal = point.normal,
      backSign = signOf(quad.primitive.backFacing);
    const x = v128.xor(normal.x, backSign),
      y = v128.xor(normal.y, backSign),
      z = v128.xor(normal.z, backSign);
    normal.setXyz(x, y, z);
    if (hasView) normal.w = atLeast(splat(1e-4), point.view.dot(x, y, z));
    quad = after(quad);
  } while ((point = point.next) != end);
}


@inline function largestStep(value: v128): v128 {
  return atLeast(f32x4.abs(stepRight(value)), f32x4.abs(stepUp(value)));
}

/** Geometric specular antialiasing: the normal's change across a pixel counts as roughness. */
function roughenByCurvature(draw: Draw, end: ShadingPoint): void {
  // The lanes of a splat's quad are different points.
  const isQuad = i32x4.splat(draw.drawsSplats ? 0 : -1);
  let point = pointAt(0);
  do {
    const alongXy = atLeast(atLeast(splat(0), largestStep(point.normal.x)), largestStep(point.normal.y)),
      curvature = v128.and(atLeast(alongXy, largestStep(point.normal.z)), isQuad);
    point.finish.curvature = curvature;
    point.finish.roughness = atMost(splat(1), add(point.finish.roughness, curvature));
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
function findFacetNormals(positionSlot: i32, quad: Quad, end: ShadingPoint): void {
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

/** Each point's `texel` is the map's. In two loops, the divisions of several points overlap. */
function applyNormalMap(tangent: Vec4, scale: f32, end: ShadingPoint): void {
  let point = pointAt(0);
  do {
    // Gram–Schmidt: an interpolated tangent is not at right angles to the normal.
    const normal = point.normal,
      lean = tangent.along(normal);
    point.spare.setNormalized(
      sub(tangent.x, mul(normal.x, lean)),
      sub(tangent.y, mul(normal.y, lean)),
      sub(tangent.z, mul(normal.z, lean)),
    );
    point.spare.w = signOf(tangent.w);
    tangent = ofQuad(tangent, 1);
  } while ((point = point.next) != end);
  point = pointAt(0);
  do perturbNormal(point.normal, point.spare, point.texel, scale);
  while ((point = point.next) != end);
}

/** The tangent's w has the sign of the bitangent. */
@inline function perturbNormal(normal: Vec4, tangent: Vec4, texel: Texel, scale: f32): void {
  const nx = normal.x,
    ny = normal.y,
    nz = normal.z;
  const tx = tangent.x,
    ty = tangent.y,
    tz = tangent.z;
  const toSigned = splat(2 / TEXEL_ONE),
    minusOne = splat(-1);
  const t = mul(madd(texel.red, toSigned, minusOne), splat(scale));
  const b = v128.xor(mul(madd(texel.green, toSigned, minusOne), splat(scale)), tangent.w);
  const n = madd(texel.blue, toSigned, minusOne);
  normal.setNormalized(
    dot3(t, b, n, tx, sub(mul(ny, tz), mul(nz, ty)), nx),
    dot3(t, b, n, ty, sub(mul(nz, tx), mul(nx, tz)), ny),
    dot3(t, b, n, tz, sub(mul(nx, ty), mul(ny, tx)), nz),
  );
}

/** Returns the first point's: the mesh's own, or else that of its `uv`, which then takes the place of its radiance. */
export function findTangents(draw: Draw, count: i32): Vec4 {
  if (draw.tangentSlot != NO_SLOT) return pointAt(0).varyings(draw.tangentSlot);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next)
    deriveTangent(point, point.varyings(draw.positionSlot));
  return pointAt(0).radiance;
}

/** For a mesh without tangents: the way u grows on the surface, and in w the side on which v falls. */
@inline function deriveTangent(point: ShadingPoint, position: Vec4): void {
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
}
