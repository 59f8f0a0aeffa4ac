// Gathers the corners of a run's primitives, four primitives to a vector, and points each at its vertices.
import { Batch, SNAPPER, WINDOW_VERTEX_SHIFT } from '../../geometry/batch';
import { CLUSTER_PRIMITIVES, SUBPIXELS } from '../../layout';
import { Vec4, add, allW, allX, allY, allZ, recordAt, splat } from '../../simd';
import { reserve, tileX, tileY } from '../../workspace';
import { Primitive, PrimitiveGroup } from '../../quad';

/** Of four primitives. The three corners follow this header. */
@unmanaged
export class Corners {
  /** The address of each primitive's corner list. */
  private lists: v128;

  /** x and y in whole sub-pixels from the tile's first pixel, depth, and 1 / clip w. */
  @inline at(corner: i32): Vec4 {
    return recordAt<Vec4>(changetype<usize>(this) + offsetof<Corners>(), corner);
  }


  @inline list(lane: i32): usize {
    return load<usize>(changetype<usize>(this) + lane * 4);
  }


  @inline setList(lane: i32, list: usize): void {
    store<usize>(changetype<usize>(this) + lane * 4, list);
  }

  /** Whether a lane is a point, or a line from a vertex to itself. */
  @inline hasOneVertex(lane: i32): bool {
    return load<u8>(this.list(lane)) == load<u8>(this.list(lane), 1);
  }


  @inline get next(): Corners {
    return changetype<Corners>(this.at(3));
  }
}

/** Those of the run that was gathered last. */
export let firstCorners = changetype<Corners>(0);

const CORNERS_BYTES: usize = offsetof<Corners>() + 3 * offsetof<Vec4>();


@inline export function cornersAt(group: i32): Corners {
  return changetype<Corners>(changetype<usize>(firstCorners) + group * CORNERS_BYTES);
}

export function reserveCornerScratch(): void {
  firstCorners = changetype<Corners>(reserve((CLUSTER_PRIMITIVES / 4) * CORNERS_BYTES));
}

/** In the last group, spare lanes repeat the last primitive. */
export function gatherCorners(batch: Batch, primitives: u64, groups: PrimitiveGroup, count: i32): void {
  if (batch.varyings) gather(batch, primitives, groups, true);
  else gather(batch, primitives, groups, false);
  if (batch.cutWeights) linkWholePrimitive(batch, groups, count);
}


@inline function gather(batch: Batch, left: u64, group: PrimitiveGroup, hasVaryings: bool): void {
  const lists = batch.corners,
    vertices = batch.windowVertices,
    ids = batch.vertexIds;
  const varyings = i32x4.splat(batch.varyings),
    blockBytes = i32x4.splat(batch.varyingBlockBytes);
  const tileLeft = i32x4.splat(reinterpret<i32>(SNAPPER) + tileX * SUBPIXELS),
    tileBottom = i32x4.splat(reinterpret<i32>(SNAPPER) + tileY * SUBPIXELS);
  const last = (<u64>1) << (63 - clz(left));
  let out = firstCorners;
  do {
    const a = lists + <usize>ctz(left) * 4;
    left &= left - 1;
    const b = lists + <usize>ctz(left | last) * 4;
    left &= left - 1;
    const c = lists + <usize>ctz(left | last) * 4;
    left &= left - 1;
    const d = lists + <usize>ctz(left | last) * 4;
    left &= left - 1;
    out.setList(0, a);
    out.setList(1, b);
    out.setList(2, c);
    out.setList(3, d);
    gatherCorner(0, a, b, c, d, vertices, ids, tileLeft, tileBottom, out, group, hasVaryings);
    gatherCorner(1, a, b, c, d, vertices, ids, tileLeft, tileBottom, out, group, hasVaryings);
    gatherCorner(2, a, b, c, d, vertices, ids, tileLeft, tileBottom, out, group, hasVaryings);
    if (hasVaryings)
      linkVaryings(i32x4(load<i32>(a), load<i32>(b), load<i32>(c), load<i32>(d)), varyings, blockBytes, group);
    out = out.next;
    group = group.at(1);
  } while (left);
}


@inline function gatherCorner(
  corner: i32,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  vertices: usize,
  ids: usize,
  tileLeft: v128,
  tileBottom: v128,
  out: Corners,
  group: PrimitiveGroup,
  hasVaryings: bool,
): void {
  const atA = fetchCorner(a, corner, vertices, ids, group.lane(0), hasVaryings),
    atB = fetchCorner(b, corner, vertices, ids, group.lane(1), hasVaryings),
    atC = fetchCorner(c, corner, vertices, ids, group.lane(2), hasVaryings),
    atD = fetchCorner(d, corner, vertices, ids, group.lane(3), hasVaryings);
  out.at(corner).x = i32x4.sub(add(allX(atA, atB, atC, atD), splat(SNAPPER)), tileLeft);
  out.at(corner).y = i32x4.sub(add(allY(atA, atB, atC, atD), splat(SNAPPER)), tileBottom);
  out.at(corner).z = allZ(atA, atB, atC, atD);
  out.at(corner).w = allW(atA, atB, atC, atD);
}

/** Without varyings, a primitive links to the mesh's own attributes. */
@inline function fetchCorner(
  list: usize,
  corner: i32,
  vertices: usize,
  ids: usize,
  primitive: Primitive,
  hasVaryings: bool,
): v128 {
  const vertex = <usize>load<u8>(list + corner);
  if (!hasVaryings) primitive.setVertex(corner, load<usize>(ids + vertex * 4));
  return v128.load(vertices + (vertex << WINDOW_VERTEX_SHIFT));
}

/** `lists` has a byte for each corner. Varyings stand in blocks of four vertices. */
@inline function linkVaryings(lists: v128, varyings: v128, blockBytes: v128, group: PrimitiveGroup): void {
  group.setVertices(0, varyingsOf(lists, varyings, blockBytes));
  group.setVertices(1, varyingsOf(i32x4.shr_u(lists, 8), varyings, blockBytes));
  group.setVertices(2, varyingsOf(i32x4.shr_u(lists, 16), varyings, blockBytes));
}


@inline function varyingsOf(vertices: v128, varyings: v128, blockBytes: v128): v128 {
  const block = v128.and(i32x4.shr_u(vertices, 2), i32x4.splat(63)),
    lane = v128.and(vertices, i32x4.splat(3));
  return i32x4.add(i32x4.add(varyings, i32x4.mul(block, blockBytes)), i32x4.shl(lane, 2));
}

/** The pieces of a clipped primitive have no attributes of their own. */
function linkWholePrimitive(batch: Batch, groups: PrimitiveGroup, count: i32): void {
  const list = batch.wholeCorners;
  for (let index = 0; index < count; index++) {
    const group = groups.at(index);
    if (batch.varyings)
      linkVaryings(v128.load32_splat(list), i32x4.splat(batch.varyings), i32x4.splat(batch.varyingBlockBytes), group);
    else
      for (let corner = 0; corner < 3; corner++)
        group.setVertices(corner, v128.load32_splat(batch.vertexIds + <usize>load<u8>(list + corner) * 4));
  }
}
