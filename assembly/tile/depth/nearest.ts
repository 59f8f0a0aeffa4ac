// The depth test for the usual state, which needs fewer steps.
import { Compare, DEPTH_PLACE, Draw } from '../../layout';
import { Primitive, Quad, depthFloor, quadX, quadY } from '../../quad';
import { after, atLeast, madd, splat } from '../../simd';
import { frame, reserve } from '../../workspace';
import { tileBuffer } from '../buffers/buffers';
import { claim, openOwners } from '../visibility/owners';

/** Returns the pixels that pass. One maximum both clamps the depths and makes uncovered pixels fail. */
@inline function writeNearest(stored: usize, depth: v128, coverage: u32, passesTies: bool): v128 {
  // Past the far plane, a depth must tie with it.
  const incoming = atLeast(depthFloor(coverage), passesTies ? f32x4.pmin(depth, splat(1)) : depth);
  const old = v128.load(stored),
    nearest = i32x4.min_s(old, incoming);
  v128.store(stored, nearest);
  return passesTies ? i32x4.eq(incoming, nearest) : i32x4.lt_s(incoming, old);
}

/** `testDepth` for a draw that `keepsNearest`. */
export function testNearest(draw: Draw, first: Quad, end: Quad): Quad {
  const passesTies = draw.depthCompare == Compare.LessEqual;
  if (frame.samples > 1)
    return passesTies ? testNearestSamples(true, first, end) : testNearestSamples(false, first, end);
  return passesTies ? testNearestPixels(true, first, end) : testNearestPixels(false, first, end);
}


@inline function testNearestPixels(passesTies: bool, quad: Quad, end: Quad): Quad {
  const buffer = tileBuffer(DEPTH_PLACE);
  let out = quad;
  do {
    const primitive = quad.primitive,
      offset = <u32>quad.offset,
      depth = primitive.depthAt(quadX(offset), quadY(offset));
    out = out.keep(primitive, offset, i32x4.bitmask(writeNearest(buffer + offset, depth, quad.coverage, passesTies)));
  } while ((quad = after(quad)) != end);
  return out;
}


@inline function testNearestSamples(passesTies: bool, quad: Quad, end: Quad): Quad {
  const buffer = tileBuffer(DEPTH_PLACE);
  let out = quad;
  do {
    const primitive = quad.primitive,
      offset = <u32>quad.offset,
      coverage = <u32>quad.coverage,
      stored = buffer + offset * 4;
    const x = quadX(offset),
      y = quadY(offset);
    const depth0 = primitive.depthAtSample(0, x, y),
      depth1 = primitive.depthAtSample(1, x, y),
      depth2 = primitive.depthAtSample(2, x, y),
      depth3 = primitive.depthAtSample(3, x, y);
    const firstTwo = i16x8.narrow_i32x4_s(
      writeNearest(stored, depth0, coverage & 15, passesTies),
      writeNearest(stored + 16, depth1, (coverage >> 4) & 15, passesTies),
    );
    const lastTwo = i16x8.narrow_i32x4_s(
      writeNearest(stored + 32, depth2, (coverage >> 8) & 15, passesTies),
      writeNearest(stored + 48, depth3, coverage >> 12, passesTies),
    );
    out = out.keep(primitive, offset, i8x16.bitmask(i8x16.narrow_i16x8_s(firstTwo, lastTwo)));
  } while ((quad = after(quad)) != end);
  return out;
}

/** `testNearest` and `claimQuads` in one loop, for one sample and no ties. */
export function claimNearest(quad: Quad, end: Quad): void {
  const buffer = tileBuffer(DEPTH_PLACE),
    owners = openOwners();
  do {
    const primitive = quad.primitive,
      offset = <u32>quad.offset,
      depth = primitive.depthAt(quadX(offset), quadY(offset));
    claim(owners + offset, primitive, writeNearest(buffer + offset, depth, quad.coverage, false));
  } while ((quad = after(quad)) != end);
}

// Large primitives are tested while they are walked, which spares their quads a trip through the list.
@unmanaged
class WalkedTest {
  /** −1 if ties pass. */
  bias: v128;
  depths: usize;
}

const walked = changetype<WalkedTest>(reserve(offsetof<WalkedTest>()));

export function openWalkedTest(draw: Draw): void {
  walked.depths = tileBuffer(DEPTH_PLACE);
  walked.bias = i32x4.splat(-i32(draw.depthCompare == Compare.LessEqual));
}


@inline function writeWalked(stored: usize, depth: v128, floor: v128, bias: v128): u32 {
  const incoming = atLeast(floor, f32x4.pmin(depth, splat(1))),
    old = v128.load(stored);
  v128.store(stored, i32x4.min_s(old, incoming));
  return i32x4.bitmask(i32x4.lt_s(i32x4.add(incoming, bias), old));
}

/** `out.keep` for the pixels that pass. */
@inline export function keepNearest(out: Quad, primitive: Primitive, offset: u32, coverage: u32): Quad {
  const depth = primitive.depthAt(quadX(offset), quadY(offset));
  return out.keep(primitive, offset, writeWalked(walked.depths + offset, depth, depthFloor(coverage), walked.bias));
}

/** The same for `count` covered quads that stand side by side. */
@inline export function keepNearestRow(out: Quad, primitive: Primitive, offset: u32, count: i32): Quad {
  const plane = primitive.plane(0),
    perX = plane.perX,
    inRow = madd(plane.perY, quadY(offset), plane.origin);
  const buffer = walked.depths,
    bias = walked.bias,
    end = offset + count * 16;
  do {
    out = out.keep(primitive, offset, writeWalked(buffer + offset, madd(perX, quadX(offset), inRow), splat(0), bias));
  } while ((offset += 16) != end);
  return out;
}
