// Cube maps: which face a direction shows, and where on it.
import { Level, Texture } from '../layout';
import { Vec4, choose, div, madd, recordAt, signOf, splat } from '../simd';
import { texelAt } from './texel-address';

/** Masks of the lanes whose direction is longest along x, and along y. */
@inline function isAlongX(x: v128, y: v128, z: v128): v128 {
  return v128.and(f32x4.ge(f32x4.abs(x), f32x4.abs(y)), f32x4.gt(f32x4.abs(x), f32x4.abs(z)));
}


@inline function isAlongY(x: v128, y: v128, z: v128): v128 {
  return v128.and(f32x4.gt(f32x4.abs(y), f32x4.abs(x)), f32x4.gt(f32x4.abs(y), f32x4.abs(z)));
}

/**
 * Puts a point on the face that `direction` shows: `out` gets its coordinates there in x and y, and the face's number
 * in z. Only for a derivative is the point any other than the direction itself.
 */
export function projectOnFace(direction: Vec4, x: v128, y: v128, z: v128, out: Vec4): void {
  const alongX = isAlongX(direction.x, direction.y, direction.z),
    alongY = isAlongY(direction.x, direction.y, direction.z);
  const sign = signOf(choose(alongX, direction.x, choose(alongY, direction.y, direction.z)));
  const major = v128.xor(choose(alongX, x, choose(alongY, y, z)), sign);
  const across = choose(alongX, v128.xor(f32x4.neg(z), sign), choose(alongY, x, v128.xor(x, sign)));
  const down = choose(alongY, v128.xor(z, sign), f32x4.neg(y));
  const scale = div(splat(0.5), major);
  out.x = madd(across, scale, splat(0.5));
  out.y = madd(down, scale, splat(0.5));
  out.z = i32x4.add(
    choose(alongX, i32x4.splat(0), choose(alongY, i32x4.splat(2), i32x4.splat(4))),
    i32x4.shr_u(sign, 31),
  );
}

/** Fills a face's border from the faces around it, so that filtering crosses the seams. `work` is scratch for two. */
export function fillCubeBorder(texture: Texture, face: i32, number: i32, work: usize): void {
  const level = recordAt<Level>(texture.levels, face * texture.levelCount + number);
  const size = <i32>level.width;
  const direction = recordAt<Vec4>(work, 0),
    found = recordAt<Vec4>(work, 1);
  for (let y = -1; y <= size; y++) {
    for (let x = -1; x <= size; x += y < 0 || y == size ? 1 : size + 1) {
      const across = (<f32>x * 2 + 1 - level.width) / level.width,
        down = (<f32>y * 2 + 1 - level.width) / level.width;
      const side: f32 = face & 1 ? -1 : 1;
      direction.x = splat(face < 2 ? side : face < 4 ? across : across * side);
      direction.y = splat(face >> 1 == 1 ? side : -down);
      direction.z = splat(face < 2 ? -across * side : face < 4 ? down * side : side);
      projectOnFace(direction, direction.x, direction.y, direction.z, found);
      const neighbour = recordAt<Level>(texture.levels, i32x4.extract_lane(found.z, 0) * texture.levelCount + number);
      const column = min(<i32>(f32x4.extract_lane(found.x, 0) * level.width), size - 1),
        row = min(<i32>(f32x4.extract_lane(found.y, 0) * level.width), size - 1);
      store<u32>(texelAt(level, x, y), load<u32>(texelAt(neighbour, column, row)));
    }
  }
}
