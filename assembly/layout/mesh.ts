// Meshes, and the poses that they are drawn in.

/** One bit of a u64 for each primitive of a cluster. */
export const CLUSTER_PRIMITIVES = 64;
export const CLUSTER_VERTICES = CLUSTER_PRIMITIVES * 3;
export const CLUSTER_POSITION_BYTES = CLUSTER_VERTICES * 12;

export enum Topology {
  Points,
  Lines,
  LineStrip,
  LineLoop,
  Triangles,
  TriangleStrip,
  TriangleFan,
}

/** Consecutive primitives of a mesh, with the vertices that they use. */
@unmanaged
export class Cluster {
  boundsCenter: v128;
  boundsExtent: v128;
  /** The mean direction of the triangles' normals; in w, the sine of the widest angle from it. */
  normalCone: v128;
  /** u32 for each vertex: its index in the mesh. Padded to a multiple of four. */
  vertexIds: usize;
  vertexCount: i32;
  /** Four bytes for each primitive, three of which index `vertexIds`. Lines and points repeat their last corner. */
  corners: usize;
  primitiveCount: i32;
}


@unmanaged
export class Mesh {
  positions: usize;
  /** Zero when the mesh lacks the attribute. */
  colors: usize;
  uvs: usize;
  normals: usize;
  uvs1: usize;
  tangents: usize;
  /** So many floats each for every vertex. */
  influences: u32;
  joints: usize;
  weights: usize;
  /** A float for every vertex: a point's width, in the mesh's units. */
  sizes: usize;
  clusters: usize;
  /** A de-indexed copy of each cluster's positions, or zero. */
  copiedPositions: usize;
  clusterCount: i32;
  /** 1 for points, 2 for lines, 3 for triangles. */
  cornerCount: i32;
  /** For a program: how many instances of a small mesh its one cluster holds, if more than one. */
  copies: i32;
  /** Whether any vertex colour's alpha is other than 1. */
  colorsHaveAlpha: bool;
}

/** One morph target that has any weight: offsets for each vertex, or zero. Those of tangents are three floats. */
@unmanaged
export class Morph {
  weight: f32;
  positions: usize;
  normals: usize;
  tangents: usize;
  colors: usize;
  uvs: usize;
  uvs1: usize;
}


@unmanaged
export class Deformation {
  morphs: usize;
  morphCount: i32;
  morphsColorsOrUvs: bool;
  /** 16 f32 for each. */
  joints: usize;
  jointCount: i32;
}
