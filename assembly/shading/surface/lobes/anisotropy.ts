// KHR_materials_anisotropy: a surface that is rougher along its grain, as brushed metal is.
import { PI, cosine } from '../../../approximate';
import { Draw, Lobes, NO_SLOT } from '../../../layout';
import { Quad, quadsBetween } from '../../../quad';
import { Vec4, add, after, atLeast, div, inverseLength, madd, mix, mul, signOf, splat, sub } from '../../../simd';
import { readData, unit } from '../maps';
import { tangentOf } from '../normals';
import { SurfacePoint, pointAt } from '../point';

export function findGrain(draw: Draw, lobes: Lobes, quad: Quad, end: Quad): void {
  const map = lobes.anisotropyMap;
  if (map) readData(map, quadsBetween(quad, end), true);
  const turnX = cosine(splat(lobes.anisotropyRotation)),
    turnY = cosine(splat(lobes.anisotropyRotation - PI / 2));
  for (let point = pointAt(0); quad != end; quad = after(quad), point = point.next) {
    const x = map ? madd(unit(point.texel.red), splat(2), splat(-1)) : splat(1),
      y = map ? madd(unit(point.texel.green), splat(2), splat(-1)) : splat(0);
    if (!map) point.uv.x = point.varyings(draw.uvSlot).x;
    if (!map) point.uv.y = point.varyings(draw.uvSlot).y;
    const tangent = tangentOf(draw, point),
      normal = point.normal,
      grain = point.grain,
      across = point.spare;
    // A derived tangent knows its side from the normal as it is now, turned to the eye.
    const isTurned = draw.tangentSlot == NO_SLOT ? splat(0) : quad.primitive.backFacing;
    across.setCross(normal, tangent);
    across.setNormalized(across.x, across.y, across.z);
    grain.setCross(across, normal);
    grain.scale(sub(mul(x, turnX), mul(y, turnY)));
    grain.addScaled(across, v128.xor(madd(x, turnY, mul(y, turnX)), signOf(v128.xor(tangent.w, isTurned))));
    grain.setNormalized(grain.x, grain.y, grain.z);
    // Without coordinates there is no grain.
    const strength = v128.and(splat(lobes.anisotropy), f32x4.gt(grain.along(grain), splat(0.5)));
    grain.w = map ? mul(strength, unit(point.texel.blue)) : strength;
  }
}

/** The normal that mirrors the middle of a stretched lobe. It takes the place of the point's `reflected`. */
export function bendAcrossGrain(point: SurfacePoint): Vec4 {
  const one = splat(1),
    across = point.spare,
    bent = point.reflected;
  across.setCross(point.normal, point.grain);
  bent.setCross(across, point.view);
  bent.setCross(bent, across);
  const evenness = sub(one, mul(point.grain.w, sub(one, point.finish.roughness))),
    share = mul(mul(evenness, evenness), mul(evenness, evenness));
  bent.scale(mul(inverseLength(bent.x, bent.y, bent.z), sub(one, share)));
  bent.addScaled(point.normal, share);
  bent.setNormalized(bent.x, bent.y, bent.z);
  return bent;
}

/** The squared length of a unit vector, once its parts along and across the grain have been scaled. */
@inline function stretchedSquare(point: SurfacePoint, direction: Vec4, along: v128, across: v128): v128 {
  const inGrain = point.grain.along(direction),
    inNormal = point.normal.along(direction);
  const first = mul(inGrain, inGrain),
    third = mul(inNormal, inNormal);
  const second = atLeast(splat(0), sub(splat(1), add(first, third)));
  return madd(first, mul(along, along), madd(second, mul(across, across), third));
}

/** `ggx` with two roughnesses. */
export function stretchedGgx(point: SurfacePoint, alpha: v128, half: Vec4, lit: v128): v128 {
  const one = splat(1),
    along = mix(alpha, one, mul(point.grain.w, point.grain.w));
  const peak = stretchedSquare(point, half, div(one, along), div(one, alpha));
  const shadowing = madd(
    lit,
    f32x4.sqrt(stretchedSquare(point, point.view, along, alpha)),
    mul(point.view.w, f32x4.sqrt(stretchedSquare(point, point.toLight, along, alpha))),
  );
  return div(splat(0.5), atLeast(splat(1e-20), mul(mul(mul(along, alpha), mul(peak, peak)), shadowing)));
}
