// The cubes of a panorama, ours or a library's, are read at every pixel, each lane at a level of its own, and so have a
// trilinear filter to themselves. Their side is a power of two.
import { BATCH_QUADS, Level, SampleKind, Texture } from '../layout';
import {
  Vec4,
  add,
  after,
  atLeast,
  atMost,
  gatherWords,
  mix,
  recordAt,
  splat,
  splatField,
  splatX,
  sub,
  toInteger,
} from '../simd';
import { reserve } from '../workspace';
import { addressesFrom, shareOf, toFixed } from './address';
import { projectOnFace } from './cube';
import { sampleAnyhow } from './general';
import { requestOf, weighVectorPixel } from './read';
import { ofQuad } from './steps';

/** Where a quad reads in one level. */
@unmanaged
class Taps {
  addresses: v128;
  rowBytes: v128;
  across: v128;
  up: v128;
  /** Of the coarser level, which the next record has unless this is zero. */
  share: v128;

  /** All channels of one lane's pixel. */
  @inline weigh(lane: usize): v128 {
    const at = changetype<usize>(this) + lane * 4;
    return weighVectorPixel(
      load<usize>(at),
      load<i32>(at, offsetof<Taps>('rowBytes')),
      v128.load32_splat(at, offsetof<Taps>('across')),
      v128.load32_splat(at, offsetof<Taps>('up')),
    );
  }


  @inline weighTwo(lane: usize): v128 {
    return mix(this.weigh(lane), after(this).weigh(lane), splatField(this, offsetof<Taps>('share') + lane * 4));
  }
}

let place = changetype<Vec4>(0);
let light = changetype<Vec4>(0);
/** Two for each quad. */
let taps: usize = 0;

export function reserveFloatCubeScratch(): void {
  place = changetype<Vec4>(reserve(offsetof<Vec4>()));
  light = changetype<Vec4>(reserve(offsetof<Vec4>()));
  taps = reserve(2 * BATCH_QUADS * offsetof<Taps>());
}

/**
 * `first` lies in the first of `count` fragments. It has a direction, and a level of detail in w, and gets the light.
 * One look-up is a long chain of steps that wait for each other, but those of a batch overlap.
 */
export function sampleFloatCubes(cube: Texture, first: Vec4, count: i32): void {
  const end = recordAt<Taps>(taps, 2 * count);
  let at = changetype<Taps>(taps),
    slot = first;
  do {
    aim(cube, slot, at);
    slot = ofQuad(slot, 1);
  } while ((at = after(after(at))) != end);
  at = changetype<Taps>(taps);
  do {
    read(at, first);
    first = ofQuad(first, 1);
  } while ((at = after(after(at))) != end);
}

/** The result holds until the next look-up. */
@inline export function sampleFloatCube(cube: Texture, x: v128, y: v128, z: v128, detail: v128): Vec4 {
  light.set(x, y, z, detail);
  sampleFloatCubes(cube, light, 1);
  return light;
}

/** As a program's routine. */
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
  out.set(x, y, request.z, request.detail);
  sampleFloatCubes(cube, out, 1);
}


@inline function aim(cube: Texture, direction: Vec4, out: Taps): void {
  const last = splat(<f32>cube.lastLevel),
    bounded = atMost(last, atLeast(splat(0), direction.w)),
    finer = f32x4.floor(bounded),
    share = sub(bounded, finer);
  projectOnFace(direction, place);
  out.share = share;
  aimAtLevels(cube, toInteger(finer), out);
  if (v128.any_true(share)) aimAtLevels(cube, toInteger(f32x4.ceil(bounded)), after(out));
}


@inline function aimAtLevels(cube: Texture, numbers: v128, out: Taps): void {
  const indices = i32x4.add(i32x4.mul(place.z, i32x4.splat(cube.levelCount)), numbers);
  let rowBytes: v128, corners: v128;
  if (i32x4.all_true(i32x4.eq(indices, splatX(indices)))) {
    const level = recordAt<Level>(cube.levels, i32x4.extract_lane(indices, 0));
    rowBytes = splatField(level, offsetof<Level>('rowBytes'));
    corners = splatField(level, offsetof<Level>('corner'));
  } else {
    const records = i32x4.add(i32x4.mul(indices, i32x4.splat(offsetof<Level>())), i32x4.splat(cube.levels));
    rowBytes = gatherWords(i32x4.add(records, i32x4.splat(offsetof<Level>('rowBytes'))));
    corners = gatherWords(i32x4.add(records, i32x4.splat(offsetof<Level>('corner'))));
  }
  // Each level takes one off the exponent of the side.
  const span = i32x4.sub(splatField(cube, offsetof<Level>('spanX')), i32x4.shl(numbers, 23)),
    low = splatField(cube, offsetof<Level>('lowX'));
  const x = toFixed(place.x, span, low, add(span, low)),
    y = toFixed(place.y, span, low, add(span, low));
  out.addresses = addressesFrom(corners, rowBytes, x, y, 4);
  out.rowBytes = rowBytes;
  out.across = shareOf(x);
  out.up = shareOf(y);
}

/** Each pixel is stored before the next is read, or the engine would run out of registers. */
@inline function read(from: Taps, out: Vec4): void {
  if (v128.any_true(from.share)) {
    out.x = from.weighTwo(0);
    out.y = from.weighTwo(1);
    out.z = from.weighTwo(2);
    out.setTransposed(out.x, out.y, out.z, from.weighTwo(3));
  } else {
    out.x = from.weigh(0);
    out.y = from.weigh(1);
    out.setTransposed(out.x, out.y, from.weigh(2), from.weigh(3));
  }
}
