// What the host may call. pipeline.ts is the place to start reading.
import { CONSTANT_POOL } from './layout';

export { keepsNearest } from './compare';
export {
  buildCluster,
  copyPositions,
  cornerPosition,
  fitClusterBounds,
  hasScatteredVertices,
  repeatCluster,
} from './geometry/clusters';
export { shrinkBand, shrinkRow } from './image/shrink';
export { encodeClearValue } from './image/texel';
export { findTranslucency, unpremultiplyBand } from './image/unpremultiply';
export { binChunk, drawTile } from './pipeline';
export { isPreemptible } from './preempt';
export { captureVertices } from './shading/program/transform-feedback';
export { measureStudio } from './shading/surface/studio';
export { spinWhile, touchPagesWhile } from './idle';
export { blitBand } from './texture/blit';
export { lookUp } from './texture/sample';
export { blurPanorama, projectPanorama } from './texture/panorama';
export { decodeTexels, fillBorders, openTexture } from './texture/prepare';
export { loadTile, storeTile } from './tile/buffers/buffers';
export { scratchBytes, taskScratchBytes } from './workspace';

// The build starts an instance, and so fails here.
if (__data_end > <usize>CONSTANT_POOL) unreachable();
