// Shades and blends the quads that stayed visible, in batches of one draw.
import { BATCH_QUADS, Draw } from '../layout';
import { fragments } from '../shading/fragments';
import { builtInsOf } from '../shading/program/fragment';
import { shadeFragments } from '../shading/stages';
import { after, recordAt } from '../simd';
import { merge } from './output/blend';
import { setDepthTest, testDepth, testOwnDepth } from './depth/depth';
import { paintOwned } from './visibility/owners';
import { dropHiddenSamples, forgetQuads, spanAt, spanCount } from './visibility/pending';
import { Quad, quadsBetween } from '../quad';
import { tileColor } from './output/target';

/** A fragment that may be discarded must be shaded before it writes depth, and one with its own depth before the test. */
@inline export function testsDepthLate(draw: Draw): bool {
  return (draw.depthWrite && draw.discards) || draw.replacesDepth;
}

export function shadePending(): void {
  paintOwned(tileColor);
  dropHiddenSamples();
  for (let index = 0; index < spanCount; index++) {
    const span = spanAt(index);
    for (let first = span.first; first != span.end;) {
      const end = recordAt<Quad>(changetype<usize>(first), min(quadsBetween(first, span.end), BATCH_QUADS));
      shadeFragments(span.draw, first, end);
      if (testsDepthLate(span.draw)) testDepthLate(span.draw, first, end);
      merge(span.draw, first, end);
      first = end;
    }
  }
  forgetQuads();
}

/** One quad at a time, so that each stays in its place beside its shaded pixels. */
function testDepthLate(draw: Draw, first: Quad, end: Quad): void {
  setDepthTest(draw);
  for (let quad = first, fragment = fragments; quad != end; quad = after(quad), fragment = fragment.next) {
    if (draw.replacesDepth) testOwnDepth(draw.depthWrite, builtInsOf(fragment).depth, quad);
    else testDepth(true, quad, after(quad));
  }
}
