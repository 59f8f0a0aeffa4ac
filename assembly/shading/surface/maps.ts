// A material's colour, metalness, roughness, occlusion and emission: factors times maps.
import { Draw, FetchMode, Material, MaterialMap, NO_SLOT, SampleKind } from '../../layout';
import { Vec4, add, atLeast, madd, mul, saturate, splat, splatW, splatX, splatY, splatZ, sub } from '../../simd';
import { Tap } from '../../texture/address';
import { TEXEL_ONE, ofQuad } from '../../texture/batch';
import { filterBytes } from '../../texture/filter';
import { filterTaps, placeTaps } from '../../texture/sample';
import { haveSameTaps, moveTaps } from '../../texture/taps';
import { reserve } from '../../workspace';
import { pointAt } from './point';

/** Smoother than this, a highlight would fall between pixels. */
export const MIN_ROUGHNESS: f32 = 0.05;


@inline export function unit(channel: v128): v128 {
  return mul(channel, splat(1 / TEXEL_ONE));
}

/** The map whose taps are in place, and their end. A batch reads all its maps before it samples anything else. */
@unmanaged
class Placed {
  map: MaterialMap | null;
  end: Tap;
}

const placed = changetype<Placed>(reserve(offsetof<Placed>()));

function findCoordinates(map: MaterialMap, count: i32): void {
  const slot = map.uvSlot,
    along = map.axes,
    shift = map.shift;
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    const u = point.varyings(slot).x,
      v = point.varyings(slot).y;
    point.uv.x = madd(u, splatX(along), madd(v, splatZ(along), splatX(shift)));
    point.uv.y = madd(u, splatY(along), madd(v, splatW(along), splatY(shift)));
  } while ((point = point.next) != end);
}


@inline function haveSameCoordinates(map: MaterialMap, other: MaterialMap): bool {
  if (map.uvSlot != other.uvSlot || v128.any_true(f32x4.ne(map.axes, other.axes))) return false;
  // A shift has two lanes.
  return !(i32x4.bitmask(f32x4.ne(map.shift, other.shift)) & 3);
}

/**
 * A material's maps mostly share their coordinates and size, so one map's taps serve the next. With `needsUv`, each point's
 * coordinates for this map are left in its `uv`.
 */
function placeMap(map: MaterialMap, needsUv: bool, count: i32): void {
  const other = placed.map;
  if (other && haveSameCoordinates(map, other) && haveSameTaps(map.texture, other.texture)) {
    if (needsUv) findCoordinates(map, count);
    moveTaps(other.texture, map.texture, placed.end);
  } else {
    findCoordinates(map, count);
    placed.end = placeTaps(map.texture, pointAt(0).uv, count, SampleKind.Implicit, false, 0);
  }
  placed.map = map;
}

/** Leaves what a map of numbers reads in each point's `texel`. */
export function readData(map: MaterialMap, count: i32, needsUv: bool = false): void {
  assert(map.texture.fetchMode == FetchMode.Bytes);
  placeMap(map, needsUv, count);
  filterBytes(map.texture.kernel, map.texture, count, pointAt(0).texel);
}

/** Leaves what a map of colours reads in each point's `uv`, as linear rgba. */
function readSrgb(map: MaterialMap, count: i32): void {
  placeMap(map, false, count);
  filterTaps(map.texture, count, pointAt(0).uv);
}

/** A batch starts here, before any other map is read. */
export function findColor(draw: Draw, material: Material, count: i32): void {
  const map = material.colorMap,
    slot = draw.colorSlot,
    factor = draw.color;
  placed.map = null;
  if (map) readSrgb(map, count);
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    let red = splatX(factor),
      green = splatY(factor),
      blue = splatZ(factor),
      alpha = splatW(factor);
    if (slot != NO_SLOT) {
      const vertexColor = point.varyings(slot);
      red = mul(red, vertexColor.x);
      green = mul(green, vertexColor.y);
      blue = mul(blue, vertexColor.z);
      alpha = mul(alpha, vertexColor.w);
    }
    if (map) {
      red = mul(red, point.uv.x);
      green = mul(green, point.uv.y);
      blue = mul(blue, point.uv.z);
      alpha = mul(alpha, point.uv.w);
    }
    point.color.x = red;
    point.color.y = green;
    point.color.z = blue;
    point.color.w = alpha;
  } while ((point = point.next) != end);
}

export function findFinish(material: Material, count: i32): void {
  const map = material.metallicRoughnessMap,
    occlusionMap = material.occlusionMap;
  const metallic = splat(material.metallic),
    roughness = splat(material.roughness),
    one = splat(1);
  if (map) readData(map, count);
  const end = pointAt(count);
  let point = pointAt(0);
  do {
    point.finish.metallic = saturate(map ? mul(metallic, unit(point.texel.blue)) : metallic);
    point.finish.roughness = atLeast(
      splat(MIN_ROUGHNESS),
      saturate(map ? mul(roughness, unit(point.texel.green)) : roughness),
    );
    point.finish.occlusion = one;
  } while ((point = point.next) != end);

  if (!occlusionMap) return;
  // The three often share one image.
  if (occlusionMap != map) readData(occlusionMap, count);
  const strength = splat(material.occlusionStrength);
  point = pointAt(0);
  do {
    point.finish.occlusion = add(one, mul(strength, sub(unit(point.texel.red), one)));
  } while ((point = point.next) != end);
}


@inline export function isEmissive(material: Material): bool {
  return v128.any_true(material.emissive);
}

export function findEmission(material: Material, count: i32): void {
  if (isEmissive(material)) readColor(material.emissive, material.emissiveMap, pointAt(0).emission, count);
}

/** `light` lies in the first point. */
export function addEmission(material: Material, light: Vec4, count: i32): void {
  if (!isEmissive(material)) return;
  let emission = pointAt(0).emission;
  do {
    light.setXyz(add(light.x, emission.x), add(light.y, emission.y), add(light.z, emission.z));
    light = ofQuad(light, 1);
    emission = ofQuad(emission, 1);
  } while (--count);
}

/** Sets vector `index` of `field`, which lies in the first point, in each point: to a factor times one channel of a map. */
export function readFactor(
  factor: f32,
  map: MaterialMap | null,
  channel: i32,
  field: Vec4,
  index: usize,
  count: i32,
): void {
  if (!map) return fillChannel(splat(factor), field, index, count);
  readData(map, count);
  for (let quad = 0; quad < count; quad++) {
    const texel = pointAt(quad).texel;
    const value = channel == 0 ? texel.red : channel == 1 ? texel.green : channel == 2 ? texel.blue : texel.alpha;
    ofQuad(field, quad).setChannel(index, mul(splat(factor), unit(value)));
  }
}


@inline function fillChannel(value: v128, field: Vec4, index: usize, count: i32): void {
  do {
    field.setChannel(index, value);
    field = ofQuad(field, 1);
  } while (--count);
}

/** Likewise its x, y and z, to a colour times an sRGB map. */
export function readColor(factor: v128, map: MaterialMap | null, field: Vec4, count: i32): void {
  if (map) readSrgb(map, count);
  const red = splatX(factor),
    green = splatY(factor),
    blue = splatZ(factor);
  let texel = pointAt(0).uv;
  do {
    if (map) field.setXyz(mul(red, texel.x), mul(green, texel.y), mul(blue, texel.z));
    else field.setXyz(red, green, blue);
    field = ofQuad(field, 1);
    texel = ofQuad(texel, 1);
  } while (--count);
}
