// The depth test, as a filter on a list of quads.
import { Compare, DEPTH_PLACE, Draw, TILE_BYTES } from '../../layout';
import { Primitive, QUAD_ROW_BYTES, Quad, laneMask, pixelMask, quadX, quadY } from '../../quad';
import { add, after, atLeast, atMost, choose, madd, saturate, splat } from '../../simd';
import { frame, reserve } from '../../workspace';
import { tileBuffer } from '../buffers/buffers';
import { biasOf, limitOf, passes } from '../../compare';

/** What a list's samples are held to, in all lanes. */
@unmanaged
class DepthTest {
  depthMin: v128;
  depthMax: v128;
  bias: v128;
  limit: v128;
}

const depthTest = changetype<DepthTest>(reserve(offsetof<DepthTest>()));

export function setDepthTest(draw: Draw): void {
  const compare = draw.depthCompare;
  depthTest.depthMin = splat(draw.depthMin);
  depthTest.depthMax = splat(draw.depthMax);
  depthTest.bias = i32x4.splat(biasOf(compare));
  depthTest.limit = i32x4.splat(limitOf(compare));
}


@inline function depthOfSample(index: i32, primitive: Primitive, x: v128, y: v128, least: v128, greatest: v128): v128 {
  return atMost(greatest, atLeast(least, primitive.depthAtSample(index, x, y)));
}

/** Returns the lanes that pass. */
@inline function testSample(write: bool, at: usize, incoming: v128, covered: v128, bias: v128, limit: v128): v128 {
  const old = v128.load(at);
  const passing = v128.and(covered, passes(incoming, old, bias, limit));
  if (write) v128.store(at, choose(passing, incoming, old));
  return passing;
}

function testSamples(write: bool, buffer: usize, quad: Quad, end: Quad): Quad {
  const depthMin = depthTest.depthMin,
    depthMax = depthTest.depthMax,
    bias = depthTest.bias,
    limit = depthTest.limit;
  let out = quad;
  do {
    const primitive = quad.primitive,
      offset = <u32>quad.offset,
      coverage = <u32>quad.coverage;
    const x = quadX(offset),
      y = quadY(offset);
    // All four come before the first store, after which the plane would have to be read again.
    const depth0 = depthOfSample(0, primitive, x, y, depthMin, depthMax),
      depth1 = depthOfSample(1, primitive, x, y, depthMin, depthMax),
      depth2 = depthOfSample(2, primitive, x, y, depthMin, depthMax),
      depth3 = depthOfSample(3, primitive, x, y, depthMin, depthMax);
    const stored = buffer + offset * 4;
    const firstTwo = i16x8.narrow_i32x4_s(
      testSample(write, stored, depth0, laneMask(coverage, 0), bias, limit),
      testSample(write, stored + 16, depth1, laneMask(coverage, 1), bias, limit),
    );
    const lastTwo = i16x8.narrow_i32x4_s(
      testSample(write, stored + 32, depth2, laneMask(coverage, 2), bias, limit),
      testSample(write, stored + 48, depth3, laneMask(coverage, 3), bias, limit),
    );
    out = out.keep(primitive, offset, i8x16.bitmask(i8x16.narrow_i16x8_s(firstTwo, lastTwo)));
  } while ((quad = after(quad)) != end);
  return out;
}

function testPixels(write: bool, buffer: usize, quad: Quad, end: Quad): Quad {
  const depthMin = depthTest.depthMin,
    depthMax = depthTest.depthMax,
    bias = depthTest.bias,
    limit = depthTest.limit;
  let out = quad;
  do {
    const primitive = quad.primitive,
      offset = <u32>quad.offset;
    const incoming = atMost(depthMax, atLeast(depthMin, primitive.depthAt(quadX(offset), quadY(offset))));
    const passing = testSample(write, buffer + offset, incoming, pixelMask(quad.coverage), bias, limit);
    out = out.keep(primitive, offset, i32x4.bitmask(passing));
  } while ((quad = after(quad)) != end);
  return out;
}

/** Removes the samples that fail the test last set from one quad or more, in place, and returns the list's new end. */
export function testDepth(write: bool, first: Quad, end: Quad): Quad {
  return frame.samples > 1
    ? testSamples(write, tileBuffer(DEPTH_PLACE), first, end)
    : testPixels(write, tileBuffer(DEPTH_PLACE), first, end);
}

/** Whether the depth test can fail a sample, or changes anything. */
@inline export function usesDepth(draw: Draw): bool {
  return draw.depthWrite || draw.depthCompare != Compare.Always;
}

/** Covers, tests and writes in one go for a primitive that fills a tile with one sample a pixel. */
export function testWholeTile(primitive: Primitive, out: Quad): Quad {
  const depthMin = depthTest.depthMin,
    depthMax = depthTest.depthMax,
    bias = depthTest.bias,
    limit = depthTest.limit;
  const buffer = tileBuffer(DEPTH_PLACE);
  const origin = primitive.plane(0).origin,
    perX = primitive.plane(0).perX,
    perY = primitive.plane(0).perY;
  let offset: u32 = 0;
  do {
    const rowDepth = madd(perY, quadY(offset), origin);
    let x = quadX(0);
    do {
      const incoming = atMost(depthMax, atLeast(depthMin, madd(perX, x, rowDepth)));
      const old = v128.load(buffer + offset);
      const passing = passes(incoming, old, bias, limit);
      v128.store(buffer + offset, choose(passing, incoming, old));
      out = out.keep(primitive, offset, i32x4.bitmask(passing));
      x = add(x, splat(2));
    } while ((offset += 16) & (QUAD_ROW_BYTES - 1));
  } while (offset < <u32>TILE_BYTES);
  return out;
}

/** Tests one quad, which stays in its place. `ownDepth` is the address of the depths that shading gave it, or zero. */
@inline export function testQuadDepth(write: bool, quad: Quad, ownDepth: usize): void {
  if (ownDepth) testOwnDepth(write, v128.load(ownDepth), quad);
  else testDepth(write, quad, after(quad));
}

/** A pixel's depth holds for all of its samples. */
function testOwnDepth(write: bool, depth: v128, quad: Quad): void {
  const incoming = saturate(depth),
    stored = tileBuffer(DEPTH_PLACE) + <usize>quad.offset * frame.samples;
  let passed = 0;
  for (let sample = 0; sample < frame.samples; sample++) {
    const old = v128.load(stored + sample * 16);
    const passing = v128.and(laneMask(quad.coverage, sample), passes(incoming, old, depthTest.bias, depthTest.limit));
    if (write) v128.store(stored + sample * 16, choose(passing, incoming, old));
    passed |= i32x4.bitmask(passing) << (sample * 4);
  }
  quad.coverage = <u16>passed;
}
