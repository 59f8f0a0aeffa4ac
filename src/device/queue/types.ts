// What a queue's draws are given.
import type { Blending } from '../draws/blending.js';
import type { StencilFace } from '../draws/stencil.js';
import type { Compare, Cull, Scalar, TextureType, Topology } from '../generated/layout.js';
import type { Rectangle } from '../images/jobs.js';
import type { Sampler } from '../images/sampler.js';
import type { Buffer } from './buffer.js';
import type { Image, Plane } from './image.js';
import type { Program } from './program.js';
import type { Query } from './query.js';

/** All of one size and number of samples, and at least one. A pass goes on while the planes stay the same. */
export interface Targets {
  /** By output location. Give all that are attached, also those that `DrawState.outputs` leaves out. */
  readonly colors: readonly (Plane | undefined)[];
  readonly depth?: Plane;
  readonly stencil?: Plane;
}

/** Never changed once a draw has had it: a pass knows it by its identity. */
export interface TextureView {
  readonly type: TextureType;
  /** From the base level on; a cube has all levels of +x, then of −x and so on. */
  readonly images: readonly Image[];
  /** How many of each face's levels filtering may use: 1 without a mipmap filter. texelFetch and textureSize reach all. */
  readonly filteredLevels: number;
  readonly sampler: Readonly<Sampler>;
}

export interface Shading {
  program: Program;
  /** The program's whole uniform area, uniform blocks included. It is copied. */
  uniforms: Int32Array;
  /** The device puts the address of `textures[i]` at byte `textureOffsets[i]` of its copy. */
  textureOffsets: readonly number[];
  textures: readonly TextureView[];
}

export interface VertexInput {
  /** Without one, every vertex gets `constant`. */
  buffer: Buffer | undefined;
  offset: number;
  /** In bytes; never 0. */
  stride: number;
  size: number;
  scalar: Scalar;
  normalized: boolean;
  /** Whether the shader gets integers. */
  isInteger: boolean;
  divisor: number;
  /** The bits of four floats or integers. */
  constant: Int32Array;
}

/** Every vertex and instance must lie inside its buffer. */
export interface Vertices {
  topology: Topology;
  /** By the program's input slot. Those past its `inputCount` are ignored. */
  inputs: readonly VertexInput[];
  /** The first vertex; with indices, their offset in bytes. */
  first: number;
  count: number;
  instances: number;
  indices: Buffer | undefined;
  indexBytes: 1 | 2 | 4;
  /** Whether the largest value of an index ends a strip, fan, loop or list. */
  restarts: boolean;
}

/** Vertex i's varying slots from `firstSlot` on go to `offset + i * stride`. */
export interface CaptureOutput {
  buffer: Buffer;
  offset: number;
  stride: number;
  firstSlot: number;
  slotCount: number;
}

/** Depth and stencil state count only if the targets have them, and the two multisample fields only with four samples. */
export interface DrawState {
  viewport: Rectangle;
  scissor: Rectangle | undefined;
  depthRange: ArrayLike<number>;
  cull: Cull;
  frontIsClockwise: boolean;
  /** Without a depth test: Always, and no write. */
  depthCompare: Compare;
  depthWrite: boolean;
  /** Factor and units. */
  polygonOffset: ArrayLike<number> | undefined;
  stencil: { front: StencilFace; back: StencilFace } | undefined;
  blending: Blending | undefined;
  /** Bits 0 to 3 for red to alpha. */
  colorMask: number;
  /** A bit for each location that the program writes and that is to be drawn. */
  outputs: number;
  alphaToCoverage: boolean;
  /** A bit for each of four samples. */
  sampleMask: number;
  query: Query | undefined;
}
