// Where buffers are bound.
import { GL } from '../api/constants.js';
import { EnumMap, invalidOperation } from '../api/errors.js';
import { checkLive, exchange } from '../api/objects.js';
import type { Context } from '../context/context.js';
import {
  type BufferObject,
  type BufferRange,
  MAX_UNIFORM_BUFFER_BINDINGS,
  anyRangeHas,
  createRanges,
} from './buffer-object.js';

/** The targets that the context itself keeps. ELEMENT_ARRAY_BUFFER is the vertex array's. */
enum Slot {
  Array,
  CopyRead,
  CopyWrite,
  PixelPack,
  PixelUnpack,
  Uniform,
  Feedback,
  Count,
}

const SLOTS = new EnumMap('a buffer target', [
  [GL.ARRAY_BUFFER, Slot.Array],
  [GL.COPY_READ_BUFFER, Slot.CopyRead],
  [GL.COPY_WRITE_BUFFER, Slot.CopyWrite],
  [GL.PIXEL_PACK_BUFFER, Slot.PixelPack],
  [GL.PIXEL_UNPACK_BUFFER, Slot.PixelUnpack],
  [GL.UNIFORM_BUFFER, Slot.Uniform],
  [GL.TRANSFORM_FEEDBACK_BUFFER, Slot.Feedback],
]);

export class BufferState {
  readonly uniformRanges = createRanges(MAX_UNIFORM_BUFFER_BINDINGS);
  private readonly slots = Array.from({ length: Slot.Count }, (): BufferObject | null => null);

  constructor(private readonly context: Context) {}

  /** In WebGL 1, the targets of WebGL 2 have nothing bound. */
  bound(target: number): BufferObject | null {
    return target === GL.ELEMENT_ARRAY_BUFFER ? this.context.vertices.array.indices : this.slots[SLOTS.get(target)];
  }

  /** The buffer that a call names by its target. */
  named(target: number): BufferObject {
    this.checkTarget(target);
    return this.bound(target) ?? invalidOperation('no buffer is bound to the target');
  }

  uniformRange(index: number): (BufferRange & { buffer: BufferObject }) | undefined {
    const range = this.uniformRanges[index];
    return range.buffer ? (range as BufferRange & { buffer: BufferObject }) : undefined;
  }

  bind(target: number, buffer: BufferObject | null): void {
    this.checkTarget(target);
    checkLive(this.context, buffer);
    if (buffer) {
      const kind = target === GL.ELEMENT_ARRAY_BUFFER ? 'indices' : 'data';
      const takesBoth = target === GL.COPY_READ_BUFFER || target === GL.COPY_WRITE_BUFFER;
      buffer.holds ??= kind;
      if (buffer.holds !== kind && !takesBoth) invalidOperation('a buffer holds either indices or other data');
    }
    if (target === GL.ELEMENT_ARRAY_BUFFER) {
      const { array } = this.context.vertices;
      array.indices = exchange(array.indices, buffer);
    } else {
      // These hold no reference, for deleting a buffer empties them.
      this.slots[SLOTS.get(target)] = buffer;
    }
  }

  /** Takes it out of the context, and out of the vertex array and the transform feedback that are bound. */
  unbind(buffer: BufferObject): void {
    const { vertices, feedback } = this.context;
    for (let slot = 0; slot < this.slots.length; slot++) if (this.slots[slot] === buffer) this.slots[slot] = null;
    for (const range of this.uniformRanges) if (range.buffer === buffer) range.set(null);
    feedback.current.detach(buffer);
    vertices.array.detach(buffer);
    vertices.noteChange();
  }

  /** What transform feedback may write to cannot be used while it is also bound elsewhere. */
  checkUsable(buffer: BufferObject): void {
    if (anyRangeHas(this.context.feedback.current.ranges, buffer) && this.isBoundOutsideFeedback(buffer)) {
      invalidOperation('the buffer is bound both for transform feedback and elsewhere');
    }
  }

  private isBoundOutsideFeedback(buffer: BufferObject): boolean {
    for (let slot = Slot.Array; slot < Slot.Feedback; slot++) if (this.slots[slot] === buffer) return true;
    return anyRangeHas(this.uniformRanges, buffer) || this.context.vertices.array.reads(buffer);
  }

  private checkTarget(target: number): void {
    if (target === GL.ARRAY_BUFFER || target === GL.ELEMENT_ARRAY_BUFFER) return;
    if (this.context.version === 1) SLOTS.refuse(target);
    SLOTS.get(target);
  }
}
