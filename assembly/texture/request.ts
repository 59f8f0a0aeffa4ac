// The texture look-ups of compiled programs, a quad a call. Each lane may want a level of its own.
import { Filter, Level, SampleKind, SampleRequest, Texture, TextureType } from '../layout';
import {
  Vec4,
  add,
  after,
  atLeast,
  atMost,
  choose,
  madd,
  mix,
  mul,
  recordAt,
  splat,
  splatX,
  splatY,
  splatZ,
  stepRight,
  stepUp,
  sub,
  toInteger,
} from '../simd';
import { reserve } from '../workspace';
import { projectOnFace } from './cube';
import { TEXEL_ONE, Texel, filter, filterFaces, filterQuad, gatherFloats, wrap } from './filter';
import { roughLog2 } from './sample';
import { texelAt } from './texel-address';

/** Coordinates on the texture, and for a cube the face in z. */
let place = changetype<Vec4>(0);
let nearby = changetype<Vec4>(0);
let finer = changetype<Vec4>(0);
let coarser = changetype<Vec4>(0);
let texel = changetype<Texel>(0);

export function reserveRequestScratch(): void {
  place = changetype<Vec4>(reserve(offsetof<Vec4>()));
  nearby = changetype<Vec4>(reserve(offsetof<Vec4>()));
  finer = changetype<Vec4>(reserve(offsetof<Vec4>()));
  coarser = changetype<Vec4>(reserve(offsetof<Vec4>()));
  texel = changetype<Texel>(reserve(offsetof<Texel>()));
}


@inline function coordinatesOf(request: SampleRequest): Vec4 {
  return changetype<Vec4>(request);
}


@inline function resultOf(request: SampleRequest): Vec4 {
  return changetype<Vec4>(changetype<usize>(request) + offsetof<SampleRequest>('red'));
}

export function sampleTexture(request: SampleRequest): void {
  const texture = request.texture;
  const isPlain =
    request.kind == SampleKind.Implicit && texture.type == TextureType.Flat && !(request.offsetX | request.offsetY);
  if (isPlain && texture.minFilter == Filter.Linear && texture.magFilter == Filter.Linear)
    samplePlainly(request, texture);
  else sampleAnyhow(request, texture);
}

/** A plain `texture()` with linear filters, which is most look-ups: the four lanes share a level of detail. */
@inline function samplePlainly(request: SampleRequest, texture: Texture): void {
  const x = request.x,
    y = request.y;
  const u = wrap(texture.wrapS, x),
    v = wrap(texture.wrapT, y);
  let level = changetype<Level>(texture.levels);
  let share = 0;
  if (texture.levelCount > 1) {
    // Lanes 1 and 2 hold the steps to the right and upwards.
    const across = mul(sub(x, splatX(x)), splat(level.width)),
      up = mul(sub(y, splatX(y)), splat(level.height));
    const spans = madd(across, across, mul(up, up));
    const longest = atLeast(atLeast(splat(1), splatY(spans)), splatZ(spans));
    const detail = min(
      i32x4.extract_lane(toInteger(mul(roughLog2(longest), splat(128))), 0),
      (texture.levelCount - 1) << 8,
    );
    const mixes = texture.mipFilter == Filter.Linear;
    level = recordAt<Level>(texture.levels, (mixes ? detail : detail + 127) >> 8);
    share = mixes ? detail & 255 : 0;
  }
  filterQuad(level, u, v, texel, false, 0);
  if (share) filterQuad(after(level), u, v, texel, true, share);
  setFromTexel(resultOf(request));
}

function sampleAnyhow(request: SampleRequest, texture: Texture): void {
  if (request.kind == SampleKind.Fetch) return fetchTexels(request, texture);
  let at = coordinatesOf(request);
  if (texture.type == TextureType.Cube) {
    projectOnFace(at, at.x, at.y, at.z, place);
    at = place;
  }
  if (texture.levelCount == 1 && texture.minFilter == texture.magFilter)
    return readLevel(request, texture.magFilter, 0, at, resultOf(request));

  const last = splat(<f32>(texture.levelCount - 1));
  const detail = findDetail(request, texture, at);
  const mixes = texture.mipFilter == Filter.Linear;
  const bounded = atMost(last, atLeast(splat(0), detail));
  const number = mixes ? f32x4.floor(bounded) : f32x4.ceil(sub(bounded, splat(0.5)));
  const share = mixes ? sub(bounded, number) : splat(0);
  // −1 stands for magnification.
  const choices = choose(f32x4.gt(detail, splat(0)), toInteger(number), i32x4.splat(-1));
  nearby.w = choices;

  const out = resultOf(request);
  for (let left = 15; left;) {
    const choice = load<i32>(changetype<usize>(nearby) + ctz(left) * 4, offsetof<Vec4>('w'));
    const lanes = i32x4.eq(choices, i32x4.splat(choice));
    const result = left == 15 ? out : finer;
    left &= ~i32x4.bitmask(lanes);
    readLevel(request, choice < 0 ? texture.magFilter : texture.minFilter, max(choice, 0), at, result);
    if (v128.any_true(v128.and(lanes, share))) {
      readLevel(request, texture.minFilter, choice + 1, at, coarser);
      for (let channel: usize = 0; channel < 64; channel += 16) {
        const to = changetype<usize>(result) + channel;
        v128.store(to, mix(v128.load(to), v128.load(changetype<usize>(coarser) + channel), share));
      }
    }
    if (result != out) copyLanes(lanes, result, out);
  }
}

