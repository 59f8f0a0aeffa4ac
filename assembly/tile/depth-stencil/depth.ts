// The depth test. `testSample` is all of it; the rest are loops around that, specialised by constant arguments.
import { biasOf, keepsNearest, limitOf, passes } from '../../compare';
import { Compare, DEPTH_ATTACHMENT, Draw, FRAGMENT_BYTES, TILE_BYTES } from '../../layout';
import { Primitive, QUADS_PER_ROW, QUAD_ROW_BYTES, Quad, depthFloor, pixelMask, quadX, quadY } from '../../quad';
import { add, after, atLeast, atMost, choose, madd, splat } from '../../simd';
import { frame } from '../../workspace';
import { tileBuffer } from '../buffers/buffers';
import { openVisibility, writeVisibility } from '../visibility/visibility-buffer';

export const enum DepthMode {
  Off,
  /** Any comparison and any range of depths, without writing and with it. */
  Read,
  Write,
  /** The usual states, which write and keep the nearest depth in 0..1. They need fewer steps. */
  Less,
  LessEqual,
}

/** A draw's depth state. Each vector has the same in all lanes. */
@unmanaged
export class DepthTest {
  bias: v128;
  limit: v128;
  least: v128;
  greatest: v128;
  mode: DepthMode;


  @inline set(draw: Draw): void {
    const compare = draw.depthCompare;
    if (!draw.depthWrite) this.mode = compare == Compare.Always ? DepthMode.Off : DepthMode.Read;
    else if (!keepsNearest(draw)) this.mode = DepthMode.Write;
    else this.mode = compare == Compare.Less ? DepthMode.Less : DepthMode.LessEqual;
    this.bias = i32x4.splat(biasOf(compare));
    this.limit = i32x4.splat(limitOf(compare));
    this.least = splat(draw.depthMin);
    this.greatest = splat(draw.depthMax);
  }
}

/** One sample's four bits of coverage, in the form that `testSample` takes. */
@inline export function coveredLanes(mode: DepthMode, coverage: u32): v128 {
  return mode >= DepthMode.Less ? depthFloor(coverage) : pixelMask(coverage);
}

/** Tests one sample of a quad's four pixels, and returns the lanes that pass. The usual modes need only the defaults. */
@inline export function testSample(
  mode: DepthMode,
  stored: usize,
  depth: v128,
  covered: v128,
  bias: v128 = splat(0),
  limit: v128 = splat(0),
  least: v128 = splat(0),
  greatest: v128 = splat(1),
): v128 {
  assert(mode != DepthMode.Off && stored % 16 == 0, 'bad depth test');
  const old = v128.load(stored);
  if (mode >= DepthMode.Less) {
    // Past the far plane, a depth must tie with it; that matters only where ties pass.
    const incoming = atLeast(covered, mode == DepthMode.Less ? depth : f32x4.pmin(depth, greatest)),
      nearest = i32x4.min_s(old, incoming);
    v128.store(stored, nearest);
    return mode == DepthMode.Less ? i32x4.lt_s(incoming, old) : i32x4.eq(incoming, nearest);
  }
  const incoming = atMost(greatest, atLeast(least, depth)),
    passing = v128.and(covered, passes(incoming, old, bias, limit));
  if (mode == DepthMode.Write) v128.store(stored, choose(passing, incoming, old));
  return passing;
}

/** The same for all samples of a quad. Returns the coverage that is left. */
@inline export function testFourSamples(
  mode: DepthMode,
  at: usize,
  depth0: v128,
  depth1: v128,
  depth2: v128,
  depth3: v128,
  coverage: u32,
  bias: v128 = splat(0),
  limit: v128 = splat(0),
  least: v128 = splat(0),
  greatest: v128 = splat(1),
): i32 {
  const firstTwo = i16x8.narrow_i32x4_s(
    testSample(mode, at, depth0, coveredLanes(mode, coverage & 15), bias, limit, least, greatest),
    testSample(mode, at + 16, depth1, coveredLanes(mode, (coverage >> 4) & 15), bias, limit, least, greatest),
  );
  const lastTwo = i16x8.narrow_i32x4_s(
    testSample(mode, at + 32, depth2, coveredLanes(mode, (coverage >> 8) & 15), bias, limit, least, greatest),
    testSample(mode, at + 48, depth3, coveredLanes(mode, coverage >> 12), bias, limit, least, greatest),
  );
  return i8x16.bitmask(i8x16.narrow_i16x8_s(firstTwo, lastTwo));
}

/** What becomes of the quads of a list. */
const enum Outcome {
  /** Those that pass move up. */
  Filtered,
  /** Each stays beside its fragment, whose depths it may take. */
  InPlace,
  ToVisibility,
}

