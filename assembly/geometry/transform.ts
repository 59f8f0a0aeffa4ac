// Model space to clip space, four vertices at a time.
import { Vec4, after, allX, allY, allZ } from '../simd';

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
