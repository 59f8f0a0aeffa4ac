// The part of the tile that a draw may change.
import { SAMPLE_RADIUS } from '../../geometry/vertex-batch';
import { Draw, SUBPIXELS, TILE_SIZE } from '../../layout';
import { Quad, quadX, quadY } from '../../quad';
import { after, toFloat } from '../../simd';
import { frame, tile } from '../../workspace';

/** Each value stands in all four lanes. */
@unmanaged
export class Scissor {
  /** Pixels of the tile, inclusive. */
  left: v128;
  right: v128;
  bottom: v128;
  top: v128;
  /** Added to a primitive's extent in sub-pixels, these round it to the pixels of which it may cover a sample. */
  toFirstPixel: v128;
  toLastPixel: v128;
  /** The bits of a quad's coverage that may be drawn. */
  samples: u32;
  cutsQuads: bool;

  /**
   * Pixels past the frame's edge are never shown, so may be drawn: that spares trimming the quads there.
   * But a query would count them.
   */
  @inline set(draw: Draw): void {
    const left = max(draw.scissorLeft - tile.x, 0),
      bottom = max(draw.scissorBottom - tile.y, tile.stripStart);
    const right = min(
        (draw.scissorRight | i32(draw.scissorRight == frame.width - 1 && !draw.query)) - tile.x,
        TILE_SIZE - 1,
      ),
      top = min(
        (draw.scissorTop | i32(draw.scissorTop == frame.height - 1 && !draw.query)) - tile.y,
        tile.stripEnd - 1,
      );
    const reach = frame.samples > 1 ? SAMPLE_RADIUS : 0;
    this.left = i32x4.splat(left);
    this.right = i32x4.splat(right);
    this.bottom = i32x4.splat(bottom);
    this.top = i32x4.splat(top);
    this.toFirstPixel = i32x4.splat(SUBPIXELS - 1 - reach);
    this.toLastPixel = i32x4.splat(reach);
    this.cutsQuads = ((left | bottom | ~right | ~top) & 1) != 0 || draw.maskedSamples != 0;
    this.samples = ~(<u32>draw.maskedSamples);
  }
}

/** Boxes already keep to the scissor rectangle in whole quads; this trims the quads that it cuts through. */
export function trimToScissor(scissor: Scissor, first: Quad, end: Quad): Quad {
  const left = toFloat(scissor.left),
    right = toFloat(scissor.right);
  const bottom = toFloat(scissor.bottom),
    top = toFloat(scissor.top);
  let out = first;
  for (let quad = first; quad != end; quad = after(quad)) {
    const x = quadX(quad.offset),
      y = quadY(quad.offset);
    const inside = v128.and(
      v128.and(f32x4.ge(x, left), f32x4.le(x, right)),
      v128.and(f32x4.ge(y, bottom), f32x4.le(y, top)),
    );
    out = out.keep(quad.primitive, quad.offset, quad.coverage & scissor.samples & (i32x4.bitmask(inside) * 0x1111));
  }
  return out;
}
