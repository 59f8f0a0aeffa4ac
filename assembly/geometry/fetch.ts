// Vertex fetch: finds a cluster's attributes, after morphing and skinning them if the draw has a pose.
import { CLUSTER_VERTICES, Cluster, Deformation, Mesh, Morph } from '../layout';
import { Vec4, add, choose, cross, dot, madd, recordAt, saturate, splat } from '../simd';
import { reserve, reserveRecord } from '../workspace';

/** Where a cluster's attributes are read from: the mesh, or the deformed copies. */
@unmanaged
export class VertexSource {
  /** The indices for positions, normals and tangents. */
  ids: usize;
  positions: usize;
  normals: usize;
  tangents: usize;
  /** Those for colours and texture coordinates, which few deformations change. */
  colorUvIds: usize;
  colors: usize;
  uvs: usize;
  uvs1: usize;
}

/** The indices of a copy: 0, 1, 2 and so on. */
export const COUNTING_IDS = memory.data(CLUSTER_VERTICES * 4, 16);

// Every thread writes the same values.
for (let index = 0; index < CLUSTER_VERTICES; index++) store<u32>(COUNTING_IDS + index * 4, index);

/** The deformed copies of six attributes. */
const deformed = reserve(6 * CLUSTER_VERTICES * 16);
const skinMatrix = reserveRecord<Vec4>();

/** One vertex's attribute, and whatever follows it in the lanes that the attribute does not fill. */
@inline export function fetch(attribute: usize, stride: u32, ids: usize, lane: usize): v128 {
  return v128.load(attribute + load<u32>(ids + lane * 4) * stride);
}

export function fetchCluster(mesh: Mesh, cluster: Cluster, deformation: Deformation | null, out: VertexSource): void {
  out.ids = out.colorUvIds = cluster.vertexIds;
  out.positions = mesh.positions;
  out.normals = mesh.normals;
  out.tangents = mesh.tangents;
  out.colors = mesh.colors;
  out.uvs = mesh.uvs;
  out.uvs1 = mesh.uvs1;
  if (deformation) deform(mesh, cluster, deformation, out);
}

/** Morphs and skins one vertex at a time, with its x, y and z in the lanes of a vector. */
function deform(mesh: Mesh, cluster: Cluster, deformation: Deformation, out: VertexSource): void {
  out.ids = COUNTING_IDS;
  out.positions = deformed;
  out.normals = out.positions + CLUSTER_VERTICES * 16;
  out.tangents = out.normals + CLUSTER_VERTICES * 16;

  const zero = splat(0),
    xyz = i32x4(-1, -1, -1, 0);
  for (let vertex = 0, count = (cluster.vertexCount + 3) & ~3; vertex < count; vertex++) {
    const id = load<u32>(cluster.vertexIds + vertex * 4);
    let position = v128.load(mesh.positions + id * 12);
    let normal = mesh.normals ? v128.load(mesh.normals + id * 12) : zero;
    const tangentAndSide = mesh.tangents ? v128.load(mesh.tangents + id * 16) : zero;
    let tangent = tangentAndSide;

    for (let index = 0; index < deformation.morphCount; index++) {
      const morph = recordAt<Morph>(deformation.morphs, index);
      const weight = splat(morph.weight);
      if (morph.positions) position = madd(v128.load(morph.positions + id * 12), weight, position);
      if (morph.normals) normal = madd(v128.load(morph.normals + id * 12), weight, normal);
      if (morph.tangents) tangent = madd(v128.load(morph.tangents + id * 12), weight, tangent);
    }

    if (deformation.jointCount && blendJoints(mesh, deformation, id)) {
      const skin = skinMatrix;
      position = add(skin.times(position), skin.w);
      tangent = skin.times(tangent);
      const x = cross(skin.y, skin.z),
        y = cross(skin.z, skin.x),
        z = cross(skin.x, skin.y);
      const mirrors = dot(x, skin.x) < 0;
      skin.setXyz(x, y, z);
      normal = mirrors ? f32x4.neg(skin.times(normal)) : skin.times(normal);
    }

    // The fourth lane of a three-float attribute lands on the next vertex, which overwrites it.
    v128.store(out.positions + vertex * 12, position);
    v128.store(out.normals + vertex * 12, normal);
    v128.store(out.tangents + vertex * 16, choose(xyz, tangent, tangentAndSide));
  }
  if (deformation.morphsColorsOrUvs) morphColorsAndUvs(mesh, cluster, deformation, out);
}

function morphColorsAndUvs(mesh: Mesh, cluster: Cluster, deformation: Deformation, out: VertexSource): void {
  const colors = out.tangents + CLUSTER_VERTICES * 16,
    uvs = colors + CLUSTER_VERTICES * 16,
    uvs1 = uvs + CLUSTER_VERTICES * 16;
  out.colorUvIds = out.ids;
  if (mesh.colors) out.colors = colors;
  if (mesh.uvs) out.uvs = uvs;
  if (mesh.uvs1) out.uvs1 = uvs1;

  const zero = splat(0);
  for (let vertex = 0, count = (cluster.vertexCount + 3) & ~3; vertex < count; vertex++) {
    const id = load<u32>(cluster.vertexIds + vertex * 4);
    let color = mesh.colors ? v128.load(mesh.colors + id * 16) : zero;
    let uv = mesh.uvs ? v128.load64_zero(mesh.uvs + id * 8) : zero;
    let uv1 = mesh.uvs1 ? v128.load64_zero(mesh.uvs1 + id * 8) : zero;
    let isTinted = false;
    for (let index = 0; index < deformation.morphCount; index++) {
      const morph = recordAt<Morph>(deformation.morphs, index);
      const weight = splat(morph.weight);
      if (morph.uvs) uv = madd(v128.load64_zero(morph.uvs + id * 8), weight, uv);
      if (morph.uvs1) uv1 = madd(v128.load64_zero(morph.uvs1 + id * 8), weight, uv1);
      if (!morph.colors) continue;
      color = madd(v128.load(morph.colors + id * 16), weight, color);
      isTinted = true;
    }
    v128.store(colors + vertex * 16, isTinted ? saturate(color) : color);
    v128.store(uvs + vertex * 8, uv);
    v128.store(uvs1 + vertex * 8, uv1);
  }
}

/** Leaves the weighted mean of a vertex's joints in `skinMatrix`. Returns false for a vertex without weights. */
@inline function blendJoints(mesh: Mesh, deformation: Deformation, id: u32): bool {
  const bytes = <usize>mesh.influences * 4,
    weights = mesh.weights + id * bytes;
  let total: f32 = 0;
  for (let at = weights; at < weights + bytes; at += 16)
    total += load<f32>(at) + load<f32>(at, 4) + load<f32>(at, 8) + load<f32>(at, 12);
  if (!(total > 0)) return false;
  let x = splat(0),
    y = x,
    z = x,
    w = x;
  for (let at: usize = 0; at < bytes; at += 4) {
    const share = load<f32>(weights + at);
    if (share == 0) continue;
    const weight = splat(share / total);
    const joint = recordAt<Vec4>(
      deformation.joints,
      min(<u32>load<f32>(mesh.joints + id * bytes + at), <u32>deformation.jointCount - 1),
    );
    x = madd(joint.x, weight, x);
    y = madd(joint.y, weight, y);
    z = madd(joint.z, weight, z);
    w = madd(joint.w, weight, w);
  }
  skinMatrix.set(x, y, z, w);
  return true;
}
