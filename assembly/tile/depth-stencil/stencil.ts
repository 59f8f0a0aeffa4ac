// The stencil test. Stencil values take a word each, so that they lie in a tile just as depths do.
import { biasOf, limitOf, passes } from '../../compare';
import { Compare, Draw, STENCIL_ATTACHMENT, StencilFace, StencilOp } from '../../layout';
import { Quad, laneMask, quadOffset } from '../../quad';
import { after, choose, recordAt, splatX } from '../../simd';
import { frame, tile } from '../../workspace';
import { tileBuffer } from '../buffers/buffers';
import { DepthMode, DepthTest, testDepthInPlace } from './depth';

/** Any `StencilOp`, as ((old & kept) ^ flipped) + added, then held between two bounds and cut to a byte. */
@unmanaged
class Update {
  kept: v128;
  flipped: v128;
  added: v128;
  least: v128;
  most: v128;

  set(operation: StencilOp, reference: i32): void {
    const wraps = operation >= StencilOp.IncrementWrap;
    const increments = operation == StencilOp.Increment || operation == StencilOp.IncrementWrap,
      decrements = operation == StencilOp.Decrement || operation == StencilOp.DecrementWrap;
    this.kept = i32x4.splat(operation == StencilOp.Zero || operation == StencilOp.Replace ? 0 : 255);
    this.flipped = i32x4.splat(operation == StencilOp.Replace ? reference : operation == StencilOp.Invert ? 255 : 0);
    this.added = i32x4.splat(i32(increments) - i32(decrements));
    this.least = i32x4.splat(wraps ? -1 : 0);
    this.most = i32x4.splat(wraps ? 256 : 255);
  }


  @inline of(old: v128): v128 {
    const changed = i32x4.add(v128.xor(v128.and(old, this.kept), this.flipped), this.added);
    return i32x4.min_s(i32x4.max_s(changed, this.least), this.most);
  }
}

/** One face's state, in all lanes. Its three updates follow it: for a failure, a failure of depth, and a pass. */
@unmanaged
class FaceTest {
  reference: v128;
  readMask: v128;
  writeMask: v128;
  bias: v128;
  limit: v128;


  @inline update(index: i32): Update {
    return recordAt<Update>(changetype<usize>(this) + offsetof<FaceTest>(), index);
  }


  @inline accepts(stored: v128): v128 {
    return passes(this.reference, v128.and(stored, this.readMask), this.bias, this.limit);
  }

  /** The bits of `coverage` that pass. */
  @inline passing(stored: usize, coverage: u32): u32 {
    let passed = 0;
    let sample = frame.samples;
    do passed = (passed << 4) | i32x4.bitmask(this.accepts(v128.load(stored + --sample * 16)));
    while (sample);
    return coverage & passed;
  }
}

const FACE_BYTES: usize = offsetof<FaceTest>() + 3 * offsetof<Update>();

/** What is known of a draw's test in a whole tile. */
export const enum StencilResult {
  Passes,
  Fails,
  Varies,
}

const UNKNOWN = -1;
const MIXED = -2;

/** The front's `FaceTest` and the back's follow it, from the next whole vector. */
@unmanaged
export class StencilTest {
  /** The one value that the tile holds throughout, or `UNKNOWN` or `MIXED`. */
  uniformValue: i32;


  @inline face(side: i32): FaceTest {
    return changetype<FaceTest>(changetype<usize>(this) + 16 + side * FACE_BYTES);
  }


  @inline faceOf(quad: Quad): FaceTest {
    const skipped = i32x4.extract_lane(quad.primitive.backFacing, 0) & FACE_BYTES;
    return changetype<FaceTest>(changetype<usize>(this.face(0)) + skipped);
  }


  @inline reset(): void {
    this.uniformValue = UNKNOWN;
  }

  /** All earlier draws must have written their values. */
  set(draw: Draw): StencilResult {
    for (let side = 0; side < 2; side++) {
      const face = recordAt<StencilFace>(draw.stencil, side),
        test = this.face(side);
      test.reference = i32x4.splat(face.reference & face.readMask);
      test.readMask = i32x4.splat(face.readMask);
      test.writeMask = i32x4.splat(face.writeMask);
      test.bias = i32x4.splat(biasOf(face.compare));
      test.limit = i32x4.splat(limitOf(face.compare));
      if (!draw.writesStencil) continue;
      test.update(0).set(face.fail, face.reference);
      test.update(1).set(face.depthFail, face.reference);
      test.update(2).set(face.pass, face.reference);
    }
    if (!draw.writesStencil) return this.testTile();
    this.reset();
    return StencilResult.Varies;
  }

