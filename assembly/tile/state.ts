// The state of a tile's stages. rasterize.ts and shade.ts give each stage its record.
import { Draw } from '../layout';
import { reserve, reserveRecord } from '../workspace';
import { clearDepth } from './buffers/buffers';
import { DepthMode, DepthTest } from './depth-stencil/depth';
import { HiZ } from './depth-stencil/hi-z';
import { STENCIL_TEST_BYTES, StencilResult, StencilTest } from './depth-stencil/stencil';
import { PRIMITIVE_BATCH_BYTES, PrimitiveBatch } from './setup/primitive-batch';
import { Scissor } from './setup/scissor';
import { DeferredQuads } from './visibility/deferred';
import { clearVisibility } from './visibility/visibility-buffer';

/** The draw of the tile's last bin entry, and the paths that its state allows. */
@unmanaged
export class BoundDraw {
  draw: Draw | null;
  stencil: StencilResult;
  /** The depth test that runs before shading. */
  earlyDepth: DepthMode;
  hasGradients: bool;
  /** Whether large triangles are depth-tested as they are walked, which spares their quads a trip through the list. */
  testsWhileWalking: bool;
  mayWriteVisibility: bool;
  /** Whether the current batch goes to the visibility buffer, instead of being deferred as quads. */
  writesVisibility: bool;
}

export const bound = reserveRecord<BoundDraw>();
export const batch = changetype<PrimitiveBatch>(reserve(PRIMITIVE_BATCH_BYTES));
export const scissor = reserveRecord<Scissor>();
export const stencilTest = changetype<StencilTest>(reserve(STENCIL_TEST_BYTES));
export const depthTest = reserveRecord<DepthTest>();
export const hiZ = reserveRecord<HiZ>();
export const deferred = reserveRecord<DeferredQuads>();

export function resetStages(): void {
  bound.draw = null;
  batch.reset();
  stencilTest.reset();
  hiZ.reset(clearDepth());
  deferred.reset();
  clearVisibility();
}
