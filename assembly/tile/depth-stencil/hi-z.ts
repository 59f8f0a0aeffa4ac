// Hierarchical Z: two bounds for the whole tile decide for large primitives that lie behind, or in front of, all of it.
import { Compare, Draw, TILE_SIZE } from '../../layout';
import { PrimitiveGroup, ScreenPlane, pixelMask, planeAt } from '../../quad';
import { atLeast, atMost, splat } from '../../simd';


@inline function keepsNearer(draw: Draw): bool {
  return draw.depthCompare == Compare.Less || draw.depthCompare == Compare.LessEqual;
}

/** The least or the greatest depth at the tile's corners. Rounding is monotonic, so it bounds every sample's. */
@inline function extreme(draw: Draw, depth: ScreenPlane, greatest: bool): v128 {
  const low = splat(-0.5),
    high = splat(<f32>TILE_SIZE - 0.5);
  const x = v128.bitselect(greatest ? low : high, greatest ? high : low, i32x4.shr_s(depth.perX, 31));
  const y = v128.bitselect(greatest ? low : high, greatest ? high : low, i32x4.shr_s(depth.perY, 31));
  return atMost(
    splat(draw.depthMax),
    atLeast(splat(draw.depthMin), planeAt(depth.origin, depth.perX, depth.perY, x, y)),
  );
}

/** Every sample in the tile has a depth between these. */
@unmanaged
export class HiZ {
  nearest: f32;
  farthest: f32;

  /** `clearDepth` is negative for a tile that has been drawn to. */
  @inline reset(clearDepth: f32): void {
    this.nearest = max<f32>(clearDepth, 0);
    this.farthest = clearDepth < 0 ? 1 : clearDepth;
  }

  /** Widens the bounds to any depth that the draw may write. */
  @inline widen(draw: Draw): void {
    if (!draw.depthWrite) return;
    this.nearest = 0;
    if (!keepsNearer(draw)) this.farthest = 1;
  }

  /** A bit for each primitive that surely fails the depth test. */
  @inline failing(draw: Draw, group: PrimitiveGroup): i32 {
    return keepsNearer(draw) ? i32x4.bitmask(f32x4.gt(extreme(draw, group.depth, false), splat(this.farthest))) : 0;
  }

  /** A bit for each primitive that surely passes it. */
  @inline passing(draw: Draw, group: PrimitiveGroup): i32 {
    return keepsNearer(draw) ? i32x4.bitmask(f32x4.lt(extreme(draw, group.depth, true), splat(this.nearest))) : 0;
  }

  /** These lanes fill the tile and write their depth. */
  addOccluders(draw: Draw, group: PrimitiveGroup, lanes: i32): void {
    if (!keepsNearer(draw)) return;
    let bound = v128.bitselect(extreme(draw, group.depth, true), splat(1), pixelMask(lanes));
    bound = f32x4.pmin(bound, v128.shuffle<f32>(bound, bound, 2, 3, 0, 1));
    bound = f32x4.pmin(bound, v128.shuffle<f32>(bound, bound, 1, 0, 3, 2));
    this.farthest = min(this.farthest, f32x4.extract_lane(bound, 0));
  }
}
