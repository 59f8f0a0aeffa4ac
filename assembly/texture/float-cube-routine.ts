// A program looks a float cube up one quad at a time, and a library's filters do so millions of times. Nearly every quad
// lies inside one face and has one level of detail, and is then read straight from registers.
import { Level, SampleKind, Texture } from '../layout';
import {
  Vec4,
  add,
  after,
  atLeast,
  atMost,
  constant,
  div,
  mix,
  mul,
  recordAt,
  signOf,
  splat,
  splatField,
  splatX,
  toFloat,
  toInteger,
} from '../simd';
import { addressesOf, shareOf, toFixedInside } from './address';
import { CLEAR_OF_EDGE, sampleFloatCubes } from './float-cube';
import { sampleAnyhow } from './general';
import { requestOf, weighVectors } from './read';

const HALF = memory.data<f32>([0.5]);
const LIMIT = memory.data<f32>([CLEAR_OF_EDGE]);

export function sampleFloatCubeInDetail(
  cube: Texture,
  out: Vec4,
  x: v128,
  y: v128,
  zeros: v128,
  reference: v128,
): void {
  const request = requestOf(out);
  if (request.kind != SampleKind.Level) return sampleAnyhow(cube, out, x, y, zeros, reference);
  if (sampleInsideFace(cube, x, y, request.z, request.detail, out)) return;
  out.set(x, y, request.z, request.detail);
  sampleFloatCubes(cube, out, 1);
}

/** Gives just what `sampleFloatCubes` would, or else returns false. The first lane chooses the face. */
@inline function sampleInsideFace(cube: Texture, x: v128, y: v128, z: v128, detail: v128, out: Vec4): bool {
  const longX = f32x4.abs(x),
    longY = f32x4.abs(y),
    longZ = f32x4.abs(z);
  let face: i32, towards: v128, across: v128, down: v128;
  if (i32x4.bitmask(f32x4.gt(longX, atLeast(longY, longZ))) & 1) {
    face = 0;
    towards = x;
    across = v128.xor(f32x4.neg(z), signOf(x));
    down = f32x4.neg(y);
  } else if (i32x4.bitmask(f32x4.gt(longY, longZ)) & 1) {
    face = 2;
    towards = y;
    across = x;
    down = v128.xor(z, signOf(y));
  } else {
    face = 4;
    towards = z;
    across = v128.xor(x, signOf(z));
    down = f32x4.neg(y);
  }
  const half = constant(HALF),
    limit = constant(LIMIT),
    scale = div(half, f32x4.abs(towards)),
    signs = i32x4.bitmask(towards);
  across = mul(across, scale);
  down = mul(down, scale);
  const isOnFace = v128.and(f32x4.lt(f32x4.abs(across), limit), f32x4.lt(f32x4.abs(down), limit));
  if (i32x4.bitmask(v128.and(isOnFace, f32x4.eq(detail, splatX(detail)))) != 15 || (signs + 1) & 14) return false;

  const bounded = f32x4.extract_lane(
      atMost(toFloat(splatField(cube, offsetof<Texture>('lastLevel'))), atLeast(splat(0), detail)),
      0,
    ),
    finer = floor(bounded),
    level = recordAt<Level>(
      cube.levels,
      (face + (signs & 1)) * cube.levelCount + i32x4.extract_lane(toInteger(splat(finer)), 0),
    );
  const u = add(across, half),
    v = add(down, half);
  readInside(level, u, v, out);
  if (bounded > finer) {
    const x = out.x,
      y = out.y,
      z = out.z,
      w = out.w,
      share = splat(bounded - finer);
    readInside(after(level), u, v, out);
    out.set(mix(x, out.x, share), mix(y, out.y, share), mix(z, out.z, share), mix(w, out.w, share));
  }
  return true;
}


@inline function readInside(level: Level, u: v128, v: v128, out: Vec4): void {
  const span = splatField(level, offsetof<Level>('spanX')),
    x = toFixedInside(u, span),
    y = toFixedInside(v, span);
  weighVectors(addressesOf(level, x, y, 4), level.rowBytes, shareOf(x), shareOf(y), out);
}
