// Cuts a mesh, once, into clusters: the unit that is culled, transformed and binned.
// Primitives keep their order, and strips, fans and loops become plain lists.
import { CLUSTER_POSITION_BYTES, CLUSTER_PRIMITIVES, CLUSTER_VERTICES, Cluster, Mesh, Topology } from '../layout';
import { add, cross, dot, madd, mul, recordAt, splat, sub } from '../simd';
import { reserve } from '../workspace';

const SLOT_BITS = 11;
/** Hash of a mesh index to its index in the cluster. A collision only costs a repeated vertex. */
const slots = reserve(1 << SLOT_BITS);
const normals = reserve(CLUSTER_PRIMITIVES * 16);

/** Where a corner of a primitive stands in the index list. The last corner is OpenGL's provoking vertex. */
@inline export function cornerPosition(topology: Topology, primitive: i32, corner: i32, indexCount: i32): i32 {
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
  indexBytes: usize,
  indexCount: i32,
  lists: usize,
): usize {
  const cluster = recordAt<Cluster>(mesh.clusters, index);
  const first = index * CLUSTER_PRIMITIVES;
  const count = min(primitiveCount - first, CLUSTER_PRIMITIVES);
  assert(count > 0 && lists % 16 == 0, 'empty or misaligned cluster');
  cluster.primitiveCount = count;
  cluster.corners = lists;
  cluster.vertexIds = lists + ((count + 3) & ~3) * 4;
  cluster.vertexCount = 0;
  v128.store(cluster.vertexIds - 16, i32x4.splat(0));

  const indexMask = u32.MAX_VALUE >>> (32 - 8 * <u32>indexBytes);
  for (let primitive = 0; primitive < count; primitive++) {
    for (let corner = 0; corner < 3; corner++) {
      const position = cornerPosition(topology, first + primitive, corner, indexCount);
      const id = indices ? load<u32>(indices + <usize>position * indexBytes) & indexMask : position;
      store<u8>(lists + primitive * 4 + corner, localIndex(cluster, id));
    }
  }

  let end = cluster.vertexIds + cluster.vertexCount * 4;
  for (; end & 15; end += 4) store<u32>(end, load<u32>(cluster.vertexIds));
  return end;
}

/**
 * Packs `copy.copies` instances of a mesh of one cluster into the one cluster of `copy`.
 * `lists` needs room for those of a full cluster.
 */
export function repeatCluster(mesh: Mesh, copy: Mesh, lists: usize): void {
  const from = changetype<Cluster>(mesh.clusters),
    to = changetype<Cluster>(copy.clusters);
  const primitives = from.primitiveCount,
    vertices = from.vertexCount;
  to.primitiveCount = primitives * copy.copies;
  to.vertexCount = vertices * copy.copies;
  assert(to.primitiveCount <= CLUSTER_PRIMITIVES && to.vertexCount <= CLUSTER_VERTICES, 'cluster is too large');
  to.corners = lists;
  to.vertexIds = lists + CLUSTER_PRIMITIVES * 4;
  for (let at = 0; at < CLUSTER_PRIMITIVES; at++) {
    const shifted = load<u32>(from.corners + (at % primitives) * 4) + (at / primitives) * vertices * 0x010101;
    store<u32>(lists + at * 4, at < to.primitiveCount ? shifted : 0);
  }
  for (let at = 0; at < ((to.vertexCount + 3) & ~3); at++)
    store<u32>(to.vertexIds + at * 4, load<u32>(from.vertexIds + (at % vertices) * 4));
}


@inline function positionOf(mesh: Mesh, cluster: Cluster, vertex: i32): v128 {
  return v128.and(v128.load(mesh.positions + load<u32>(cluster.vertexIds + vertex * 4) * 12), i32x4(-1, -1, -1, 0));
}

/** A position that is not finite makes the bounds NaN, and then no test of them decides anything. */
export function fitClusterBounds(mesh: Mesh, index: i32): void {
  const cluster = recordAt<Cluster>(mesh.clusters, index);
  let low = splat(Infinity),
    high = splat(-Infinity),
    poison = splat(0);
  for (let vertex = 0; vertex < cluster.vertexCount; vertex++) {
    const position = positionOf(mesh, cluster, vertex);
    low = f32x4.pmin(low, position);
    high = f32x4.pmax(high, position);
    poison = v128.or(poison, sub(position, position));
  }
  cluster.boundsCenter = madd(add(high, low), splat(0.5), poison);
  cluster.boundsExtent = mul(sub(high, low), splat(0.5));
  cluster.normalCone = mesh.cornerCount == 3 ? fitNormalCone(mesh, cluster) : noCone();
}


@inline function noCone(): v128 {
  return f32x4(0, 0, 0, 1);
}

function fitNormalCone(mesh: Mesh, cluster: Cluster): v128 {
  let sum = splat(0);
  let count = 0;
  for (let primitive = 0; primitive < cluster.primitiveCount; primitive++) {
    const corners = cluster.corners + primitive * 4;
    const first = positionOf(mesh, cluster, load<u8>(corners));
    const toSecond = sub(positionOf(mesh, cluster, load<u8>(corners, 1)), first),
      toThird = sub(positionOf(mesh, cluster, load<u8>(corners, 2)), first);
    const normal = cross(toSecond, toThird);
    const lengthSquared = dot(normal, normal);
    // A triangle with a repeated corner draws nothing. Any other without a clear normal could face either way.
    if (!v128.any_true(toSecond) || !v128.any_true(toThird) || !v128.any_true(sub(toSecond, toThird))) continue;
    if (!(lengthSquared > 1e-30 && lengthSquared < 1e30)) return noCone();
    const unit = mul(normal, splat(1 / sqrt(lengthSquared)));
    v128.store(normals + count++ * 16, unit);
    sum = add(sum, unit);
  }
  const axis = mul(sum, splat(1 / sqrt(dot(sum, sum))));
  let cosine: f32 = 1;
  for (let index = 0; index < count; index++) cosine = min(cosine, dot(axis, v128.load(normals + index * 16)));
  return cosine > 0 ? f32x4.replace_lane(axis, 3, sqrt<f32>(1 - cosine * cosine)) : noCone();
}

// The unordered triangles of a large mesh miss the cache at every vertex. So each of its clusters keeps a de-indexed
// copy of its positions, which are then read in a row.
const SAMPLED_CLUSTERS = 64;
/** Vertices that are further apart in the mesh share no page of memory. */
const FAR_APART: u32 = 4096 / 12;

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
