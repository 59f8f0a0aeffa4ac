// Cube maps: which face a direction shows, and where on it.
import { Vec4, add, atLeast, choose, div, madd, mul, signOf, splat, splatX, sub } from '../simd';
import { reserve } from '../workspace';
import { ofQuad } from './batch';

/** From the middle of a face. Any nearer to the edge, rounding might pick the next face. */
const CLEAR_OF_EDGE: f32 = 0.4999;

const turned = changetype<Vec4>(reserve(offsetof<Vec4>()));
const axes = changetype<Vec4>(reserve(offsetof<Vec4>()));

/** Masks of the lanes whose direction is longest along x, and along y. */
@inline function isAlongX(x: v128, y: v128, z: v128): v128 {
  return v128.and(f32x4.ge(f32x4.abs(x), f32x4.abs(y)), f32x4.gt(f32x4.abs(x), f32x4.abs(z)));
}


@inline function isAlongY(x: v128, y: v128, z: v128): v128 {
  return v128.and(f32x4.gt(f32x4.abs(y), f32x4.abs(x)), f32x4.gt(f32x4.abs(y), f32x4.abs(z)));
}

/** Turns a vector to the face that `direction` shows: x across it, y down it, z towards it, and w the face's number. */
@inline function turnToFace(direction: Vec4, x: v128, y: v128, z: v128, out: Vec4): void {
  const alongX = isAlongX(direction.x, direction.y, direction.z),
    alongY = isAlongY(direction.x, direction.y, direction.z);
  const sign = signOf(choose(alongX, direction.x, choose(alongY, direction.y, direction.z)));
  out.x = choose(alongX, v128.xor(f32x4.neg(z), sign), choose(alongY, x, v128.xor(x, sign)));
  out.y = choose(alongY, v128.xor(z, sign), f32x4.neg(y));
  out.z = v128.xor(choose(alongX, x, choose(alongY, y, z)), sign);
  const axis = i32x4.add(v128.and(alongY, i32x4.splat(2)), v128.andnot(i32x4.splat(4), v128.or(alongX, alongY)));
  out.w = i32x4.add(axis, i32x4.shr_u(sign, 31));
}

/** Replaces each quad's direction by its coordinates on a face in x and y, and that face's number in z. */
export function projectOnFaces(quad: Vec4, count: i32): void {
  const end = ofQuad(quad, count),
    half = splat(0.5);
  do {
    // An axis's number is turned as a coordinate would be, and so gains the sign that its face gives it.
    turnToFace(quad, i32x4.splat(0), i32x4.splat(1), i32x4.splat(2), axes);
    turnToFace(quad, quad.x, quad.y, quad.z, turned);
    const scale = div(half, turned.z);
    quad.setXyz(madd(turned.x, scale, half), madd(turned.y, scale, half), turned.w);
    quad = ofQuad(quad, 1);
    if (quad != end) quad = projectWhileOnFace(quad, end);
  } while (quad != end);
}

/** Most quads lie wholly on the face of the one before, and need no choice for each lane. Returns the first that does not. */
@inline function projectWhileOnFace(quad: Vec4, end: Vec4): Vec4 {
  const axis = <usize>(i32x4.extract_lane(axes.z, 0) & 3),
    acrossAxis = <usize>(i32x4.extract_lane(axes.x, 0) & 3),
    downAxis = <usize>(i32x4.extract_lane(axes.y, 0) & 3);
  const sign = signOf(splatX(axes.z)),
    acrossSign = signOf(splatX(axes.x)),
    downSign = signOf(splatX(axes.y));
  const half = splat(0.5),
    limit = splat(CLEAR_OF_EDGE),
    faces = splatX(axes.w);
  do {
    const scale = div(half, atLeast(splat(0), v128.xor(quad.channel(axis), sign)));
    const across = mul(v128.xor(quad.channel(acrossAxis), acrossSign), scale),
      down = mul(v128.xor(quad.channel(downAxis), downSign), scale);
    if (!i32x4.all_true(v128.and(f32x4.lt(f32x4.abs(across), limit), f32x4.lt(f32x4.abs(down), limit)))) break;
    quad.setXyz(add(across, half), add(down, half), faces);
  } while ((quad = ofQuad(quad, 1)) != end);
  return quad;
}

/** Turns two derivatives of a direction into those of the coordinates on its face, in place. */
export function projectDerivatives(direction: Vec4, perX: Vec4, perY: Vec4): void {
  turnToFace(direction, direction.x, direction.y, direction.z, turned);
  const inverse = div(splat(1), turned.z);
  projectDerivative(direction, inverse, perX);
  projectDerivative(direction, inverse, perY);
}

/** By the quotient rule. */
@inline function projectDerivative(direction: Vec4, inverse: v128, step: Vec4): void {
  turnToFace(direction, step.x, step.y, step.z, step);
  const outwards = mul(step.z, inverse);
  step.setScaled(
    sub(step.x, mul(turned.x, outwards)),
    sub(step.y, mul(turned.y, outwards)),
    splat(0),
    mul(inverse, splat(0.5)),
  );
}

/** The direction of a place on a face, which is given in texels. It is not a unit vector. */
export function setDirection(face: i32, x: v128, y: v128, size: f32, out: Vec4): void {
  const across = div(sub(add(x, x), splat(size)), splat(size)),
    down = div(sub(add(y, y), splat(size)), splat(size)),
    side = splat(face & 1 ? -1 : 1);
  out.x = face < 2 ? side : face < 4 ? across : mul(across, side);
  out.y = face >> 1 == 1 ? side : f32x4.neg(down);
  out.z = face < 2 ? f32x4.neg(mul(across, side)) : face < 4 ? mul(down, side) : side;
}
