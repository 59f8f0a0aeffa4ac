// Frustum and cone culling: what a cluster's box and normal cone say about all its primitives at once.
import { Cluster, Draw } from '../layout';
import { Vec4, add, after, dot, madd, max3, mul, splat, splatW, splatX, splatY, splatZ, sub } from '../simd';
import { MIN_CLIP_W } from './project';
import { Instance } from './transform';

export enum Containment {
  /** Outside the view volume, or facing the wrong way. */
  Culled,
  Partial,
  /** No vertex needs clipping. */
  Inside,
}

/** Room for rounding in the cone, as a sine. */
const CONE_MARGIN: f32 = 0.02;

export function findContainment(draw: Draw, instance: Instance, cluster: Cluster): Containment {
  if (facesAway(cluster, instance.cullingEye)) return Containment.Culled;
  const matrix = instance.toClip;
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
  if (i32x4.bitmask(outside) & 7) return Containment.Culled;
  const inside = v128.and(f32x4.gt(aboveLow, lowReach), f32x4.gt(belowHigh, highReach));
  return draw.volumeNeedsNoClipping && (i32x4.bitmask(inside) & 7) == 7 ? Containment.Inside : Containment.Partial;
}

/** The same from the clip positions themselves, for a cluster that a pose or a program has moved. */
export function findContainmentOfVertices(draw: Draw, clip: Vec4, count: i32): Containment {
  const all = i32x4.splat(-1);
  let left = all,
    right = all,
    below = all,
    above = all,
    near = all,
    far = all,
    inside = all;
  do {
    const x = clip.x,
      y = clip.y,
      z = clip.z,
      w = clip.w,
      least = f32x4.neg(w);
    left = v128.and(left, f32x4.lt(x, least));
    right = v128.and(right, f32x4.gt(x, w));
    below = v128.and(below, f32x4.lt(y, least));
    above = v128.and(above, f32x4.gt(y, w));
    near = v128.and(near, f32x4.lt(z, least));
    far = v128.and(far, f32x4.gt(z, w));
    // As integers, NaN is greater than any number.
    const furthest = max3(f32x4.abs(x), f32x4.abs(y), i32x4.max_s(f32x4.abs(z), splat(MIN_CLIP_W)));
    inside = v128.and(inside, v128.and(f32x4.le(furthest, w), f32x4.lt(w, splat(Infinity))));
    clip = after(clip);
  } while ((count -= 4) > 0);
  if (i32x4.all_true(inside)) return draw.volumeNeedsNoClipping ? Containment.Inside : Containment.Partial;
  const isBeside = i32x4.all_true(left) || i32x4.all_true(right) || i32x4.all_true(below) || i32x4.all_true(above);
  // A wide point or line may reach in from beside the view.
  const isOutside = isBeside && draw.mesh.cornerCount == 3;
  const isCutOff = !draw.clampsDepth && (i32x4.all_true(near) || i32x4.all_true(far));
  return isOutside || isCutOff ? Containment.Culled : Containment.Partial;
}

/** How far the linear map with these columns moves a box's corner from its centre. */
@inline function reachOf(x: v128, y: v128, z: v128, extent: v128): v128 {
  return madd(f32x4.abs(x), splatX(extent), madd(f32x4.abs(y), splatY(extent), mul(f32x4.abs(z), splatZ(extent))));
}

/** Whether every normal in the cone points at the culling eye, from anywhere in the box. */
@inline function facesAway(cluster: Cluster, eye: v128): bool {
  const cone = cluster.normalCone;
  const toEye = sub(eye, mul(cluster.boundsCenter, splatW(eye)));
  const radius = sqrt(dot(cluster.boundsExtent, cluster.boundsExtent)) * abs(f32x4.extract_lane(eye, 3));
  const distanceSquared = dot(toEye, toEye);
  return (
    distanceSquared > 1e-30 &&
    dot(cone, toEye) > (f32x4.extract_lane(cone, 3) + CONE_MARGIN) * sqrt(distanceSquared) + radius
  );
}
