// Transform feedback. It runs at once, so that a buffer is never both pending and read.
import { CLUSTER_VERTICES, Capture, CaptureOutput as OutputRecord, Draw, Frame } from '../generated/layout.js';
import { DrawList } from '../passes/draw-list.js';
import { LoopBudgetError } from '../passes/passes.js';
import type { Round } from '../threads/task-board.js';
import type { Recorder } from './recorder.js';
import { writeInputs, writeShading } from './shading.js';
import type { CaptureOutput, Shading, Vertices } from './types.js';

export function capture(
  recorder: Recorder,
  vertices: Vertices,
  shading: Shading,
  outputs: readonly CaptureOutput[],
): void {
  const { device } = recorder;
  const { heap, frame } = device;
  const { first, count, instances } = vertices;
  const total = count * instances;
  if (total === 0) return;
  for (const { images } of shading.textures) for (const image of images) image.finish();
  for (const { buffer, offset, stride } of outputs) buffer.willChange(offset, offset + total * stride);

  const list = new DrawList(heap);
  try {
    const draw = list.reserveZeroed(Draw.BYTES);
    writeShading(device, list, undefined, draw, shading);
    writeInputs(device, list, undefined, draw, vertices, shading.program.code.inputCount, first, 0, count - 1);
    heap.setWord(draw + Draw.instanceCount, instances);
    const [job, table] = [list.reserve(Capture.BYTES), list.reserve(outputs.length * OutputRecord.BYTES)];
    heap.setWord(job + Capture.draw, draw);
    heap.setWord(job + Capture.count, count);
    heap.setWord(job + Capture.outputs, table);
    heap.setWord(job + Capture.outputCount, outputs.length);
    outputs.forEach((output, index) => {
      const record = table + index * OutputRecord.BYTES;
      heap.setWord(record + OutputRecord.address, output.buffer.address + output.offset);
      for (const field of ['stride', 'firstSlot', 'slotCount'] as const)
        heap.setWord(record + OutputRecord[field], output[field]);
    });
    heap.setWord(frame + Frame.job, job);
    recorder.runRounds(runStage(total));
  } finally {
    list.release();
  }

  function* runStage(vertexCount: number): Generator<Round> {
    heap.setFlag(frame + Frame.isHalted, false);
    yield ['captureVertices', Math.ceil(vertexCount / CLUSTER_VERTICES)];
    if (heap.flag(frame + Frame.isHalted)) throw new LoopBudgetError();
  }
}
