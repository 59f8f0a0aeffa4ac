// Point splats go straight into the tile, pixel by pixel, by the same rules as other points.
import { SNAP_BIAS, VertexBatch, cornerVertex } from '../geometry/vertex-batch';
import { DEPTH_ATTACHMENT, SUBPIXELS, SUBPIXEL_BITS } from '../layout';
import { quadOffset } from '../quad';
import { add, choose, splat, splatW, splatZ } from '../simd';
import { tile } from '../workspace';
import { tileBuffer } from './buffers/buffers';
import { DepthMode, coveredLanes, testSample } from './depth-stencil/depth';
import { Scissor } from './setup/scissor';

/** The list of deferred quads must be empty. */
export function drawSplats(batch: VertexBatch, primitives: u64, scissor: Scissor, mode: DepthMode): void {
  assert(mode >= DepthMode.Less, 'splats need the usual depth test');
  if (mode == DepthMode.Less) drawEach(batch, primitives, scissor, DepthMode.Less);
  else drawEach(batch, primitives, scissor, DepthMode.LessEqual);
}


@inline function drawEach(batch: VertexBatch, primitives: u64, scissor: Scissor, mode: DepthMode): void {
  const colors = tileBuffer(0),
    depths = tileBuffer(DEPTH_ATTACHMENT),
    vertices = batch.windowVertices,
    lists = batch.corners;
  // Lanes of a box: left, bottom, right, top. A square keeps ties on its right and top.
  const half = batch.halfSize,
    origin = i32x4(tile.x, tile.y, tile.x, tile.y),
    reach = i32x4(SUBPIXELS - half, SUBPIXELS - half, half, half),
    toBox = i32x4.sub(reach, i32x4.add(splat(SNAP_BIAS), i32x4.shl(origin, SUBPIXEL_BITS)));
  const left = i32x4.extract_lane(scissor.left, 0),
    bottom = i32x4.extract_lane(scissor.bottom, 0),
    right = i32x4.extract_lane(scissor.right, 0),
    top = i32x4.extract_lane(scissor.top, 0);
  const least = i32x4(left, bottom, i32.MIN_VALUE, i32.MIN_VALUE),
    most = i32x4(i32.MAX_VALUE, i32.MAX_VALUE, right, top);
  do {
    const vertex = cornerVertex(vertices, lists + <usize>ctz(primitives) * 4, 0),
      center = add(v128.shuffle<f32>(vertex, vertex, 0, 1, 0, 1), splat(SNAP_BIAS)),
      box = i32x4.min_s(most, i32x4.max_s(least, i32x4.shr_s(i32x4.add(center, toBox), SUBPIXEL_BITS)));
    const depth = splatZ(vertex),
      color = splatW(vertex);
    for (let y = i32x4.extract_lane(box, 1); y <= i32x4.extract_lane(box, 3); y++) {
      for (let x = i32x4.extract_lane(box, 0); x <= i32x4.extract_lane(box, 2); x++) {
        const at = quadOffset(x, y),
          passing = testSample(mode, depths + at, depth, coveredLanes(mode, 1 << ((y & 1) * 2 + (x & 1))));
        v128.store(colors + at, choose(passing, color, v128.load(colors + at)));
      }
    }
  } while ((primitives &= primitives - 1));
}
