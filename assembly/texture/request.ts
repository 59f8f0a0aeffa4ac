// The texture look-ups of compiled programs, a quad a call. Each lane may want a level of its own.
import { Filter, Level, Reading, SampleKind, SampleRequest, Texture, TextureType } from '../layout';
import { Vec4, add, after, atLeast, atMost, choose, madd, recordAt, splat, sub, toInteger } from '../simd';
import { reserve } from '../workspace';
import { addressesOf, fold, layerOrigins, toFixed } from './address';
import { faceOrigins, projectOnFace } from './cube';
import { Stretch, measureStretch, quadDetail } from './detail';
import { fetchTexels } from './fetch';
import { weighBytes } from './filter';
import { mixInto, readLayer, setComparison, shareOf, spareTexel } from './read';

/** Coordinates on the texture; in z, a cube's face or a layer as an integer. */
let place = changetype<Vec4>(0);
let stretch = changetype<Stretch>(0);
/** Results that are still to be combined, one for each step that does so. */
let fartherSlice = changetype<Vec4>(0);
let coarserLevel = changetype<Vec4>(0);
let otherLanes = changetype<Vec4>(0);
let laterTap = changetype<Vec4>(0);

export function reserveRequestScratch(): void {
  place = changetype<Vec4>(reserve(offsetof<Vec4>()));
  stretch = changetype<Stretch>(reserve(offsetof<Stretch>()));
  fartherSlice = changetype<Vec4>(reserve(offsetof<Vec4>()));
  coarserLevel = changetype<Vec4>(reserve(offsetof<Vec4>()));
  otherLanes = changetype<Vec4>(reserve(offsetof<Vec4>()));
  laterTap = changetype<Vec4>(reserve(offsetof<Vec4>()));
}


@inline export function resultOf(request: SampleRequest): Vec4 {
  return changetype<Vec4>(changetype<usize>(request) + offsetof<SampleRequest>('red'));
}


@inline function readingOf(request: SampleRequest): Reading {
  return request.compares ? Reading.Shadow : request.texture.reading;
}

export function sampleTexture(request: SampleRequest): void {
  const texture = request.texture;
  if (request.kind == SampleKind.Fetch) return fetchTexels(request, texture, resultOf(request));
  if (request.compares) setComparison(texture, request.reference);
  if (texture.isPlain && request.kind == SampleKind.Implicit && !(request.offsetX | request.offsetY))
    samplePlainly(texture, readingOf(request), request.x, request.y, resultOf(request));
  else sampleAnyhow(request, texture, resultOf(request));
}

/** Most look-ups: the four lanes share a level of detail. */
@inline function samplePlainly(texture: Texture, reading: Reading, u: v128, v: v128, out: Vec4): void {
  let level = changetype<Level>(texture.levels);
  let share = 0;
  if (texture.needsDetail) {
    const detail = quadDetail(texture, u, v),
      mixes = texture.mipFilter == Filter.Linear;
    level = recordAt<Level>(texture.levels, (mixes ? detail : detail + 127) >> 8);
    share = mixes ? detail & 255 : 0;
  }
  const kind = texture.minFilter;
  if (reading == Reading.Bytes && kind == Filter.Linear) {
    const foldedU = fold(texture.wrapS, u),
      foldedV = fold(texture.wrapT, v);
    filterBytes(texture, level, foldedU, foldedV, false, 0);
    if (share) filterBytes(texture, after(level), foldedU, foldedV, true, share);
    return spareTexel.copyTo(out);
  }
  readLayer(texture, reading, kind, level, out, i32x4.splat(level.texels), u, v);
  if (!share) return;
  readLayer(texture, reading, kind, after(level), coarserLevel, i32x4.splat(after(level).texels), u, v);
  mixInto(out, coarserLevel, splat(<f32>share / 256));
}

/** Into `spareTexel`, where levels are mixed without leaving fixed point. */
@inline function filterBytes(texture: Texture, level: Level, u: v128, v: v128, mixes: bool, share: i32): void {
  const x = toFixed(Filter.Linear, texture.wrapS, u, splat(level.width)),
    y = toFixed(Filter.Linear, texture.wrapT, v, splat(level.height));
  const at = addressesOf(x, y, i32x4.splat(level.texels), level.rowBytes, 2);
  weighBytes(at, level.rowBytes, x, y, spareTexel, mixes, share);
}

