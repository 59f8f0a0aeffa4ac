// Writes a draw's program, uniforms, textures and vertex inputs.
import type { Device } from '../device.js';
import { writeProgram } from '../draws/program.js';
import { Conversion, Draw, InputBinding, InputSource, Scalar } from '../generated/layout.js';
import type { DrawList } from '../passes/draw-list.js';
import type { Pass } from './recorder.js';
import { storeTexture } from './textures.js';
import type { Shading, VertexInput, Vertices } from './types.js';

const FLOAT_ONE = 0x3f800000;

/** `pass` is the one that `list` belongs to, if the draw is to wait. */
export function writeShading(
  device: Device,
  list: DrawList,
  pass: Pass | undefined,
  draw: number,
  shading: Shading,
): void {
  const { heap } = device;
  const { program, textures, textureOffsets } = shading;
  const uniforms = list.reserve(shading.uniforms.byteLength);
  heap.i32.set(shading.uniforms, uniforms >>> 2);
  for (let i = 0; i < textureOffsets.length; i++) {
    const view = textures[i];
    const record = list.recordOf(view) ?? list.remember(view, storeTexture(device, list, pass, view));
    heap.setWord(uniforms + textureOffsets[i], record);
  }
  heap.setWord(draw + Draw.uniforms, uniforms);
  pass?.uses.add(program);
  writeProgram(heap, draw, program.address, program.code);
}

function conversionOf({ scalar, isInteger, normalized }: VertexInput): Conversion {
  if (isInteger || scalar >= Scalar.Float16) return Conversion.None;
  return normalized ? Conversion.Normalize : Conversion.ToFloat;
}

function elementBytes({ scalar, size }: VertexInput): number {
  if (scalar === Scalar.Int2101010 || scalar === Scalar.Uint2101010) return 4;
  return size * (scalar <= Scalar.Uint8 ? 1 : scalar <= Scalar.Uint16 || scalar === Scalar.Float16 ? 2 : 4);
}

/** The draw reads vertices `smallest` to `largest`, counted from `firstVertex`. */
export function writeInputs(
  { heap }: Device,
  list: DrawList,
  pass: Pass | undefined,
  draw: number,
  { inputs, instances }: Vertices,
  inputCount: number,
  firstVertex: number,
  smallest: number,
  largest: number,
): void {
  const table = list.reserve(inputCount * InputBinding.BYTES);
  heap.setWord(draw + Draw.inputs, table);
  heap.setWord(draw + Draw.firstVertex, firstVertex);
  for (let slot = 0; slot < inputCount; slot++) {
    const input = inputs[slot];
    const { buffer, stride, divisor, constant } = input;
    const binding = table + slot * InputBinding.BYTES;
    for (let i = 0; i < 4; i++) heap.setWord(binding + InputBinding.fallback + i * 4, buffer ? 0 : constant[i]);
    heap.setWord(binding + InputBinding.source, buffer ? InputSource.Array : InputSource.Fallback);
    heap.setWord(binding + InputBinding.divisor, divisor);
    if (!buffer) continue;

    heap.setWord(binding + InputBinding.fallback + 12, input.isInteger ? 1 : FLOAT_ONE);
    heap.setWord(binding + InputBinding.stride, stride);
    heap.setWord(binding + InputBinding.size, input.size);
    heap.setWord(binding + InputBinding.scalar, input.scalar);
    heap.setWord(binding + InputBinding.conversion, conversionOf(input));
    const offset = input.offset + (divisor ? 0 : firstVertex * stride);
    const first = offset + (divisor ? 0 : smallest * stride);
    const last = offset + (divisor ? Math.floor((instances - 1) / divisor) : largest) * stride;
    const end = last + elementBytes(input);
    buffer.point(pass, binding + InputBinding.address, offset, first, end);
  }
}