/** `fragDepths` is the address of the first fragment's depths, or zero. */
@inline function testList(
  test: DepthTest,
  mode: DepthMode,
  samples: i32,
  outcome: Outcome,
  quad: Quad,
  end: Quad,
  fragDepths: usize = 0,
): Quad {
  const buffer = tileBuffer(DEPTH_ATTACHMENT),
    visibility = outcome == Outcome.ToVisibility ? openVisibility() : 0,
    isShaded = outcome == Outcome.InPlace && fragDepths != 0;
  // A fragment's depth holds for all of its samples, and is clamped to 0..1 whatever the draw's range.
  const bias = test.bias,
    limit = test.limit,
    least = isShaded ? splat(0) : test.least,
    greatest = isShaded ? splat(1) : test.greatest;
  let out = quad;
  do {
    const primitive = quad.primitive,
      offset = <u32>quad.offset,
      coverage = <u32>quad.coverage,
      at = buffer + offset * samples;
    const x = quadX(offset),
      y = quadY(offset);
    let passed: i32;
    if (samples == 1) {
      const depth = isShaded ? v128.load(fragDepths) : primitive.depthAt(x, y),
        passing = testSample(mode, at, depth, coveredLanes(mode, coverage), bias, limit, least, greatest);
      if (outcome == Outcome.ToVisibility) writeVisibility(visibility + offset, primitive, passing);
      passed = i32x4.bitmask(passing);
    } else {
      // All four come before the first store, after which the plane would have to be read again.
      let depth0: v128, depth1: v128, depth2: v128, depth3: v128;
      if (isShaded) {
        depth0 = depth1 = depth2 = depth3 = v128.load(fragDepths);
      } else {
        depth0 = primitive.depthAtSample(0, x, y);
        depth1 = primitive.depthAtSample(1, x, y);
        depth2 = primitive.depthAtSample(2, x, y);
        depth3 = primitive.depthAtSample(3, x, y);
      }
      passed = testFourSamples(mode, at, depth0, depth1, depth2, depth3, coverage, bias, limit, least, greatest);
    }
    if (outcome == Outcome.Filtered) out = out.keep(primitive, offset, passed);
    else if (outcome == Outcome.InPlace) quad.coverage = <u16>passed;
    fragDepths += FRAGMENT_BYTES;
  } while ((quad = after(quad)) != end);
  return out;
}


@inline function testListInMode(test: DepthTest, mode: DepthMode, samples: i32, first: Quad, end: Quad): Quad {
  if (mode == DepthMode.Less) return testList(test, DepthMode.Less, samples, Outcome.Filtered, first, end);
  if (mode == DepthMode.LessEqual) return testList(test, DepthMode.LessEqual, samples, Outcome.Filtered, first, end);
  if (mode == DepthMode.Read) return testList(test, DepthMode.Read, samples, Outcome.Filtered, first, end);
  return testList(test, DepthMode.Write, samples, Outcome.Filtered, first, end);
}

/** Removes the samples that fail from one quad or more, in place, and returns the list's new end. */
export function testDepth(test: DepthTest, mode: DepthMode, first: Quad, end: Quad): Quad {
  assert(first != end, 'no quads');
  return frame.samples == 1 ? testListInMode(test, mode, 1, first, end) : testListInMode(test, mode, 4, first, end);
}

/** For one sample and `DepthMode.Less`. It leaves the list empty. */
export function testToVisibility(test: DepthTest, first: Quad, end: Quad): Quad {
  return testList(test, DepthMode.Less, 1, Outcome.ToVisibility, first, end);
}

/** The quads stay in their places. `fragDepths` is the address of the depths that shading gave the first, or zero. */
export function testDepthInPlace(test: DepthTest, first: Quad, end: Quad, fragDepths: usize): void {
  if (test.mode == DepthMode.Off) return;
  if (test.mode == DepthMode.Read) testInPlace(test, DepthMode.Read, first, end, fragDepths);
  else testInPlace(test, DepthMode.Write, first, end, fragDepths);
}


@inline function testInPlace(test: DepthTest, mode: DepthMode, first: Quad, end: Quad, fragDepths: usize): void {
  if (frame.samples == 1) testList(test, mode, 1, Outcome.InPlace, first, end, fragDepths);
  else testList(test, mode, 4, Outcome.InPlace, first, end, fragDepths);
}

/** Appends what passes of `count` covered quads in a row, with one sample a pixel. */
@inline export function testRow(
  mode: DepthMode,
  buffer: usize,
  primitive: Primitive,
  offset: u32,
  count: i32,
  out: Quad,
  bias: v128 = splat(0),
  limit: v128 = splat(0),
  least: v128 = splat(0),
  greatest: v128 = splat(1),
): Quad {
  const covered = mode >= DepthMode.Less ? splat(0) : i32x4.splat(-1);
  const plane = primitive.plane(0),
    perX = plane.perX,
    inRow = madd(plane.perY, quadY(offset), plane.origin),
    end = offset + count * 16;
  let x = quadX(offset);
  do {
    const passing = testSample(mode, buffer + offset, madd(perX, x, inRow), covered, bias, limit, least, greatest);
    out = out.keep(primitive, offset, i32x4.bitmask(passing));
    x = add(x, splat(2));
  } while ((offset += 16) != end);
  return out;
}

/** Covers, tests and writes in one go, for a primitive that fills a tile with one sample a pixel. */
export function testWholeTile(test: DepthTest, primitive: Primitive, out: Quad): Quad {
  const buffer = tileBuffer(DEPTH_ATTACHMENT),
    mode = test.mode,
    count = QUADS_PER_ROW;
  let row: u32 = 0;
  do {
    if (mode == DepthMode.Less) out = testRow(DepthMode.Less, buffer, primitive, row, count, out);
    else if (mode == DepthMode.LessEqual) out = testRow(DepthMode.LessEqual, buffer, primitive, row, count, out);
    else
      out = testRow(
        DepthMode.Write,
        buffer,
        primitive,
        row,
        count,
        out,
        test.bias,
        test.limit,
        test.least,
        test.greatest,
      );
  } while ((row += QUAD_ROW_BYTES) < <u32>TILE_BYTES);
  return out;
}
