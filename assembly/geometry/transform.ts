// Model space to clip space, four vertices at a time.
import { Vec4, add, after, allX, allY, allZ, recordAt } from '../simd';
import { reserve } from '../workspace';

/** One vertex's attribute, and whatever follows it in the lanes that the attribute does not fill. */
@inline export function fetch(attribute: usize, stride: u32, ids: usize, lane: usize): v128 {
  return v128.load(attribute + load<u32>(ids + lane * 4) * stride);
}

/** Each element of the matrix in all four lanes, by rows. Sixteen do not fit the registers, and plain loads are cheapest. */
const rows = reserve(4 * offsetof<Vec4>());

export function setTransform(matrix: Vec4): void {
  for (let row = 0; row < 4; row++) {
    const at = changetype<usize>(matrix) + row * 4,
      out = recordAt<Vec4>(rows, row);
    out.x = v128.load32_splat(at);
    out.y = v128.load32_splat(at, 16);
    out.z = v128.load32_splat(at, 32);
    out.w = v128.load32_splat(at, 48);
  }
}


@inline function rowTimes(row: Vec4, x: v128, y: v128, z: v128): v128 {
  return add(row.dot(x, y, z), row.w);
}

export function transformPositions(positions: usize, ids: usize, count: i32, clip: Vec4): void {
  const matrix = rows;
  const end = ids + count * 4;
  do {
    const a = fetch(positions, 12, ids, 0),
      b = fetch(positions, 12, ids, 1),
      c = fetch(positions, 12, ids, 2),
      d = fetch(positions, 12, ids, 3);
    const x = allX(a, b, c, d),
      y = allY(a, b, c, d),
      z = allZ(a, b, c, d);
    clip.x = rowTimes(recordAt<Vec4>(matrix, 0), x, y, z);
    clip.y = rowTimes(recordAt<Vec4>(matrix, 1), x, y, z);
    clip.z = rowTimes(recordAt<Vec4>(matrix, 2), x, y, z);
    clip.w = rowTimes(recordAt<Vec4>(matrix, 3), x, y, z);
    clip = after(clip);
  } while ((ids += 16) < end);
}
