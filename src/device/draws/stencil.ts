import { type Compare, Draw, StencilFace as FaceRecord, StencilOp } from '../generated/layout.js';
import type { Heap } from '../heap.js';
import type { DrawList } from '../passes/draw-list.js';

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

export function writeStencil(heap: Heap, list: DrawList, draw: number, front: StencilFace, back: StencilFace): void {
  const faces = list.reserve(2 * FaceRecord.BYTES);
  const frontWrites = writeFace(heap, faces, front);
  const backWrites = writeFace(heap, faces + FaceRecord.BYTES, back);
  heap.setWord(draw + Draw.stencil, faces);
  heap.setFlag(draw + Draw.writesStencil, frontWrites || backWrites);
}
