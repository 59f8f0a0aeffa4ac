// A program's own clip planes. They are tested at each sample, so their edges are antialiased like any other.
import { Draw, Program } from '../../layout';
import { Quad, quadX, quadY, sampleX, sampleY } from '../../quad';
import { add, after, mul, splat } from '../../simd';
import { frame } from '../../workspace';
import { interpolate } from '../fragments';

export function clipSamples(draw: Draw, program: Program, quad: Quad, end: Quad): void {
  const samples = frame.samples;
  for (; quad != end; quad = after(quad)) {
    const primitive = quad.primitive;
    for (let sample = 0; sample < samples; sample++) {
      const x = add(quadX(quad.offset), splat(samples > 1 ? <f32>sampleX(sample) / 8 : 0)),
        y = add(quadY(quad.offset), splat(samples > 1 ? <f32>sampleY(sample) / 8 : 0));
      const w = primitive.wAt(x, y),
        weight1 = mul(primitive.weight1OverWAt(x, y), w),
        weight2 = mul(primitive.weight2OverWAt(x, y), w);
      for (let planes = <i32>draw.clipDistances; planes; planes &= planes - 1) {
        const at = (program.smoothCount + program.flatCount + ctz(planes)) * 16;
        const a = v128.load32_splat(primitive.vertex(0) + at),
          b = v128.load32_splat(primitive.vertex(1) + at),
          c = v128.load32_splat(primitive.vertex(2) + at);
        const outside = i32x4.bitmask(f32x4.lt(interpolate(a, b, c, weight1, weight2), splat(0)));
        quad.coverage &= <u16>~(outside << (sample * 4));
      }
    }
  }
}
