// Shades and blends the quads that stayed visible, in batches of one draw.
import { BATCH_QUADS, Draw, FragmentBuiltIns } from '../layout';
import { Quad, quadsBetween } from '../quad';
import { fragments } from '../shading/fragments';
import { builtInsOf } from '../shading/program/fragment';
import { shadeFragments } from '../shading/stages';
import { after, recordAt } from '../simd';
import { discardColors, tileBuffer } from './buffers/buffers';
import { setDepthTest, testQuadDepth, usesDepth } from './depth/depth';
import { testAndUpdate } from './depth/stencil';
import { composeLayers } from './layers/compose';
import { hold } from './layers/hold';
import { layers } from './layers/store';
import { findTangles, isTangled, tangledQuads } from './layers/tangles';
import { merge } from './output/merge';
import { hasOwners, paintOwned } from './visibility/owners';
import { dropHiddenSamples, forgetQuads, spanAt, spanCount } from './visibility/pending';

/** A fragment that may be discarded must be shaded before it leaves a trace, and one with its own depth before the test. */
@inline export function testsLate(draw: Draw): bool {
  return draw.discards && (draw.depthWrite || draw.replacesDepth || draw.writesStencil || draw.query != 0);
}

/** Tells the draw's query of any sample that these quads still cover. */
export function answerQuery(draw: Draw, quad: Quad, end: Quad): void {
  for (; quad != end; quad = after(quad)) if (quad.coverage) return store<u32>(draw.query, 1);
}

/** More of the sorted draws may follow, so their fragments wait in the layers. */
export function shadePending(): void {
  shadeSpans(false);
}

/** The tile has had all of the sorted draws that belong together. */
export function shadeAndCompose(): void {
  shadeSpans(!layers.draw);
  composeLayers();
}

/** Any sorted spans are the last. */
function shadeSpans(allSortedArePending: bool): void {
  if (hasOwners()) paintOwned(tileBuffer(0));
  if (dropHiddenSamples()) discardColors();
  let index = 0;
  for (; index < spanCount && !spanAt(index).draw.layerStores; index++)
    shadeQuads(spanAt(index).draw, spanAt(index).first, spanAt(index).end, false);
  const anyTangled = index < spanCount && allSortedArePending && findTangles(index);
  for (; index < spanCount; index++) {
    const span = spanAt(index);
    if (anyTangled) span.end = holdTangled(span.draw, span.first, span.end);
    shadeQuads(span.draw, span.first, span.end, !allSortedArePending);
  }
  forgetQuads();
}

function shadeQuads(draw: Draw, first: Quad, last: Quad, holds: bool): void {
  while (first != last) {
    const end = recordAt<Quad>(changetype<usize>(first), min(quadsBetween(first, last), BATCH_QUADS));
    shadeFragments(draw, first, end);
    if (testsLate(draw)) testLate(draw, first, end);
    if (holds) hold(draw, first, end);
    else merge(draw, first, end);
    first = end;
  }
}

/** Moves the quads in tangled places from the list to the layers, and returns the list's new end. */
function holdTangled(draw: Draw, quad: Quad, end: Quad): Quad {
  let out = quad,
    aside = tangledQuads;
  for (; quad != end; quad = after(quad)) {
    if (!isTangled(quad)) {
      out = out.keep(quad.primitive, quad.offset, quad.coverage);
      continue;
    }
    aside = aside.keep(quad.primitive, quad.offset, quad.coverage);
    if (quadsBetween(tangledQuads, aside) < BATCH_QUADS) continue;
    shadeQuads(draw, tangledQuads, aside, true);
    aside = tangledQuads;
  }
  shadeQuads(draw, tangledQuads, aside, true);
  return out;
}

/** One quad at a time, so that each stays in its place beside its shaded pixels. */
function testLate(draw: Draw, first: Quad, end: Quad): void {
  setDepthTest(draw);
  for (let quad = first, fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    const builtIns = changetype<usize>(builtInsOf(fragment));
    const ownDepth = draw.replacesDepth ? builtIns + offsetof<FragmentBuiltIns>('depth') : 0;
    if (draw.writesStencil) testAndUpdate(draw, quad, ownDepth);
    else if (usesDepth(draw)) testQuadDepth(draw.depthWrite, quad, ownDepth);
  }
  if (draw.query) answerQuery(draw, first, end);
}
