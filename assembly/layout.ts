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
/** Sixteen vectors, and a point's size. */
export const MAX_VARYINGS = 65;
export const MAX_POINT_SIZE = 1024;
/** Colour, two sets of coordinates, normal, position and tangent. */
export const MAX_SURFACE_VARYINGS = 18;
export const NO_SLOT = -1;

/** The basic shading's varyings have fixed slots. */
export enum BasicSlot {
  Color = 0,
  Uv = 4,
  Normal = 6,
  End = 9,
}

/** The core's static data ends below this address; the host allocates from here on. */
export const HEAP_START = 8192;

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

export enum TextureType {
  Flat,
  Cube,
  Depth,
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
  /** Four floats each for every vertex. */
  joints: usize;
  weights: usize;
  clusters: usize;
  clusterCount: i32;
  /** 1 for points, 2 for lines, 3 for triangles. */
  cornerCount: i32;
  /** Whether any vertex colour's alpha is other than 1. */
  colorsHaveAlpha: bool;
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
  type: TextureType;
  /** A cube has the levels of one face after those of another, and their texels `faceBytes` apart. */
  levels: usize;
  levelCount: i32;
  faceBytes: i32;
  magFilter: Filter;
  minFilter: Filter;
  mipFilter: Filter;
  wrapS: Wrap;
  wrapT: Wrap;
  srgb: bool;
  /** Until the first frame that uses it, a texture has no borders and no mipmaps. */
  prepared: bool;
}


@unmanaged
export class Draw {
  /** Columns of the matrix that normals go through. */
  normalX: v128;
  normalY: v128;
  normalZ: v128;
  color: v128;

  index: i32;
  next: Draw;
  mesh: Mesh;
  /** Model to clip coordinates: 16 f64. */
  matrix: usize;

  instanceCount: i32;
  /** Each is zero when the draw has none. */
  instanceMatrices: usize;
  instanceColors: usize;
  instancesAreDouble: bool;
  /** Whether the model-view matrix mirrors. */
  mirrored: bool;
  ignoresVertexColors: bool;
  deformation: Deformation | null;

  /** With none, and no surface, fragments read the mesh's own attributes. */
  varyingCount: i32;
  /** The first varying of each quantity, or `NO_SLOT`. */
  colorSlot: i32;
  uvSlot: i32;
  uv1Slot: i32;
  normalSlot: i32;
  positionSlot: i32;
  tangentSlot: i32;

  /** The part of clip space that needs no clipping, as multiples of w. */
  guardLeft: f32;
  guardRight: f32;
  guardBottom: f32;
  guardTop: f32;
  guardNear: f32;
  /** Whether that holds all of −w ≤ x, y, z ≤ w. */
  volumeNeedsNoClipping: bool;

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
  offsetsDepth: bool;
  offsetFactor: f32;
  offsetUnits: f32;

  blend: Blend;
  /** The bits of an RGBA8 pixel that may change. */
  colorMask: u32;
  /** Whether shading may take samples from a quad's coverage. */
  discards: bool;
  /** Whether shading gives each pixel a depth of its own. Such a draw also counts as discarding. */
  replacesDepth: bool;
  alphaCutoff: f32;
  texture: Texture | null;
  light: Light | null;
  surface: Surface | null;
  program: Program | null;
  /** Four bytes for each component of each uniform. */
  uniforms: usize;
  /** An `InputBinding` for each of the program's inputs. */
  inputs: usize;
}


@unmanaged
export class Light {
  direction: v128;
  color: v128;
  ambient: v128;
}

/** One morph target that has any weight: offsets of three floats for each vertex, or zero. */
@unmanaged
export class Morph {
  weight: f32;
  positions: usize;
  normals: usize;
  tangents: usize;
}


@unmanaged
export class Deformation {
  morphs: usize;
  morphCount: i32;
  /** 16 f32 for each. */
  joints: usize;
  jointCount: i32;
}

export enum SurfaceShading {
  Physical,
  Lambert,
  Unlit,
  Normals,
  Depth,
}

export enum LightKind {
  Directional,
  Positional,
}

/** In eye space. A point light is a spot light whose cone is always 1. */
@unmanaged
export class SurfaceLight {
  /** Divided by π. */
  color: v128;
  towardsLight: v128;
  position: v128;
  kind: LightKind;
  inverseRangeSquared: f32;
  coneScale: f32;
  coneOffset: f32;
}


@unmanaged
export class SurfaceView {
  /** The centre of projection, homogeneous. */
  eye: v128;
  ambient: v128;
  lights: usize;
  lightCount: i32;
  environment: f32;
  exposure: f32;
  depthWhite: f32;
  depthBlack: f32;
  toneMapping: bool;
}


@unmanaged
export class SurfaceMap {
  /** Where the u axis goes, then the v axis. */
  axes: v128;
  shift: v128;
  texture: Texture;
  uvSlot: i32;
}

