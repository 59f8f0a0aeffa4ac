// The built-in shading of a plain draw: vertex colour × colour × texture, under one optional light.
import { Batch } from '../geometry/batch';
import { fetch } from '../geometry/transform';
import { Cluster, Draw, Light, Texture } from '../layout';
import { packPixels } from '../rgba8';
import {
  Vec4,
  after,
  allX,
  allY,
  allZ,
  atLeast,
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
import { TEXEL_ONE, sampleQuads, texelAlpha, texelBlue, texelGreen, texelRed } from '../texture/sample';
import { Quad, quadsBetween } from '../tile/quad';
import { allocate } from '../workspace';
import {
  PLANE,
  fillPlanes,
  inputs,
  interpolateAttribute,
  interpolateVaryings,
  keepOnly,
  pixels,
  plane,
  setPlane,
} from './fragments';

// The first varying, and the first plane, of each quantity.
const COLOR: usize = 0;
const UV: usize = 4;
const NORMAL: usize = 6;
const VARYING_COUNT = 9;
const TEXEL: usize = 9;

export function shadeBasicVaryings(batch: Batch, cluster: Cluster): void {
  const mesh = batch.draw.mesh;
  const normalMatrix = changetype<Vec4>(batch.draw.light);
  batch.varyingBlockBytes = VARYING_COUNT * 16;
  batch.varyings = allocate(((cluster.vertexCount + 3) >> 2) * batch.varyingBlockBytes);
  const end = cluster.vertexIds + cluster.vertexCount * 4;
  for (let ids = cluster.vertexIds, out = batch.varyings; ids < end; ids += 16, out += VARYING_COUNT * 16) {
    const color = changetype<Vec4>(out + COLOR * 16);
    if (mesh.colors)
      color.setTransposed(
        fetch(mesh.colors, 16, ids, 0),
        fetch(mesh.colors, 16, ids, 1),
        fetch(mesh.colors, 16, ids, 2),
        fetch(mesh.colors, 16, ids, 3),
      );
    const uv = changetype<Vec4>(out + UV * 16);
    if (mesh.uvs)
      uv.setTransposed(
        fetch(mesh.uvs, 8, ids, 0),
        fetch(mesh.uvs, 8, ids, 1),
        fetch(mesh.uvs, 8, ids, 2),
        fetch(mesh.uvs, 8, ids, 3),
      );

    const a = fetch(mesh.normals, 12, ids, 0),
      b = fetch(mesh.normals, 12, ids, 1),
      c = fetch(mesh.normals, 12, ids, 2),
      d = fetch(mesh.normals, 12, ids, 3);
    const modelX = allX(a, b, c, d),
      modelY = allY(a, b, c, d),
      modelZ = allZ(a, b, c, d);
    const x = normalMatrix.timesDirection(0, modelX, modelY, modelZ),
      y = normalMatrix.timesDirection(1, modelX, modelY, modelZ),
      z = normalMatrix.timesDirection(2, modelX, modelY, modelZ);
    const scale = inverseLength(x, y, z);
    const normal = changetype<Vec4>(out + NORMAL * 16);
    normal.x = mul(x, scale);
    normal.y = mul(y, scale);
    normal.z = mul(z, scale);
  }
}

export function shadeBasicFragments(draw: Draw, first: Quad, end: Quad): void {
  const mesh = draw.mesh;
  const count = quadsBetween(first, end);
  const colors = inputs + COLOR * PLANE,
    uvs = inputs + UV * PLANE;

  if (!mesh.colors) fillPlanes(colors, 4, count * 16, splat(1));
  else if (draw.light) interpolateVaryings(first, end, COLOR, 4, colors);
  else interpolateAttribute(first, end, mesh.colors, 4, colors);

  if (draw.light) applyLight(changetype<Light>(draw.light), first, end);
  if (!draw.texture) return modulate(draw, first, end, false);

  if (!mesh.uvs) fillPlanes(uvs, 2, count * 16, splat(0));
  else if (draw.light) interpolateVaryings(first, end, UV, 2, uvs);
  else interpolateAttribute(first, end, mesh.uvs, 2, uvs);
  sampleQuads(changetype<Texture>(draw.texture), uvs, count, inputs + TEXEL * PLANE);
  modulate(draw, first, end, true);
}

function applyLight(light: Light, first: Quad, end: Quad): void {
  interpolateVaryings(first, end, NORMAL, 3, inputs + NORMAL * PLANE);
  const direction = light.direction,
    color = light.color,
    ambient = light.ambient;
  for (let quad = first, at = inputs; quad != end; quad = after(quad), at += 16) {
    const x = plane(at, NORMAL),
      y = plane(at, NORMAL + 1),
      z = plane(at, NORMAL + 2);
    const cosine = mul(dot3(x, y, z, splatX(direction), splatY(direction), splatZ(direction)), inverseLength(x, y, z));
    const lit = atLeast(splat(0), v128.xor(cosine, i32x4.shl(quad.primitive.backFacing, 31)));
    setPlane(at, COLOR, mul(plane(at, COLOR), madd(lit, splatX(color), splatX(ambient))));
    setPlane(at, COLOR + 1, mul(plane(at, COLOR + 1), madd(lit, splatY(color), splatY(ambient))));
    setPlane(at, COLOR + 2, mul(plane(at, COLOR + 2), madd(lit, splatZ(color), splatZ(ambient))));
  }
}


@inline function modulate(draw: Draw, first: Quad, end: Quad, textured: bool): void {
  const tint = mul(draw.color, splat(textured ? 255 / TEXEL_ONE : 255));
  const tintRed = splatX(tint),
    tintGreen = splatY(tint),
    tintBlue = splatZ(tint),
    tintAlpha = splatW(tint);
  const cutoff = draw.alphaCutoff * 255;
  for (let quad = first, at = inputs, out = pixels; quad != end; quad = after(quad), at += 16, out += 16) {
    let red = mul(plane(at, COLOR), tintRed),
      green = mul(plane(at, COLOR + 1), tintGreen),
      blue = mul(plane(at, COLOR + 2), tintBlue),
      alpha = mul(plane(at, COLOR + 3), tintAlpha);
    if (textured) {
      const texel = at + TEXEL * PLANE;
      red = mul(red, texelRed(texel));
      green = mul(green, texelGreen(texel));
      blue = mul(blue, texelBlue(texel));
      alpha = mul(alpha, texelAlpha(texel));
    }
    if (cutoff != 0) keepOnly(quad, f32x4.ge(alpha, splat(cutoff)));
    v128.store(out, packPixels(red, green, blue, alpha));
  }
}
