// Writes a draw's program, uniforms, textures and vertex inputs.
import { Conversion, Draw, InputBinding, InputSource, NO_SLOT, Scalar } from '../generated/layout.js';
import { type TextureView, sampleIn } from '../images/texture-view.js';
import type { Pass } from '../passes/pass.js';
import type { Buffer } from '../resources/buffer.js';
import type { Mesh } from '../resources/mesh.js';
import type { Program, ProgramCode } from '../resources/program.js';
import { storeIdentity } from './basic-shading.js';
import type { ShadingTraits } from './fast-paths.js';

const FLOAT_ONE = 0x3f800000;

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
  /** What the shader gets. */
  kind: 'float' | 'int' | 'uint';
  divisor: number;
  /** The bits of four floats or integers. */
  constant: Int32Array;
  /** In place of that: a column of the instance's matrix, or 4 for its colour. */
  instanceVector: number | undefined;
}

/** What a draw reads of its inputs: vertices `smallest` to `largest`, counted from `first`. */
export interface VertexRange {
  first: number;
  smallest: number;
  largest: number;
  instances: number;
}

function conversionOf({ scalar, kind, normalized }: VertexInput): Conversion {
  if (scalar >= Scalar.Float16 === (kind === 'float')) return Conversion.None;
  if (kind === 'float') return normalized ? Conversion.Normalize : Conversion.ToFloat;
  return kind === 'uint' ? Conversion.ToUint : Conversion.ToInt;
}

function elementBytes({ scalar, size }: VertexInput): number {
  if (scalar === Scalar.Int2101010 || scalar === Scalar.Uint2101010) return 4;
  return size * (scalar <= Scalar.Uint8 ? 1 : scalar <= Scalar.Uint16 || scalar === Scalar.Float16 ? 2 : 4);
}

function writeInput({ heap }: Pass, binding: number, input: VertexInput, range: VertexRange): void {
  const { buffer, stride, divisor, constant, instanceVector } = input;
  for (let i = 0; i < 4; i++) heap.setWord(binding + InputBinding.fallback + i * 4, buffer ? 0 : constant[i]);
  heap.setWord(binding + InputBinding.divisor, divisor);
  if (!buffer) {
    heap.setWord(
      binding + InputBinding.source,
      instanceVector === undefined ? InputSource.Fallback : InputSource.Instance,
    );
    return heap.setWord(binding + InputBinding.address, instanceVector ?? 0);
  }
  const offset = input.offset + (divisor ? 0 : range.first * stride);
  const bytes = elementBytes(input);
  const held = Math.floor((buffer.bytes - offset - bytes) / stride) + 1;
  heap.setWord(binding + InputBinding.source, held > 0 ? InputSource.Array : InputSource.Fallback);
  if (input.size < 4) heap.setWord(binding + InputBinding.fallback + 12, input.kind === 'float' ? FLOAT_ONE : 1);
  if (held <= 0) return;
  heap.setWord(binding + InputBinding.stride, stride);
  heap.setWord(binding + InputBinding.size, input.size);
  heap.setWord(binding + InputBinding.scalar, input.scalar);
  heap.setWord(binding + InputBinding.conversion, conversionOf(input));
  const wanted = divisor ? Math.floor((range.instances - 1) / divisor) : range.largest;
  heap.setWord(binding + InputBinding.limit, wanted < held ? 0 : held);
  const [first, last] = [Math.min(divisor ? 0 : range.smallest, held - 1), Math.min(wanted, held - 1)];
  buffer.point(binding + InputBinding.address, offset, offset + first * stride, offset + last * stride + bytes);
}

/** `inputs` goes by the program's input slot. Those past its `inputCount` are ignored. */
export function writeProgramShading(
  pass: Pass,
  draw: number,
  shading: Shading,
  inputs: readonly VertexInput[],
  range: VertexRange,
): void {
  const { heap } = pass;
  const { program, textures, textureOffsets } = shading;
  const inputCount = program.isEmitted ? program.emit().inputCount : inputs.length;
  heap.setWord(draw + Draw.program, program.runIn(pass));

  const uniforms = pass.reserve(shading.uniforms.byteLength);
  heap.i32.set(shading.uniforms, uniforms >>> 2);
  for (let i = 0; i < textureOffsets.length; i++)
    heap.setWord(uniforms + textureOffsets[i], sampleIn(pass, textures[i]));
  heap.setWord(draw + Draw.uniforms, uniforms);

  const table = pass.reserve(inputCount * InputBinding.BYTES);
  for (let slot = 0; slot < inputCount; slot++)
    writeInput(pass, table + slot * InputBinding.BYTES, inputs[slot], range);
  heap.setWord(draw + Draw.inputs, table);
  heap.setWord(draw + Draw.firstVertex, range.first);
}

/** The rest of a draw's shading, which only the program's code can tell. */
export function writeProgramTraits({ heap }: Pass, draw: number, code: ProgramCode): void {
  const { smoothCount, flatCount, clipCount, pointSizeSlot, discards, replacesDepth, coverageCount } = code;
  const alphaToCoverage = heap.flag(draw + Draw.alphaToCoverage);
  heap.setWord(draw + Draw.pointSizeSlot, pointSizeSlot);
  heap.setWord(draw + Draw.varyingCount, smoothCount + flatCount + clipCount + (pointSizeSlot === NO_SLOT ? 0 : 1));
  const clips = (heap.u8[draw + Draw.clipDistances] &= (1 << clipCount) - 1) !== 0;
  heap.setFlag(draw + Draw.discards, discards || replacesDepth || alphaToCoverage || clips);
  heap.setFlag(draw + Draw.replacesDepth, replacesDepth);
  heap.setFlag(draw + Draw.testsCoverageFirst, coverageCount !== NO_SLOT && !alphaToCoverage);
}

/** A program that draws a mesh. */
export interface MeshShading extends Shading {
  inputs: readonly VertexInput[];
  /** Whether any input is a vector of the instance. */
  readsInstance: boolean;
}

export function writeMeshShading(pass: Pass, draw: number, shading: MeshShading, { shape }: Mesh): ShadingTraits {
  const range = { first: 0, smallest: 0, largest: shape.vertexCount - 1, instances: 1 };
  writeProgramShading(pass, draw, shading, shading.inputs, range);
  // The core puts the instances' matrices through this one.
  if (shading.readsInstance || pass.heap.word(draw + Draw.instanceMatrices))
    pass.heap.setWord(draw + Draw.matrix, storeIdentity(pass));
  const code = shading.program.emit();
  writeProgramTraits(pass, draw, code);
  return code;
}
