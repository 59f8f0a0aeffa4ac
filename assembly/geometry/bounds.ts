// What a cluster's box and normal cone say about all its primitives at once.
import { Cluster, Draw } from '../layout';
import { add, dot, madd, mul, splat, splatW, splatX, splatY, splatZ, sub } from '../simd';
import { placement } from './placement';

export enum Containment {
  /** Outside the view volume, or facing the wrong way. */
  Unseen,
  Partial,
  /** No vertex needs clipping. */
  Inside,
}

/** Room for rounding in the cone, as a sine. */
const CONE_MARGIN: f32 = 0.02;

export function findContainment(draw: Draw, cluster: Cluster): Containment {
  if (facesAway(cluster)) return Containment.Unseen;
  const matrix = placement.toClip;
  const center = cluster.boundsCenter,
    extent = cluster.boundsExtent;
  const clip = add(matrix.times(center), matrix.w);

  // Rounding may move a vertex by a few units in the last place of the largest term.
  const terms = add(reachOf(matrix.x, matrix.y, matrix.z, add(f32x4.abs(center), extent)), f32x4.abs(matrix.w));
  const slack = madd(add(terms, splatW(terms)), splat(1e-6), splat(1e-20));

  // Lanes x, y and z hold w + x, w + y and w + z at the centre, and how far they stray in the box. Then w − x and so on.
  const wx = splatW(matrix.x),
    wy = splatW(matrix.y),
    wz = splatW(matrix.z);
  const aboveLow = add(splatW(clip), clip),
    lowReach = add(reachOf(add(wx, matrix.x), add(wy, matrix.y), add(wz, matrix.z), extent), slack);
  const belowHigh = sub(splatW(clip), clip),
    highReach = add(reachOf(sub(wx, matrix.x), sub(wy, matrix.y), sub(wz, matrix.z), extent), slack);
  const outside = v128.or(f32x4.lt(add(aboveLow, lowReach), splat(0)), f32x4.lt(add(belowHigh, highReach), splat(0)));
  if (i32x4.bitmask(outside) & 7) return Containment.Unseen;
  const inside = v128.and(f32x4.gt(aboveLow, lowReach), f32x4.gt(belowHigh, highReach));
  return draw.volumeNeedsNoClipping && (i32x4.bitmask(inside) & 7) == 7 ? Containment.Inside : Containment.Partial;
}

/** How far the linear map with these columns moves a box's corner from its centre. */
@inline function reachOf(x: v128, y: v128, z: v128, extent: v128): v128 {
  return madd(f32x4.abs(x), splatX(extent), madd(f32x4.abs(y), splatY(extent), mul(f32x4.abs(z), splatZ(extent))));
}

/** Whether every normal in the cone points at the culling eye, from anywhere in the box. */
@inline function facesAway(cluster: Cluster): bool {
  const cone = cluster.normalCone,
    eye = placement.cullingEye;
  const toEye = sub(eye, mul(cluster.boundsCenter, splatW(eye)));
  const radius = sqrt(dot(cluster.boundsExtent, cluster.boundsExtent)) * abs(f32x4.extract_lane(eye, 3));
  const distanceSquared = dot(toEye, toEye);
  return (
    distanceSquared > 1e-30 &&
    dot(cone, toEye) > (f32x4.extract_lane(cone, 3) + CONE_MARGIN) * sqrt(distanceSquared) + radius
  );
}
