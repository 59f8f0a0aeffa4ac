// Look-ups by whole numbers: texelFetch and textureSize.
import { Level, Texture, TextureType } from '../layout';
import { Vec4, gatherWords, toInteger } from '../simd';
import { offsetAlong } from './look-up';
import { readTexels } from './read';

/** One field of each lane's level. The levels must be there. */
@inline function levelField(texture: Texture, numbers: v128, field: usize): v128 {
  if (!v128.any_true(numbers)) return v128.load32_splat(texture.levels + field);
  return gatherWords(
    i32x4.add(i32x4.mul(numbers, i32x4.splat(offsetof<Level>())), i32x4.splat(texture.levels + field)),
  );
}

/** A mask of the lanes from 0 up to, but without, `count`. */
@inline function isBelow(values: v128, count: v128): v128 {
  return v128.andnot(i32x4.lt_s(values, count), i32x4.shr_s(values, 31));
}

/** As in WebGL, a texel that is not there reads as zeros. */
export function fetchTexels(texture: Texture, out: Vec4): void {
  const x = i32x4.add(out.x, i32x4.splat(offsetAlong(0))),
    y = i32x4.add(out.y, i32x4.splat(offsetAlong(1)));
  let isThere = isBelow(out.w, i32x4.splat(texture.levelCount));
  const numbers = v128.and(out.w, isThere);
  isThere = v128.and(isThere, isBelow(x, toInteger(levelField(texture, numbers, offsetof<Level>('width')))));
  isThere = v128.and(isThere, isBelow(y, toInteger(levelField(texture, numbers, offsetof<Level>('height')))));
  const rowBytes = levelField(texture, numbers, offsetof<Level>('rowBytes'));
  let offsets = i32x4.add(i32x4.mul(y, rowBytes), i32x4.shl(x, texture.texelShift));
  if (texture.type != TextureType.Flat) {
    const z = i32x4.add(out.z, i32x4.splat(offsetAlong(2)));
    isThere = v128.and(isThere, isBelow(z, levelField(texture, numbers, offsetof<Level>('layers'))));
    offsets = i32x4.add(offsets, i32x4.mul(z, levelField(texture, numbers, offsetof<Level>('layerBytes'))));
  }
  const origins = levelField(texture, numbers, offsetof<Level>('texels'));
  out.z = i32x4.add(origins, v128.and(offsets, isThere));
  readTexels(texture.reading, texture, out);
  if (i32x4.all_true(isThere)) return;
  out.set(v128.and(out.x, isThere), v128.and(out.y, isThere), v128.and(out.z, isThere), v128.and(out.w, isThere));
}

/** The width, height and layers of each lane's level, as integers. */
export function measureTexture(texture: Texture, out: Vec4): void {
  const isThere = isBelow(out.w, i32x4.splat(texture.levelCount));
  const numbers = v128.and(out.w, isThere);
  out.x = v128.and(isThere, toInteger(levelField(texture, numbers, offsetof<Level>('width'))));
  out.y = v128.and(isThere, toInteger(levelField(texture, numbers, offsetof<Level>('height'))));
  out.z = v128.and(isThere, levelField(texture, numbers, offsetof<Level>('layers')));
}
