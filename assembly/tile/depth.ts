// The depth test, as a filter on a list of quads.
import { Compare, Draw } from '../layout';
import { add, after, atLeast, atMost, choose, splat } from '../simd';
import { frame, reserve } from '../workspace';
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

/** What a list's samples are held to, in all lanes. */
@unmanaged
class DepthTest {
  depthMin: v128;
  depthMax: v128;
  /** Moving the passing range to the start of the signed integers leaves one signed comparison. */
  bias: v128;
  limit: v128;

  /** Returns the coverage bits that pass. */
  @inline sample(stored: usize, depth: v128, covered: v128, write: bool): u32 {
    const incoming = atMost(this.depthMax, atLeast(this.depthMin, depth));
    const old = v128.load(stored);
    const passes = v128.and(covered, i32x4.lt_s(i32x4.add(i32x4.sub(incoming, old), this.bias), this.limit));
    if (write) v128.store(stored, choose(passes, incoming, old));
    return i32x4.bitmask(passes);
  }


  @inline oneOfFour(
    index: i32,
    primitive: Primitive,
    stored: usize,
    x: v128,
    y: v128,
    coverage: u32,
    write: bool,
  ): u32 {
    const depth = primitive.depthAt(add(x, splat(<f32>sampleX(index) / 8)), add(y, splat(<f32>sampleY(index) / 8)));
    return this.sample(stored + index * 16, depth, laneMask(coverage, index), write) << (index * 4);
  }
}

let depthTest = changetype<DepthTest>(0);

export function reserveDepthScratch(): void {
  depthTest = changetype<DepthTest>(reserve(offsetof<DepthTest>()));
}

export function setDepthTest(draw: Draw, compare: Compare): void {
  depthTest.depthMin = splat(draw.depthMin);
  depthTest.depthMax = splat(draw.depthMax);
  depthTest.bias = i32x4.splat(i32.MIN_VALUE - load<i32>(RANGES + compare * 8));
  depthTest.limit = i32x4.splat(i32.MIN_VALUE + load<i32>(RANGES + compare * 8, 4));
}


@inline function testQuads(write: bool, samples: i32, quad: Quad, end: Quad): Quad {
  const test = depthTest;
  const buffer = tileDepth;
  let out = quad;
  do {
    const primitive = quad.primitive,
      offset = <u32>quad.offset,
      coverage = <u32>quad.coverage;
    const x = quadX(offset),
      y = quadY(offset);
    const stored = buffer + offset * samples;
    let passed: u32;
    if (samples == 1) {
      passed = test.sample(stored, primitive.depthAt(x, y), laneMask(coverage, 0), write);
    } else {
      passed = test.oneOfFour(0, primitive, stored, x, y, coverage, write);
      passed |= test.oneOfFour(1, primitive, stored, x, y, coverage, write);
      passed |= test.oneOfFour(2, primitive, stored, x, y, coverage, write);
      passed |= test.oneOfFour(3, primitive, stored, x, y, coverage, write);
    }
    out = out.keep(primitive, offset, passed);
  } while ((quad = after(quad)) != end);
  return out;
}

/** Removes the samples that fail the test last set, in place, and returns the list's new end. */
export function testDepth(write: bool, first: Quad, end: Quad): Quad {
  if (first == end) return end;
  if (frame.samples > 1) return testQuads(write, 4, first, end);
  return write ? testQuads(true, 1, first, end) : testQuads(false, 1, first, end);
}
