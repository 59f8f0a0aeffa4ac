// The unordered triangles of a large mesh miss the cache at every vertex. So each of its clusters keeps a copy of its
// own positions, which are then read in a row.
import { CLUSTER_POSITION_BYTES, CLUSTER_VERTICES, Cluster, Mesh } from '../layout';
import { recordAt } from '../simd';

const SAMPLED_CLUSTERS = 64;
/** Vertices that are further apart in the mesh share no page of memory. */
const FAR_APART: u32 = 4096 / 12;

/** The indices of a copy: 0, 1, 2 and so on. */
export const COUNTING_IDS = memory.data(CLUSTER_VERTICES * 4, 16);

/** Every thread writes the same values. */
for (let index = 0; index < CLUSTER_VERTICES; index++) store<u32>(COUNTING_IDS + index * 4, index);

/** Whether most clusters start with triangles that share no vertex, and each lie far from the one before. */
export function hasScatteredVertices(mesh: Mesh): bool {
  let jumps = 0;
  for (let sample = 0; sample < SAMPLED_CLUSTERS; sample++) {
    const cluster = recordAt<Cluster>(mesh.clusters, (mesh.clusterCount / SAMPLED_CLUSTERS) * sample);
    if (cluster.vertexCount < (CLUSTER_VERTICES * 3) / 4) continue;
    const step = load<i32>(cluster.vertexIds, 12) - load<i32>(cluster.vertexIds);
    jumps += i32(<u32>abs(step) > FAR_APART);
  }
  return 2 * jumps > SAMPLED_CLUSTERS;
}


@inline export function copiedPositions(mesh: Mesh, cluster: Cluster): usize {
  const index = (changetype<usize>(cluster) - mesh.clusters) / offsetof<Cluster>();
  return mesh.copiedPositions + index * CLUSTER_POSITION_BYTES;
}

/** Fills `mesh.copiedPositions`, which needs four spare bytes at its end. */
export function copyPositions(mesh: Mesh): void {
  for (let index = 0; index < mesh.clusterCount; index++) {
    const cluster = recordAt<Cluster>(mesh.clusters, index),
      out = copiedPositions(mesh, cluster);
    for (let vertex = 0, count = (cluster.vertexCount + 3) & ~3; vertex < count; vertex++)
      v128.store(out + vertex * 12, v128.load(mesh.positions + load<u32>(cluster.vertexIds + vertex * 4) * 12));
  }
}
