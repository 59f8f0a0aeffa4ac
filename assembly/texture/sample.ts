// The sampler, for programs, materials and the built-in shading alike. A batch of quads goes through the specification's
// steps, a short loop each:
//
//   level of detail (lod.ts) ▶ wrap and address (address.ts, taps.ts) ▶ fetch and filter (filter.ts)
import { exp2 } from '../approximate';
import {
  BATCH_QUADS,
  FRAGMENT_BYTES,
  FetchMode,
  Filter,
  Level,
  SampleKind,
  SampleRequest,
  Texture,
  TextureType,
} from '../layout';
import { Vec4, add, after, madd, mul, saturate, splat, splatField, toInteger } from '../simd';
import { encodeSrgb } from '../srgb';
import { reserve } from '../workspace';
import { MAX_TAPS, Tap, addressesOf, closeTaps, taps } from './address';
import { ofQuad } from './batch';
import { projectOnFaces } from './cube';
import { filterBytes, filterFunctionOf } from './filter';
import { findPixelFootprints, findQuadFootprints } from './lod';
import {
  gatherField,
  offsetAlong,
  placeInOneLevel,
  placeInVolume,
  placePixelFootprints,
  placeQuadFootprints,
  placeRuns,
} from './taps';

/** Four look-ups this many texels off the middle blur about as a cubic B-spline does. */
const BLUR_OFFSET: f32 = 0.41;

const blurRequests = changetype<Vec4>(reserve(3 * FRAGMENT_BYTES + offsetof<SampleRequest>()));

/**
 * A program's look-up. `members` has a bit for each `SampleRequest` from `first` on that is wanted. Its result replaces it.
 * The coordinates of a plain look-up in a flat texture may instead be read where they lie, from `uvs` on.
 */
export function lookUp(
  texture: Texture,
  first: Vec4,
  uvs: Vec4 | null,
  members: u64,
  kind: SampleKind,
  compares: bool,
  offsets: i32,
): void {
  do {
    // Adding the lowest bit clears the run that it starts, and sets the bit after it.
    const start = <i32>ctz(members),
      carried = members + (members & -members),
      count = <i32>ctz(carried) - start,
      quad = ofQuad(first, start);
    if (uvs) sampleAt(texture, ofQuad<Vec4>(uvs, start), count, quad);
    else if (kind == SampleKind.Size) measureLevels(texture, quad, count);
    else if (kind == SampleKind.Fetch) fetchTexels(texture, quad, count, offsets);
    else sample(texture, quad, count, kind, compares, offsets);
    if (texture.encodesSrgb && kind != SampleKind.Size) encodeColors(quad, count);
    members &= carried;
  } while (members);
}


@inline function sampleAt(texture: Texture, uv: Vec4, count: i32, out: Vec4): void {
  placeTaps(texture, uv, count, SampleKind.Implicit, false, 0);
  filterTaps(texture, count, out);
}

/** The built-in shading's look-up. It replaces each `uv` by an `Out`, which is a form of bytes, and may use all four vectors. */
export function sampleToBytes<Out>(texture: Texture, uv: Vec4, count: i32): void {
  const out = changetype<Out>(uv);
  placeTaps(texture, uv, count, SampleKind.Implicit, false, 0);
  if (texture.fetchMode == FetchMode.Bytes) return filterBytes(texture.kernel, texture, count, out);
  filterTaps(texture, count, uv);
  if (texture.encodesSrgb) encodeColors(uv, count);
  for (let quad = 0; quad < count; quad++) ofQuad(out, quad).copyFrom(ofQuad(uv, quad));
}

/** Replaces the `SampleRequest` in each of `count` fragments by its result, in linear light. */
@inline export function sample(
  texture: Texture,
  quad: Vec4,
  count: i32,
  kind: SampleKind,
  compares: bool = false,
  offsets: i32 = 0,
): void {
  placeTaps(texture, quad, count, kind, compares, offsets);
  if (compares) call_indirect<void>(filterFunctionOf(FetchMode.Shadow), texture.kernel, texture, count, quad);
  else filterTaps(texture, count, quad);
}

/** The steps before filtering. Returns the end of the taps. `offsets` has a byte for each axis, in texels. */
@inline export function placeTaps(
  texture: Texture,
  quad: Vec4,
  count: i32,
  kind: SampleKind,
  compares: bool,
  offsets: i32,
): Tap {
  assert(count > 0 && count <= BATCH_QUADS);
  const end =
    !offsets && !texture.needsLod && texture.type == TextureType.Flat
      ? placeInOneLevel(texture, texture.magFilter, texture, quad, count, taps)
      : placeInLevels(texture, quad, count, kind, compares, offsets);
  assert(changetype<usize>(end) - changetype<usize>(taps) <= <usize>MAX_TAPS * offsetof<Tap>());
  closeTaps(end);
  return end;
}

function placeInLevels(texture: Texture, quad: Vec4, count: i32, kind: SampleKind, compares: bool, offsets: i32): Tap {
  if (!offsets && !texture.needsLod && texture.type == TextureType.Volume && texture.kernel == Filter.Linear)
    return placeInVolume(texture, quad, count);
  if (!offsets && texture.type == TextureType.Flat && kind == SampleKind.Implicit) {
    findQuadFootprints(texture, quad, count);
    return texture.anisotropy > 1 ? placeQuadFootprints(texture, quad, count) : placeRuns(texture, quad, count);
  }
  findPixelFootprints(texture, changetype<SampleRequest>(quad), count, kind, compares);
  if (texture.type == TextureType.Cube) projectOnFaces(quad, count);
  return placePixelFootprints(texture, quad, count, offsets);
}

