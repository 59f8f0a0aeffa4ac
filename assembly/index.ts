// What the host may call. pipeline.ts is the place to start reading.
import { reserveBinScratch } from './geometry/bin';
import { reserveClipScratch } from './geometry/clip';
import { reserveClusterScratch } from './geometry/clusters';
import { reserveDeformScratch } from './geometry/deform';
import { reservePlacementScratch } from './geometry/placement';
import { reserveTransformScratch } from './geometry/transform';
import { Arena, Frame, HEAP_START } from './layout';
import { reservePipelineScratch } from './pipeline';
import { reserveFragmentScratch } from './shading/fragments';
import { reserveGradientScratch } from './shading/gradients';
import { reserveProgramScratch } from './shading/program/vertex';
import { reserveLevelScratch } from './texture/levels';
import { reserveRequestScratch } from './texture/request';
import { reserveFilterScratch } from './texture/filter';
import { reserveSamplerScratch } from './texture/sample';
import { reserveCornerScratch } from './tile/setup/corners';
import { reserveDepthScratch } from './tile/depth/depth';
import { reserveOutlineScratch } from './tile/setup/outline';
import { reserveOwnerScratch } from './tile/visibility/owners';
import { reservePendingScratch } from './tile/visibility/pending';
import { fillQuadTables } from './quad';
import { reserveRowScratch } from './tile/coverage/rows';
import { reserveScissorScratch } from './tile/setup/scissor';
import { reserveTargetScratch } from './tile/output/target';
import { fillCompactionTable } from './tile/coverage/tiny';
import { openWorkspace, reserve } from './workspace';

export { buildCluster, fitClusterBounds } from './geometry/clusters';
export { binChunk, drawTile } from './pipeline';
export { prepareTexture, shrinkRow } from './texture/levels';
export { measureTexture, sampleTexture } from './texture/request';
export { touched } from './tile/prefetch';
export { readDepthTile } from './tile/output/target';
export { unpremultiplyBand } from './unpremultiply';

/** Makes this instance one of a rasterizer's threads. Writes nothing at `scratch`, and returns how much it needs there. */
export function attach(frame: Frame, arena: Arena, thread: i32, scratch: usize): usize {
  // A table that outgrew its room would be overwritten by the host. This costs nothing while all fit.
  if (__data_end > <usize>HEAP_START) unreachable();
  openWorkspace(frame, arena, thread, scratch);
  fillQuadTables();
  fillCompactionTable();
  reserveClusterScratch();
  reservePipelineScratch();
  reservePlacementScratch();
  reserveDeformScratch();
  reserveTransformScratch();
  reserveClipScratch();
  reserveBinScratch();
  reserveTargetScratch();
  reserveRowScratch();
  reserveScissorScratch();
  reserveCornerScratch();
  reserveOutlineScratch();
  reserveDepthScratch();
  reserveFragmentScratch();
  reserveSamplerScratch();
  reserveFilterScratch();
  reserveLevelScratch();
  reserveRequestScratch();
  reserveProgramScratch();
  reserveOwnerScratch();
  reserveGradientScratch();
  reservePendingScratch();
  return reserve(0) - scratch;
}