function sampleAnyhow(request: SampleRequest, texture: Texture, out: Vec4): void {
  if (texture.type == TextureType.Cube) projectOnFace(changetype<Vec4>(request), place);
  else place.set(request.x, request.y, request.z, splat(0));
  if (texture.type == TextureType.Layered) {
    const last = splat(<f32>(changetype<Level>(texture.levels).layers - 1));
    place.z = toInteger(atMost(last, atLeast(splat(0), f32x4.floor(add(request.z, splat(0.5))))));
  }
  if (!texture.needsDetail) return readLevel(request, texture.magFilter, 0, out);

  stretch.taps = 1;
  if (request.kind == SampleKind.Level) stretch.detail = request.detail;
  else measureStretch(request, texture, place, stretch);
  const unbounded = request.kind == SampleKind.Biased ? add(stretch.detail, request.detail) : stretch.detail;
  stretch.detail = atMost(splat(texture.maxLod), atLeast(splat(texture.minLod), unbounded));
  if (stretch.taps > 1) readTaps(request, out);
  else readLevels(request, out);
}

/** The mean of look-ups that are spread evenly along the stretch. */
function readTaps(request: SampleRequest, out: Vec4): void {
  const taps = stretch.taps;
  place.x = madd(stretch.u, splat(-0.5), place.x);
  place.y = madd(stretch.v, splat(-0.5), place.y);
  readLevels(request, out);
  for (let tap = 1; tap < taps; tap++) {
    place.x = madd(stretch.u, splat(1 / <f32>(taps - 1)), place.x);
    place.y = madd(stretch.v, splat(1 / <f32>(taps - 1)), place.y);
    readLevels(request, laterTap);
    mixInto(out, laterTap, splat(1 / <f32>(tap + 1)));
  }
}

/** Reads at the stretch's level of detail. Lanes that want the same levels go together. */
function readLevels(request: SampleRequest, out: Vec4): void {
  const texture = request.texture,
    detail = stretch.detail;
  const mixes = texture.mipFilter == Filter.Linear;
  const bounded = atMost(splat(<f32>texture.lastLevel), atLeast(splat(0), detail));
  const number = mixes ? f32x4.floor(bounded) : f32x4.ceil(sub(bounded, splat(0.5)));
  const share = mixes ? sub(bounded, number) : splat(0);
  // −1 stands for magnification.
  const choices = choose(f32x4.gt(detail, splat(0)), toInteger(number), i32x4.splat(-1));
  place.w = choices;

  for (let left = 15; left;) {
    const choice = load<i32>(changetype<usize>(place) + ctz(left) * 4, offsetof<Vec4>('w'));
    const lanes = i32x4.eq(choices, i32x4.splat(choice));
    const result = left == 15 ? out : otherLanes;
    left &= ~i32x4.bitmask(lanes);
    readLevel(request, choice < 0 ? texture.magFilter : texture.minFilter, max(choice, 0), result);
    if (v128.any_true(v128.and(lanes, share))) {
      readLevel(request, texture.minFilter, choice + 1, coarserLevel);
      mixInto(result, coarserLevel, share);
    }
    if (result != out) out.copyLanes(lanes, result);
  }
}

function readLevel(request: SampleRequest, kind: Filter, number: i32, out: Vec4): void {
  const texture = request.texture,
    level = recordAt<Level>(texture.levels, number),
    reading = readingOf(request);
  let u = place.x,
    v = place.y;
  if (request.offsetX | request.offsetY) {
    u = add(u, splat(<f32>request.offsetX / level.width));
    v = add(v, splat(<f32>request.offsetY / level.height));
  }
  if (texture.type != TextureType.Volume) {
    let origins = i32x4.splat(level.texels);
    if (texture.type == TextureType.Cube) origins = faceOrigins(texture, level, place.z);
    else if (texture.type == TextureType.Layered) origins = layerOrigins(level, place.z);
    return readLayer(texture, reading, kind, level, out, origins, u, v);
  }

  // A volume has no border of slices, so they wrap here.
  const layers = <f32>level.layers,
    count = i32x4.splat(level.layers);
  const w = add(place.z, splat(<f32>request.offsetZ / layers));
  const z = toFixed(kind, texture.wrapR, fold(texture.wrapR, w), splat(layers));
  const next = v128.and(i32x4.shr_u(z, 8), i32x4.splat(0x7fff));
  const nearer = i32x4.min_u(i32x4.sub(next, i32x4.splat(1)), i32x4.sub(count, i32x4.splat(1)));
  readLayer(texture, reading, kind, level, out, layerOrigins(level, nearer), u, v);
  if (kind == Filter.Nearest) return;
  const farther = v128.and(next, i32x4.lt_s(next, count));
  readLayer(texture, reading, kind, level, fartherSlice, layerOrigins(level, farther), u, v);
  mixInto(out, fartherSlice, shareOf(z));
}
