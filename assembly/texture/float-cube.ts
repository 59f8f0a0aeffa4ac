// The cubes of a panorama, ours or a library's, are read at every pixel, each lane at a level of its own, and so have a
// trilinear filter to themselves. Their side is a power of two.
import { BATCH_QUADS, Level, Texture } from '../layout';
import {
  Vec4,
  add,
  after,
  atLeast,
  atMost,
  div,
  gatherWords,
  mix,
  mul,
  recordAt,
  splat,
  splatField,
  splatX,
  sub,
  toInteger,
} from '../simd';
import { reserve } from '../workspace';
import { addressesFrom, shareOf, toFixed, toFixedInside } from './address';
import { projectOnFace } from './cube';
import { weighVectorPixel } from './read';
import { ofQuad } from './steps';

/** From the middle of a face. Any nearer to the edge, rounding might pick the next face. */
const CLEAR_OF_EDGE: f32 = 0.4999;

/** Where a quad reads in one level. */
@unmanaged
class Taps {
  addresses: v128;
  rowBytes: v128;
  across: v128;
  up: v128;
  /** Of the coarser level, which the next record has unless this is zero. */
  share: v128;


  @inline set(corners: v128, rowBytes: v128, x: v128, y: v128): void {
    this.addresses = addressesFrom(corners, rowBytes, x, y, 4);
    this.rowBytes = rowBytes;
    this.across = shareOf(x);
    this.up = shareOf(y);
  }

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

const place = changetype<Vec4>(reserve(offsetof<Vec4>()));
const light = changetype<Vec4>(reserve(offsetof<Vec4>()));
/** Two for each quad. */
const taps = reserve(2 * BATCH_QUADS * offsetof<Taps>());

/**
 * `first` lies in the first of `count` fragments. It has a direction, and a level of detail in w, and gets the light.
 * One look-up is a long chain of steps that wait for each other, but those of a batch overlap.
 */
export function sampleFloatCubes(cube: Texture, first: Vec4, count: i32): void {
  let index = 0;
  do {
    aim(cube, ofQuad(first, index), tapsOf(index));
    if (++index < count) index = aimNearby(cube, first, index, count);
  } while (index < count);
  const end = tapsOf(count);
  let at = tapsOf(0);
  do {
    read(at, first);
    first = ofQuad(first, 1);
  } while ((at = after(after(at))) != end);
}


@inline function tapsOf(quad: i32): Taps {
  return recordAt<Taps>(taps, 2 * quad);
}

/** The result holds until the next look-up. */
@inline export function sampleFloatCube(cube: Texture, x: v128, y: v128, z: v128, detail: v128): Vec4 {
  light.set(x, y, z, detail);
  sampleFloatCubes(cube, light, 1);
  return light;
}


@inline function boundedDetail(cube: Texture, direction: Vec4): v128 {
  return atMost(splat(<f32>cube.lastLevel), atLeast(splat(0), direction.w));
}


@inline function aim(cube: Texture, direction: Vec4, out: Taps): void {
  const bounded = boundedDetail(cube, direction),
    finer = f32x4.floor(bounded),
    share = sub(bounded, finer);
  projectOnFace(direction, place);
  out.share = share;
  aimAtLevels(cube, toInteger(finer), out);
  if (v128.any_true(share)) aimAtLevels(cube, toInteger(f32x4.ceil(bounded)), after(out));
}

/**
 * Most quads lie wholly on the face and between the levels of the one before, and so need no choice for each lane.
 * Aims those from `index` on, exactly as `aim` would, and returns the first that lies elsewhere.
 */
@inline function aimNearby(cube: Texture, first: Vec4, index: i32, count: i32): i32 {
  const face = i32x4.extract_lane(place.z, 0),
    number = splatX(f32x4.floor(boundedDetail(cube, ofQuad(first, index - 1)))),
    finer = recordAt<Level>(cube.levels, face * cube.levelCount + i32x4.extract_lane(toInteger(number), 0));
  const axis = <usize>(face >> 1),
    acrossAxis: usize = axis ? 0 : 2,
    downAxis: usize = axis == 1 ? 2 : 1;
  const sign = i32x4.splat(face << 31),
    acrossSign = i32x4.splat(i32(face == 0 || face == 5) << 31),
    downSign = i32x4.splat(i32(face != 2) << 31);
  const half = splat(0.5),
    limit = splat(CLEAR_OF_EDGE);
  do {
    const direction = ofQuad(first, index),
      bounded = boundedDetail(cube, direction),
      scale = div(half, atLeast(splat(0), v128.xor(direction.channel(axis), sign)));
    const across = mul(v128.xor(direction.channel(acrossAxis), acrossSign), scale),
      down = mul(v128.xor(direction.channel(downAxis), downSign), scale);
    const isOnFace = v128.and(f32x4.lt(f32x4.abs(across), limit), f32x4.lt(f32x4.abs(down), limit));
    if (!i32x4.all_true(v128.and(isOnFace, f32x4.eq(f32x4.floor(bounded), number)))) break;
    const out = tapsOf(index),
      share = sub(bounded, number);
    out.share = share;
    aimInside(finer, add(across, half), add(down, half), out);
    if (v128.any_true(share)) aimInside(after(finer), add(across, half), add(down, half), after(out));
  } while (++index < count);
  return index;
}


@inline function aimInside(level: Level, u: v128, v: v128, out: Taps): void {
  const span = splatField(level, offsetof<Level>('spanX'));
  out.set(
    splatField(level, offsetof<Level>('corner')),
    splatField(level, offsetof<Level>('rowBytes')),
    toFixedInside(u, span),
    toFixedInside(v, span),
  );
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
  out.set(corners, rowBytes, toFixed(place.x, span, low, add(span, low)), toFixed(place.y, span, low, add(span, low)));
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
