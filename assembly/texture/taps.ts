// Lists a batch's taps. Where neighbouring quads read the same levels, one loop places a whole run of them; otherwise
// each footprint is taken by itself. Each function takes the next free tap, and returns the one after those it placed.
import { keepTouched } from '../cache';
import { Filter, Level, MAX_ANISOTROPY, Texture, TextureType, Wrap } from '../layout';
import {
  ROUNDER,
  Vec4,
  add,
  after,
  atLeast,
  atMost,
  choose,
  div,
  gatherWords,
  highHalves,
  madd,
  mul,
  recordAt,
  splat,
  splatField,
  splatX,
  splatY,
  sub,
  toFloat,
  toInteger,
} from '../simd';
import { Tap, fartherSlice, nearerSlice, spanOf, taps, toFixed, wrap } from './address';
import { ofQuad } from './batch';
import { Footprint, FootprintField, footprints } from './lod';

/** Each quad's second tap in a run. */
const enum Second {
  None,
  CoarserLevel,
  FartherSlice,
}

/** What a loop is specialised for. The first three have one filter throughout and a flat texture, or in a run a volume. */
const enum Variant {
  Repeat,
  Clamp,
  AnyWrap,
  /** With a linear filter. */
  Cube,
  Any,
}


@inline function wrapOf(variant: Variant, mode: Wrap): Wrap {
  if (variant == Variant.Repeat) return Wrap.Repeat;
  if (variant == Variant.Clamp) return Wrap.Clamp;
  return variant == Variant.Cube ? Wrap.Seamless : mode;
}

/** Otherwise, there is a footprint for each quad. */
@inline function isPerPixel(variant: Variant): bool {
  return variant > Variant.AnyWrap;
}

/** A volume with a linear filter that needs no level of detail is one run, so a ray marcher's steps find no footprints. */
export function placeInVolume(texture: Texture, quad: Vec4, count: i32): Tap {
  return placeRunOf(Filter.Linear, Second.FartherSlice, texture, Filter.Linear, texture, quad, count, footprints, taps);
}

/** Isotropic footprints, one for each quad. */
export function placeRuns(texture: Texture, quad: Vec4, count: i32): Tap {
  let tap = taps;
  for (let first = 0; first < count;) {
    const footprint = footprints.skip(first),
      number = footprint.word(FootprintField.Lod) >> 8,
      level = recordAt<Level>(texture.levels, max(number, 0)),
      filter = number < 0 ? texture.magFilter : texture.minFilter,
      from = ofQuad(quad, first),
      length = endOfRun(first, count, number) - first;
    if (number < 0 || number == texture.lastLevel || texture.mipFilter == Filter.Nearest)
      tap = placeInOneLevel(texture, filter, level, from, length, tap);
    else tap = placeRunOf(Filter.Linear, Second.CoarserLevel, texture, filter, level, from, length, footprint, tap);
    first += length;
  }
  return tap;
}

/** The first quad from `quad` on whose finer level is not `number`. */
@inline function endOfRun(quad: i32, count: i32, number: i32): i32 {
  do {
    const numbers = i32x4.shr_s(footprints.skip(quad).vector(FootprintField.Lod, true), 8),
      others = i32x4.bitmask(i32x4.ne(numbers, i32x4.splat(number)));
    if (others) return min(count, quad + ctz(others));
  } while ((quad += 4) < count);
  return count;
}

export function placeInOneLevel(texture: Texture, filter: Filter, level: Level, quad: Vec4, count: i32, tap: Tap): Tap {
  if (texture.kernel == Filter.Linear)
    return placeRunOf(Filter.Linear, Second.None, texture, filter, level, quad, count, footprints, tap);
  // Both filters are nearest, so taps need no weights.
  return placeRunOf(Filter.Nearest, Second.None, texture, Filter.Nearest, level, quad, count, footprints, tap);
}

