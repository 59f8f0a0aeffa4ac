// The routine that takes any look-up. Each lane may want a level of its own.
import { Filter, Level, SampleKind, SampleRequest, Texture, TextureType } from '../layout';
import { Vec4, add, atLeast, atMost, madd, recordAt, splat, sub, toInteger } from '../simd';
import { reserve } from '../workspace';
import { fartherSlice, fixedZ, layerOffsets, nearerSlice, shareOf } from './address';
import { faceOffsets, projectOnFace } from './cube';
import { Stretch, measureStretch } from './detail';
import { fetchTexels, measureTexture } from './fetch';
import { compares, offsetAlong, sampleKind } from './look-up';
import { callReader, mixInto } from './read';
import { ofQuad } from './steps';

/** x, y, z and the reference, as the program gave them. */
const given = changetype<Vec4>(reserve(offsetof<Vec4>()));
/** Coordinates on the texture; in z, a cube's face or a layer as an integer. */
const place = changetype<Vec4>(reserve(offsetof<Vec4>()));
const stretch = changetype<Stretch>(reserve(offsetof<Stretch>()));
/** Results that are still to be combined, one for each step that does so. */
const otherSlice = changetype<Vec4>(reserve(offsetof<Vec4>()));
const otherLevel = changetype<Vec4>(reserve(offsetof<Vec4>()));
const otherLanes = changetype<Vec4>(reserve(offsetof<Vec4>()));
const otherTap = changetype<Vec4>(reserve(offsetof<Vec4>()));

export function sampleAnyhow(texture: Texture, quad: Vec4, count: i32): void {
  do {
    if (sampleKind == SampleKind.Fetch) fetchTexels(texture, quad);
    else if (sampleKind == SampleKind.Size) measureTexture(texture, quad);
    else sampleQuad(texture, quad);
    quad = ofQuad(quad, 1);
  } while (--count);
}


@inline function sampleQuad(texture: Texture, out: Vec4): void {
  const request = changetype<SampleRequest>(out),
    x = request.x,
    y = request.y,
    z = request.z;
  given.set(x, y, z, request.w);
  if (texture.type == TextureType.Cube) projectOnFace(given, place);
  else if (texture.type != TextureType.Layered) place.set(x, y, z, z);
  else place.set(x, y, nearestLayer(texture, z), z);
  if (!texture.needsDetail) return readLevel(texture, true, 0, out);

  stretch.taps = 1;
  const detail = compares ? request.comparedDetail : request.w;
  if (sampleKind == SampleKind.Level) stretch.detail = detail;
  else measureStretch(request, texture, given, place, stretch);
  const unbounded = sampleKind == SampleKind.Biased ? add(stretch.detail, detail) : stretch.detail;
  stretch.detail = atMost(splat(texture.maxLod), atLeast(splat(texture.minLod), unbounded));
  if (stretch.taps > 1) readTaps(texture, out);
  else readLevels(texture, out);
}


@inline function nearestLayer(texture: Texture, z: v128): v128 {
  return toInteger(atMost(splat(<f32>(texture.layers - 1)), atLeast(splat(0), f32x4.floor(add(z, splat(0.5))))));
}

/** The mean of look-ups that are spread evenly along the stretch. */
function readTaps(texture: Texture, out: Vec4): void {
  const taps = stretch.taps;
  place.x = madd(stretch.u, splat(-0.5), place.x);
  place.y = madd(stretch.v, splat(-0.5), place.y);
  readLevels(texture, out);
  for (let tap = 1; tap < taps; tap++) {
    place.x = madd(stretch.u, splat(1 / <f32>(taps - 1)), place.x);
    place.y = madd(stretch.v, splat(1 / <f32>(taps - 1)), place.y);
    readLevels(texture, otherTap);
    mixInto(out, otherTap, splat(1 / <f32>(tap + 1)));
  }
}

/** Reads at the stretch's level of detail. Lanes that want the same levels go together. */
function readLevels(texture: Texture, out: Vec4): void {
  const detail = stretch.detail;
  const mixes = texture.mipFilter == Filter.Linear;
  const bounded = atMost(splat(<f32>texture.lastLevel), atLeast(splat(0), detail));
  const number = mixes ? f32x4.floor(bounded) : f32x4.ceil(sub(bounded, splat(0.5)));
  const share = mixes ? sub(bounded, number) : splat(0);
  // −1 stands for magnification.
  const choices = v128.or(toInteger(number), f32x4.le(detail, splat(0)));
  place.w = choices;

  let left = 15;
  do {
    const choice = load<i32>(changetype<usize>(place) + ctz(left) * 4, offsetof<Vec4>('w'));
    const lanes = i32x4.eq(choices, i32x4.splat(choice));
    const result = left == 15 ? out : otherLanes;
    left &= ~i32x4.bitmask(lanes);
    readLevel(texture, choice < 0, max(choice, 0), result);
    if (v128.any_true(v128.and(lanes, share))) {
      readLevel(texture, false, choice + 1, otherLevel);
      mixInto(result, otherLevel, share);
    }
    if (result != out) out.copyLanes(lanes, result);
  } while (left);
}

function readLevel(texture: Texture, magnifies: bool, number: i32, out: Vec4): void {
  const level = recordAt<Level>(texture.levels, number),
    type = texture.type;
  const readers = changetype<usize>(texture) + offsetof<Texture>('magReader');
  const reader = load<u32>(readers + (i32(!magnifies) + 2 * i32(compares)) * 4);
  let u = place.x,
    v = place.y;
  if (offsetAlong(0) | offsetAlong(1)) {
    u = add(u, splat(<f32>offsetAlong(0) / level.width));
    v = add(v, splat(<f32>offsetAlong(1) / level.height));
  }
  if (type != TextureType.Volume) {
    let offsets = i32x4.splat(0);
    if (type == TextureType.Cube) offsets = faceOffsets(texture, level, place.z);
    else if (type == TextureType.Layered) offsets = layerOffsets(level, place.z);
    return readLayer(reader, level, u, v, offsets, out);
  }

  const kind = magnifies ? texture.magFilter : texture.minFilter;
  const z = fixedZ(kind, level, texture.wrapR, add(place.z, splat(<f32>offsetAlong(2) / <f32>level.layers)));
  readLayer(reader, level, u, v, nearerSlice(level, z), out);
  if (kind == Filter.Nearest) return;
  readLayer(reader, level, u, v, fartherSlice(level, z), otherSlice);
  mixInto(out, otherSlice, shareOf(z));
}


@inline function readLayer(reader: u32, level: Level, u: v128, v: v128, offsets: v128, out: Vec4): void {
  out.set(u, v, offsets, given.w);
  callReader(reader, level, out, 1);
}
