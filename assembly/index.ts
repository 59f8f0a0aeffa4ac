// What the host may call. pipeline.ts is the place to start reading.
import { HEAP_START } from './layout';

export { buildCluster, fitClusterBounds, repeatCluster } from './geometry/clusters';
export { copyPositions, hasScatteredVertices } from './geometry/copies';
export { blitBand } from './image/blit';
export { shrinkBand, shrinkRow } from './image/shrink';
export { encodeBlank } from './image/texel';
export { unpremultiplyBand } from './image/unpremultiply';
export { binChunk, drawTile } from './pipeline';
export { captureVertices } from './shading/program/capture';
export { measureStudio } from './shading/surface/studio';
export { spinWhile, touchPagesWhile } from './idle';
export { lookUp } from './texture/look-up';
export { blurPanorama, projectPanorama } from './texture/panorama';
export { fillBorders, prepareTexture } from './texture/prepare';
export { decodeTexels } from './texture/decode';
export { openTexture } from './texture/open';
export { loadTile, settleTile } from './tile/buffers/buffers';
export { touched } from './cache';
export { scratchBytes, taskScratchBytes } from './workspace';

// A table that outgrew its room would be overwritten by the host. This costs nothing while all fit.
if (__data_end > <usize>HEAP_START) unreachable();
