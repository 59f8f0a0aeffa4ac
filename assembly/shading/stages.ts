// The seam between the fixed pipeline and shading. Each stage is called on a batch, never on one vertex or pixel.
import { copiedPositions } from '../geometry/clusters';
import { COUNTING_IDS, VertexSource, fetchCluster } from '../geometry/fetch';
import { Instance, transformPositions } from '../geometry/transform';
import { VertexBatch } from '../geometry/vertex-batch';
import { BATCH_QUADS, Cluster, Draw, Material, NO_SLOT, Program } from '../layout';
import { Quad, quadsBetween } from '../quad';
import { Vec4 } from '../simd';
import { reserveRecord } from '../workspace';
import { shadeBasic } from './basic';
import { fillOutputs, interpolateVaryings } from './fragments';
import { hasOpaqueVaryings } from './gradients';
import { sizePoints } from './point-sizes';
import { runFragmentStage, runVertexStage } from './program/stages';
import { shadeSplats } from './splats';
import { shadeMaterial } from './surface/surface';
import { writeVaryings } from './varyings';

/** Lasts from `shadePositions` to `shadeVaryings`. */
const source = reserveRecord<VertexSource>();

/** Writes the clip position of each of the cluster's vertices, and the size of each point that has its own. */
export function shadePositions(batch: VertexBatch, instance: Instance, cluster: Cluster, clipPositions: Vec4): void {
  const draw = batch.draw;
  if (draw.program) {
    runVertexStage(batch, instance, cluster, clipPositions);
  } else {
    fetchCluster(draw.mesh, cluster, draw.deformation, source);
    const isCopied = draw.mesh.copiedPositions != 0 && !draw.deformation;
    const positions = isCopied ? copiedPositions(draw.mesh, cluster) : source.positions;
    transformPositions(instance, positions, isCopied ? COUNTING_IDS : source.ids, cluster.vertexCount, clipPositions);
  }
  if (draw.pointSizeSlot != NO_SLOT && draw.mesh.cornerCount == 1) sizePoints(batch, instance, cluster, clipPositions);
}

/** Writes the varyings that `shadePositions` has not. Called only for clusters of which something survived culling. */
export function shadeVaryings(batch: VertexBatch, instance: Instance, cluster: Cluster): void {
  if (batch.varyings && !batch.draw.program) writeVaryings(batch, instance, source, cluster.vertexCount);
  if (batch.draw.drawsSplats) shadeSplats(batch, cluster.vertexCount);
  else if (batch.draw.gouraud && hasOpaqueVaryings(batch, cluster.vertexCount)) batch.draw = batch.draw.gouraud!;
}

/** Writes the fragments' pixels or outputs for one to `BATCH_QUADS` quads, and may take samples from their coverage. */
export function shadeFragments(draw: Draw, first: Quad, end: Quad): void {
  assert(first != end && <u32>quadsBetween(first, end) <= <u32>BATCH_QUADS, 'bad batch of quads');
  if (draw.program) runFragmentStage(draw, changetype<Program>(draw.program), first, end);
  else if (draw.material) interpolateAndShade(draw, changetype<Material>(draw.material), first, end);
  else if (draw.fills) fillOutputs(draw, quadsBetween(first, end));
  else shadeBasic(draw, first, end);
}


@inline function interpolateAndShade(draw: Draw, material: Material, first: Quad, end: Quad): void {
  const smoothCount = draw.varyingCount - i32(draw.pointSizeSlot != NO_SLOT);
  if (smoothCount) interpolateVaryings(first, end, smoothCount);
  shadeMaterial(draw, material, first, end);
}