/** A material. Its base colour and alpha cut-off are the draw's. */
@unmanaged
export class Surface {
  emissive: v128;
  view: SurfaceView;
  /** Model to eye coordinates: 16 f64. */
  modelView: usize;
  shading: SurfaceShading;
  keepsAlpha: bool;
  metallic: f32;
  roughness: f32;
  normalScale: f32;
  occlusionStrength: f32;
  transmission: f32;
  colorMap: SurfaceMap | null;
  metallicRoughnessMap: SurfaceMap | null;
  normalMap: SurfaceMap | null;
  occlusionMap: SurfaceMap | null;
  emissiveMap: SurfaceMap | null;
}

export const MAX_INPUTS = 16;
/** Each thread's room for the arrays of a program. */
export const PROGRAM_MEMORY_BYTES = 1 << 20;

/** The loop iterations that one run of a stage may take, for four vertices or one quad. */
export const LOOP_BUDGET = 1 << 20;

export enum ProgramStage {
  Vertex,
  Fragment,
}

/** A compiled module, and what the core must do around it. Its smooth varyings come first, then the flat ones. */
@unmanaged
export class Program {
  /** Never used twice, so that threads can keep their instances by it. */
  serial: i32;
  code: usize;
  codeBytes: i32;
  inputCount: i32;
  smoothCount: i32;
  flatCount: i32;
  pointSizeSlot: i32;
  /** Whether `FragmentBuiltIns` must be filled in before the fragment stage runs. */
  readsBuiltIns: bool;
  discards: bool;
}

/** Four vertices for a vertex stage. After this come four vectors for each input: its x, y, z and w. */
@unmanaged
export class VertexBlock {
  vertexId: v128;
  instanceId: v128;
}

export enum InputSource {
  Fallback,
  Mesh,
  Instance,
}

export enum Conversion {
  None,
  FloatToInt,
  FloatToUint,
  IntToFloat,
  UintToFloat,
}


@unmanaged
export class InputBinding {
  /** Supplies the components that the source lacks. */
  fallback: v128;
  source: InputSource;
  /** Of the mesh's attribute; for an instance, 0 to 3 are its matrix's columns and 4 its colour. */
  address: usize;
  size: i32;
  conversion: Conversion;
}

/** A quad's record: pixels and weights, then a vector for each varying, then the built-in variables. */
export const FRAGMENT_VARYINGS = 48;
export const FRAGMENT_BUILT_INS = FRAGMENT_VARYINGS + MAX_VARYINGS * 16;
/** An odd number of cache lines, so that the records of a batch spread over all cache sets. */
export const FRAGMENT_BYTES = 21 * 64;


@unmanaged
export class FragmentBuiltIns {
  red: v128;
  green: v128;
  blue: v128;
  alpha: v128;
  /** Comes as a mask of the covered pixels. A stage that discards leaves those that it has not. */
  kept: v128;
  /** gl_FragDepth. */
  depth: v128;
  fragX: v128;
  fragY: v128;
  fragZ: v128;
  fragW: v128;
  frontFacing: v128;
  pointX: v128;
  pointY: v128;
}

export enum SampleKind {
  Implicit,
  Biased,
  Level,
  Gradient,
  Fetch,
}

/** A texture look-up for four lanes. The core reads only the fields that its kind needs, and always the last four. */
@unmanaged
export class SampleRequest {
  x: v128;
  y: v128;
  z: v128;
  /** The bias or the level; an integer for a fetch or a size. */
  detail: v128;
  xPerX: v128;
  yPerX: v128;
  zPerX: v128;
  xPerY: v128;
  yPerY: v128;
  zPerY: v128;
  red: v128;
  green: v128;
  blue: v128;
  alpha: v128;
  texture: Texture;
  kind: SampleKind;
  offsetX: i32;
  offsetY: i32;
}

/** One geometry task. When the bins fill, the first five fields say where to go on. */
@unmanaged
export class Chunk {
  draw: Draw;
  instance: i32;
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
  chunkIndex: i32;
}

/** A bin grows by aligned blocks of runs. The last place in a block holds the address of the next. */
export const BIN_BLOCK_BYTES = 128;

/** The runs that one thread has for one tile, in submission order. */
@unmanaged
export class Bin {
  first: usize;
  end: usize;
}

/** While a tile's colour or depth is blank, what is stored means nothing: all samples have the value here. */
@unmanaged
export class TileState {
  colorIsBlank: bool;
  depthIsBlank: bool;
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
  /** Where `pixels` goes when it is wanted with straight alpha. */
  straightPixels: usize;
  tileStates: usize;
  depthTiles: usize;
  /** Only with multisampling; otherwise `pixels` holds all colour. */
  colorTiles: usize;
  /** `tileCount` bins for each thread. */
  bins: usize;
  threadCount: i32;

  /** The address of each texture that is still to be prepared. */
  newTextures: usize;
  clearing: bool;
  clearColor: u32;
  clearDepth: f32;
  chunks: usize;
  /** Chunks after this one wait for the next pass. */
  lastChunk: i32;
  /** Set when a program's loop uses up its budget. The rest of the frame is then skipped. */
  loopRanOut: bool;
}

/** The free space where one thread puts its batches and runs during a pass. */
@unmanaged
export class Arena {
  top: usize;
  end: usize;
}
