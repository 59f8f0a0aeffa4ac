// Round points, and the joints of thick lines. Both are primitives with one vertex, set up as squares and trimmed here.
import { Draw, NO_SLOT, SUBPIXELS } from '../../layout';
import { PRIMITIVE_GROUP_BYTES, Quad, quadX, quadY, sampleX, sampleY } from '../../quad';
import { add, after, madd, mul, splat, sub, toFloat } from '../../simd';
import { frame } from '../../workspace';
import { cornersAt } from '../setup/corners';
import { PrimitiveBatch } from '../setup/primitive-batch';

/** In sub-pixels, squared. A disc of this size holds the centre of the pixel that it lies in. */
const LEAST_ALIASED: f32 = <f32>((SUBPIXELS * SUBPIXELS) / 2);


@inline function isInside(x: v128, y: v128, radiusSquared: v128): u32 {
  return i32x4.bitmask(f32x4.le(madd(x, x, mul(y, y)), radiusSquared));
}

/** `x` and `y` are the offset from the disc's centre to each pixel's. */
@inline export function coverageOfDisc(samples: i32, x: v128, y: v128, radius: f32): u32 {
  if (samples == 1) return isInside(x, y, splat(max(radius * radius, LEAST_ALIASED)));
  let coverage: u32 = 0;
  for (let sample = 0; sample < 4; sample++) {
    const toX = splat(<f32>(sampleX(sample) * (SUBPIXELS / 8))),
      toY = splat(<f32>(sampleY(sample) * (SUBPIXELS / 8)));
    coverage |= isInside(add(x, toX), add(y, toY), splat(radius * radius)) << (sample * 4);
  }
  return coverage;
}

/** For quads of the batch that was set up last. Returns the list's new end. */
export function trimToDiscs(draw: Draw, batch: PrimitiveBatch, first: Quad, end: Quad): Quad {
  const sizeSlot = draw.mesh.cornerCount == 1 ? draw.pointSizeSlot : NO_SLOT;
  let out = first;
  for (let quad = first; quad != end; quad = after(quad)) {
    const primitive = quad.primitive,
      bytes = changetype<usize>(primitive) - changetype<usize>(batch.groups);
    const group = <i32>(bytes / PRIMITIVE_GROUP_BYTES),
      lane = <i32>(bytes % PRIMITIVE_GROUP_BYTES) / 4;
    let coverage = <u32>quad.coverage;
    if (batch.at(group * 4 + lane).hasOneVertex) {
      const center = changetype<usize>(cornersAt(group).at(0)) + lane * 4;
      const x = sub(mul(quadX(quad.offset), splat(<f32>SUBPIXELS)), toFloat(v128.load32_splat(center))),
        y = sub(mul(quadY(quad.offset), splat(<f32>SUBPIXELS)), toFloat(v128.load32_splat(center, 16)));
      const radius = sizeSlot == NO_SLOT ? draw.halfSize : load<i32>(primitive.vertex(0) + sizeSlot * 16);
      coverage &= coverageOfDisc(frame.samples, x, y, <f32>radius);
    }
    out = out.keep(primitive, quad.offset, coverage);
  }
  return out;
}
