// Every record, constant and flag that the host and the core share.
// The build turns this file into the host's offsets, so it is the only definition.

export const TILE_SHIFT = 6;
export const TILE_SIZE = 1 << TILE_SHIFT;
/** One 32-bit value for each pixel of a tile. */
export const TILE_BYTES = TILE_SIZE * TILE_SIZE * 4;

/** Window positions are integers with this many fractional bits. */
export const SUBPIXEL_BITS = 8;
export const SUBPIXELS = 1 << SUBPIXEL_BITS;

/** The frame and its guard band together span under 2¹⁵ pixels, which keeps edge steps across a tile inside i32. */
export const MAX_SIDE = 16384;
export const GUARD_BAND = 8000;

/** One bit of a u64 for each primitive of a cluster. */
export const CLUSTER_PRIMITIVES = 64;
export const CLUSTER_VERTICES = CLUSTER_PRIMITIVES * 3;
export const MAX_VARYINGS = 64;

/** The core's static data ends below this address; the host allocates from here on. */
export const HEAP_START = 4096;

export enum Topology {
  Points,
  Lines,
  LineStrip,
  LineLoop,
  Triangles,
  TriangleStrip,
  TriangleFan,
}

export enum Blend {
  None,
  Alpha,
  Premultiplied,
  Additive,
}

export enum Compare {
  Never,
  Less,
  Equal,
  LessEqual,
  Greater,
  NotEqual,
  GreaterEqual,
  Always,
}

export enum Cull {
  None,
  Back,
  Front,
}

export enum Wrap {
  Repeat,
  Clamp,
  Mirror,
}

export enum Filter {
  Nearest,
  Linear,
}

/** Consecutive primitives of a mesh, with the vertices that they use. */
@unmanaged
export class Cluster {
  boundsCenter: v128;
  boundsExtent: v128;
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
  clusters: usize;
  clusterCount: i32;
  /** 1 for points, 2 for lines, 3 for triangles. */
  cornerCount: i32;
}

/** One mipmap. A border of one texel, filled as the wrap modes say, spares the filter any wrapping. */
@unmanaged
export class Level {
  /** The border's first texel. */
  texels: usize;
  rowBytes: i32;
  width: f32;
  height: f32;
}


@unmanaged
export class Texture {
  levels: usize;
  levelCount: i32;
  magFilter: Filter;
  minFilter: Filter;
  mipFilter: Filter;
  wrapS: Wrap;
  wrapT: Wrap;
}


@unmanaged
export class Draw {
  /** Columns of the model-to-clip matrix. */
  matrixX: v128;
  matrixY: v128;
  matrixZ: v128;
  matrixW: v128;
  color: v128;

  index: i32;
  next: Draw;
  mesh: Mesh;

  /** The part of clip space that needs no clipping, as multiples of w. */
  guardLeft: f32;
  guardRight: f32;
  guardBottom: f32;
  guardTop: f32;
  guardNear: f32;

  /** Normalized to window coordinates. x and y come out in sub-pixels, with pixel centres at whole pixels. */
  windowScaleX: f32;
  windowScaleY: f32;
  windowScaleZ: f32;
  windowOffsetX: f32;
  windowOffsetY: f32;
  windowOffsetZ: f32;

  /** The pixels inside frame, viewport and scissor rectangle, inclusive. */
  scissorLeft: i32;
  scissorRight: i32;
  scissorBottom: i32;
  scissorTop: i32;

  cull: Cull;
  frontIsClockwise: bool;
  screenLinear: bool;
  depthWrite: bool;
  countsTriangles: bool;
  depthCompare: Compare;
  /** Depths are clamped to these: a line's last pixel may lie a little past its end. */
  depthMin: f32;
  depthMax: f32;
  /** Half the line width or point size, in sub-pixels. */
  halfSize: i32;
  offsetFactor: f32;
  offsetUnits: f32;

  blend: Blend;
  /** The bits of an RGBA8 pixel that may change. */
  colorMask: u32;
  /** Zero when nothing is cut off. */
  alphaCutoff: f32;
  texture: Texture | null;
  light: Light | null;
}


@unmanaged
export class Light {
  /** Columns of the matrix that takes normals into the space of `direction`. */
  normalX: v128;
  normalY: v128;
  normalZ: v128;
  direction: v128;
  color: v128;
  ambient: v128;
}

/** One geometry task. When the bins fill, the first four fields say where to go on. */
@unmanaged
export class Chunk {
  draw: Draw;
  cluster: i32;
  primitive: i32;
  clustersLeft: i32;
  trianglesDrawn: i32;
  trianglesClipped: i32;
}

/** The primitives of one batch that touch one tile. */
@unmanaged
export class Run {
  primitives: u64;
  batch: usize;
  next: Run | null;
}

/** The runs that one thread has for one tile, in submission order. */
@unmanaged
export class Bin {
  first: Run | null;
  last: Run;
}

/** While a tile is blank, its stored samples mean nothing: all have this colour and depth. */
@unmanaged
export class TileState {
  blank: bool;
  color: u32;
  depth: f32;
}

/** The render target, and the pass that is being drawn into it. */
@unmanaged
export class Frame {
  width: i32;
  height: i32;
  samples: i32;
  tileColumns: i32;
  tileCount: i32;
  /** RGBA8, top row first. */
  pixels: usize;
  tileStates: usize;
  depthTiles: usize;
  /** Only with multisampling; otherwise `pixels` holds all colour. */
  colorTiles: usize;
  /** `tileCount` bins for each thread. */
  bins: usize;
  threadCount: i32;

  clearing: bool;
  clearColor: u32;
  clearDepth: f32;
  chunks: usize;
  /** Chunks after this one wait for the next pass. */
  lastChunk: i32;
}

/** The free space where one thread puts its batches and runs during a pass. */
@unmanaged
export class Arena {
  top: usize;
  end: usize;
}