/** The usual samplers get loops of their own. */
@inline function placeRunOf(
  kernel: Filter,
  second: Second,
  texture: Texture,
  filter: Filter,
  level: Level,
  quad: Vec4,
  count: i32,
  footprint: Footprint,
  tap: Tap,
): Tap {
  if (filter == kernel && texture.wrapS == texture.wrapT) {
    if (texture.wrapS == Wrap.Repeat)
      return placeRun(Variant.Repeat, kernel, second, texture, kernel, level, quad, count, footprint, tap);
    if (texture.wrapS == Wrap.Clamp)
      return placeRun(Variant.Clamp, kernel, second, texture, kernel, level, quad, count, footprint, tap);
  }
  return placeRun(Variant.Any, kernel, second, texture, filter, level, quad, count, footprint, tap);
}


@inline function placeRun(
  variant: Variant,
  kernel: Filter,
  second: Second,
  texture: Texture,
  filter: Filter,
  level: Level,
  quad: Vec4,
  count: i32,
  footprint: Footprint,
  first: Tap,
): Tap {
  const wrapS = wrapOf(variant, texture.wrapS),
    wrapT = wrapOf(variant, texture.wrapT),
    wrapR = texture.wrapR;
  // Read once: the engine would not move loads out of the loop.
  const spanX = spanOf(splat(level.width)),
    spanY = spanOf(splat(level.height)),
    corner = i32x4.splat(level.corner),
    rowBytes = i32x4.splat(level.rowBytes),
    texelBytes = i32x4.splat(texture.texelBytes);
  const next = second == Second.CoarserLevel ? after(level) : level,
    nextSpanX = spanOf(splat(next.width)),
    nextSpanY = spanOf(splat(next.height)),
    nextCorner = i32x4.splat(next.corner),
    nextRowBytes = i32x4.splat(next.rowBytes);
  const depth = i32x4.splat(level.layers),
    spanZ = spanOf(toFloat(depth)),
    layerBytes = i32x4.splat(level.layerBytes);
  let tap = first;
  do {
    const u = wrap(wrapS, quad.x),
      v = wrap(wrapT, quad.y),
      x = toFixed(filter, wrapS, u, spanX),
      y = toFixed(filter, wrapT, v, spanY);
    if (second == Second.FartherSlice) {
      const z = toFixed(filter, wrapR, wrap(wrapR, quad.z), spanZ),
        nearer = i32x4.add(corner, i32x4.mul(nearerSlice(z, depth), layerBytes)),
        farther = i32x4.add(corner, i32x4.mul(fartherSlice(z, depth), layerBytes));
      tap.place(kernel, nearer, rowBytes, texelBytes, x, y);
      after(tap).place(kernel, farther, rowBytes, texelBytes, x, y);
      after(tap).share = z;
    } else {
      tap.place(kernel, corner, rowBytes, texelBytes, x, y);
    }
    if (second == Second.CoarserLevel) {
      const nextX = toFixed(filter, wrapS, u, nextSpanX),
        nextY = toFixed(filter, wrapT, v, nextSpanY);
      after(tap).place(kernel, nextCorner, nextRowBytes, texelBytes, nextX, nextY);
      after(tap).share = footprint.vector(FootprintField.Lod, false);
      footprint = footprint.skip(1);
    }
    tap.markFirst();
    tap = second == Second.None ? after(tap) : after(after(tap));
    quad = ofQuad(quad, 1);
  } while (--count);

  if (second != Second.FartherSlice)
    prefetch(kernel, first, tap, level.prefetchStride * (second == Second.None ? 1 : 2));
  if (second == Second.CoarserLevel) prefetch(kernel, after(first), tap, next.prefetchStride * 2);
  return tap;
}

/** Anisotropic footprints, one for each quad. */
export function placeQuadFootprints(texture: Texture, quad: Vec4, count: i32): Tap {
  const end =
    texture.wrapS == Wrap.Repeat && texture.wrapT == Wrap.Repeat
      ? placeFootprints(Variant.Repeat, texture, quad, count, 0)
      : placeFootprints(Variant.AnyWrap, texture, quad, count, 0);
  prefetch(Filter.Linear, taps, end, texture.prefetchStride);
  return end;
}

