// Transform feedback: runs a vertex stage on vertices in order, and stores its varyings.
import { CLUSTER_VERTICES, Capture, CaptureOutput, Draw } from '../../layout';
import { recordAt } from '../../simd';
import { frame, reserve } from '../../workspace';
import { fragments } from '../fragments';
import { forgetDraw } from './call';
import { instanceIds, shadeVertices } from './stages';

const vertexIds = reserve(CLUSTER_VERTICES * 4);
const positions = reserve(CLUSTER_VERTICES * 16);

/** A task: as many vertices as a cluster can have, counted through all instances. */
export function captureVertices(index: i32): void {
  const job = changetype<Capture>(frame.job),
    draw = changetype<Draw>(job.draw);
  const first = <u32>index * CLUSTER_VERTICES,
    count = min<u32>(job.count * draw.instanceCount - first, CLUSTER_VERTICES);
  for (let vertex: u32 = 0; vertex < count + 3 && vertex < <u32>CLUSTER_VERTICES; vertex++) {
    const number = first + min(vertex, count - 1);
    store<u32>(vertexIds + vertex * 4, number % job.count);
    store<u32>(instanceIds + vertex * 4, number / job.count);
  }
  // The fragments' scratch memory is free now, and more than large enough.
  const varyings = changetype<usize>(fragments);
  forgetDraw();
  shadeVertices(draw, null, vertexIds, (count + 3) >> 2, positions, varyings);
  if (frame.isHalted) return;

  for (let number = 0; number < job.outputCount; number++) {
    const output = recordAt<CaptureOutput>(job.outputs, number);
    for (let vertex: u32 = 0; vertex < count; vertex++) {
      const from = varyings + ((vertex >> 2) * draw.varyingCount + output.firstSlot) * 16 + (vertex & 3) * 4,
        to = output.address + (first + vertex) * output.stride;
      for (let slot = 0; slot < output.slotCount; slot++) store<u32>(to + slot * 4, load<u32>(from + slot * 16));
    }
  }
}
