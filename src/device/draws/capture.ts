// Transform feedback: a pass that runs only the vertex stage, on each instance's vertices in order, without indices.
import type { Dispatches } from '../commands/command-list.js';
import type { Device } from '../device.js';
import { CLUSTER_VERTICES, Capture, CaptureOutput as OutputRecord, Draw, Frame } from '../generated/layout.js';
import { JobPass, LoopBudgetError } from '../passes/pass.js';
import type { Buffer } from '../resources/buffer.js';
import type { Vertices } from './draw.js';
import { type Shading, writeProgramShading, writeProgramTraits } from './program-shading.js';

/** Vertex i's varying slots from `firstSlot` on go to `offset + i * stride`. */
export interface CaptureOutput {
  buffer: Buffer;
  offset: number;
  stride: number;
  firstSlot: number;
  slotCount: number;
}

function* capture({ heap, frame }: Device, job: number, vertexCount: number): Dispatches {
  heap.setWord(frame + Frame.job, job);
  heap.setFlag(frame + Frame.isHalted, false);
  yield ['captureVertices', Math.ceil(vertexCount / CLUSTER_VERTICES)];
  if (heap.flag(frame + Frame.isHalted)) throw new LoopBudgetError();
}

export function recordCapture(vertices: Vertices, shading: Shading, outputs: readonly CaptureOutput[]): void {
  const { first, count, instances } = vertices;
  const { recorder } = shading.program;
  const total = count * instances;
  if (total === 0) return;
  recorder.keepWithinBounds();
  const pass = new JobPass(recorder, total);
  const { heap } = pass;
  const draw = pass.reserveZeroed(Draw.BYTES);
  writeProgramShading(pass, draw, shading, vertices.inputs, { first, smallest: 0, largest: count - 1, instances });
  writeProgramTraits(pass, draw, shading.program.emit());
  heap.setWord(draw + Draw.instanceCount, instances);
  const [job, table] = [pass.reserve(Capture.BYTES), pass.reserve(outputs.length * OutputRecord.BYTES)];
  heap.setWord(job + Capture.draw, draw);
  heap.setWord(job + Capture.count, count);
  heap.setWord(job + Capture.outputs, table);
  heap.setWord(job + Capture.outputCount, outputs.length);
  outputs.forEach((output, index) => {
    const { buffer, offset, stride } = output;
    const record = table + index * OutputRecord.BYTES;
    heap.setWord(record + OutputRecord.address, buffer.willCapture(offset, offset + total * stride));
    for (const field of ['stride', 'firstSlot', 'slotCount'] as const)
      heap.setWord(record + OutputRecord[field], output[field]);
  });
  pass.job = () => capture(pass.device, job, total);
}
