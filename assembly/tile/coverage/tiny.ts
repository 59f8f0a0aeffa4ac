// Coverage for four triangles that each fit 2×2 quads: all samples of all four are tested, without a branch.
// Edge functions this small fit 16 bits, so a vector holds the four left quads and then the four right ones.
import { Primitive, PrimitiveGroup, QUAD_ROW_BYTES, Quad, pixelMask } from '../../quad';
import { allW, allX, allY, allZ, zipHigh, zipLow } from '../../simd';
import { Edge, EdgeSet } from '../setup/edges';

/** For each set of lanes, the swizzle that moves them to the front. */
const COMPACTIONS = memory.data(16 * 16, 16);

// Every thread writes the same values.
for (let lanes = 0; lanes < 16; lanes++) {
  for (let left = lanes, at = COMPACTIONS + lanes * 16; left; left &= left - 1, at += 4)
    store<u32>(at, 0x03020100 + ctz(left) * 0x04040404);
}


@inline function leftAndRight(left: v128, right: v128): v128 {
  return i16x8.narrow_i32x4_s(left, right);
}


@inline function inBoth(value: v128): v128 {
  return leftAndRight(value, value);
}

/** At one of the samples of the left and the right quad's first pixel. */
@inline function startOf(edge: Edge, sample: i32, samples: i32): v128 {
  const start = samples == 1 ? edge.start : i32x4.add(edge.start, edge.toSample(sample));
  return leftAndRight(start, i32x4.add(start, i32x4.add(edge.perX, edge.perX)));
}

/** Shifts two more pixels into `misses`, where each that is outside counts −1: first a row's right one, then its left. */
@inline function addRow(misses: v128, e0: v128, e1: v128, e2: v128, right0: v128, right1: v128, right2: v128): v128 {
  const left = i16x8.shr_s(v128.or(v128.or(e0, e1), e2), 15);
  const right = i16x8.shr_s(v128.or(v128.or(i16x8.add(e0, right0), i16x8.add(e1, right1)), i16x8.add(e2, right2)), 15);
  return i16x8.add(i16x8.add(i16x8.shl(misses, 2), left), i16x8.add(right, right));
}

/** Appends the primitives' quads and returns the list's new end. It writes up to four quads past that. */
@inline export function coverTiny(edges: EdgeSet, group: PrimitiveGroup, out: Quad, samples: i32): Quad {
  const edge0 = edges.at(0),
    edge1 = edges.at(1),
    edge2 = edges.at(2);
  const right0 = inBoth(edge0.perX),
    right1 = inBoth(edge1.perX),
    right2 = inBoth(edge2.perX);
  const up0 = inBoth(edge0.perY),
    up1 = inBoth(edge1.perY),
    up2 = inBoth(edge2.perY);
  let lower = i16x8.splat(0),
    upper = lower;
  let sample = samples - 1;
  do {
    // The three edges in each of four rows of pixels, from the bottom.
    const a0 = startOf(edge0, sample, samples),
      a1 = startOf(edge1, sample, samples),
      a2 = startOf(edge2, sample, samples);
    const b0 = i16x8.add(a0, up0),
      b1 = i16x8.add(a1, up1),
      b2 = i16x8.add(a2, up2);
    const c0 = i16x8.add(b0, up0),
      c1 = i16x8.add(b1, up1),
      c2 = i16x8.add(b2, up2);
    const d0 = i16x8.add(c0, up0),
      d1 = i16x8.add(c1, up1),
      d2 = i16x8.add(c2, up2);
    lower = addRow(addRow(lower, b0, b1, b2, right0, right1, right2), a0, a1, a2, right0, right1, right2);
    upper = addRow(addRow(upper, d0, d1, d2, right0, right1, right2), c0, c1, c2, right0, right1, right2);
  } while (samples > 1 && sample--);
  const all = i16x8.splat(samples == 1 ? 15 : -1);

  // A quad outside the box may be outside the tile.
  const one = i32x4.splat(1),
    live = pixelMask(edges.touching);
  const hasRight = i32x4.gt_s(i32x4.sub(edges.right, edges.left), one),
    hasUpper = i32x4.gt_s(i32x4.sub(edges.top, edges.bottom), one);
  const inLower = leftAndRight(live, v128.and(live, hasRight));
  lower = v128.and(i16x8.add(lower, all), inLower);
  upper = v128.and(i16x8.add(upper, all), v128.and(inLower, inBoth(hasUpper)));

  const first = edges.firstOffsets;
  const lowerOffsets = leftAndRight(first, i32x4.add(first, i32x4.splat(16))),
    upperOffsets = i16x8.add(lowerOffsets, i16x8.splat(<i16>QUAD_ROW_BYTES));
  const a = leftWords(lowerOffsets, lower),
    b = rightWords(lowerOffsets, lower),
    c = leftWords(upperOffsets, upper),
    d = rightWords(upperOffsets, upper);
  out = keepCovered(group.lane(0), allX(a, b, c, d), out, samples);
  out = keepCovered(group.lane(1), allY(a, b, c, d), out, samples);
  out = keepCovered(group.lane(2), allZ(a, b, c, d), out, samples);
  return keepCovered(group.lane(3), allW(a, b, c, d), out, samples);
}

// These make the second word of a `Quad`: its offset and its coverage.
@inline function leftWords(offsets: v128, coverage: v128): v128 {
  return v128.shuffle<i16>(offsets, coverage, 0, 8, 1, 9, 2, 10, 3, 11);
}


@inline function rightWords(offsets: v128, coverage: v128): v128 {
  return v128.shuffle<i16>(offsets, coverage, 4, 12, 5, 13, 6, 14, 7, 15);
}


@inline function keepCovered(primitive: Primitive, words: v128, out: Quad, samples: i32): Quad {
  const covered = i32x4.bitmask(
    samples == 1 ? i32x4.gt_s(words, i32x4.splat(0xffff)) : i32x4.gt_s(i32x4.shr_u(words, 16), i32x4.splat(0)),
  );
  const kept = v128.swizzle(words, v128.load(covered << 4, COMPACTIONS));
  const primitives = i32x4.splat(changetype<i32>(primitive));
  v128.store(changetype<usize>(out), zipLow(primitives, kept));
  v128.store(changetype<usize>(out), zipHigh(primitives, kept), 16);
  return changetype<Quad>(changetype<usize>(out) + popcnt(covered) * offsetof<Quad>());
}
