// A program's own clip planes. They are tested at each sample, so their edges are antialiased like any other.
import { Draw, Program } from '../../layout';
import { Quad } from '../../quad';
import { after, splat } from '../../simd';
import { frame } from '../../workspace';
import { CENTRE, varyingAt, weightAtSample } from './samples';

export function clipSamples(draw: Draw, program: Program, quad: Quad, end: Quad): void {
  const samples = frame.samples;
  for (; quad != end; quad = after(quad)) {
    for (let sample = 0; sample < samples; sample++) {
      const place = samples > 1 ? sample : CENTRE,
        weight1 = weightAtSample(quad, place, 1),
        weight2 = weightAtSample(quad, place, 2);
      for (let planes = <i32>draw.clipDistances; planes; planes &= planes - 1) {
        const distance = varyingAt(quad, program.smoothCount + program.flatCount + ctz(planes), weight1, weight2);
        const outside = i32x4.bitmask(f32x4.lt(distance, splat(0)));
        quad.coverage &= <u16>~(outside << (sample * 4));
      }
    }
  }
}
