// Quads that passed the depth test wait here, in submission order, so that those which a later opaque quad hides
// are never shaded.
import { Blend, CLUSTER_PRIMITIVES, Draw } from '../layout';
import { after, before, recordAt } from '../simd';
import { frame, reserve } from '../workspace';
import { PRIMITIVE_GROUP_BYTES, PrimitiveGroup, QUADS_PER_TILE, Quad, quadsBetween } from './quad';
import { MAX_ROW_QUADS } from './rows';

/** The list is shaded once it is this long, which keeps it in the cache. */
const ENOUGH_QUADS = 12 * QUADS_PER_TILE;
const MAX_GROUPS = 1024;
const MAX_SPANS = 256;

/** The consecutive quads of one draw. */
@unmanaged
export class Span {
  draw: Draw;
  first: Quad;
  end: Quad;
}

let quads: usize = 0;
let groups: usize = 0;
let spans: usize = 0;
/** For each quad of the tile, the samples that a later quad has claimed. */
let claimed: usize = 0;

export let groupCount = 0;
export let spanCount = 0;

export function reservePendingScratch(): void {
  quads = reserve((ENOUGH_QUADS + MAX_ROW_QUADS + 4 * QUADS_PER_TILE + 4) * offsetof<Quad>());
  groups = reserve(MAX_GROUPS * PRIMITIVE_GROUP_BYTES);
  spans = reserve(MAX_SPANS * offsetof<Span>());
  claimed = reserve(QUADS_PER_TILE * 2);
}


@inline export function spanAt(index: i32): Span {
  return recordAt<Span>(spans, index);
}

export function forgetPending(): void {
  groupCount = spanCount = 0;
}

/** Whether a cluster of small primitives fits, and after it four that each fill the tile. */
@inline export function hasRoomForRun(): bool {
  if (!spanCount) return true;
  const quadCount = quadsBetween(changetype<Quad>(quads), spanAt(spanCount - 1).end);
  return quadCount <= ENOUGH_QUADS && groupCount <= MAX_GROUPS - CLUSTER_PRIMITIVES / 4 && spanCount < MAX_SPANS;
}

/** The span to which the draw's next quads are added. */
@inline export function spanFor(draw: Draw): Span {
  if (spanCount && spanAt(spanCount - 1).draw == draw) return spanAt(spanCount - 1);
  const span = spanAt(spanCount);
  span.draw = draw;
  span.first = span.end = spanCount ? spanAt(spanCount - 1).end : changetype<Quad>(quads);
  spanCount++;
  return span;
}


@inline export function addGroup(): PrimitiveGroup {
  return changetype<PrimitiveGroup>(groups + groupCount++ * PRIMITIVE_GROUP_BYTES);
}


@inline export function dropGroupsAfter(count: i32): void {
  groupCount = count;
}


@inline function hidesWhatIsBelow(draw: Draw): bool {
  return draw.blend == Blend.None && draw.colorMask == ~0 && !draw.discards;
}

function isAllClaimed(): bool {
  let all = i16x8.splat(-1);
  for (let at = 0; at < QUADS_PER_TILE * 2; at += 16) all = v128.and(all, v128.load(claimed + at));
  return i16x8.all_true(i16x8.eq(all, i16x8.splat(frame.samples > 1 ? -1 : 15)));
}

/** Walks back from the last quad, and takes from each the samples that a later one overwrites. */
export function dropHiddenSamples(): void {
  const taken = claimed;
  let anyClaimed = false;
  let allClaimed = false;
  for (let index = spanCount - 1; index >= 0; index--) {
    const span = spanAt(index);
    const hides = hidesWhatIsBelow(span.draw);
    if (allClaimed) {
      span.first = span.end;
      continue;
    }
    if (!anyClaimed) {
      if (!hides) continue;
      for (let at = 0; at < QUADS_PER_TILE * 2; at += 16) v128.store(taken + at, i32x4.splat(0));
      anyClaimed = true;
    }
    const claims: u32 = hides ? 0xffff : 0;
    let out = before(span.end);
    for (let quad = span.end, first = span.first; quad != first;) {
      quad = before(quad);
      const offset = <u32>quad.offset,
        coverage = <u32>quad.coverage;
      const hidden = <u32>load<u16>(taken + (offset >> 3));
      store<u16>(taken + (offset >> 3), hidden | (coverage & claims));
      out = out.keepBackwards(quad.primitive, offset, coverage & ~hidden);
    }
    allClaimed = index > 0 && quadsBetween(span.first, span.end) >= QUADS_PER_TILE / 4 && isAllClaimed();
    span.first = after(out);
  }
}
