// What a compiled program and the core hand each other.

/** Thirty vectors, and a point's size. */
export const MAX_VARYINGS = 121;
export const MAX_INPUTS = 16;
export const MAX_OUTPUTS = 8;
/** The room for a stage's arrays and tables. */
export const PROGRAM_ARRAY_BYTES = 1 << 20;
/** Each thread's room for a program. What its arrays leave holds the values that last across look-ups. */
export const PROGRAM_MEMORY_BYTES = PROGRAM_ARRAY_BYTES + (1 << 16);
/**
 * The work that the loops of one run of a stage may do, for four vertices or one quad. A unit is about four simple
 * instructions, so an endless loop uses it up in a few seconds.
 */
export const LOOP_BUDGET = 1 << 30;

export enum ProgramStage {
  Vertex,
  Fragment,
  /** The part of a fragment shader that discards or sets the depth, if it has been split off. */
  Coverage,
}

/** By this `heat`, a program has cost more than optimising it will. */
export const HOT_PROGRAM = 1 << 16;
/** Each thread's table of functions has room for the stages of this many programs. */
export const PROGRAM_SLOTS = 256;

/** A compiled module, and what the core must do around it. Its smooth varyings come first, then flat ones, then clip distances. */
@unmanaged
export class Program {
  /** Never used twice, so that threads can keep their instances by it. */
  serial: i32;
  /** The module's bytes. */
  code: usize;
  codeBytes: i32;
  inputCount: i32;
  smoothCount: i32;
  /** How many of the first of those are `centroid`. */
  centroidCount: i32;
  flatCount: i32;
  /** A bit for each vector of `FragmentBuiltIns` that must be filled in before the fragment stage runs. */
  builtInsRead: i32;
  /** How many of the smooth varyings the coverage stage reads, or `NO_SLOT` if there is none. */
  coverageCount: i32;
  /** At most about how many times as long as the simplest program it takes for a quad, or for four vertices. */
  cost: i32;
  /** About how many quads and blocks of vertices it has shaded. Threads may overwrite each other's counts. */
  heat: i32;
  discards: bool;
  /** Whether the vertex stage reads its `VertexBlock`'s own fields. */
  readsIds: bool;
}

/** Four vertices for a vertex stage. After this come four vectors for each input: its x, y, z and w. */
@unmanaged
export class VertexBlock {
  vertexId: v128;
  instanceId: v128;
}

export enum InputSource {
  Fallback,
  /** An array, with an element for each vertex, or for each `divisor` instances. */
  Array,
  /** The matrix or the colour of the draw's instance. */
  Instance,
}

/** Each signed integer is followed by its unsigned kind. */
export enum Scalar {
  Int8,
  Uint8,
  Int16,
  Uint16,
  Int2101010,
  Uint2101010,
  Int32,
  Uint32,
  Float16,
  Float32,
}

export enum Conversion {
  None,
  ToInt,
  ToUint,
  ToFloat,
  /** To a float, with the largest integer at 1. */
  Normalize,
}


@unmanaged
export class InputBinding {
  /** Supplies the components that the source lacks. */
  fallback: v128;
  source: InputSource;
  /** Of the array; for the instance, 0 to 3 are its matrix's columns and 4 its colour. */
  address: usize;
  stride: u32;
  divisor: u32;
  size: i32;
  scalar: Scalar;
  conversion: Conversion;
  /** How many elements the array has, if the draw reads past them. Otherwise zero. */
  limit: u32;
}

/** A job: runs a draw's vertex stage on `count` vertices of each instance, and stores varyings. */
@unmanaged
export class Capture {
  draw: usize;
  count: u32;
  outputs: usize;
  outputCount: i32;
}


@unmanaged
export class CaptureOutput {
  address: usize;
  stride: u32;
  firstSlot: i32;
  slotCount: i32;
}

/** The most quads that a fragment stage gets at once. */
export const BATCH_QUADS = 64;

/** A quad's record: weights and pixels, a vector for each varying, the built-in variables, and the outputs. */
export const FRAGMENT_VARYINGS = 48;
export const FRAGMENT_BUILT_INS = FRAGMENT_VARYINGS + MAX_VARYINGS * 16;
/** Four vectors for each location: floats, or the bits of integers. */
export const FRAGMENT_OUTPUTS = FRAGMENT_BUILT_INS + 12 * 16;
/** An odd number of cache lines, so that the records of a batch spread over all cache sets. */
export const FRAGMENT_BYTES = 43 * 64;


@unmanaged
export class FragmentBuiltIns {
  /** Comes as a mask of the covered pixels. A stage that discards leaves those that it has not. */
  kept: v128;
  frontFacing: v128;
  fragX: v128;
  fragY: v128;
  fragZ: v128;
  fragW: v128;
  /** gl_FragDepth. */
  depth: v128;
  pointX: v128;
  pointY: v128;
}

export enum SampleKind {
  Implicit,
  Biased,
  Level,
  Gradient,
  Fetch,
  /** Gives a level's width, height and layers, as integers. */
  Size,
}

/**
 * A texture look-up for four lanes; those of a batch are `FRAGMENT_BYTES` apart. It need only be as long as its kind
 * reads. The result replaces the first four vectors, or only the first if it is a comparison's.
 */
@unmanaged
export class SampleRequest {
  x: v128;
  y: v128;
  /** Of a cube's direction or in a volume; or the layer, which is an integer only for a fetch. */
  z: v128;
  /** The reference of a comparison. Otherwise the bias or the level, which is an integer for a fetch or a size. */
  w: v128;
  /** The bias or the level of a comparison. */
  comparedLod: v128;
  xPerX: v128;
  yPerX: v128;
  zPerX: v128;
  xPerY: v128;
  yPerY: v128;
  zPerY: v128;
}
