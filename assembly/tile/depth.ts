// The depth test, as a filter on a list of quads.
import { Compare } from '../layout';
import { add, after, choose, saturate, splat } from '../simd';
import { frame } from '../workspace';
import { Primitive, Quad, laneMask, quadX, quadY, sampleX, sampleY } from './quad';
import { tileDepth } from './target';

// Depths in 0..1 order like their bits. So each comparison is one range of (new − stored), which may wrap around:
// for each, the first difference that passes and how many do.
const RANGES = memory.data<u32>([
  0,
  0, // never
  0x80000000,
  0x80000000, // less
  0,
  1, // equal
  0x80000000,
  0x80000001, // less or equal
  1,
  0x7fffffff, // greater
  1,
  0xffffffff, // not equal
  0,
  0x80000000, // greater or equal
  0x80000000,
  0xffffffff, // always
]);

/** Returns the coverage bits that pass. */
@inline function testSample(stored: usize, depth: v128, covered: v128, bias: v128, limit: v128, write: bool): u32 {
  const incoming = saturate(depth);
  const old = v128.load(stored);
  const passes = v128.and(covered, i32x4.lt_s(i32x4.add(i32x4.sub(incoming, old), bias), limit));
  if (write) v128.store(stored, choose(passes, incoming, old));
  return i32x4.bitmask(passes);
}


@inline function testOneOfFour(
  primitive: Primitive,
  stored: usize,
  x: v128,
  y: v128,
  coverage: u32,
  bias: v128,
  limit: v128,
  write: bool,
  sample: i32,
): u32 {
  const depth = primitive.depthAt(add(x, splat(<f32>sampleX(sample) / 8)), add(y, splat(<f32>sampleY(sample) / 8)));
  return testSample(stored + sample * 16, depth, laneMask(coverage, sample), bias, limit, write) << (sample * 4);
}


@inline function testQuads(compare: Compare, write: bool, samples: i32, first: Quad, end: Quad): Quad {
  // Moving the range to the start of the signed integers leaves one signed comparison.
  const bias = i32x4.splat(i32.MIN_VALUE - load<i32>(RANGES + compare * 8));
  const limit = i32x4.splat(i32.MIN_VALUE + load<i32>(RANGES + compare * 8, 4));
  const buffer = tileDepth;
  let out = first;
  let quad = first;
  do {
    const primitive = quad.primitive,
      offset = <u32>quad.offset,
      coverage = <u32>quad.coverage;
    const x = quadX(offset),
      y = quadY(offset);
    const stored = buffer + offset * samples;
    const passed =
      samples == 1
        ? testSample(stored, primitive.depthAt(x, y), laneMask(coverage, 0), bias, limit, write)
        : testOneOfFour(primitive, stored, x, y, coverage, bias, limit, write, 0) |
          testOneOfFour(primitive, stored, x, y, coverage, bias, limit, write, 1) |
          testOneOfFour(primitive, stored, x, y, coverage, bias, limit, write, 2) |
          testOneOfFour(primitive, stored, x, y, coverage, bias, limit, write, 3);
    out = out.keep(primitive, offset, passed);
  } while ((quad = after(quad)) != end);
  return out;
}

/** Removes the samples that fail, in place, and returns the list's new end. */
export function testDepth(compare: Compare, write: bool, first: Quad, end: Quad): Quad {
  if (first == end || (compare == Compare.Always && !write)) return end;
  if (frame.samples > 1) return testQuads(compare, write, 4, first, end);
  return write ? testQuads(compare, true, 1, first, end) : testQuads(compare, false, 1, first, end);
}
