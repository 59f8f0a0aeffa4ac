// The routine for mipmaps of any format, where all four lanes share a level of detail. Neighbouring quads mostly want
// the same reads, and go through each together.
import { BATCH_QUADS, Filter, Level, Texture } from '../layout';
import {
  Vec4,
  after,
  atLeast,
  atMost,
  choose,
  madd,
  mix,
  recordAt,
  splat,
  splatY,
  splatZ,
  stepRight,
  stepUp,
} from '../simd';
import { reserve } from '../workspace';
import { Stretch, detailOf, spansAcrossQuad, spreadTaps } from './detail';
import { callReader } from './read';
import { ofQuad } from './steps';

/** What one quad reads. It starts like a `Vec4`, with the mean of its reads so far. */
@unmanaged
class Plan {
  red: v128;
  green: v128;
  blue: v128;
  alpha: v128;
  /** Of the tap in hand, and from the first tap to the last. */
  u: v128;
  v: v128;
  alongU: v128;
  alongV: v128;
  finer: Level;
  taps: i32;
  /** Of the coarser level. */
  share: f32;
  /** Equal for quads that can go together. */
  key: i32;
}

const stretch = changetype<Stretch>(reserve(offsetof<Stretch>()));
const plans = reserve((BATCH_QUADS + 1) * offsetof<Plan>());

/** Any flat texture with one filter for both ways, and no bounds on its level of detail. */
export function sampleMipmaps(texture: Texture, quad: Vec4, count: i32): void {
  let first = changetype<Plan>(plans);
  const last = recordAt<Plan>(plans, count);
  if (texture.anisotropy > 1) makePlans(texture, quad, first, last, true);
  else makePlans(texture, quad, first, last, false);
  last.key = -1;
  do {
    let end = first;
    for (count = 0; end.key == first.key; count++) end = after(end);
    readTogether(texture.minReader, first, quad, count);
    quad = ofQuad(quad, count);
    first = end;
  } while (first != last);
}

/** Also moves each quad to its first tap. */
@inline function makePlans(texture: Texture, quad: Vec4, plan: Plan, end: Plan, isAnisotropic: bool): void {
  const mixes = texture.mipFilter == Filter.Linear;
  do {
    let u = quad.x,
      v = quad.y,
      taps = 1;
    const spans = spansAcrossQuad(texture, u, v),
      right = splatY(spans),
      up = splatZ(spans);
    let longest = atLeast(right, up);
    if (isAnisotropic) {
      const isWide = f32x4.gt(right, up),
        alongU = choose(isWide, stepRight(u), stepUp(u)),
        alongV = choose(isWide, stepRight(v), stepUp(v));
      longest = spreadTaps(texture, longest, atMost(right, up), alongU, alongV, stretch);
      taps = stretch.taps;
      if (taps > 1) {
        quad.x = u = madd((plan.alongU = stretch.u), splat(-0.5), u);
        quad.y = v = madd((plan.alongV = stretch.v), splat(-0.5), v);
      }
    }
    // In 256ths.
    const detail = detailOf(texture, longest),
      number = (mixes ? detail : detail + 127) >> 8,
      share = mixes ? detail & 255 : 0;
    plan.u = u;
    plan.v = v;
    plan.finer = recordAt<Level>(texture.levels, number);
    plan.taps = taps;
    plan.share = <f32>share / 256;
    plan.key = (taps << 8) + 2 * number + i32(share != 0);
    quad = ofQuad(quad, 1);
  } while ((plan = after(plan)) != end);
}

/** A running mean, in which each read counts for its weight. */
@inline function readTogether(reader: u32, first: Plan, quad: Vec4, count: i32): void {
  const finer = first.finer,
    taps = first.taps;
  callReader(reader, finer, quad, count);
  for (let tap = 1; ; tap++) {
    if (first.share) addRead(reader, after(finer), first, quad, count, <f32>tap, false);
    if (tap == taps) return;
    addRead(reader, finer, first, quad, count, <f32>tap, true);
  }
}

/** The quads hold their means, before and after. */
@inline function addRead(
  reader: u32,
  level: Level,
  first: Plan,
  quads: Vec4,
  count: i32,
  tap: f32,
  isNextTap: bool,
): void {
  const end = recordAt<Plan>(changetype<usize>(first), count),
    step = splat(1 / <f32>(first.taps - 1));
  let plan = first,
    quad = quads;
  do {
    changetype<Vec4>(plan).set(quad.x, quad.y, quad.z, quad.w);
    quad.x = isNextTap ? (plan.u = madd(plan.alongU, step, plan.u)) : plan.u;
    quad.y = isNextTap ? (plan.v = madd(plan.alongV, step, plan.v)) : plan.v;
    quad = ofQuad(quad, 1);
  } while ((plan = after(plan)) != end);
  callReader(reader, level, quads, count);
  plan = first;
  quad = quads;
  do {
    const weight = splat(isNextTap ? (1 - plan.share) / (tap + 1 - plan.share) : plan.share / tap);
    quad.set(
      mix(plan.red, quad.x, weight),
      mix(plan.green, quad.y, weight),
      mix(plan.blue, quad.z, weight),
      mix(plan.alpha, quad.w, weight),
    );
    quad = ofQuad(quad, 1);
  } while ((plan = after(plan)) != end);
}
