// The built-in shading of a plain draw: vertex colour × colour × texture, under one optional light.
import { BasicSlot, Draw, Light, Mesh, Texture } from '../layout';
import { packPixels } from '../rgba8';
import {
  Attribute,
  Vec4,
  after,
  atLeast,
  div,
  dot3,
  inverseLength,
  madd,
  mul,
  splat,
  splatW,
  splatX,
  splatY,
  splatZ,
} from '../simd';
import { TEXEL_ONE, Texel } from '../texture/filter';
import { sampleQuads } from '../texture/sample';
import { Quad, quadX, quadY, quadsBetween } from '../tile/quad';
import { fillVaryings, findWeights, fragments, interpolate, interpolateVaryings, keepOnly } from './fragments';

const COLOR: usize = BasicSlot.Color;
const UV: usize = BasicSlot.Uv;
const NORMAL: usize = BasicSlot.Normal;
/** Takes the place of the normal, once that has been used. */
const TEXEL = NORMAL;

export function shadeBasic(draw: Draw, first: Quad, end: Quad): void {
  const mesh = draw.mesh;
  const count = quadsBetween(first, end);
  const needsUvs = draw.texture != null && mesh.uvs != 0;
  if (draw.varyingCount) {
    findWeights(first, end);
    interpolateVaryings(first, end, draw.varyingCount);
  } else if (mesh.colors) {
    if (needsUvs) interpolateAttributes(mesh, first, end, true, true);
    else interpolateAttributes(mesh, first, end, true, false);
  } else if (needsUvs) {
    interpolateAttributes(mesh, first, end, false, true);
  }
  if (!mesh.colors && !draw.varyingCount) fillVaryings(count, COLOR, 4, 1);
  if (draw.light) applyLight(changetype<Light>(draw.light), first, end);
  if (!draw.texture) return modulate(draw, first, end, false);

  if (!mesh.uvs) fillVaryings(count, UV, 2, 0);
  sampleQuads(
    changetype<Texture>(draw.texture),
    fragments.varyings(UV),
    count,
    changetype<Texel>(fragments.varyings(TEXEL)),
  );
  modulate(draw, first, end, true);
}

/** Without a light or instance colours there is nothing to do for each vertex, so pixels read the mesh's own attributes. */
@inline function interpolateAttributes(mesh: Mesh, quad: Quad, end: Quad, withColors: bool, withUvs: bool): void {
  const colors = mesh.colors,
    uvs = mesh.uvs;
  let fragment = fragments;
  do {
    const primitive = quad.primitive;
    const x = quadX(quad.offset),
      y = quadY(quad.offset);
    const w = div(splat(1), primitive.inverseWAt(x, y));
    const weight1 = mul(primitive.weight1OverWAt(x, y), w),
      weight2 = mul(primitive.weight2OverWAt(x, y), w);
    const v0 = primitive.vertex(0),
      v1 = primitive.vertex(1),
      v2 = primitive.vertex(2);
    if (withColors) {
      const a = changetype<Attribute>(colors + v0 * 16),
        b = changetype<Attribute>(colors + v1 * 16),
        c = changetype<Attribute>(colors + v2 * 16);
      fragment.varyings(COLOR).x = interpolate(a.x, b.x, c.x, weight1, weight2);
      fragment.varyings(COLOR).y = interpolate(a.y, b.y, c.y, weight1, weight2);
      fragment.varyings(COLOR).z = interpolate(a.z, b.z, c.z, weight1, weight2);
      fragment.varyings(COLOR).w = interpolate(a.w, b.w, c.w, weight1, weight2);
    }
    if (withUvs) {
      const a = changetype<Attribute>(uvs + v0 * 8),
        b = changetype<Attribute>(uvs + v1 * 8),
        c = changetype<Attribute>(uvs + v2 * 8);
      fragment.varyings(UV).x = interpolate(a.x, b.x, c.x, weight1, weight2);
      fragment.varyings(UV).y = interpolate(a.y, b.y, c.y, weight1, weight2);
    }
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}

function applyLight(light: Light, quad: Quad, end: Quad): void {
  const direction = light.direction,
    strength = light.color,
    ambient = light.ambient;
  let fragment = fragments;
  do {
    const normal = fragment.varyings(NORMAL),
      color = fragment.varyings(COLOR);
    const x = normal.x,
      y = normal.y,
      z = normal.z;
    const cosine = mul(dot3(x, y, z, splatX(direction), splatY(direction), splatZ(direction)), inverseLength(x, y, z));
    const lit = atLeast(splat(0), v128.xor(cosine, i32x4.shl(quad.primitive.backFacing, 31)));
    color.x = mul(color.x, madd(lit, splatX(strength), splatX(ambient)));
    color.y = mul(color.y, madd(lit, splatY(strength), splatY(ambient)));
    color.z = mul(color.z, madd(lit, splatZ(strength), splatZ(ambient)));
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}


@inline function modulate(draw: Draw, quad: Quad, end: Quad, textured: bool): void {
  const tint = mul(draw.color, splat(textured ? 255 / TEXEL_ONE : 255));
  const cutoff = splat(draw.alphaCutoff * 255);
  const cutsOff = reinterpret<i32>(draw.alphaCutoff) << 1;
  let fragment = fragments;
  do {
    let red = mul(fragment.varyings(COLOR).x, splatX(tint)),
      green = mul(fragment.varyings(COLOR).y, splatY(tint)),
      blue = mul(fragment.varyings(COLOR).z, splatZ(tint)),
      alpha = mul(fragment.varyings(COLOR).w, splatW(tint));
    if (textured) {
      const texel = changetype<Texel>(fragment.varyings(TEXEL));
      red = mul(red, texel.red);
      green = mul(green, texel.green);
      blue = mul(blue, texel.blue);
      alpha = mul(alpha, texel.alpha);
    }
    if (cutsOff) keepOnly(quad, f32x4.ge(alpha, cutoff));
    fragment.pixels = packPixels(red, green, blue, alpha);
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}
