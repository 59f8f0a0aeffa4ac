// Drops what faces the wrong way or can touch no sample, four primitives at a time, and finds the tiles of the rest.
import { CLUSTER_PRIMITIVES, Cull, SUBPIXELS, SUBPIXEL_BITS, TILE_SHIFT } from '../layout';
import { add, allX, allY, max3, min3, splat } from '../simd';
import { frame } from '../workspace';
import { SAMPLE_RADIUS, SNAP_BIAS, VertexBatch, cornerVertex, signedArea, smallSignedArea } from './vertex-batch';

/** The outcome for one batch. Four arrays follow it, with a byte for each primitive: its first and last tile column and row. */
@unmanaged
export class CullResult {
  /** A bit for each primitive. */
  visible: u64;
  needClipping: u64;
  /** The tiles that any visible primitive touches lie within these. */
  firstColumn: i32;
  lastColumn: i32;
  firstRow: i32;
  lastRow: i32;

  /** The first tile column of each primitive, then the last. */
  @inline get columns(): usize {
    return changetype<usize>(this) + offsetof<CullResult>();
  }


  @inline get rows(): usize {
    return this.columns + 2 * CLUSTER_PRIMITIVES;
  }
}

export const CULL_RESULT_BYTES: usize = offsetof<CullResult>() + 4 * CLUSTER_PRIMITIVES;

/** The last pixel whose centre is at or before `subpixels`. */
@inline export function lastPixel(subpixels: v128): v128 {
  return i32x4.shr_s(subpixels, SUBPIXEL_BITS);
}

/** How far beyond its vertices' box a primitive may colour a pixel, in sub-pixels. */
@inline function reachOf(batch: VertexBatch): i32 {
  const draw = batch.draw;
  const lineOverhang = draw.mesh.cornerCount == 2 ? SUBPIXELS / 2 : 0;
  return batch.halfSize + lineOverhang + (frame.samples > 1 ? SAMPLE_RADIUS : 0);
}

