// Hierarchical depth: two bounds for the whole tile decide for large primitives that lie behind, or before, all of it.
import { Compare, Draw, TILE_SIZE } from '../../layout';
import { atLeast, atMost, splat } from '../../simd';
import { PrimitiveGroup, ScreenPlane, laneMask, planeAt } from '../../quad';

/** Every sample in the tile has a depth between these. */
let nearest: f32 = 0;
let farthest: f32 = 1;

/** `blankDepth` is negative for a tile that has been drawn to. */
export function resetOcclusion(blankDepth: f32): void {
  nearest = max<f32>(blankDepth, 0);
  farthest = blankDepth < 0 ? 1 : blankDepth;
}


@inline function keepsNearer(draw: Draw): bool {
  return draw.depthCompare == Compare.Less || draw.depthCompare == Compare.LessEqual;
}

/** Widens the bounds to whatever the draw may write. */
@inline export function noteDraw(draw: Draw): void {
  if (!draw.depthWrite) return;
  nearest = 0;
  if (!keepsNearer(draw)) farthest = 1;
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

/** Returns a bit for each primitive that surely fails the depth test. */
@inline export function hiddenLanes(draw: Draw, group: PrimitiveGroup): i32 {
  return keepsNearer(draw) ? i32x4.bitmask(f32x4.gt(extreme(draw, group.depth, false), splat(farthest))) : 0;
}

/** Returns a bit for each primitive that surely passes the depth test. */
@inline export function unhiddenLanes(draw: Draw, group: PrimitiveGroup): i32 {
  return keepsNearer(draw) ? i32x4.bitmask(f32x4.lt(extreme(draw, group.depth, true), splat(nearest))) : 0;
}

/** These lanes fill the tile and write their depth. */
export function noteOccluders(draw: Draw, group: PrimitiveGroup, lanes: i32): void {
  if (!keepsNearer(draw)) return;
  let bound = v128.bitselect(extreme(draw, group.depth, true), splat(1), laneMask(lanes, 0));
  bound = f32x4.pmin(bound, v128.shuffle<f32>(bound, bound, 2, 3, 0, 1));
  bound = f32x4.pmin(bound, v128.shuffle<f32>(bound, bound, 1, 0, 3, 2));
  farthest = min(farthest, f32x4.extract_lane(bound, 0));
}
