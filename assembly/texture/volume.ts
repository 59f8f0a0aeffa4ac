// Routines for one level of a volume of bytes, with linear filters. A marched ray calls them at every step.
import { Filter, Texture } from '../layout';
import { Vec4, constant, mix, mul, toFloat } from '../simd';
import { reserve } from '../workspace';
import {
  addressesOf,
  fartherSlice,
  fixedX,
  fixedY,
  fixedZ,
  fold,
  loadPairs,
  nearerSlice,
  shareOf,
  stepsOf,
} from './address';
import { fractionOf, weighBytes } from './filter';
import { laneOf, setRed } from './read';
import { ofQuad } from './steps';
import { FloatTexel, PER_TEXEL_ONE, Texel } from './texels';

let nearerTexel = changetype<Texel>(0);

export function reserveVolumeScratch(): void {
  nearerTexel = changetype<Texel>(reserve(offsetof<Texel>()));
}

export function sampleByteVolume(texture: Texture, first: Vec4, count: i32): void {
  sampleVolume(texture, first, count, false);
}

/** For a volume with no other channel, as most are. */
export function sampleRedVolume(texture: Texture, first: Vec4, count: i32): void {
  sampleVolume(texture, first, count, true);
}


@inline function sampleVolume(texture: Texture, quad: Vec4, count: i32, isRed: bool): void {
  do {
    sampleQuad(texture, quad, isRed);
    quad = ofQuad(quad, 1);
  } while (--count);
}


@inline function sampleQuad(texture: Texture, out: Vec4, isRed: bool): void {
  const x = fixedX(Filter.Linear, texture, fold(texture.wrapS, out.x)),
    y = fixedY(Filter.Linear, texture, fold(texture.wrapT, out.y)),
    z = fixedZ(Filter.Linear, texture, texture.wrapR, out.z);
  const at = addressesOf(texture, x, y, 2),
    rowBytes = texture.rowBytes;
  const nearer = i32x4.add(at, nearerSlice(texture, z)),
    farther = i32x4.add(at, fartherSlice(texture, z));
  if (isRed) {
    const right = stepsOf(x),
      weights = v128.or(i32x4.sub(i32x4.splat(256), right), i32x4.shl(right, 16)),
      up = shareOf(y);
    const red = mix(weighSlice(nearer, rowBytes, weights, up), weighSlice(farther, rowBytes, weights, up), shareOf(z));
    return setRed(texture, mul(red, constant(PER_TEXEL_ONE)), out);
  }
  const texel = nearerTexel;
  weighBytes(nearer, rowBytes, x, y, texel, false, texel, z);
  weighBytes(farther, rowBytes, x, y, changetype<FloatTexel>(out), true, texel, fractionOf(z));
}


@inline function weighSlice(at: v128, rowBytes: i32, weights: v128, up: v128): v128 {
  return mix(weighRow(at, 0, weights), weighRow(at, rowBytes, weights), up);
}

/** Green is zero, so the low half of a texel is its red. Each lane of `weights` has the left one and the right one. */
@inline function weighRow(at: v128, offset: i32, weights: v128): v128 {
  const front = loadPairs(laneOf(at, 0) + offset, laneOf(at, 1) + offset),
    back = loadPairs(laneOf(at, 2) + offset, laneOf(at, 3) + offset);
  const low = i32x4.splat(0xffff);
  return toFloat(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(v128.and(front, low), v128.and(back, low)), weights));
}
