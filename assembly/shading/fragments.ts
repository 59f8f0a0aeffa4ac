// A batch of quads on its way through a fragment stage. Each step is a short loop over the batch, which keeps its
// values in registers.
import { BATCH_QUADS, Draw, FRAGMENT_BYTES, FRAGMENT_OUTPUTS, FRAGMENT_VARYINGS, MAX_VARYINGS } from '../layout';
import { INVERSE_W, Quad, WEIGHT_1, WEIGHT_2, endOfRun, planeAt, quadX, quadY } from '../quad';
import { Vec4, after, div, madd, mul, recordAt, splat, splatW, splatX, splatY, splatZ, sub } from '../simd';
import { reserve } from '../workspace';

/** One quad's values, a lane for each pixel. Its varyings follow it. */
@unmanaged
export class Fragment {
  /** The perspective-correct weights of corners 1 and 2. */
  weight1: v128;
  weight2: v128;
  /** What a fragment stage makes: RGBA8. It comes last, so that a look-up can use it with the first varyings. */
  pixels: v128;


  @inline get next(): Fragment {
    return changetype<Fragment>(changetype<usize>(this) + FRAGMENT_BYTES);
  }

  /** The varyings from `index` on. A stage may also keep its own values in those that it does not interpolate. */
  @inline varyings(index: usize): Vec4 {
    return changetype<Vec4>(changetype<usize>(this) + FRAGMENT_VARYINGS + index * 16);
  }

  /** What a program, or a clear, makes instead of `pixels`. */
  @inline output(location: i32): Vec4 {
    return recordAt<Vec4>(changetype<usize>(this) + FRAGMENT_OUTPUTS, location);
  }
}

export const fragments = changetype<Fragment>(reserve(BATCH_QUADS * FRAGMENT_BYTES));

