// Quads that passed the depth test wait here, in submission order, so that those which a later opaque quad hides
// are never shaded.
import { Blend, Draw } from '../../layout';
import { forgetGradients, hasPlainColors, hasRoomForGradients } from '../../shading/gradients';
import { after, before, recordAt } from '../../simd';
import { frame, reserveForTiles } from '../../workspace';
import { MAX_LINEUP, PRIMITIVE_GROUP_BYTES, PrimitiveGroup, QUADS_PER_TILE, Quad, quadsBetween } from '../../quad';
import { MAX_ROW_QUADS } from '../coverage/rows';

/** The list is shaded once it is this long: a longer one would hide more, but fall out of the cache. */
const ENOUGH_QUADS = 32 * QUADS_PER_TILE;
const MAX_GROUPS = 3584;
const MAX_SPANS = 256;

/** The consecutive quads of one draw. */
@unmanaged
export class Span {
  draw: Draw;
  first: Quad;
  end: Quad;
}

const quads = reserveForTiles((ENOUGH_QUADS + MAX_ROW_QUADS + 4 * QUADS_PER_TILE + 8) * offsetof<Quad>());
const groups = reserveForTiles(MAX_GROUPS * PRIMITIVE_GROUP_BYTES);
const spans = reserveForTiles(MAX_SPANS * offsetof<Span>());
/** For each quad of the tile, the samples that a later quad has claimed. */
const claimed = reserveForTiles(QUADS_PER_TILE * 2);

let groupCount = 0;
export let spanCount = 0;


@inline export function spanAt(index: i32): Span {
  return recordAt<Span>(spans, index);
}

export function forgetQuads(): void {
  spanCount = 0;
}

/** Only when no quad points at them any more. */
export function forgetGroups(): void {
  groupCount = 0;
  forgetGradients();
}


@inline export function lastDraw(): Draw | null {
  return spanCount ? spanAt(spanCount - 1).draw : null;
}


@inline export function hasRoomForGroups(): bool {
  return groupCount <= MAX_GROUPS - MAX_LINEUP / 4 && hasRoomForGradients();
}

/** Whether a lineup of small primitives fits, and after it four that each fill the tile. */
@inline export function hasRoomForQuads(): bool {
  return spanCount < MAX_SPANS && quadsBetween(changetype<Quad>(quads), pendingEnd()) <= ENOUGH_QUADS;
}

/** Where the next quads go. */
@inline export function pendingEnd(): Quad {
  return spanCount ? spanAt(spanCount - 1).end : changetype<Quad>(quads);
}

/** Makes the quads from `pendingEnd()` to `end` part of the list. */
@inline export function addPending(draw: Draw, end: Quad): void {
  if (lastDraw() != draw) {
    spanAt(spanCount).draw = draw;
    spanAt(spanCount).first = pendingEnd();
    spanCount++;
  }
  spanAt(spanCount - 1).end = end;
}


@inline export function addGroups(count: i32): PrimitiveGroup {
  groupCount += count;
  return changetype<PrimitiveGroup>(groups).at(groupCount - count);
}


@inline export function dropGroups(count: i32): void {
  groupCount -= count;
}


@inline export function hidesWhatIsBelow(draw: Draw): bool {
  return draw.blend == Blend.None && draw.colorMask == ~0 && !draw.discards && !draw.skipsColors;
}

/** The built-in shading costs little more to do than to leave out, unless many quads lie on top of each other. */
@inline function isCheapToRepaint(span: Span): bool {
  const draw = span.draw,
    count = quadsBetween(span.first, span.end);
  if (hasPlainColors(draw)) return count <= 2 * QUADS_PER_TILE + 8 * groupCount;
  return !draw.program && !draw.surface && count <= (5 * QUADS_PER_TILE) / 4;
}


@inline function fullCoverage(): u16 {
  return frame.samples > 1 ? 0xffff : 15;
}

function isAllClaimed(): bool {
  let all = i16x8.splat(-1);
  for (let at = 0; at < QUADS_PER_TILE * 2; at += 16) all = v128.and(all, v128.load(claimed + at));
  return i16x8.all_true(i16x8.eq(all, i16x8.splat(<i16>fullCoverage())));
}

/** For the quads of one primitive. */
function overwritesTile(span: Span): bool {
  if (!hidesWhatIsBelow(span.draw) || quadsBetween(span.first, span.end) != QUADS_PER_TILE) return false;
  let all = i16x8.splat(-1);
  for (let at = changetype<usize>(span.first), end = changetype<usize>(span.end); at < end; at += 16)
    all = v128.and(all, v128.load(at));
  // A vector holds two quads, each of which ends in its coverage.
  return (i16x8.extract_lane_u(all, 3) & i16x8.extract_lane_u(all, 7)) == fullCoverage();
}

/**
 * Walks back from the last quad, and takes from each the samples that a later one overwrites.
 * Returns true only if every sample of the tile is overwritten.
 */
export function dropHiddenSamples(): bool {
  if (spanCount == 1) {
    const only = spanAt(0);
    if (only.first.primitive == before(only.end).primitive) return overwritesTile(only);
    if (isCheapToRepaint(only)) return false;
  }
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
    allClaimed = quadsBetween(span.first, span.end) >= QUADS_PER_TILE / 4 && isAllClaimed();
    span.first = after(out);
  }
  return allClaimed;
}
