// What the compiler makes of two shaders. The records and offsets named here are those of assembly/layout/program.ts.
//
// The module imports, all from "env":
//   memory                    the core's
//   scratch                   an immutable i32 global: this thread's PROGRAM_MEMORY_BYTES, aligned to 64, of any content
//   heartbeat                 likewise, the address of a word that long loops keep changing
//   halt                      likewise, of a byte; they end once it is set
//   lookUp                    the core's; its SampleRequests lie in the scratch
//
// It exports two functions of five i32, which return 1 if a loop used up LOOP_BUDGET or was halted, and otherwise 0:
//   vertex(uniforms, blocks, count, positions, varyings)
//     For each of `count` VertexBlocks, writes gl_Position (four vectors) and all varying slots (a vector each).
//   fragment(uniforms, fragments, count, 0, 0)
//     For each of `count` records of FRAGMENT_BYTES, reads its varyings and writes its outputs and FragmentBuiltIns.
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
  /** The slot after those if the vertex shader writes gl_PointSize, and otherwise NO_SLOT. */
  pointSizeSlot: number;
  /** A bit for each vector of FragmentBuiltIns that the fragment stage counts on being filled in for it. */
  builtInsRead: number;
  /** If so, the stage leaves in `kept` a mask of the pixels that it has not discarded. */
  discards: boolean;
  /** Whether the fragment shader writes gl_FragDepth. */
  replacesDepth: boolean;
}
