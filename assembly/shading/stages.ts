// The seam between the fixed pipeline and shading. Each stage is called on a batch, never on one vertex or pixel.
import { Batch } from '../geometry/batch';
import { COUNTING_IDS, copiedPositions } from '../geometry/copies';
import { readVertices, source } from '../geometry/deform';
import { transformPositions } from '../geometry/transform';
import { Cluster, Draw, NO_SLOT, Program, Surface } from '../layout';
import { Quad, quadsBetween } from '../quad';
import { Vec4 } from '../simd';
import { shadeBasic } from './basic';
import { drawsDots, shadeDots } from './dots';
import { fillOutputs } from './fragments';
import { sizePoints } from './point-sizes';
import { runFragmentStage } from './program/fragment';
import { runVertexStage } from './program/vertex';
import { shadeSurface } from './surface/surface';
import { writeVaryings } from './varyings';

/** Writes the clip position of each of the cluster's vertices, and the size of each point that has its own. */
export function shadePositions(batch: Batch, cluster: Cluster, clipPositions: Vec4): void {
  const draw = batch.draw;
  if (draw.program) {
    runVertexStage(batch, cluster, clipPositions);
  } else {
    readVertices(draw.mesh, cluster, draw.deformation);
    const isCopied = draw.mesh.copiedPositions != 0 && !draw.deformation;
    const positions = isCopied ? copiedPositions(draw.mesh, cluster) : source.positions;
    transformPositions(positions, isCopied ? COUNTING_IDS : source.ids, cluster.vertexCount, clipPositions);
  }
  if (draw.pointSizeSlot != NO_SLOT && draw.mesh.cornerCount == 1) sizePoints(batch, cluster, clipPositions);
}

/** Writes the varyings that `shadePositions` has not. Called only for clusters of which something survived culling. */
export function shadeVaryings(batch: Batch, cluster: Cluster): void {
  if (batch.varyings && !batch.draw.program) writeVaryings(batch, cluster);
  else if (drawsDots(batch.draw)) shadeDots(batch, cluster.vertexCount);
}

/** Writes the fragments' pixels or outputs for one to `BATCH_QUADS` quads, and may take samples from their coverage. */
export function shadeFragments(draw: Draw, first: Quad, end: Quad): void {
  if (draw.program) runFragmentStage(draw, changetype<Program>(draw.program), first, end);
  else if (draw.surface) shadeSurface(draw, changetype<Surface>(draw.surface), first, end);
  else if (draw.fills) fillOutputs(draw, quadsBetween(first, end));
  else shadeBasic(draw, first, end);
}
