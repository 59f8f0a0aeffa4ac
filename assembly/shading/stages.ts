// The seam between the fixed pipeline and shading. Each stage is called on a batch, never on one vertex or pixel.
import { Batch } from '../geometry/batch';
import { transformPositions } from '../geometry/transform';
import { Cluster, Draw } from '../layout';
import { Vec4 } from '../simd';
import { Quad } from '../tile/quad';
import { shadeBasicFragments, shadeBasicVaryings } from './basic';

/** Writes the clip position of each of the cluster's vertices. */
export function shadePositions(batch: Batch, cluster: Cluster, matrix: Vec4, clipPositions: Vec4): void {
  transformPositions(batch.draw.mesh, cluster, matrix, clipPositions);
}

/** Gives the batch its varyings. Called only for clusters of which something survived culling. */
export function shadeVaryings(batch: Batch, cluster: Cluster): void {
  if (batch.draw.light) shadeBasicVaryings(batch, cluster);
}

/** Writes the fragments' pixels for one to `BATCH_QUADS` quads, and may take samples from their coverage. */
export function shadeFragments(draw: Draw, first: Quad, end: Quad): void {
  shadeBasicFragments(draw, first, end);
}
