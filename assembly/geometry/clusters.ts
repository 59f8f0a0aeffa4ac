// Cuts a mesh, once, into clusters: the unit that is culled, transformed and binned.
// Primitives keep their order, and strips, fans and loops become plain lists.
import { CLUSTER_PRIMITIVES, Cluster, Mesh, Topology } from '../layout';
import { add, mul, recordAt, splat, sub } from '../simd';
import { reserve } from '../workspace';

const SLOT_BITS = 11;
/** Hash of a mesh index to its place in the cluster. A collision only costs a repeated vertex. */
let slots: usize = 0;

export function reserveClusterScratch(): void {
  slots = reserve(1 << SLOT_BITS);
}

/** Where a corner of a primitive stands in the index list. The last corner is OpenGL's provoking vertex. */
@inline function cornerPosition(topology: Topology, primitive: i32, corner: i32, indexCount: i32): i32 {
  if (topology == Topology.Triangles) return primitive * 3 + corner;
  if (topology == Topology.TriangleStrip) return primitive + (corner < 2 ? corner ^ (primitive & 1) : 2);
  if (topology == Topology.TriangleFan) return corner ? primitive + corner : 0;
  if (topology == Topology.Points) return primitive;
  const end = min(corner, 1);
  return topology == Topology.Lines ? primitive * 2 + end : (primitive + end) % indexCount;
}


@inline function localIndex(cluster: Cluster, id: u32): i32 {
  const slot = slots + ((id * 0x9e3779b1) >>> (32 - SLOT_BITS));
  const known = <i32>load<u8>(slot);
  if (known < cluster.vertexCount && load<u32>(cluster.vertexIds + known * 4) == id) return known;
  const added = cluster.vertexCount++;
  store<u32>(cluster.vertexIds + added * 4, id);
  store<u8>(slot, added);
  return added;
}

/**
 * Fills in one cluster and writes its lists at `lists`, which needs room for 16 bytes a primitive and 32 more.
 * `indices` is zero for a mesh without any. Returns the end of the lists.
 */
export function buildCluster(
  mesh: Mesh,
  index: i32,
  topology: Topology,
  primitiveCount: i32,
  indices: usize,
  indexCount: i32,
  lists: usize,
): usize {
  const cluster = recordAt<Cluster>(mesh.clusters, index);
  const first = index * CLUSTER_PRIMITIVES;
  const count = min(primitiveCount - first, CLUSTER_PRIMITIVES);
  cluster.primitiveCount = count;
  cluster.corners = lists;
  cluster.vertexIds = lists + ((count + 3) & ~3) * 4;
  cluster.vertexCount = 0;
  v128.store(cluster.vertexIds - 16, i32x4.splat(0));

  for (let primitive = 0; primitive < count; primitive++) {
    for (let corner = 0; corner < 3; corner++) {
      const position = cornerPosition(topology, first + primitive, corner, indexCount);
      const id = indices ? load<u32>(indices + <usize>position * 4) : position;
      store<u8>(lists + primitive * 4 + corner, localIndex(cluster, id));
    }
  }

  let end = cluster.vertexIds + cluster.vertexCount * 4;
  for (; end & 15; end += 4) store<u32>(end, load<u32>(cluster.vertexIds));
  return end;
}

export function fitClusterBounds(mesh: Mesh, index: i32): void {
  const cluster = recordAt<Cluster>(mesh.clusters, index);
  let low = splat(Infinity);
  let high = splat(-Infinity);
  for (let vertex = 0; vertex < cluster.vertexCount; vertex++) {
    const position = v128.load(mesh.positions + load<u32>(cluster.vertexIds + vertex * 4) * 12);
    low = f32x4.pmin(low, position);
    high = f32x4.pmax(high, position);
  }
  cluster.boundsCenter = mul(add(high, low), splat(0.5));
  cluster.boundsExtent = mul(sub(high, low), splat(0.5));
}