function copyLanes(lanes: v128, from: Vec4, to: Vec4): void {
  to.x = choose(lanes, from.x, to.x);
  to.y = choose(lanes, from.y, to.y);
  to.z = choose(lanes, from.z, to.z);
  to.w = choose(lanes, from.w, to.w);
}

/** The squared number of texels that a step in the coordinates spans. */
@inline function spanSquared(request: SampleRequest, texture: Texture, at: Vec4, x: v128, y: v128, z: v128): v128 {
  if (texture.type == TextureType.Cube) {
    projectOnFace(coordinatesOf(request), add(request.x, x), add(request.y, y), add(request.z, z), nearby);
    x = sub(nearby.x, at.x);
    y = sub(nearby.y, at.y);
  }
  const base = changetype<Level>(texture.levels);
  const across = mul(x, splat(base.width)),
    up = mul(y, splat(base.height));
  return madd(across, across, mul(up, up));
}


@inline function findDetail(request: SampleRequest, texture: Texture, at: Vec4): v128 {
  if (request.kind == SampleKind.Level) return request.detail;
  const x = request.x,
    y = request.y,
    z = request.z;
  const given = request.kind == SampleKind.Gradient;
  const alongX = spanSquared(
    request,
    texture,
    at,
    given ? request.xPerX : stepRight(x),
    given ? request.yPerX : stepRight(y),
    given ? request.zPerX : stepRight(z),
  );
  const alongY = spanSquared(
    request,
    texture,
    at,
    given ? request.xPerY : stepUp(x),
    given ? request.yPerY : stepUp(y),
    given ? request.zPerY : stepUp(z),
  );
  const detail = mul(roughLog2(atLeast(atLeast(splat(1e-30), alongX), alongY)), splat(0.5));
  return request.kind == SampleKind.Biased ? add(detail, request.detail) : detail;
}


@inline function setFromTexel(out: Vec4): void {
  const from = texel,
    scale = splat(1 / TEXEL_ONE);
  out.x = mul(from.red, scale);
  out.y = mul(from.green, scale);
  out.z = mul(from.blue, scale);
  out.w = mul(from.alpha, scale);
}


@inline function setFromDepth(depth: v128, out: Vec4): void {
  out.x = depth;
  out.y = out.z = splat(0);
  out.w = splat(1);
}

function readLevel(request: SampleRequest, kind: Filter, number: i32, at: Vec4, out: Vec4): void {
  const texture = request.texture;
  const level = recordAt<Level>(texture.levels, number);
  if (request.offsetX | request.offsetY) {
    place.x = add(at.x, splat(<f32>request.offsetX / level.width));
    place.y = add(at.y, splat(<f32>request.offsetY / level.height));
    at = place;
  }
  if (texture.type == TextureType.Depth) return setFromDepth(gatherFloats(texture, kind, level, at), out);
  if (texture.type == TextureType.Cube) filterFaces(texture, kind, level, at, texel);
  else filter(texture, kind, level, at, 1, texel);
  setFromTexel(out);
}


@inline function laneOf(request: SampleRequest, field: usize, lane: i32): usize {
  return changetype<usize>(request) + field + lane * 4;
}

/** Zero for a level that the texture lacks. */
@inline function levelOfLane(request: SampleRequest, lane: i32): usize {
  const number = load<u32>(laneOf(request, offsetof<SampleRequest>('detail'), lane));
  return number < <u32>request.texture.levelCount
    ? changetype<usize>(recordAt<Level>(request.texture.levels, number))
    : 0;
}

/** As in WebGL, a texel that is not there reads as zeros. */
function fetchTexels(request: SampleRequest, texture: Texture): void {
  for (let lane = 0; lane < 4; lane++) {
    const level = changetype<Level>(levelOfLane(request, lane));
    const x = load<i32>(laneOf(request, offsetof<SampleRequest>('x'), lane)) + request.offsetX,
      y = load<i32>(laneOf(request, offsetof<SampleRequest>('y'), lane)) + request.offsetY;
    const isThere = changetype<usize>(level) != 0 && <u32>x < <u32>level.width && <u32>y < <u32>level.height;
    store<u32>(changetype<usize>(place) + lane * 4, isThere ? load<u32>(texelAt(level, x, y)) : 0);
  }
  if (texture.type == TextureType.Depth) return setFromDepth(place.x, resultOf(request));
  texel.redBlue = i16x8.shl(place.x, 8);
  texel.greenAlpha = v128.and(place.x, i16x8.splat(<i16>0xff00));
  setFromTexel(resultOf(request));
}

/** Leaves the width and height of each lane's level, as integers, in `red` and `green`. */
export function measureTexture(request: SampleRequest): void {
  for (let lane = 0; lane < 4; lane++) {
    const level = levelOfLane(request, lane);
    store<i32>(laneOf(request, offsetof<SampleRequest>('red'), lane), level ? <i32>changetype<Level>(level).width : 0);
    store<i32>(
      laneOf(request, offsetof<SampleRequest>('green'), lane),
      level ? <i32>changetype<Level>(level).height : 0,
    );
  }
}
