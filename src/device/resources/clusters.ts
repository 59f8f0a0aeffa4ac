// Cuts a list of indices into the clusters that the core draws.
import type { Device } from '../device.js';
import { CLUSTER_PRIMITIVES, Cluster, Mesh, Topology } from '../generated/layout.js';
import type { QueueMemory } from '../memory/queue-memory.js';

export interface Connection {
  /** 1 for points, 2 for lines, 3 for triangles. */
  corners: number;
  /** The topology of the same primitives when they share no indices. */
  list: Topology;
  primitives: (indexCount: number) => number;
}

const triangles = { corners: 3, list: Topology.Triangles };
const lines = { corners: 2, list: Topology.Lines };

export const CONNECTIONS: Readonly<Record<Topology, Connection>> = {
  [Topology.Triangles]: { ...triangles, primitives: (n) => Math.floor(n / 3) },
  [Topology.TriangleStrip]: { ...triangles, primitives: (n) => Math.max(0, n - 2) },
  [Topology.TriangleFan]: { ...triangles, primitives: (n) => Math.max(0, n - 2) },
  [Topology.Lines]: { ...lines, primitives: (n) => Math.floor(n / 2) },
  [Topology.LineStrip]: { ...lines, primitives: (n) => Math.max(0, n - 1) },
  [Topology.LineLoop]: { ...lines, primitives: (n) => (n > 1 ? n : 0) },
  [Topology.Points]: { corners: 1, list: Topology.Points, primitives: (n) => n },
};

export interface Indices {
  topology: Topology;
  /** Zero for 0, 1, 2 and so on. */
  address: number;
  indexBytes: number;
  count: number;
}

const countClusters = (primitiveCount: number): number => Math.ceil(primitiveCount / CLUSTER_PRIMITIVES);

/** Fills in the clusters that a `Mesh` record has room for, but not their bounds. Returns the end of their lists. */
export function buildClusters({ heap, core }: Device, mesh: number, indices: Indices, lists: number): number {
  const { topology, address, indexBytes, count } = indices;
  const primitiveCount = CONNECTIONS[topology].primitives(count);
  for (let i = 0, clusterCount = heap.word(mesh + Mesh.clusterCount); i < clusterCount; i++)
    lists = core.buildCluster(mesh, i, topology, primitiveCount, address, indexBytes, count, lists) >>> 0;
  return lists;
}

export const MESH_BYTES = Math.ceil(Mesh.BYTES / 16) * 16;

/** The room for a mesh that has no attributes of its own: its record, its clusters and their lists. */
export const bareMeshBytes = (primitiveCount: number): number =>
  MESH_BYTES + countClusters(primitiveCount) * Cluster.BYTES + primitiveCount * 16 + 32;

/** Starts such a mesh, and returns where its lists go. */
export function openBareMesh({ heap }: Device, mesh: number, clusterCount: number, corners: number): number {
  heap.zero(mesh, MESH_BYTES);
  heap.setWord(mesh + Mesh.clusters, mesh + MESH_BYTES);
  heap.setWord(mesh + Mesh.clusterCount, clusterCount);
  heap.setWord(mesh + Mesh.cornerCount, corners);
  return mesh + MESH_BYTES + clusterCount * Cluster.BYTES;
}

/** Returns the block of a mesh that has no attributes of its own. */
export function createBareMesh(memory: QueueMemory, indices: Indices, purpose = 'the primitives of a draw'): number {
  const device = memory.makeResident();
  const connection = CONNECTIONS[indices.topology];
  const primitiveCount = connection.primitives(indices.count);
  const mesh = memory.allocate(bareMeshBytes(primitiveCount), purpose);
  const lists = openBareMesh(device, mesh, countClusters(primitiveCount), connection.corners);
  memory.shrink(mesh, buildClusters(device, mesh, indices, lists) - mesh);
  return mesh;
}