/** Footprints of any kind, one for each pixel. A cube's coordinates are on its faces already. */
export function placePixelFootprints(texture: Texture, quad: Vec4, count: i32, offsets: i32): Tap {
  if (texture.type == TextureType.Cube && texture.minFilter == Filter.Linear && texture.magFilter == Filter.Linear)
    return placeFootprints(Variant.Cube, texture, quad, count, 0);
  return placeFootprints(Variant.Any, texture, quad, count, offsets);
}


@inline function placeFootprints(variant: Variant, texture: Texture, quad: Vec4, count: i32, offsets: i32): Tap {
  const levels = texture.levels,
    perPixel = isPerPixel(variant);
  let footprint = footprints,
    tap = taps;
  do {
    const lod = i32x4.max_s(footprint.vector(FootprintField.Lod, perPixel), i32x4.splat(0)),
      share = v128.and(lod, i32x4.splat(255));
    let numbers = i32x4.shr_u(lod, 8);
    if (variant == Variant.Cube || (variant == Variant.Any && texture.type == TextureType.Cube))
      numbers = i32x4.add(numbers, i32x4.mul(quad.z, splatField(texture, offsetof<Texture>('levelCount'))));
    const number = perPixel ? i32x4.extract_lane(numbers, 0) : footprint.word(FootprintField.Lod) >> 8,
      isShared = !perPixel || i32x4.all_true(i32x4.eq(numbers, splatX(numbers))),
      first = tap;
    let level = recordAt<Level>(levels, number);
    tap = placeInLevel(variant, false, texture, isShared, level, numbers, quad, footprint, share, offsets, tap);
    if (perPixel ? v128.any_true(share) : (footprint.word(FootprintField.Lod) & 255) != 0) {
      level = after(level);
      numbers = i32x4.sub(numbers, i32x4.gt_s(share, i32x4.splat(0)));
      tap = placeInLevel(variant, true, texture, isShared, level, numbers, quad, footprint, share, offsets, tap);
    }
    first.markFirst();
    footprint = footprint.skip(perPixel ? 4 : 1);
    quad = ofQuad(quad, 1);
  } while (--count);
  return tap;
}

/** In the finer level. A quad takes as many taps as the pixel that needs most. */
@inline function tapCountOf(variant: Variant, texture: Texture, footprint: Footprint): i32 {
  if (!isPerPixel(variant)) return footprint.word(FootprintField.TapCount);
  if (variant == Variant.Cube || texture.anisotropy == 1) return 1;
  const counts = footprint.vector(FootprintField.TapCount, true),
    pairs = i32x4.max_s(counts, highHalves(counts, counts));
  return i32x4.extract_lane(i32x4.max_s(pairs, splatY(pairs)), 0);
}

/** One field of each lane's level. */
@inline export function gatherField(texture: Texture, numbers: v128, field: usize): v128 {
  return gatherWords(
    i32x4.add(i32x4.mul(numbers, i32x4.splat(offsetof<Level>())), i32x4.splat(texture.levels + field)),
  );
}

/** In texels. `offsets` has a byte for each axis. */
@inline export function offsetAlong(offsets: i32, axis: i32): v128 {
  return i32x4.splat(<i8>(offsets >> (axis * 8)));
}

/**
 * Cuts a footprint's major axis into equal parts, and puts a tap in the middle of each. The lanes read `level` if it
 * `isShared`, and otherwise the levels of their `numbers`. `share` is the coarser level's, in 256ths.
 */