/** Filters the taps that are in place. `out` lies in the first of `count` fragments. */
@inline export function filterTaps(texture: Texture, count: i32, out: Vec4): void {
  call_indirect<void>(texture.filterFunction, texture.kernel, texture, count, out);
}

function encodeColors(color: Vec4, count: i32): void {
  do {
    color.setScaled(encodeSrgb(color.x), encodeSrgb(color.y), encodeSrgb(color.z), splat(1.0 / 255));
    color = ofQuad(color, 1);
  } while (--count);
}

/** One quad of a flat texture, at a coarse level, without showing its squares. */
export function sampleBlurred(texture: Texture, u: v128, v: v128, lod: v128, out: Vec4): void {
  const reach = mul(mul(exp2(lod), saturate(lod)), splat(BLUR_OFFSET)),
    count = v128.any_true(reach) ? 4 : 1;
  for (let corner = 0; corner < count; corner++) {
    const x = madd(reach, splat((corner & 1 ? <f32>1 : -1) / texture.width), u),
      y = madd(reach, splat((corner & 2 ? <f32>1 : -1) / texture.height), v);
    ofQuad(blurRequests, corner).set(x, y, lod, lod);
  }
  const a = blurRequests;
  sample(texture, a, count, SampleKind.Level);
  if (count == 1) return out.set(a.x, a.y, a.z, a.w);
  for (let index: usize = 0; index < 4; index++) {
    const lower = add(a.channel(index), ofQuad(a, 1).channel(index)),
      upper = add(ofQuad(a, 2).channel(index), ofQuad(a, 3).channel(index));
    out.setChannel(index, mul(add(lower, upper), splat(0.25)));
  }
}

// Look-ups by whole numbers: texelFetch and textureSize. Each lane's level is in w.

@inline function levelField(texture: Texture, numbers: v128, field: usize): v128 {
  return v128.any_true(numbers) ? gatherField(texture, numbers, field) : splatField(texture, field);
}

/** A mask of the lanes from 0 up to, but without, `count`. */
@inline function isBelow(values: v128, count: v128): v128 {
  return v128.andnot(i32x4.lt_s(values, count), i32x4.shr_s(values, 31));
}

/** As in WebGL, a texel that is not there reads as zeros. */
function fetchTexels(texture: Texture, first: Vec4, count: i32, offsets: i32): void {
  const texelBytes = i32x4.splat(texture.texelBytes);
  let tap = taps,
    allAreThere = i32x4.splat(-1);
  for (let index = 0; index < count; index++, tap = after(tap)) {
    const quad = ofQuad(first, index),
      x = i32x4.add(quad.x, offsetAlong(offsets, 0)),
      y = i32x4.add(quad.y, offsetAlong(offsets, 1));
    let isThere = isBelow(quad.w, i32x4.splat(texture.levelCount)),
      toLayer = i32x4.splat(0);
    const numbers = v128.and(quad.w, isThere);
    isThere = v128.and(isThere, isBelow(x, toInteger(levelField(texture, numbers, offsetof<Level>('width')))));
    isThere = v128.and(isThere, isBelow(y, toInteger(levelField(texture, numbers, offsetof<Level>('height')))));
    if (texture.type != TextureType.Flat) {
      const z = i32x4.add(quad.z, offsetAlong(offsets, 2));
      isThere = v128.and(isThere, isBelow(z, levelField(texture, numbers, offsetof<Level>('layers'))));
      toLayer = i32x4.mul(z, levelField(texture, numbers, offsetof<Level>('layerBytes')));
    }
    const toTexel = addressesOf(toLayer, levelField(texture, numbers, offsetof<Level>('rowBytes')), texelBytes, x, y);
    tap.lower = i32x4.add(levelField(texture, numbers, offsetof<Level>('texels')), v128.and(toTexel, isThere));
    // A nearest filter reads no weights, so the mask can wait there.
    tap.weightX = isThere;
    tap.markFirst();
    allAreThere = v128.and(allAreThere, isThere);
  }
  closeTaps(tap);
  call_indirect<void>(texture.filterFunction, Filter.Nearest, texture, count, first);
  if (i32x4.all_true(allAreThere)) return;
  for (tap = taps; count--; tap = after(tap), first = ofQuad(first, 1))
    for (let index: usize = 0; index < 4; index++) first.setChannel(index, v128.and(first.channel(index), tap.weightX));
}

/** Gives the width, height and layers, as integers. */
function measureLevels(texture: Texture, quad: Vec4, count: i32): void {
  do {
    const isThere = isBelow(quad.w, i32x4.splat(texture.levelCount)),
      numbers = v128.and(quad.w, isThere);
    quad.x = v128.and(isThere, toInteger(levelField(texture, numbers, offsetof<Level>('width'))));
    quad.y = v128.and(isThere, toInteger(levelField(texture, numbers, offsetof<Level>('height'))));
    quad.z = v128.and(isThere, levelField(texture, numbers, offsetof<Level>('layers')));
    quad = ofQuad(quad, 1);
  } while (--count);
}
