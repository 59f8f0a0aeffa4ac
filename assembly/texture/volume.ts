// Routines for one level of a volume of bytes, with linear filters. A marched ray calls them at every step.
import { Filter, Texture, Wrap } from '../layout';
import { ROUNDER, Vec4, add, constant, mix, mul, splat, toFloat } from '../simd';
import { reserve } from '../workspace';
import {
  addressesOf,
  fartherSlice,
  fixedX,
  fixedY,
  fold,
  insetOf,
  loadPairs,
  nearerSlice,
  shareOf,
  stepsOf,
  toFixed,
} from './address';
import { fractionOf, weighBytes } from './filter';
import { setRed } from './read';
import { ofQuad } from './steps';
import { FloatTexel, PER_TEXEL_ONE, Texel } from './texels';

/** The eight texels around each lane's point: where the first is in two slices, and fixed coordinates for the weights. */
@unmanaged
class Cell {
  nearer: v128;
  farther: v128;
  x: v128;
  /** The low byte of z stands in the high byte of y. */
  zy: v128;


  @inline get z(): v128 {
    return i32x4.shr_u(this.zy, 24);
  }
}

const nearerTexel = changetype<Texel>(reserve(offsetof<Texel>()));

/** Replaces each quad's coordinates by its `Cell`. */
function findCells(texture: Texture, quad: Vec4, count: i32): void {
  const wrapS = texture.wrapS,
    wrapT = texture.wrapT,
    wrapR = texture.wrapR,
    folds = max(max(wrapS, wrapT), wrapR) >= Wrap.Repeat;
  const spanZ = splat(<f32>texture.layers * 256),
    lowZ = splat(ROUNDER + insetOf(wrapR)),
    highZ = add(spanZ, splat(ROUNDER + 256 - insetOf(wrapR)));
  do {
    if (folds) quad.set(fold(wrapS, quad.x), fold(wrapT, quad.y), fold(wrapR, quad.z), lowZ);
    const x = fixedX(Filter.Linear, texture, quad.x),
      y = fixedY(Filter.Linear, texture, quad.y),
      z = toFixed(quad.z, spanZ, lowZ, highZ);
    const at = addressesOf(texture, x, y, 2),
      cell = changetype<Cell>(quad);
    cell.nearer = i32x4.add(at, nearerSlice(texture, z));
    cell.farther = i32x4.add(at, fartherSlice(texture, z));
    cell.x = x;
    cell.zy = v128.or(stepsOf(y), i32x4.shl(z, 24));
    quad = ofQuad(quad, 1);
  } while (--count);
}

/** For a volume with no other channel, as most are. */
export function sampleRedVolume(texture: Texture, quad: Vec4, count: i32): void {
  findCells(texture, quad, count);
  const rowBytes = texture.rowBytes;
  do {
    const cell = changetype<Cell>(quad),
      right = stepsOf(cell.x),
      weights = v128.or(i32x4.sub(i32x4.splat(256), right), i32x4.shl(right, 16)),
      up = shareOf(cell.zy),
      at = changetype<usize>(cell);
    const nearer = weighSlice(at + offsetof<Cell>('nearer'), rowBytes, weights, up),
      farther = weighSlice(at + offsetof<Cell>('farther'), rowBytes, weights, up);
    setRed(texture, mul(mix(nearer, farther, shareOf(cell.z)), constant(PER_TEXEL_ONE)), quad);
    quad = ofQuad(quad, 1);
  } while (--count);
}

export function sampleByteVolume(texture: Texture, quad: Vec4, count: i32): void {
  findCells(texture, quad, count);
  const rowBytes = texture.rowBytes,
    texel = nearerTexel;
  do {
    const cell = changetype<Cell>(quad),
      x = cell.x,
      y = cell.zy;
    weighBytes(cell.nearer, rowBytes, x, y, texel, false, texel, x);
    weighBytes(cell.farther, rowBytes, x, y, changetype<FloatTexel>(quad), true, texel, fractionOf(cell.z));
    quad = ofQuad(quad, 1);
  } while (--count);
}


@inline function weighSlice(addresses: usize, rowBytes: i32, weights: v128, up: v128): v128 {
  const a = load<usize>(addresses),
    b = load<usize>(addresses, 4),
    c = load<usize>(addresses, 8),
    d = load<usize>(addresses, 12);
  const lower = weighRow(loadPairs(a, b), loadPairs(c, d), weights);
  return mix(
    lower,
    weighRow(loadPairs(a + rowBytes, b + rowBytes), loadPairs(c + rowBytes, d + rowBytes), weights),
    up,
  );
}

/** Green is zero, so the low half of a texel is its red. Each lane of `weights` has the left one and the right one. */
@inline function weighRow(front: v128, back: v128, weights: v128): v128 {
  const low = i32x4.splat(0xffff);
  return toFloat(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(v128.and(front, low), v128.and(back, low)), weights));
}
