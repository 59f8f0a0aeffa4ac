// Dots go straight into the tile, pixel by pixel, by the same rules as other points.
import { Batch, SNAPPER, cornerVertex } from '../geometry/batch';
import { Compare, DEPTH_PLACE, SUBPIXELS, SUBPIXEL_BITS } from '../layout';
import { pixelOffset } from '../quad';
import { add, saturate, splat } from '../simd';
import { tileX, tileY } from '../workspace';
import { tileBuffer } from './buffers/buffers';
import { scissor } from './setup/scissor';

/** Nothing may be pending. */
export function plotDots(batch: Batch, primitives: u64): void {
  const colors = tileBuffer(0),
    depths = tileBuffer(DEPTH_PLACE),
    vertices = batch.windowVertices,
    lists = batch.corners,
    ties = i32(batch.draw.depthCompare == Compare.LessEqual);
  // Lanes of a box: left, bottom, right, top. A square keeps ties on its right and top.
  const half = batch.halfSize,
    tile = i32x4(tileX, tileY, tileX, tileY),
    reach = i32x4(SUBPIXELS - half, SUBPIXELS - half, half, half),
    toBox = i32x4.sub(reach, i32x4.add(splat(SNAPPER), i32x4.shl(tile, SUBPIXEL_BITS)));
  const left = i32x4.extract_lane(scissor.left, 0),
    bottom = i32x4.extract_lane(scissor.bottom, 0),
    right = i32x4.extract_lane(scissor.right, 0),
    top = i32x4.extract_lane(scissor.top, 0);
  const least = i32x4(left, bottom, i32.MIN_VALUE, i32.MIN_VALUE),
    most = i32x4(i32.MAX_VALUE, i32.MAX_VALUE, right, top);
  do {
    const vertex = cornerVertex(vertices, lists + <usize>ctz(primitives) * 4, 0),
      center = add(v128.shuffle<f32>(vertex, vertex, 0, 1, 0, 1), splat(SNAPPER)),
      box = i32x4.min_s(most, i32x4.max_s(least, i32x4.shr_s(i32x4.add(center, toBox), SUBPIXEL_BITS)));
    const depth = i32x4.extract_lane(saturate(vertex), 2),
      color = i32x4.extract_lane(vertex, 3);
    for (let y = i32x4.extract_lane(box, 1); y <= i32x4.extract_lane(box, 3); y++) {
      for (let x = i32x4.extract_lane(box, 0); x <= i32x4.extract_lane(box, 2); x++) {
        const at = pixelOffset(x, y),
          old = load<i32>(depths + at),
          passes = (depth - ties - old) >> 31;
        store<i32>(depths + at, old ^ ((old ^ depth) & passes));
        store<i32>(colors + at, (load<i32>(colors + at) & ~passes) | (color & passes));
      }
    }
  } while ((primitives &= primitives - 1));
}
