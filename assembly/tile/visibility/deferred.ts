// Deferred shading with hidden surface removal. Quads that passed the depth test wait here, in submission order, so
// that those which a later opaque quad hides are never shaded.
import { Blend, Draw } from '../../layout';
import {
  BATCH_PRIMITIVES,
  PRIMITIVE_GROUP_BYTES,
  PrimitiveGroup,
  QUADS_PER_TILE,
  Quad,
  quadsBetween,
} from '../../quad';
import { Gradient, hasPlainColors } from '../../shading/gradients';
import { after, before, recordAt } from '../../simd';
import { frame, reserveForTiles } from '../../workspace';
import { MAX_ROW_QUADS } from '../coverage/rows';

/** The list is shaded once it is this long: a longer one would hide more, but fall out of the cache. */
const ENOUGH_QUADS = 32 * QUADS_PER_TILE;
/** After that comes room for a batch of small primitives, and for four that each fill the tile. */
const MAX_QUADS = ENOUGH_QUADS + MAX_ROW_QUADS + 4 * QUADS_PER_TILE;
const MAX_GROUPS = 3584;
const MAX_GRADIENTS = 4096;
const MAX_RANGES = 256;

/** The consecutive quads of one draw. */
@unmanaged
export class DrawRange {
  draw: Draw;
  first: Quad;
  end: Quad;
}

/** Coverage writes up to seven quads past the end. */
const quads = changetype<Quad>(reserveForTiles((MAX_QUADS + 8) * offsetof<Quad>()));
const groups = changetype<PrimitiveGroup>(reserveForTiles(MAX_GROUPS * PRIMITIVE_GROUP_BYTES));
const gradients = reserveForTiles(MAX_GRADIENTS * offsetof<Gradient>());
const ranges = reserveForTiles(MAX_RANGES * offsetof<DrawRange>());
/** For each quad of the tile, the samples that a later quad overwrites. */
const hiddenSamples = reserveForTiles(QUADS_PER_TILE * 2);

/** The list of quads, and the set-up primitives that they point at. */
@unmanaged
export class DeferredQuads {
  rangeCount: i32;
  groupCount: i32;
  gradientCount: i32;

  /** Only when no quad, and no pixel of the visibility buffer, points at a primitive any more. */
  @inline reset(): void {
    this.rangeCount = this.groupCount = this.gradientCount = 0;
  }


  @inline at(index: i32): DrawRange {
    return recordAt<DrawRange>(ranges, index);
  }


  @inline get lastDraw(): Draw | null {
    return this.rangeCount ? this.at(this.rangeCount - 1).draw : null;
  }

  /** Where the next quads go. */
  @inline get end(): Quad {
    return this.rangeCount ? this.at(this.rangeCount - 1).end : quads;
  }


  @inline get hasRoomForBatch(): bool {
    return (
      this.groupCount <= MAX_GROUPS - BATCH_PRIMITIVES / 4 && this.gradientCount <= MAX_GRADIENTS - BATCH_PRIMITIVES
    );
  }


  @inline get hasRoomForQuads(): bool {
    return this.rangeCount < MAX_RANGES && quadsBetween(quads, this.end) <= ENOUGH_QUADS;
  }

  /** Makes the quads from `this.end` to `end` part of the list. */
  @inline add(draw: Draw, end: Quad): void {
    if (this.lastDraw != draw) {
      const range = this.at(this.rangeCount);
      range.draw = draw;
      range.first = this.end;
      this.rangeCount++;
    }
    assert(this.rangeCount <= MAX_RANGES && quadsBetween(quads, end) <= MAX_QUADS, 'too many deferred quads');
    this.at(this.rangeCount - 1).end = end;
  }


  @inline addGroups(count: i32): PrimitiveGroup {
    assert(this.groupCount + count <= MAX_GROUPS, 'too many primitives');
    return groups.at((this.groupCount += count) - count);
  }

  /** Later gradients get higher addresses, which the visibility buffer relies on. */
  @inline addGradients(count: i32): Gradient {
    assert(this.gradientCount + count <= MAX_GRADIENTS, 'too many gradients');
    return recordAt<Gradient>(gradients, (this.gradientCount += count) - count);
  }
}


@inline export function isOpaque(draw: Draw): bool {
  return (
    draw.blend == Blend.None && draw.colorMask == ~0 && (!draw.discards || draw.testsCoverageFirst) && !draw.skipsColors
  );
}

/** The built-in shading, or the simplest program, costs little more than removing hidden samples would, unless there is much overdraw. */
@inline function isCheapToOverdraw(range: DrawRange, groupCount: i32): bool {
  const draw = range.draw,
    count = quadsBetween(range.first, range.end);
  if (draw.isGouraud || hasPlainColors(draw)) return count <= 2 * QUADS_PER_TILE + 8 * groupCount;
  return !draw.material && (!draw.program || draw.program!.cost == 1) && count <= (5 * QUADS_PER_TILE) / 4;
}


@inline function fullCoverage(): u16 {
  return frame.samples > 1 ? 0xffff : 15;
}

function isAllHidden(): bool {
  let all = i16x8.splat(-1);
  for (let at = 0; at < QUADS_PER_TILE * 2; at += 16) all = v128.and(all, v128.load(hiddenSamples + at));
  return i16x8.all_true(i16x8.eq(all, i16x8.splat(<i16>fullCoverage())));
}

/** For the quads of one primitive. */
function overwritesTile(range: DrawRange): bool {
  if (!isOpaque(range.draw) || quadsBetween(range.first, range.end) != QUADS_PER_TILE) return false;
  let all = i16x8.splat(-1);
  for (let at = changetype<usize>(range.first), end = changetype<usize>(range.end); at < end; at += 16)
    all = v128.and(all, v128.load(at));
  // A vector holds two quads, each of which ends in its coverage.
  return (i16x8.extract_lane_u(all, 3) & i16x8.extract_lane_u(all, 7)) == fullCoverage();
}

/**
 * Walks back from the last quad, and takes from each the samples that a later one overwrites.
 * Returns true only if every sample of the tile is overwritten.
 */
export function removeHiddenSamples(deferred: DeferredQuads): bool {
  if (deferred.rangeCount == 1) {
    const only = deferred.at(0);
    if (only.first.primitive == before(only.end).primitive) return overwritesTile(only);
    if (isCheapToOverdraw(only, deferred.groupCount)) return false;
  }
  const masks = hiddenSamples;
  let anyHidden = false;
  let allHidden = false;
  for (let index = deferred.rangeCount - 1; index >= 0; index--) {
    const range = deferred.at(index);
    const hides = isOpaque(range.draw);
    if (allHidden) {
      range.first = range.end;
      continue;
    }
    if (!anyHidden) {
      if (!hides) continue;
      for (let at = 0; at < QUADS_PER_TILE * 2; at += 16) v128.store(masks + at, i32x4.splat(0));
      anyHidden = true;
    }
    const hiding: u32 = hides ? 0xffff : 0;
    let out = before(range.end);
    for (let quad = range.end, first = range.first; quad != first;) {
      quad = before(quad);
      const offset = <u32>quad.offset,
        coverage = <u32>quad.coverage;
      const hidden = <u32>load<u16>(masks + (offset >> 3));
      store<u16>(masks + (offset >> 3), hidden | (coverage & hiding));
      out = out.keepBackwards(quad.primitive, offset, coverage & ~hidden);
    }
    allHidden = quadsBetween(range.first, range.end) >= QUADS_PER_TILE / 4 && isAllHidden();
    range.first = after(out);
  }
  return allHidden;
}
