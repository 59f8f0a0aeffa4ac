// A batch of quads on its way through a fragment stage. Each quantity is a plane with one vector for each quad,
// and each step is a short loop over planes.
import { MAX_VARYINGS } from '../layout';
import { after, div, madd, mul, splat, sub } from '../simd';
import { Quad, quadX, quadY } from '../tile/quad';
import { reserve } from '../workspace';

/** Not a power of two, so that planes do not compete for the same cache sets. */
export const BATCH_QUADS = 60;
export const PLANE: usize = BATCH_QUADS * 16;

/** Two planes: the perspective-correct weights of corners 1 and 2. */
export let weights: usize = 0;
/** A plane for each varying. */
export let inputs: usize = 0;
/** What a fragment stage makes: RGBA8. */
export let pixels: usize = 0;

export function reserveFragmentScratch(): void {
  weights = reserve(2 * PLANE);
  pixels = reserve(PLANE);
  inputs = reserve(MAX_VARYINGS * PLANE);
}

/** The value in the `index`th plane after the one that `at` points into. */
@inline export function plane(at: usize, index: usize): v128 {
  return v128.load(at + index * PLANE);
}

@inline export function setPlane(at: usize, index: usize, value: v128): void {
  v128.store(at + index * PLANE, value);
}

export function findWeights(first: Quad, end: Quad): void {
  for (let quad = first, out = weights; quad != end; quad = after(quad), out += 16) {
    const primitive = quad.primitive;
    const x = quadX(quad.offset),
      y = quadY(quad.offset);
    const w = div(splat(1), primitive.inverseWAt(x, y));
    setPlane(out, 0, mul(primitive.weight1OverWAt(x, y), w));
    setPlane(out, 1, mul(primitive.weight2OverWAt(x, y), w));
  }
}

/** Weighs the numbers at `offset` from three vertices' addresses. Equal values come out exactly. */
@inline export function interpolate(
  v0: usize,
  v1: usize,
  v2: usize,
  offset: usize,
  weight1: v128,
  weight2: v128,
): v128 {
  const at0 = v128.load32_splat(v0 + offset);
  return madd(
    sub(v128.load32_splat(v2 + offset), at0),
    weight2,
    madd(sub(v128.load32_splat(v1 + offset), at0), weight1, at0),
  );
}

/** Interpolates an attribute of two or four components straight from the mesh. */
@inline export function interpolateAttribute(first: Quad, end: Quad, attribute: usize, size: usize, out: usize): void {
  for (let quad = first, at = weights; quad != end; quad = after(quad), at += 16, out += 16) {
    const primitive = quad.primitive;
    const v0 = attribute + primitive.vertex(0) * size * 4,
      v1 = attribute + primitive.vertex(1) * size * 4,
      v2 = attribute + primitive.vertex(2) * size * 4;
    const weight1 = plane(at, 0),
      weight2 = plane(at, 1);
    setPlane(out, 0, interpolate(v0, v1, v2, 0, weight1, weight2));
    setPlane(out, 1, interpolate(v0, v1, v2, 4, weight1, weight2));
    if (size == 2) continue;
    setPlane(out, 2, interpolate(v0, v1, v2, 8, weight1, weight2));
    setPlane(out, 3, interpolate(v0, v1, v2, 12, weight1, weight2));
  }
}

/** Interpolates `count` of the vertex stage's outputs, from `firstVarying` on, into consecutive planes. */
export function interpolateVaryings(first: Quad, end: Quad, firstVarying: i32, count: i32, out: usize): void {
  const start = <usize>firstVarying * 16,
    stop = start + count * 16;
  for (let quad = first, at = weights; quad != end; quad = after(quad), at += 16, out += 16) {
    const primitive = quad.primitive;
    const v0 = primitive.vertex(0),
      v1 = primitive.vertex(1),
      v2 = primitive.vertex(2);
    const weight1 = plane(at, 0),
      weight2 = plane(at, 1);
    for (let offset = start, to = out; offset < stop; offset += 16, to += PLANE)
      v128.store(to, interpolate(v0, v1, v2, offset, weight1, weight2));
  }
}

export function fillPlanes(out: usize, count: usize, bytes: usize, value: v128): void {
  for (let index: usize = 0; index < count; index++) {
    for (let at = out; at < out + bytes; at += 16) setPlane(at, index, value);
  }
}

/** Discards the pixels that are not set in `kept`. */
@inline export function keepOnly(quad: Quad, kept: v128): void {
  quad.coverage &= <u16>(i32x4.bitmask(kept) * 0x1111);
}
