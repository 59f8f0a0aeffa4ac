// What the compiler makes of two shaders. The records and offsets named here are those of assembly/layout/program.ts.
//
// The module imports, all from "env":
//   memory                    the core's
//   scratch                   an immutable i32 global: this thread's PROGRAM_MEMORY_BYTES, aligned to 64, of any content
//   heartbeat                 likewise, the address of a word that long loops keep changing
//   halt                      likewise, of a byte; they end once it is set
//   lookUp                    the core's; its SampleRequests lie in the scratch
//
// It exports a function for each stage: (uniforms, members, isNewDraw, records, positions, varyings). `members` is an i64
// with its lowest bits set, one for each record. `isNewDraw` must be 1 unless the scratch memory is as this stage left it,
// with these uniforms. The result is 1 if a loop used up LOOP_BUDGET or was halted, and otherwise 0.
//   vertex      For each VertexBlock, writes gl_Position (four vectors) and all varying slots (a vector each).
//   fragment    For each record of FRAGMENT_BYTES, reads its varyings and writes its outputs and FragmentBuiltIns.
//   coverage    Optional. It writes the FragmentBuiltIns, and leaves only the outputs to the fragment stage.
import type { Variable } from './glsl/tree.js';
import type { NumericType, Type } from './glsl/types.js';

export interface ProgramInput {
  name: string;
  type: NumericType;
  location?: number;
  /** Its place among a vertex block's inputs. A matrix takes one for each column. */
  slot: number;
}

export interface ProgramUniform {
  name: string;
  type: Type;
  block?: Variable['block'];
  isUsed: boolean;
  /** In bytes. Components are packed, four bytes each; true is all ones, and a sampler is a Texture's address. */
  offset: number;
}

export interface ProgramModule {
  code: Uint8Array<ArrayBuffer>;
  /** Those that the vertex shader uses, in the order of their declarations. */
  inputs: readonly ProgramInput[];
  /** How many slots a vertex block has. */
  inputCount: number;
  /** All that either stage declares, each once, and `gl_DepthRange` if it is used. */
  uniforms: readonly ProgramUniform[];
  uniformBytes: number;
  /** Components that the fragment shader reads. The smooth ones take the first varying slots, then the flat ones. */
  smoothCount: number;
  flatCount: number;
  /** How many of the first smooth ones are `centroid`. */
  centroidCount: number;
  /** How many clip distances follow them. */
  clipCount: number;
  /** The slot after those if the vertex shader writes gl_PointSize, and otherwise NO_SLOT. */
  pointSizeSlot: number;
  /** A bit for each vector of FragmentBuiltIns that the fragment stage counts on being filled in for it. */
  builtInsRead: number;
  /** If so, the stage leaves in `kept` a mask of the pixels that it has not discarded. */
  discards: boolean;
  /** Whether the fragment shader writes gl_FragDepth. */
  replacesDepth: boolean;
  /** How many of the first smooth varyings the coverage stage reads, or NO_SLOT if there is no such stage. */
  coverageCount: number;
  /** Whether the fragment stage reads only uniforms and its own lane's varyings, so that its lanes need not be a quad. */
  isPointwise: boolean;
  /** Whether all that it does is to make a colour of its smooth varyings: red, green, blue, and alpha if that is not 1. */
  passesColorOn: boolean;
  /** As in the `Program` record. */
  cost: number;
  readsIds: boolean;
}

/** Both keep the shaders' trees alive, so no resource should hold them for long. */
export interface Tiers {
  baseline: () => ProgramModule;
  /** Makes a module that gives the same bytes faster, unless that would be too large. */
  optimize: () => ProgramModule | undefined;
}
