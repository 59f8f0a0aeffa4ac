// The built-in shading of a plain draw: vertex colour × colour × texture, under one optional light.
// Without a light or instance colours there is nothing to do for each vertex, so pixels read the mesh's own attributes.
import { BasicSlot, Draw, Light, Texture } from '../layout';
import { packPixels } from '../rgba8';
import {
  after,
  sub,
  atLeast,
  dot3,
  inverseLength,
  madd,
  mul,
  signOf,
  splat,
  splatW,
  splatX,
  splatY,
  splatZ,
} from '../simd';
import { ByteTexel, TEXEL_ONE, Texel, ofQuad } from '../texture/batch';
import { sampleToBytes } from '../texture/sample';
import { Quad, endOfRun, quadsBetween } from '../quad';
import { frame } from '../workspace';
import { findWeights, fragments, interpolateVaryings, keepOnly } from './fragments';
import { hasGradients, hasOpaqueColors, shadeGradients } from './gradients';
import { interpolateUvs, requestOf, tintTexels } from './textured';

const COLOR: usize = BasicSlot.Color;
const UV: usize = BasicSlot.Uv;
const NORMAL: usize = BasicSlot.Normal;

enum Colors {
  White,
  FromMesh,
  FromVaryings,
}

export function shadeBasic(draw: Draw, first: Quad, end: Quad): void {
  if (hasGradients(draw)) return shadeGradients(first, end);
  const mesh = draw.mesh;
  if (draw.varyingCount) {
    interpolateVaryings(first, end, draw.varyingCount);
    if (draw.light) applyLight(changetype<Light>(draw.light), first, end);
  }
  if (!draw.texture) {
    if (draw.varyingCount) paint(draw, first, end, Colors.FromVaryings, false);
    else if (!mesh.colors) paint(draw, first, end, Colors.White, false);
    else {
      findWeights(first, end);
      paint(draw, first, end, Colors.FromMesh, false);
    }
    return;
  }

  const texture = changetype<Texture>(draw.texture),
    count = quadsBetween(first, end),
    uv = draw.varyingCount ? fragments.varyings(UV) : requestOf(fragments);
  if (!draw.varyingCount) {
    if (mesh.uvs) interpolateUvs(mesh.uvs, first, end);
    else findWeights(first, end);
  }
  if (!mesh.uvs) for (let quad = 0; quad < count; quad++) ofQuad(uv, quad).x = ofQuad(uv, quad).y = splat(0);
  const isTexelAlone =
    !draw.varyingCount && !mesh.colors && !draw.discards && i32x4.all_true(f32x4.eq(draw.color, splat(1)));
  if (isTexelAlone) return sampleToBytes<ByteTexel>(texture, uv, count);
  sampleToBytes<Texel>(texture, uv, count);
  if (draw.varyingCount) paint(draw, first, end, Colors.FromVaryings, true);
  else if (hasOpaqueColors(draw) && frame.samples == 1) tintTexels(draw, first, end);
  else if (mesh.colors) paint(draw, first, end, Colors.FromMesh, true);
  else paint(draw, first, end, Colors.White, true);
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
    const lit = atLeast(splat(0), v128.xor(cosine, signOf(quad.primitive.backFacing)));
    color.x = mul(color.x, madd(lit, splatX(strength), splatX(ambient)));
    color.y = mul(color.y, madd(lit, splatY(strength), splatY(ambient)));
    color.z = mul(color.z, madd(lit, splatZ(strength), splatZ(ambient)));
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}


@inline function paint(draw: Draw, quad: Quad, end: Quad, source: Colors, textured: bool): void {
  const tint = mul(draw.color, splat(textured ? 255 / TEXEL_ONE : 255));
  const cutoff = splat(draw.alphaCutoff * 255),
    cutsOff = draw.discards;
  const colors = draw.mesh.colors,
    hasAlpha = draw.mesh.colorsHaveAlpha;
  let fragment = fragments;
  do {
    const primitive = quad.primitive,
      last = source == Colors.FromMesh ? endOfRun(quad, end) : end;
    let at0 = tint,
      to1 = tint,
      to2 = tint;
    if (source == Colors.FromMesh) {
      at0 = mul(v128.load(colors + primitive.vertexId(0) * 16), tint);
      to1 = sub(mul(v128.load(colors + primitive.vertexId(1) * 16), tint), at0);
      to2 = sub(mul(v128.load(colors + primitive.vertexId(2) * 16), tint), at0);
    }
    do {
      let red = splatX(at0),
        green = splatY(at0),
        blue = splatZ(at0),
        alpha = splatW(at0);
      if (source == Colors.FromVaryings) {
        red = mul(red, fragment.varyings(COLOR).x);
        green = mul(green, fragment.varyings(COLOR).y);
        blue = mul(blue, fragment.varyings(COLOR).z);
        alpha = mul(alpha, fragment.varyings(COLOR).w);
      } else if (source == Colors.FromMesh) {
        const weight1 = fragment.weight1,
          weight2 = fragment.weight2;
        red = madd(splatX(to2), weight2, madd(splatX(to1), weight1, red));
        green = madd(splatY(to2), weight2, madd(splatY(to1), weight1, green));
        blue = madd(splatZ(to2), weight2, madd(splatZ(to1), weight1, blue));
        if (hasAlpha) alpha = madd(splatW(to2), weight2, madd(splatW(to1), weight1, alpha));
      }
      if (textured) {
        const texel = changetype<Texel>(source == Colors.FromVaryings ? fragment.varyings(UV) : requestOf(fragment));
        red = mul(red, texel.red);
        green = mul(green, texel.green);
        blue = mul(blue, texel.blue);
        alpha = mul(alpha, texel.alpha);
      }
      fragment.pixels = packPixels(red, green, blue, alpha);
      if (cutsOff) keepOnly(quad, f32x4.ge(alpha, cutoff));
      fragment = fragment.next;
    } while ((quad = after(quad)) != last);
  } while (quad != end);
}
