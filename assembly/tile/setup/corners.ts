// Gathers the corners of a batch's primitives, four primitives to a vector, and points each at its attributes.
import { SNAP_BIAS, WINDOW_VERTEX_SHIFT } from '../../geometry/vertex-batch';
import { Draw, SUBPIXELS } from '../../layout';
import { BATCH_PRIMITIVES } from '../../quad';
import { Vec4, add, after, allW, allX, allY, allZ, recordAt, splat } from '../../simd';
import { reserve, tile } from '../../workspace';
import { PrimitiveBatch } from './primitive-batch';

/** Of four primitives. */
@unmanaged
export class Corners {
  /** x and y in whole sub-pixels from the tile's first pixel, depth, and 1 / clip w. */
  @inline at(corner: i32): Vec4 {
    return recordAt<Vec4>(changetype<usize>(this), corner);
  }


  @inline get next(): Corners {
    return changetype<Corners>(this.at(3));
  }
}

const CORNERS_BYTES: usize = 3 * offsetof<Vec4>();

/** Those that were gathered last. */
export const firstCorners = changetype<Corners>(reserve((BATCH_PRIMITIVES / 4) * CORNERS_BYTES));


@inline export function cornersAt(group: i32): Corners {
  return changetype<Corners>(changetype<usize>(firstCorners) + group * CORNERS_BYTES);
}

export function gatherCorners(draw: Draw, batch: PrimitiveBatch): void {
  // Varyings are stored in blocks of four vertices. Vertex indices are addressed like a single varying.
  const skipped = i32x4.splat(max(draw.varyingCount - 1, 0) * 16);
  findVertices(batch, skipped);
  if (batch.hasPieces) linkUnclipped(batch, skipped);
  fetchVertices(batch.groupCount);
}

/** `lists` has a byte for each corner. */
@inline function numberOf(lists: v128, corner: i32): v128 {
  return corner == 2 ? i32x4.shr_u(lists, 16) : v128.and(i32x4.shr_u(lists, corner * 8), i32x4.splat(255));
}


@inline function attributesOf(numbers: v128, attributes: v128, skipped: v128): v128 {
  return i32x4.add(i32x4.add(attributes, i32x4.shl(numbers, 2)), i32x4.dot_i16x8_s(i32x4.shr_u(numbers, 2), skipped));
}

/** Leaves the address of each corner's window vertex in its x. */
@inline function findVertices(batch: PrimitiveBatch, skipped: v128): void {
  let primitives = changetype<Vec4>(batch.at(0)),
    out = firstCorners,
    group = batch.groups,
    count = batch.groupCount;
  do {
    const a = primitives.x,
      b = primitives.y,
      c = primitives.z,
      d = primitives.w;
    const lists = v128.and(allX(a, b, c, d), i32x4.splat(0xffffff)),
      vertices = allY(a, b, c, d),
      attributes = allZ(a, b, c, d);
    const first = numberOf(lists, 0),
      second = numberOf(lists, 1),
      third = numberOf(lists, 2);
    out.at(0).x = i32x4.add(vertices, i32x4.shl(first, WINDOW_VERTEX_SHIFT));
    out.at(1).x = i32x4.add(vertices, i32x4.shl(second, WINDOW_VERTEX_SHIFT));
    out.at(2).x = i32x4.add(vertices, i32x4.shl(third, WINDOW_VERTEX_SHIFT));
    group.setVertices(0, attributesOf(first, attributes, skipped));
    group.setVertices(1, attributesOf(second, attributes, skipped));
    group.setVertices(2, attributesOf(third, attributes, skipped));
    primitives = after(primitives);
    out = out.next;
    group = group.at(1);
  } while (--count);
}


@inline function fetchVertices(count: i32): void {
  const tileLeft = i32x4.splat(reinterpret<i32>(SNAP_BIAS) + tile.x * SUBPIXELS),
    tileBottom = i32x4.splat(reinterpret<i32>(SNAP_BIAS) + tile.y * SUBPIXELS);
  let out = firstCorners;
  do {
    fetchCorner(out.at(0), tileLeft, tileBottom);
    fetchCorner(out.at(1), tileLeft, tileBottom);
    fetchCorner(out.at(2), tileLeft, tileBottom);
    out = out.next;
  } while (--count);
}


@inline function fetchCorner(corner: Vec4, tileLeft: v128, tileBottom: v128): void {
  const addresses = changetype<usize>(corner);
  const a = v128.load(load<usize>(addresses)),
    b = v128.load(load<usize>(addresses, 4)),
    c = v128.load(load<usize>(addresses, 8)),
    d = v128.load(load<usize>(addresses, 12));
  corner.set(
    i32x4.sub(add(allX(a, b, c, d), splat(SNAP_BIAS)), tileLeft),
    i32x4.sub(add(allY(a, b, c, d), splat(SNAP_BIAS)), tileBottom),
    allZ(a, b, c, d),
    allW(a, b, c, d),
  );
}

/** The pieces of a clipped primitive have no attributes of their own, and point at those of the whole. */
function linkUnclipped(batch: PrimitiveBatch, skipped: v128): void {
  for (let index = 0; index < batch.groupCount * 4; index++) {
    const primitive = batch.at(index);
    if (!primitive.source.clipWeights) continue;
    for (let corner = 0; corner < 3; corner++) {
      const number = i32x4.splat(load<u8>(primitive.source.unclippedCorners + corner)),
        address = attributesOf(number, i32x4.splat(primitive.attributes), skipped);
      batch.groups
        .at(index >> 2)
        .lane(index & 3)
        .setVertex(corner, i32x4.extract_lane(address, 0));
    }
  }
}
