// Cube maps: which face a direction shows, and where on it.
import { copyTexel, loadTexel, storeTexel, texelAt } from '../image/texel';
import { Encoding, Level, Texture } from '../layout';
import { Vec4, add, choose, div, gatherWords, madd, mul, recordAt, signOf, splat, splatField, sub } from '../simd';
import { reserve } from '../workspace';

/** Masks of the lanes whose direction is longest along x, and along y. */
@inline function isAlongX(x: v128, y: v128, z: v128): v128 {
  return v128.and(f32x4.ge(f32x4.abs(x), f32x4.abs(y)), f32x4.gt(f32x4.abs(x), f32x4.abs(z)));
}


@inline function isAlongY(x: v128, y: v128, z: v128): v128 {
  return v128.and(f32x4.gt(f32x4.abs(y), f32x4.abs(x)), f32x4.gt(f32x4.abs(y), f32x4.abs(z)));
}

/** Turns a vector to the axes of the face that `direction` shows: x across it, y down it, and z towards it. */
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

/** `place` gets the coordinates on the face in x and y, the face's number in z, and its scale in w. */
@inline export function projectOnFace(direction: Vec4, place: Vec4): void {
  turnToFace(direction, direction.x, direction.y, direction.z, place);
  const scale = div(splat(0.5), place.z);
  place.x = madd(place.x, scale, splat(0.5));
  place.y = madd(place.y, scale, splat(0.5));
  place.z = place.w;
  place.w = scale;
}

/** Turns a small step of the direction into one on its face, in place. */
export function stepOnFace(direction: Vec4, place: Vec4, step: Vec4): void {
  turnToFace(direction, step.x, step.y, step.z, step);
  const outwards = add(step.z, step.z);
  step.x = mul(madd(sub(splat(0.5), place.x), outwards, step.x), place.w);
  step.y = mul(madd(sub(splat(0.5), place.y), outwards, step.y), place.w);
}

/** From a level of the first face to the same of each lane's face. */
@inline export function faceOffsets(texture: Texture, level: Level, faces: v128): v128 {
  const records = i32x4.mul(faces, i32x4.splat(texture.levelCount * offsetof<Level>()));
  const origins = gatherWords(i32x4.add(records, i32x4.splat(changetype<i32>(level) + offsetof<Level>('texels'))));
  return i32x4.sub(origins, splatField(level, offsetof<Level>('texels')));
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

const work = reserve(2 * offsetof<Vec4>());

/** Fills a face's border from the faces around it, so that filtering crosses the seams. */
export function fillCubeBorder(texture: Texture, face: i32, number: i32): void {
  const level = recordAt<Level>(texture.levels, face * texture.levelCount + number);
  const size = <i32>level.width;
  const direction = recordAt<Vec4>(work, 0),
    found = recordAt<Vec4>(work, 1);
  for (let y = -1; y <= size; y++) {
    for (let x = -1; x <= size; x += y < 0 || y == size ? 1 : size + 1) {
      setDirection(face, splat(<f32>x + 0.5), splat(<f32>y + 0.5), level.width, direction);
      projectOnFace(direction, found);
      const neighbour = recordAt<Level>(texture.levels, i32x4.extract_lane(found.z, 0) * texture.levelCount + number);
      const column = min(<i32>(f32x4.extract_lane(found.x, 0) * level.width), size - 1),
        row = min(<i32>(f32x4.extract_lane(found.y, 0) * level.width), size - 1);
      copyTexel(texelAt(level, x, y), texelAt(neighbour, column, row), level.texelShift);
    }
  }
  if (level.format.encoding >= Encoding.Int) return;
  for (let corner = 0; corner < 4; corner++) fillCorner(level, corner & 1 ? size : -1, corner & 2 ? size : -1);
}

/** Only three texels meet at a cube's corner. Their mean stands in for a fourth. */
function fillCorner(level: Level, x: i32, y: i32): void {
  const format = level.format;
  const innerX = x < 0 ? 0 : x - 1,
    innerY = y < 0 ? 0 : y - 1;
  const beside = add(loadTexel(format, texelAt(level, x, innerY)), loadTexel(format, texelAt(level, innerX, y)));
  storeTexel(
    format,
    texelAt(level, x, y),
    div(add(beside, loadTexel(format, texelAt(level, innerX, innerY))), splat(3)),
  );
}
