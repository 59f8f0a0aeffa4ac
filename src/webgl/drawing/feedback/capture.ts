import type { CaptureOutput, Shading, Vertices } from '../../../device/index.js';
import { GL } from '../../api/constants.js';
import { EnumMap, invalidOperation } from '../../api/errors.js';
import type { BufferObject, BufferRange } from '../../buffers/buffer-object.js';
import type { Context } from '../../context/context.js';
import type { FeedbackLayout } from '../../programs/feedback-layout.js';

const SLOT_BYTES = 4;

export const PRIMITIVE_SIZES = new EnumMap('POINTS, LINES or TRIANGLES', [
  [GL.POINTS, 1],
  [GL.LINES, 2],
  [GL.TRIANGLES, 3],
]);

type Varyings = FeedbackLayout['varyings'];

/** One range of a buffer, and what each vertex adds to it. */
interface Stream {
  readonly range: BufferRange;
  readonly buffer: BufferObject;
  readonly varyings: Varyings;
  readonly stride: number;
}

function streamsOf({ isInterleaved, varyings: all }: FeedbackLayout, ranges: readonly BufferRange[]): Stream[] {
  if (all.length === 0) invalidOperation('the program has no transform feedback varyings');
  return (isInterleaved ? [all] : all.map((varying) => [varying])).map((varyings, index) => {
    const range = ranges[index];
    const buffer = range.buffer ?? invalidOperation(`no buffer is bound to index ${index}`);
    if (ranges.some((other) => other !== range && other.buffer === buffer)) {
      invalidOperation('one buffer is bound to two indices');
    }
    return {
      range,
      buffer,
      varyings,
      stride: varyings.reduce((sum, { slotCount }) => sum + slotCount * SLOT_BYTES, 0),
    };
  });
}

/** All that happens between beginTransformFeedback and endTransformFeedback. */
export class Capture {
  private readonly primitiveSize: number;
  private readonly streams: readonly Stream[];
  private vertexCount = 0;

  constructor(
    private readonly context: Context,
    private readonly mode: number,
    readonly program: object,
    layout: FeedbackLayout,
    ranges: readonly BufferRange[],
  ) {
    this.primitiveSize = PRIMITIVE_SIZES.get(mode);
    this.streams = streamsOf(layout, ranges);
    for (const { buffer } of this.streams) buffer.captures++;
  }

  end(): void {
    for (const { buffer } of this.streams) buffer.captures--;
  }

  /** The vertices of a draw that make whole primitives. */
  capturedOf(count: number): number {
    return count - (count % this.primitiveSize);
  }

  checkDraw(mode: number, addedVertices: number): void {
    if (mode !== this.mode) invalidOperation('the mode is not that of the active transform feedback');
    for (const { range, buffer, stride } of this.streams) {
      if (range.buffer !== buffer) invalidOperation('a buffer of the transform feedback has been deleted');
      this.context.buffers.checkUsable(buffer);
      if ((this.vertexCount + addedVertices) * stride > range.size) {
        invalidOperation('a buffer of the transform feedback has too little room');
      }
    }
  }

  add(vertices: Vertices, shading: Shading): void {
    const count = this.capturedOf(vertices.count);
    if (count === 0) return;
    const { queue, queries } = this.context;
    queue.capture({ ...vertices, count }, shading, this.nextOutputs());
    const added = count * vertices.instances;
    this.vertexCount += added;
    if (queries.feedback) queries.feedback.primitives += added / this.primitiveSize;
  }

  private nextOutputs(): CaptureOutput[] {
    const outputs: CaptureOutput[] = [];
    for (const { range, buffer, varyings, stride } of this.streams) {
      let offset = range.offset + this.vertexCount * stride;
      for (const { firstSlot, slotCount } of varyings) {
        outputs.push({ buffer: buffer.storage!, offset, stride, firstSlot, slotCount });
        offset += slotCount * SLOT_BYTES;
      }
    }
    return outputs;
  }
}