@inline function placeInLevel(
  variant: Variant,
  isCoarser: bool,
  texture: Texture,
  isShared: bool,
  level: Level,
  numbers: v128,
  quad: Vec4,
  footprint: Footprint,
  share: v128,
  offsets: i32,
  tap: Tap,
): Tap {
  const wrapS = wrapOf(variant, texture.wrapS),
    wrapT = wrapOf(variant, texture.wrapT),
    texelBytes = splatField(texture, offsetof<Texture>('texelBytes'));
  let count = tapCountOf(variant, texture, footprint);
  assert(count >= 1 && count <= MAX_ANISOTROPY);
  if (isCoarser) count = (count + 1) >> 1;
  let width: v128, height: v128, corner: v128, rowBytes: v128;
  if (isShared) {
    width = splatField(level, offsetof<Level>('width'));
    height = variant == Variant.Cube ? width : splatField(level, offsetof<Level>('height'));
    corner = splatField(level, offsetof<Level>('corner'));
    rowBytes = splatField(level, offsetof<Level>('rowBytes'));
  } else {
    width = gatherField(texture, numbers, offsetof<Level>('width'));
    height = variant == Variant.Cube ? width : gatherField(texture, numbers, offsetof<Level>('height'));
    corner = gatherField(texture, numbers, offsetof<Level>('corner'));
    rowBytes = gatherField(texture, numbers, offsetof<Level>('rowBytes'));
  }
  const spanX = spanOf(width),
    spanY = spanOf(height);
  let u = quad.x,
    v = quad.y;
  if (variant != Variant.Any && count == 1) {
    const x = toFixed(Filter.Linear, wrapS, wrap(wrapS, u), spanX),
      y = toFixed(Filter.Linear, wrapT, wrap(wrapT, v), spanY);
    tap.place(Filter.Linear, corner, rowBytes, texelBytes, x, y);
    if (isCoarser) tap.share = share;
    return after(tap);
  }

  // A tap's share is its weight over the sum of the weights so far.
  const ofCoarser = toFloat(share),
    ofFiner = sub(splat(256), ofCoarser),
    parts = splat(<f32>count);
  let weight = div(isCoarser ? ofCoarser : ofFiner, parts),
    sum = isCoarser ? ofFiner : splat(0),
    stepU = splat(0),
    stepV = stepU;
  if (!isPerPixel(variant) || count > 1) {
    const toFirst = madd(parts, splat(-0.5), splat(0.5));
    stepU = div(footprint.vector(FootprintField.AxisU, isPerPixel(variant)), parts);
    stepV = div(footprint.vector(FootprintField.AxisV, isPerPixel(variant)), parts);
    u = madd(stepU, toFirst, u);
    v = madd(stepV, toFirst, v);
  }
  if (offsets) {
    u = add(u, div(toFloat(offsetAlong(offsets, 0)), width));
    v = add(v, div(toFloat(offsetAlong(offsets, 1)), height));
  }

  // A volume has no anisotropy, and takes a second tap in the farther slice instead.
  let nextCorner = corner,
    nextWeight = weight;
  if (variant == Variant.Any && texture.type >= TextureType.Volume) {
    const depth = gatherField(texture, numbers, offsetof<Level>('layers')),
      layerBytes = gatherField(texture, numbers, offsetof<Level>('layerBytes'));
    if (texture.type == TextureType.Layered) {
      const layer = atMost(sub(toFloat(depth), splat(1)), atLeast(splat(0), f32x4.floor(add(quad.z, splat(0.5)))));
      corner = nextCorner = i32x4.add(corner, i32x4.mul(toInteger(layer), layerBytes));
    } else {
      const w = add(quad.z, div(toFloat(offsetAlong(offsets, 2)), toFloat(depth))),
        z = toFixedAt(variant, texture, footprint, texture.wrapR, w, spanOf(toFloat(depth)));
      nextCorner = i32x4.add(corner, i32x4.mul(fartherSlice(z, depth), layerBytes));
      corner = i32x4.add(corner, i32x4.mul(nearerSlice(z, depth), layerBytes));
      nextWeight = mul(weight, mul(toFloat(v128.and(z, i32x4.splat(255))), splat(1.0 / 256)));
      weight = sub(weight, nextWeight);
      if (texture.kernel == Filter.Linear) count = 2;
    }
  }

  do {
    const x = toFixedAt(variant, texture, footprint, wrapS, u, spanX),
      y = toFixedAt(variant, texture, footprint, wrapT, v, spanY);
    tap.place(Filter.Linear, corner, rowBytes, texelBytes, x, y);
    sum = add(sum, weight);
    tap.share = madd(div(weight, sum), splat(256), splat(ROUNDER));
    tap = after(tap);
    u = add(u, stepU);
    v = add(v, stepV);
    corner = nextCorner;
    weight = nextWeight;
  } while (--count);
  return tap;
}