export function findWeights(quad: Quad, end: Quad): void {
  let fragment = fragments;
  do {
    const primitive = quad.primitive;
    const x = quadX(quad.offset),
      y = quadY(quad.offset);
    const w = primitive.wAt(x, y);
    fragment.weight1 = mul(primitive.weight1OverWAt(x, y), w);
    fragment.weight2 = mul(primitive.weight2OverWAt(x, y), w);
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
}

/** Equal values at the three corners come out exactly. */
@inline export function interpolate(at0: v128, at1: v128, at2: v128, weight1: v128, weight2: v128): v128 {
  return madd(sub(at2, at0), weight2, madd(sub(at1, at0), weight1, at0));
}

/** With this many quads of one primitive in a row, it pays to keep what belongs to the primitive in registers. */
const LONG_RUN = 4;

/** Interpolates the vertex stage's outputs, of which there is at least one. */
export function interpolateVaryings(quad: Quad, end: Quad, count: usize): void {
  assert(count > 0 && count <= <usize>MAX_VARYINGS, 'bad varying count');
  let fragment = fragments;
  do {
    const ahead = recordAt<Quad>(changetype<usize>(quad), LONG_RUN - 1);
    if (changetype<usize>(ahead) < changetype<usize>(end) && ahead.primitive == quad.primitive) {
      const next = endOfRun(ahead, end);
      fragment = interpolateRun(quad, next, fragment, count);
      quad = next;
    } else {
      interpolateQuad(quad, fragment, count);
      fragment = fragment.next;
      quad = after(quad);
    }
  } while (quad != end);
}


@inline function interpolateQuad(quad: Quad, fragment: Fragment, count: usize): void {
  const primitive = quad.primitive;
  const x = quadX(quad.offset),
    y = quadY(quad.offset);
  const w = primitive.wAt(x, y);
  const weight1 = mul(primitive.weight1OverWAt(x, y), w),
    weight2 = mul(primitive.weight2OverWAt(x, y), w);
  const v0 = primitive.vertex(0),
    v1 = primitive.vertex(1),
    v2 = primitive.vertex(2);
  let at: usize = 0;
  do {
    const a = v0 + at,
      b = v1 + at,
      c = v2 + at,
      out = changetype<usize>(fragment) + at;
    v128.store(
      out,
      interpolate(v128.load32_splat(a), v128.load32_splat(b), v128.load32_splat(c), weight1, weight2),
      FRAGMENT_VARYINGS,
    );
    if ((at += 32) > count * 16) break;
    v128.store(
      out,
      interpolate(v128.load32_splat(a, 16), v128.load32_splat(b, 16), v128.load32_splat(c, 16), weight1, weight2),
      FRAGMENT_VARYINGS + 16,
    );
  } while (at != count * 16);
}

/** Three varyings at a time, with the last repeated to make up three. Returns the fragment after those of these quads. */
@inline function interpolateRun(quad: Quad, end: Quad, first: Fragment, count: usize): Fragment {
  const primitive = quad.primitive,
    last = weighRun(quad, end, first);
  const a = primitive.vertex(0),
    b = primitive.vertex(1),
    c = primitive.vertex(2);
  let atX: usize = 0;
  do {
    const atY = min(atX + 16, count * 16 - 16),
      atZ = min(atX + 32, count * 16 - 16);
    const x = v128.load32_splat(a + atX),
      toX1 = sub(v128.load32_splat(b + atX), x),
      toX2 = sub(v128.load32_splat(c + atX), x);
    const y = v128.load32_splat(a + atY),
      toY1 = sub(v128.load32_splat(b + atY), y),
      toY2 = sub(v128.load32_splat(c + atY), y);
    const z = v128.load32_splat(a + atZ),
      toZ1 = sub(v128.load32_splat(b + atZ), z),
      toZ2 = sub(v128.load32_splat(c + atZ), z);
    let fragment = first;
    do {
      const weight1 = fragment.weight1,
        weight2 = fragment.weight2,
        out = changetype<usize>(fragment);
      v128.store(out + atX, madd(toX2, weight2, madd(toX1, weight1, x)), FRAGMENT_VARYINGS);
      v128.store(out + atY, madd(toY2, weight2, madd(toY1, weight1, y)), FRAGMENT_VARYINGS);
      v128.store(out + atZ, madd(toZ2, weight2, madd(toZ1, weight1, z)), FRAGMENT_VARYINGS);
    } while ((fragment = fragment.next) != last);
  } while ((atX += 48) < count * 16);
  return last;
}

/** `findWeights` for quads of one primitive. Returns the fragment after theirs. */
@inline export function weighRun(quad: Quad, end: Quad, fragment: Fragment): Fragment {
  const inverseW = quad.primitive.plane(INVERSE_W),
    first = quad.primitive.plane(WEIGHT_1),
    second = quad.primitive.plane(WEIGHT_2);
  const q = inverseW.origin,
    qPerX = inverseW.perX,
    qPerY = inverseW.perY;
  const first0 = first.origin,
    firstPerX = first.perX,
    firstPerY = first.perY;
  const second0 = second.origin,
    secondPerX = second.perX,
    secondPerY = second.perY;
  do {
    const x = quadX(quad.offset),
      y = quadY(quad.offset);
    const w = div(splat(1), planeAt(q, qPerX, qPerY, x, y));
    fragment.weight1 = mul(planeAt(first0, firstPerX, firstPerY, x, y), w);
    fragment.weight2 = mul(planeAt(second0, secondPerX, secondPerY, x, y), w);
    fragment = fragment.next;
  } while ((quad = after(quad)) != end);
  return fragment;
}

/** Discards the pixels that are not set in `kept`. */
@inline export function keepOnly(quad: Quad, kept: v128): void {
  quad.coverage &= <u16>(i32x4.bitmask(kept) * 0x1111);
}

/** Gives every fragment the draw's colour, in the first of its outputs. */
export function fillOutputs(draw: Draw, count: i32): void {
  const color = draw.color,
    location = ctz(<i32>draw.outputs);
  for (let fragment = fragments; count--; fragment = fragment.next)
    fragment.output(location).set(splatX(color), splatY(color), splatZ(color), splatW(color));
}
