// Points with sizes of their own: a program's gl_PointSize, or the mesh's widths in perspective.
import { fetch } from '../geometry/fetch';
import { Instance } from '../geometry/transform';
import { VertexBatch } from '../geometry/vertex-batch';
import { Cluster, Draw, MAX_POINT_SIZE, Material, SUBPIXELS } from '../layout';
import { Vec4, after, allX, atLeast, atMost, div, dot, mul, splat, toInteger } from '../simd';

/** Leaves half a size in sub-pixels in each point's `pointSizeSlot`, and gives the batch the largest. */
export function sizePoints(batch: VertexBatch, instance: Instance, cluster: Cluster, clipPositions: Vec4): void {
  const draw = batch.draw;
  if (!draw.program) projectSizes(batch, instance, cluster, clipPositions);
  const least = splat(draw.program ? draw.leastPointSize : <f32>draw.halfSize / <f32>(SUBPIXELS / 2));
  let largest = i32x4.splat(0);
  let at = batch.varyings + draw.pointSizeSlot * 16;
  for (let left = cluster.vertexCount; left > 0; left -= 4, at += batch.varyingBlockBytes) {
    const size = atMost(splat(<f32>MAX_POINT_SIZE), atLeast(least, v128.load(at)));
    const half = toInteger(mul(size, splat(<f32>SUBPIXELS / 2)));
    v128.store(at, half);
    largest = i32x4.max_s(largest, half);
  }
  largest = i32x4.max_s(largest, v128.shuffle<i32>(largest, largest, 2, 3, 0, 1));
  batch.halfSize = max(i32x4.extract_lane(largest, 0), i32x4.extract_lane(largest, 1));
}

/** Writes each point's size in pixels. */
function projectSizes(batch: VertexBatch, instance: Instance, cluster: Cluster, clip: Vec4): void {
  const sizes = batch.draw.mesh.sizes,
    scale = splat(pixelsPerUnit(batch.draw, instance.toEye));
  let at = batch.varyings + batch.draw.pointSizeSlot * 16;
  let ids = cluster.vertexIds;
  for (let left = cluster.vertexCount; left > 0; left -= 4, at += batch.varyingBlockBytes, ids += 16) {
    const size = allX(
      fetch(sizes, 4, ids, 0),
      fetch(sizes, 4, ids, 1),
      fetch(sizes, 4, ids, 2),
      fetch(sizes, 4, ids, 3),
    );
    v128.store(at, div(mul(size, scale), clip.w));
    clip = after(clip);
  }
}

/** At a clip w of 1. A non-uniform scale counts as its mean. */
function pixelsPerUnit(draw: Draw, toEye: Vec4): f32 {
  const view = changetype<Material>(draw.material).view;
  const toEyeUnits = (sqrt(dot(toEye.x, toEye.x)) + sqrt(dot(toEye.y, toEye.y)) + sqrt(dot(toEye.z, toEye.z))) / 3;
  const fromX = f32x4.extract_lane(view.toClipX, 1),
    fromY = f32x4.extract_lane(view.toClipY, 1);
  return (toEyeUnits * sqrt(fromX * fromX + fromY * fromY) * abs(draw.windowScaleY)) / <f32>SUBPIXELS;
}