  /** Most tiles lie wholly inside or outside a mask, and then need no test for each sample. */
  @inline private testTile(): StencilResult {
    if (this.uniformValue == UNKNOWN) this.uniformValue = findUniformValue();
    if (this.uniformValue == MIXED) return StencilResult.Varies;
    const value = i32x4.splat(this.uniformValue),
      front = v128.any_true(this.face(0).accepts(value)),
      back = v128.any_true(this.face(1).accepts(value));
    return front != back ? StencilResult.Varies : front ? StencilResult.Passes : StencilResult.Fails;
  }
}

export const STENCIL_TEST_BYTES: usize = 16 + 2 * FACE_BYTES;


@inline function findUniformValue(): i32 {
  const buffer = tileBuffer(STENCIL_ATTACHMENT),
    end = buffer + quadOffset(0, tile.stripEnd) * frame.samples;
  let at = buffer + quadOffset(0, tile.stripStart) * frame.samples;
  const value = splatX(v128.load(at));
  do {
    const others = v128.or(v128.xor(v128.load(at), value), v128.xor(v128.load(at, 16), value));
    if (v128.any_true(others)) return MIXED;
  } while ((at += 32) != end);
  return i32x4.extract_lane(value, 0) & 255;
}

/** For a draw that writes no stencil: removes the samples that fail, in place, and returns the list's new end. */
export function testStencil(test: StencilTest, quad: Quad, end: Quad): Quad {
  const buffer = tileBuffer(STENCIL_ATTACHMENT);
  let out = quad;
  do {
    const offset = <u32>quad.offset;
    out = out.keep(quad.primitive, offset, test.faceOf(quad).passing(buffer + offset * frame.samples, quad.coverage));
  } while ((quad = after(quad)) != end);
  return out;
}

/**
 * For any other draw, one quad goes through both tests before the next starts, since it may lie in the same place.
 * `fragDepth` is the address of the depths that shading gave it, or zero.
 */
@inline export function testAndUpdate(test: StencilTest, depthTest: DepthTest, quad: Quad, fragDepth: usize): void {
  const face = test.faceOf(quad),
    stored = tileBuffer(STENCIL_ATTACHMENT) + <usize>quad.offset * frame.samples;
  const covered = <u32>quad.coverage,
    tested = face.passing(stored, covered);
  quad.coverage = <u16>tested;
  if (tested) testDepthInPlace(depthTest, quad, after(quad), fragDepth);
  const passed = <u32>quad.coverage;

  for (let sample = 0; sample < frame.samples; sample++) {
    const old = v128.load(stored + sample * 16);
    let updated = face.update(2).of(old);
    if (passed != covered) {
      const failed = choose(laneMask(tested, sample), face.update(1).of(old), face.update(0).of(old));
      updated = choose(laneMask(passed, sample), updated, failed);
    }
    v128.store(stored + sample * 16, choose(v128.and(laneMask(covered, sample), face.writeMask), updated, old));
  }
}

/** `testAndUpdate` as a filter on a list. */
export function updateStencil(draw: Draw, test: StencilTest, depthTest: DepthTest, quad: Quad, end: Quad): Quad {
  const front = changetype<StencilFace>(draw.stencil);
  if (front.compare == Compare.Always && after(front).compare == Compare.Always && depthTest.mode == DepthMode.Off)
    return updateAll(test, quad, end);
  let out = quad;
  do {
    testAndUpdate(test, depthTest, quad, 0);
    out = out.keep(quad.primitive, quad.offset, quad.coverage);
  } while ((quad = after(quad)) != end);
  return out;
}

/** Where nothing can fail, as when a mask is drawn. */
@inline function updateAll(test: StencilTest, quad: Quad, end: Quad): Quad {
  const buffer = tileBuffer(STENCIL_ATTACHMENT),
    samples = frame.samples;
  do {
    const face = test.faceOf(quad),
      coverage = <u32>quad.coverage;
    let at = buffer + <usize>quad.offset * samples,
      sample = 0;
    do {
      const old = v128.load(at);
      v128.store(at, choose(v128.and(laneMask(coverage, sample), face.writeMask), face.update(2).of(old), old));
      at += 16;
    } while (++sample != samples);
  } while ((quad = after(quad)) != end);
  return end;
}
