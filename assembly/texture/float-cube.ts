// The cubes of a panorama, ours or a library's, are read at every pixel, each lane at a level of its own, and so have a routine to themselves.
import { Level, SampleKind, Texture } from '../layout';
import {
  ROUNDER,
  Vec4,
  add,
  atLeast,
  atMost,
  gatherWords,
  mix,
  mul,
  splat,
  splatW,
  splatX,
  splatY,
  splatZ,
  sub,
  toInteger,
} from '../simd';
import { reserve } from '../workspace';
import { addressesFrom, shareOf, toFixed } from './address';
import { projectOnFace } from './cube';
import { sampleAnyhow } from './general';
import { requestOf, weighVectorPixel } from './read';

let direction = changetype<Vec4>(0);
let place = changetype<Vec4>(0);
/** A vector for each pixel, and at last one for each channel. */
let light = changetype<Vec4>(0);

export function reserveFloatCubeScratch(): void {
  direction = changetype<Vec4>(reserve(offsetof<Vec4>()));
  place = changetype<Vec4>(reserve(offsetof<Vec4>()));
  light = changetype<Vec4>(reserve(offsetof<Vec4>()));
}

/** Trilinear, for a cube whose side is a power of two. The result holds until the next look-up. */
export function sampleFloatCube(cube: Texture, x: v128, y: v128, z: v128, detail: v128): Vec4 {
  readCube(cube, x, y, z, detail, light);
  return light;
}

/** The same as a program's routine. */
export function sampleFloatCubeInDetail(
  cube: Texture,
  out: Vec4,
  x: v128,
  y: v128,
  zeros: v128,
  reference: v128,
): void {
  const request = requestOf(out);
  if (request.kind == SampleKind.Level) readCube(cube, x, y, request.z, request.detail, out);
  else sampleAnyhow(cube, out, x, y, zeros, reference);
}

function readCube(cube: Texture, x: v128, y: v128, z: v128, detail: v128, out: Vec4): void {
  const last = splat(<f32>cube.lastLevel),
    bounded = atMost(last, atLeast(splat(0), detail)),
    finer = f32x4.floor(bounded),
    share = sub(bounded, finer);
  direction.set(x, y, z, z);
  projectOnFace(direction, place);
  readLevels(cube, toInteger(finer), false, share);
  if (v128.any_true(share)) readLevels(cube, toInteger(atMost(last, add(finer, splat(1)))), true, share);
  out.setTransposed(light.x, light.y, light.z, light.w);
}


@inline function readLevels(cube: Texture, numbers: v128, mixes: bool, share: v128): void {
  const indices = i32x4.add(i32x4.mul(place.z, i32x4.splat(cube.levelCount)), numbers),
    records = i32x4.add(i32x4.mul(indices, i32x4.splat(offsetof<Level>())), i32x4.splat(cube.levels));
  const rowBytes = gatherWords(i32x4.add(records, i32x4.splat(offsetof<Level>('rowBytes')))),
    corners = gatherWords(i32x4.add(records, i32x4.splat(offsetof<Level>('corner'))));
  // Each level takes one off the exponent of the side.
  const span = i32x4.sub(mul(splat(cube.width), splat(256)), i32x4.shl(numbers, 23)),
    low = splat(ROUNDER + 128);
  const x = toFixed(place.x, span, low, add(span, low)),
    y = toFixed(place.y, span, low, add(span, low));
  const at = addressesFrom(corners, rowBytes, x, y, 4),
    across = shareOf(x),
    up = shareOf(y);
  const a = weighVectorPixel(i32x4.extract_lane(at, 0), i32x4.extract_lane(rowBytes, 0), splatX(across), splatX(up)),
    b = weighVectorPixel(i32x4.extract_lane(at, 1), i32x4.extract_lane(rowBytes, 1), splatY(across), splatY(up)),
    c = weighVectorPixel(i32x4.extract_lane(at, 2), i32x4.extract_lane(rowBytes, 2), splatZ(across), splatZ(up)),
    d = weighVectorPixel(i32x4.extract_lane(at, 3), i32x4.extract_lane(rowBytes, 3), splatW(across), splatW(up));
  if (!mixes) return light.set(a, b, c, d);
  light.set(
    mix(light.x, a, splatX(share)),
    mix(light.y, b, splatY(share)),
    mix(light.z, c, splatZ(share)),
    mix(light.w, d, splatW(share)),
  );
}
