// KHR_materials_anisotropy: a surface that is rougher in one direction, as brushed metal is.
import { PI, cosine } from '../../../approximate';
import { Draw, Lobes, NO_SLOT } from '../../../layout';
import { Quad, quadsBetween } from '../../../quad';
import {
  Vec4,
  add,
  after,
  atLeast,
  choose,
  div,
  inverseLength,
  madd,
  mix,
  mul,
  signOf,
  splat,
  sub,
} from '../../../simd';
import { ofQuad } from '../../../texture/batch';
import { readData, unit } from '../maps';
import { findTangents } from '../normals';
import { ShadingPoint, pointAt } from '../point';

export function findAnisotropy(draw: Draw, lobes: Lobes, quad: Quad, end: Quad): void {
  const map = lobes.anisotropyMap,
    count = quadsBetween(quad, end);
  if (map) readData(map, count, draw.tangentSlot == NO_SLOT);
  for (let point = pointAt(0); !map && point != pointAt(count); point = point.next) {
    point.uv.x = point.varyings(draw.uvSlot).x;
    point.uv.y = point.varyings(draw.uvSlot).y;
  }
  let tangent = findTangents(draw, count);
  const turnX = cosine(splat(lobes.anisotropyRotation)),
    turnY = cosine(splat(lobes.anisotropyRotation - PI / 2));
  for (let point = pointAt(0); quad != end; quad = after(quad), point = point.next, tangent = ofQuad(tangent, 1)) {
    const x = map ? madd(unit(point.texel.red), splat(2), splat(-1)) : splat(1),
      y = map ? madd(unit(point.texel.green), splat(2), splat(-1)) : splat(0);
    const normal = point.normal,
      direction = point.anisotropy,
      across = point.spare;
    // A derived tangent knows its side from the normal as it is now, turned to the eye.
    const isTurned = draw.tangentSlot == NO_SLOT ? splat(0) : quad.primitive.backFacing;
    across.setCross(normal, tangent);
    across.setNormalized(across.x, across.y, across.z);
    direction.setCross(across, normal);
    direction.scale(sub(mul(x, turnX), mul(y, turnY)));
    direction.addScaled(across, v128.xor(madd(x, turnY, mul(y, turnX)), signOf(v128.xor(tangent.w, isTurned))));
    direction.setNormalized(direction.x, direction.y, direction.z);
    // Without coordinates there is no direction.
    const strength = v128.and(splat(lobes.anisotropy), f32x4.gt(direction.along(direction), splat(0.5)));
    direction.w = map ? mul(strength, unit(point.texel.blue)) : strength;
  }
}

/** Leaves the normal that mirrors the middle of a stretched lobe in each point's `reflection`. */
export function bendNormals(count: i32): void {
  const one = splat(1);
  for (let point = pointAt(0), end = pointAt(count); point != end; point = point.next) {
    const bitangent = point.spare,
      bent = point.reflection,
      strength = point.anisotropy.w;
    bitangent.setCross(point.normal, point.anisotropy);
    bent.setCross(bitangent, point.view);
    bent.setCross(bent, bitangent);
    const evenness = sub(one, mul(strength, sub(one, point.finish.roughness))),
      share = mul(mul(evenness, evenness), mul(evenness, evenness));
    bent.scale(mul(inverseLength(bent.x, bent.y, bent.z), sub(one, share)));
    bent.addScaled(point.normal, share);
    bent.setNormalized(bent.x, bent.y, bent.z);
    bent.w = bent.along(point.view);
    bent.copyLanes(isIsotropic(point), point.normal);
  }
}

/** Those lanes keep the isotropic lobe's own values, which the formulas here would round differently. */
@inline function isIsotropic(point: ShadingPoint): v128 {
  return f32x4.eq(point.anisotropy.w, splat(0));
}

/** The squared length of a unit vector, once its parts along and across the direction of anisotropy have been scaled. */
@inline function stretchedSquare(point: ShadingPoint, direction: Vec4, along: v128, across: v128): v128 {
  const inTangent = point.anisotropy.along(direction),
    inNormal = point.normal.along(direction);
  const first = mul(inTangent, inTangent),
    third = mul(inNormal, inNormal);
  const second = atLeast(splat(0), sub(splat(1), add(first, third)));
  return madd(first, mul(along, along), madd(second, mul(across, across), third));
}

/** `ggx` with two roughnesses. */
export function anisotropicGgx(point: ShadingPoint, alpha: v128, half: Vec4, nDotL: v128, isotropic: v128): v128 {
  const one = splat(1),
    along = mix(alpha, one, mul(point.anisotropy.w, point.anisotropy.w));
  const peak = stretchedSquare(point, half, div(one, along), div(one, alpha));
  const shadowing = madd(
    nDotL,
    f32x4.sqrt(stretchedSquare(point, point.view, along, alpha)),
    mul(point.nDotV, f32x4.sqrt(stretchedSquare(point, point.toLight, along, alpha))),
  );
  const stretched = div(splat(0.5), atLeast(splat(1e-20), mul(mul(mul(along, alpha), mul(peak, peak)), shadowing)));
  return choose(isIsotropic(point), isotropic, stretched);
}