/** Wraps too. Each lane takes the magnification or the minification filter, as its footprint says. */
@inline function toFixedAt(
  variant: Variant,
  texture: Texture,
  footprint: Footprint,
  mode: Wrap,
  coordinate: v128,
  span: v128,
): v128 {
  const wrapped = wrap(mode, coordinate),
    minified = toFixed(variant == Variant.Any ? texture.minFilter : Filter.Linear, mode, wrapped, span);
  if (variant != Variant.Any || texture.minFilter == texture.magFilter) return minified;
  const isMagnified = i32x4.shr_s(footprint.vector(FootprintField.Lod, true), 31);
  return choose(isMagnified, toFixed(texture.magFilter, mode, wrapped, span), minified);
}

/** Whether the same coordinates give both flat textures the same taps, but for where their texels are and how wide. */
export function haveSameTaps(a: Texture, b: Texture): bool {
  return (
    a.width == b.width &&
    a.height == b.height &&
    a.lastLevel == b.lastLevel &&
    texelsToLastLevel(a) == texelsToLastLevel(b) &&
    a.magFilter == b.magFilter &&
    a.minFilter == b.minFilter &&
    a.mipFilter == b.mipFilter &&
    a.wrapS == b.wrapS &&
    a.wrapT == b.wrapT &&
    a.minLod == b.minLod &&
    a.maxLod == b.maxLod &&
    a.anisotropy == b.anisotropy
  );
}


@inline function texelsToLastLevel(texture: Texture): usize {
  return (recordAt<Level>(texture.levels, texture.lastLevel).texels - texture.texels) >> texture.texelShift;
}

/** For textures that `haveSameTaps`, and whose levels lie in one block each. It takes far less than placing them again. */
export function moveTaps(from: Texture, to: Texture, end: Tap): void {
  assert(haveSameTaps(from, to));
  const widens = to.texelShift - from.texelShift;
  if (widens == 0) moveTapsBy(0, from, to, end);
  else if (widens > 0) moveTapsBy(1, from, to, end);
  else moveTapsBy(-1, from, to, end);
  prefetch(to.kernel, taps, end, to.prefetchStride);
}


@inline function moveTapsBy(widens: i32, from: Texture, to: Texture, end: Tap): void {
  assert(to.texelShift - from.texelShift == widens);
  const origin = i32x4.splat(from.texels),
    destination = i32x4.splat(to.texels);
  let tap = taps;
  do {
    tap.lower = i32x4.add(rescale(widens, i32x4.sub(tap.lower, origin)), destination);
    tap.upper = i32x4.add(rescale(widens, i32x4.sub(tap.upper, origin)), destination);
  } while ((tap = after(tap)) != end);
}


@inline function rescale(widens: i32, bytes: v128): v128 {
  return widens == 0 ? bytes : widens > 0 ? i32x4.shl(bytes, 1) : i32x4.shr_s(bytes, 1);
}

/** Three texels of a tap reach most of its cache lines, and neighbours read the same ones. */
@inline function prefetch(kernel: Filter, tap: Tap, end: Tap, stride: i32): void {
  if (!stride) return;
  const lastLane: usize = kernel == Filter.Linear ? 7 : 3;
  let sum = 0;
  do {
    // The upper addresses follow the lower ones.
    sum += load<i32>(tap.lowerAt(0)) + load<i32>(tap.lowerAt(3)) + load<i32>(tap.lowerAt(lastLane));
    tap = recordAt<Tap>(changetype<usize>(tap), stride);
  } while (changetype<usize>(tap) < changetype<usize>(end));
  keepTouched(sum);
}
