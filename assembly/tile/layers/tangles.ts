// Most quads of sorted draws need no sorting: they lie side by side, or come from back to front anyway. When a tile has
// all of them pending, this finds the places where that is not so. Only those go through the layers.
import { BATCH_QUADS, MAX_LAYERS, TILE_BYTES } from '../../layout';
import { QUADS_PER_TILE, Quad, pixelMask, touchedBy } from '../../quad';
import { add, after, atMost, choose, splat, sub } from '../../simd';
import { frame, reserve } from '../../workspace';
import { fill } from '../buffers/transfer';
import { spanAt, spanCount } from '../visibility/pending';
import { NOWHERE, awayOf, distanceAtCenters, reachOf, stepsToSamples } from './depths';

/** What has been drawn to one quad of the tile. */
@unmanaged
class Place {
  covered: u16;
  /** How many quads have met others here. From `MAX_LAYERS` on, the place is tangled. */
  overlaps: u16;
}

const places = reserve(QUADS_PER_TILE * offsetof<Place>());
/** For each pixel, no sample of any fragment so far is nearer. */
const nearest = reserve(TILE_BYTES);
/** Room for a batch of them. */
export const tangledQuads = changetype<Quad>(reserve(BATCH_QUADS * offsetof<Quad>()));


@inline function placeOf(quad: Quad): Place {
  return changetype<Place>(places + (quad.offset >> 2));
}

/** Holds after `findTangles` has found any. */
@inline export function isTangled(quad: Quad): bool {
  return placeOf(quad).overlaps >= <u16>MAX_LAYERS;
}

/** Looks at the pending spans from `firstSpan` on, and returns whether any place is tangled. */
export function findTangles(firstSpan: i32): bool {
  if (!anyOverlap(firstSpan)) return false;
  fill(places, QUADS_PER_TILE * offsetof<Place>(), splat(0));
  fill(nearest, TILE_BYTES, splat(NOWHERE));
  let anyTangled = false;
  for (let index = firstSpan; index < spanCount; index++) {
    const span = spanAt(index),
      away = awayOf(span.draw);
    for (let quad = span.first; quad != span.end; quad = after(quad)) {
      if (isTangled(quad)) continue;
      notePlace(quad, away, span.draw.replacesDepth);
      anyTangled = anyTangled || isTangled(quad);
    }
  }
  return anyTangled;
}

function anyOverlap(firstSpan: i32): bool {
  fill(places, QUADS_PER_TILE * offsetof<Place>(), splat(0));
  for (let index = firstSpan; index < spanCount; index++) {
    for (let quad = spanAt(index).first, end = spanAt(index).end; quad != end; quad = after(quad)) {
      const place = placeOf(quad);
      if (place.covered & quad.coverage) return true;
      place.covered |= quad.coverage;
    }
  }
  return false;
}


@inline function notePlace(quad: Quad, away: v128, depthIsUnknown: bool): void {
  const place = placeOf(quad),
    at = nearest + quad.offset,
    soFar = v128.load(at);
  const center = distanceAtCenters(quad, away),
    reach = frame.samples > 1 ? reachOf(stepsToSamples(quad.primitive, away)) : splat(0);
  const overlap = touchedBy(place.covered & quad.coverage),
    mayBeBehind = depthIsUnknown ? 15 : i32x4.bitmask(f32x4.gt(add(center, reach), soFar));
  // A place with too many layers must lose the same ones as it would if its quads were not all pending at once.
  place.overlaps += <u16>(overlap & mayBeBehind ? MAX_LAYERS : i32(overlap != 0));
  place.covered |= quad.coverage;
  const own = depthIsUnknown ? splat(-NOWHERE) : sub(center, reach);
  v128.store(at, choose(pixelMask(touchedBy(quad.coverage)), atMost(soFar, own), soFar));
}