export function cull(batch: VertexBatch, culled: CullResult): void {
  const draw = batch.draw,
    count = batch.primitiveCount;
  assert(count > 0 && count <= CLUSTER_PRIMITIVES, 'bad primitive count');
  const vertices = batch.windowVertices,
    lists = batch.corners;
  const areTriangles = draw.mesh.cornerCount == 3;
  // Snapped positions keep the bias in their high bits until they become pixels.
  const snapBias = splat(SNAP_BIAS);
  const toFirst = i32x4.splat(SUBPIXELS - 1 - reachOf(batch) - reinterpret<i32>(SNAP_BIAS)),
    toLast = i32x4.splat(reachOf(batch) - reinterpret<i32>(SNAP_BIAS));
  const scissorLow = i16x8.narrow_i32x4_s(i32x4.splat(draw.scissorLeft), i32x4.splat(draw.scissorBottom));
  const scissorHigh = i16x8.narrow_i32x4_s(i32x4.splat(draw.scissorRight), i32x4.splat(draw.scissorTop));
  const dropsClockwise = (draw.cull == Cull.Back) != batch.frontIsClockwise;
  // A triangle stays when its area lies outside this closed range.
  const dropFrom = splat(draw.cull != Cull.None && dropsClockwise ? -Infinity : 0);
  const dropTo = splat(draw.cull != Cull.None && !dropsClockwise ? Infinity : 0);

  let dropped: u64 = 0;
  let needClipping: u64 = 0;
  let lowestTiles = i8x16.splat(-1);
  let highestTiles = i8x16.splat(0);
  let first = 0;
  do {
    const corners = lists + first * 4;
    const a0 = cornerVertex(vertices, corners, 0),
      b0 = cornerVertex(vertices, corners + 4, 0),
      c0 = cornerVertex(vertices, corners + 8, 0),
      d0 = cornerVertex(vertices, corners + 12, 0);
    const x0 = add(allX(a0, b0, c0, d0), snapBias),
      y0 = add(allY(a0, b0, c0, d0), snapBias);
    const a1 = cornerVertex(vertices, corners, 1),
      b1 = cornerVertex(vertices, corners + 4, 1),
      c1 = cornerVertex(vertices, corners + 8, 1),
      d1 = cornerVertex(vertices, corners + 12, 1);
    const x1 = add(allX(a1, b1, c1, d1), snapBias),
      y1 = add(allY(a1, b1, c1, d1), snapBias);
    const a2 = cornerVertex(vertices, corners, 2),
      b2 = cornerVertex(vertices, corners + 4, 2),
      c2 = cornerVertex(vertices, corners + 8, 2),
      d2 = cornerVertex(vertices, corners + 12, 2);
    const x2 = add(allX(a2, b2, c2, d2), snapBias),
      y2 = add(allY(a2, b2, c2, d2), snapBias);

    const lowX = min3(x0, x1, x2),
      highX = max3(x0, x1, x2),
      lowY = min3(y0, y1, y2),
      highY = max3(y0, y1, y2);
    let drop = i32x4.shr_s(lowX, 31);
    needClipping |= (<u64>i32x4.bitmask(lowX)) << first;
    if (areTriangles) {
      const toX1 = i32x4.sub(x1, x0),
        toY1 = i32x4.sub(y1, y0),
        toX2 = i32x4.sub(x2, x0),
        toY2 = i32x4.sub(y2, y0);
      const isLong = v128.any_true(i32x4.shr_u(v128.or(i32x4.sub(highX, lowX), i32x4.sub(highY, lowY)), 15));
      const area = isLong ? signedArea(toX1, toY1, toX2, toY2) : smallSignedArea(toX1, toY1, toX2, toY2);
      drop = v128.or(drop, v128.and(f32x4.ge(area, dropFrom), f32x4.le(area, dropTo)));
    }

    // Four x, then four y.
    const low = i16x8.max_s(
      i16x8.narrow_i32x4_s(lastPixel(i32x4.add(lowX, toFirst)), lastPixel(i32x4.add(lowY, toFirst))),
      scissorLow,
    );
    const high = i16x8.min_s(
      i16x8.narrow_i32x4_s(lastPixel(i32x4.add(highX, toLast)), lastPixel(i32x4.add(highY, toLast))),
      scissorHigh,
    );
    const empty = i16x8.gt_s(low, high);
    const dropWords = v128.or(v128.or(empty, v128.shuffle<f64>(empty, empty, 1, 0)), i16x8.narrow_i32x4_s(drop, drop));
    const dropBytes = i8x16.narrow_i16x8_s(dropWords, dropWords);
    dropped |= (<u64>(i8x16.bitmask(dropBytes) & 15)) << first;

    const tiles = i8x16.narrow_i16x8_u(i16x8.shr_s(low, TILE_SHIFT), i16x8.shr_s(high, TILE_SHIFT));
    const columns = culled.columns + first;
    v128.store32_lane(columns, tiles, 0);
    v128.store32_lane(columns, tiles, 2, CLUSTER_PRIMITIVES);
    v128.store32_lane(columns, tiles, 1, 2 * CLUSTER_PRIMITIVES);
    v128.store32_lane(columns, tiles, 3, 3 * CLUSTER_PRIMITIVES);
    lowestTiles = i8x16.min_u(lowestTiles, v128.or(tiles, dropBytes));
    highestTiles = i8x16.max_u(highestTiles, v128.andnot(tiles, dropBytes));
  } while ((first += 4) < count);

  const present = ~(<u64>0) >>> (CLUSTER_PRIMITIVES - count);
  culled.visible = present & ~dropped;
  culled.needClipping = present & needClipping;

  // Fold each bound's four lanes into its first byte.
  lowestTiles = i8x16.min_u(lowestTiles, i32x4.shr_u(lowestTiles, 16));
  lowestTiles = i8x16.min_u(lowestTiles, i32x4.shr_u(lowestTiles, 8));
  highestTiles = i8x16.max_u(highestTiles, i32x4.shr_u(highestTiles, 16));
  highestTiles = i8x16.max_u(highestTiles, i32x4.shr_u(highestTiles, 8));
  culled.firstColumn = i8x16.extract_lane_u(lowestTiles, 0);
  culled.lastColumn = i8x16.extract_lane_u(highestTiles, 8);
  culled.firstRow = i8x16.extract_lane_u(lowestTiles, 4);
  culled.lastRow = i8x16.extract_lane_u(highestTiles, 12);
}
