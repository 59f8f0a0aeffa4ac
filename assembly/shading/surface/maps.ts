// A surface's colour, finish and glow: factors times maps.
import { Draw, NO_SLOT, Surface, SurfaceMap } from '../../layout';
import { Vec4, add, atLeast, madd, mul, saturate, splat, splatW, splatX, splatY, splatZ, sub } from '../../simd';
import { decodeSrgb } from '../../srgb';
import { TEXEL_ONE } from '../../texture/filter';
import { ofQuad, sampleQuads } from '../../texture/sample';
import { pointAt } from './point';

/** Smoother than this, a highlight would fall between pixels. */
export const MIN_ROUGHNESS: f32 = 0.05;


@inline export function unit(channel: v128): v128 {
  return mul(channel, splat(1 / TEXEL_ONE));
}

/** Leaves each point's coordinates for this map in its `uv`, and what they read in its `texel`. */
export function sampleMap(map: SurfaceMap, count: i32): void {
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
  sampleQuads(map.texture, pointAt(0).uv, count, pointAt(0).texel);
}

export function findColor(draw: Draw, surface: Surface, count: i32): void {
  const map = surface.colorMap,
    slot = draw.colorSlot,
    factor = draw.color;
  if (map) sampleMap(map, count);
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
      red = mul(red, decodeSrgb(unit(point.texel.red)));
      green = mul(green, decodeSrgb(unit(point.texel.green)));
      blue = mul(blue, decodeSrgb(unit(point.texel.blue)));
      alpha = mul(alpha, unit(point.texel.alpha));
    }
    point.color.x = red;
    point.color.y = green;
    point.color.z = blue;
    point.color.w = alpha;
  } while ((point = point.next) != end);
}

export function findFinish(surface: Surface, count: i32): void {
  const map = surface.metallicRoughnessMap,
    occlusionMap = surface.occlusionMap;
  const metallic = splat(surface.metallic),
    roughness = splat(surface.roughness),
    one = splat(1);
  if (map) sampleMap(map, count);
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
  if (occlusionMap != map) sampleMap(occlusionMap, count);
  const strength = splat(surface.occlusionStrength);
  point = pointAt(0);
  do {
    point.finish.occlusion = add(one, mul(strength, sub(unit(point.texel.red), one)));
  } while ((point = point.next) != end);
}

/** Starts each point's radiance with what the surface gives off itself. */
export function emit(surface: Surface, count: i32): void {
  readColor(surface.emissive, surface.emissiveMap, pointAt(0).radiance, count);
}

/** Sets vector `index` of `field`, which lies in the first point, in each point: to a factor times one channel of a map. */
export function readFactor(
  factor: f32,
  map: SurfaceMap | null,
  channel: i32,
  field: Vec4,
  index: usize,
  count: i32,
): void {
  if (map) sampleMap(map, count);
  for (let quad = 0; quad < count; quad++) {
    const texel = pointAt(quad).texel;
    const value = channel == 0 ? texel.red : channel == 1 ? texel.green : channel == 2 ? texel.blue : texel.alpha;
    ofQuad(field, quad).setChannel(index, map ? mul(splat(factor), unit(value)) : splat(factor));
  }
}

/** Likewise its x, y and z, to a colour times an sRGB map. */
export function readColor(factor: v128, map: SurfaceMap | null, field: Vec4, count: i32): void {
  if (map) sampleMap(map, count);
  for (let quad = 0; quad < count; quad++) {
    const texel = pointAt(quad).texel,
      color = ofQuad(field, quad);
    color.x = map ? mul(splatX(factor), decodeSrgb(unit(texel.red))) : splatX(factor);
    color.y = map ? mul(splatY(factor), decodeSrgb(unit(texel.green))) : splatY(factor);
    color.z = map ? mul(splatZ(factor), decodeSrgb(unit(texel.blue))) : splatZ(factor);
  }
}
