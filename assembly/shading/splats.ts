// Splats are small opaque points of one colour each, as a cloud has by the million. Nothing about them varies from
// pixel to pixel, so they are shaded with their vertex: the RGBA8 takes the place of its 1 / w.
import { keepsNearest } from '../compare';
import { VertexBatch, WINDOW_VERTEX_SHIFT } from '../geometry/vertex-batch';
import { Blend, Draw, SUBPIXELS } from '../layout';
import { mul } from '../simd';
import { frame } from '../workspace';
import { flatPixel, hasGradients } from './gradients';

/** Wider points are drawn faster by quads. */
const WIDEST = 4;
const SPLAT_COLOR: usize = 12;


@inline export function drawsSplats(draw: Draw): bool {
  return draw.mesh.cornerCount == 1 && hasGradients(draw) && areSmallAndOpaque(draw);
}

function areSmallAndOpaque(draw: Draw): bool {
  if (frame.samples > 1 || draw.halfSize > (WIDEST * SUBPIXELS) / 2 || draw.isRound) return false;
  return (
    draw.blend == Blend.None && draw.colorMask == ~0 && draw.depthWrite && keepsNearest(draw) && !draw.offsetsDepth
  );
}

export function shadeSplats(batch: VertexBatch, count: i32): void {
  const colors = batch.draw.mesh.colors,
    tint = batch.draw.color;
  let id = batch.vertexIds,
    vertex = batch.windowVertices;
  do {
    v128.store32_lane(vertex, flatPixel(mul(v128.load(colors + load<u32>(id) * 16), tint)), 0, SPLAT_COLOR);
    id += 4;
    vertex += 1 << WINDOW_VERTEX_SHIFT;
  } while (--count);
}
