// Writes the stencil and blend state of a draw.
import {
  Blend,
  Blending as BlendingRecord,
  type Compare,
  Draw,
  Equation,
  StencilFace as FaceRecord,
  Factor,
  StencilOp,
} from '../generated/layout.js';
import type { Heap } from '../memory/heap.js';
import type { Pass } from '../passes/pass.js';

export interface StencilFace {
  compare: Compare;
  /** Each is 0 to 255. */
  reference: number;
  readMask: number;
  writeMask: number;
  fail: StencilOp;
  depthFail: StencilOp;
  pass: StencilOp;
}

/** Returns whether the face may change a value. */
function writeFace(heap: Heap, record: number, face: StencilFace): boolean {
  const { writeMask, fail, depthFail, pass } = face;
  heap.setWord(record + FaceRecord.compare, face.compare);
  heap.setWord(record + FaceRecord.reference, face.reference);
  heap.setWord(record + FaceRecord.readMask, face.readMask);
  heap.setWord(record + FaceRecord.writeMask, writeMask);
  heap.setWord(record + FaceRecord.fail, fail);
  heap.setWord(record + FaceRecord.depthFail, depthFail);
  heap.setWord(record + FaceRecord.pass, pass);
  return writeMask !== 0 && (fail !== StencilOp.Keep || depthFail !== StencilOp.Keep || pass !== StencilOp.Keep);
}

export function writeStencil(pass: Pass, draw: number, front: StencilFace, back: StencilFace): void {
  const { heap } = pass;
  const faces = pass.reserve(2 * FaceRecord.BYTES);
  const frontWrites = writeFace(heap, faces, front);
  const backWrites = writeFace(heap, faces + FaceRecord.BYTES, back);
  heap.setWord(draw + Draw.stencil, faces);
  heap.setFlag(draw + Draw.writesStencil, frontWrites || backWrites);
}

export interface Blending {
  sourceColor: Factor;
  destinationColor: Factor;
  sourceAlpha: Factor;
  destinationAlpha: Factor;
  colorEquation: Equation;
  alphaEquation: Equation;
  /** Not clamped. */
  constant: ArrayLike<number>;
}

const BY_ALPHA = (1 << Factor.Zero) | (1 << Factor.One) | (1 << Factor.SourceAlpha) | (1 << Factor.OneMinusSourceAlpha);

/** The core's quickest way that gives this blend. */
function classify(blending: Readonly<Blending>): Blend {
  const { sourceColor, destinationColor, sourceAlpha, destinationAlpha } = blending;
  const used = (1 << sourceColor) | (1 << destinationColor) | (1 << sourceAlpha) | (1 << destinationAlpha);
  if (blending.colorEquation !== Equation.Add || blending.alphaEquation !== Equation.Add || used & ~BY_ALPHA)
    return Blend.General;
  if (sourceAlpha !== Factor.One || destinationColor !== destinationAlpha) return Blend.ByAlpha;
  if (sourceColor === Factor.One && destinationColor === Factor.Zero) return Blend.None;
  if (destinationColor !== Factor.OneMinusSourceAlpha) return Blend.ByAlpha;
  if (sourceColor === Factor.One) return Blend.Premultiplied;
  return sourceColor === Factor.SourceAlpha ? Blend.Alpha : Blend.ByAlpha;
}

export function writeBlending(pass: Pass, draw: number, blending: Readonly<Blending>): void {
  const { heap } = pass;
  const record = pass.reserve(BlendingRecord.BYTES);
  for (let i = 0; i < 4; i++) heap.setFloat(record + BlendingRecord.constant + i * 4, blending.constant[i]);
  heap.setWord(record + BlendingRecord.sourceColor, blending.sourceColor);
  heap.setWord(record + BlendingRecord.destinationColor, blending.destinationColor);
  heap.setWord(record + BlendingRecord.colorEquation, blending.colorEquation);
  heap.setWord(record + BlendingRecord.sourceAlpha, blending.sourceAlpha);
  heap.setWord(record + BlendingRecord.destinationAlpha, blending.destinationAlpha);
  heap.setWord(record + BlendingRecord.alphaEquation, blending.alphaEquation);
  heap.setWord(draw + Draw.blending, record);
  heap.setWord(draw + Draw.blend, classify(blending));
}
