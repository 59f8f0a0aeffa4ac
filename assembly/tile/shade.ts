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

export function shadePending(): void {
  if (hasOwners()) paintOwned(tileBuffer(0));
  if (dropHiddenSamples()) discardColors();
  for (let index = 0; index < spanCount; index++) {
    const span = spanAt(index);
    for (let first = span.first; first != span.end;) {
      const end = recordAt<Quad>(changetype<usize>(first), min(quadsBetween(first, span.end), BATCH_QUADS));
      shadeFragments(span.draw, first, end);
      if (testsLate(span.draw)) testLate(span.draw, first, end);
      merge(span.draw, first, end);
      first = end;
    }
  }
  forgetQuads();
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
