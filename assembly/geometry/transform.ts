// Model space to clip space, four vertices at a time.
import { Cluster } from '../layout';
import { Vec4, add, after, allX, allY, allZ, madd, mul, splat, splatW, splatX, splatY, splatZ, sub } from '../simd';

/** Whether the cluster's box lies wholly outside one of the six planes of the view volume. */
export function isOutsideView(cluster: Cluster, matrix: Vec4): bool {
  const center = cluster.boundsCenter;
  const extent = cluster.boundsExtent;
  const clip = madd(matrix.x, splatX(center), madd(matrix.y, splatY(center), madd(matrix.z, splatZ(center), matrix.w)));

  // Rounding may move a vertex by a few units in the last place of the largest term.
  const size = add(f32x4.abs(center), extent);
  const terms = add(reachOf(matrix.x, matrix.y, matrix.z, size), f32x4.abs(matrix.w));
  const w = madd(add(terms, splatW(terms)), splat(1e-6), splatW(clip));

  // Lanes x, y and z hold the largest w + x, w + y and w + z in the box; then likewise w − x and its kin.
  const wx = splatW(matrix.x),
    wy = splatW(matrix.y),
    wz = splatW(matrix.z);
  const aboveLow = add(add(w, clip), reachOf(add(wx, matrix.x), add(wy, matrix.y), add(wz, matrix.z), extent));
  const belowHigh = add(sub(w, clip), reachOf(sub(wx, matrix.x), sub(wy, matrix.y), sub(wz, matrix.z), extent));
  return (i32x4.bitmask(v128.or(f32x4.lt(aboveLow, splat(0)), f32x4.lt(belowHigh, splat(0)))) & 7) != 0;
}

/** How far the linear map with these columns moves a box's corner from its centre. */
@inline function reachOf(x: v128, y: v128, z: v128, extent: v128): v128 {
  return madd(f32x4.abs(x), splatX(extent), madd(f32x4.abs(y), splatY(extent), mul(f32x4.abs(z), splatZ(extent))));
}

/** One vertex's attribute, and whatever follows it in the lanes that the attribute does not fill. */
@inline export function fetch(attribute: usize, stride: u32, ids: usize, lane: usize): v128 {
  return v128.load(attribute + load<u32>(ids + lane * 4) * stride);
}

export function transformPositions(positions: usize, ids: usize, count: i32, matrix: Vec4, clip: Vec4): void {
  const end = ids + count * 4;
  do {
    const a = fetch(positions, 12, ids, 0),
      b = fetch(positions, 12, ids, 1),
      c = fetch(positions, 12, ids, 2),
      d = fetch(positions, 12, ids, 3);
    const x = allX(a, b, c, d),
      y = allY(a, b, c, d),
      z = allZ(a, b, c, d);
    clip.x = matrix.timesPoint(0, x, y, z);
    clip.y = matrix.timesPoint(1, x, y, z);
    clip.z = matrix.timesPoint(2, x, y, z);
    clip.w = matrix.timesPoint(3, x, y, z);
    clip = after(clip);
  } while ((ids += 16) < end);
}
