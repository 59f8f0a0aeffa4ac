import { OutOfMemoryError, type Buffer } from '../../device/index.js';
import { GL } from '../api/constants.js';
import { exchange, GlObject, objectOf, WebGLBuffer } from '../api/objects.js';
import type { Context } from '../context/context.js';

export const MAX_UNIFORM_BUFFER_BINDINGS = 32;
export const UNIFORM_BUFFER_OFFSET_ALIGNMENT = 16;
export const MAX_FEEDBACK_BUFFERS = 4;
/** What a GLint can report. */
const MAX_BUFFER_BYTES = 2 ** 31 - 1;
export const MAX_ATTRIBUTE_STRIDE = 255;

export class BufferObject extends GlObject {
  /** Its first binding decides this for good. */
  holds: 'indices' | 'data' | undefined;
  usage: number = GL.STATIC_DRAW;
  bytes = 0;
  /** An empty buffer has none. */
  storage: Buffer | undefined;
  /** How many active transform feedback objects, bound or not, have it. */
  captures = 0;

  constructor(context: Context) {
    super(context, WebGLBuffer);
  }

  /** New contents: these bytes, or that many zeros. */
  replace(contents: Uint8Array | number): void {
    if (typeof contents === 'number') return this.allocate(contents);
    if (contents.length !== this.bytes) this.allocate(contents.length);
    this.write(0, contents);
  }

  write(offset: number, data: Uint8Array): void {
    if (data.length > 0) this.storage!.write(offset, data);
  }

  /** A view, valid until the next use of the device. */
  read(offset: number, bytes: number): Uint8Array {
    return bytes > 0 ? this.storage!.read(offset, bytes) : new Uint8Array(0);
  }

  private allocate(bytes: number): void {
    if (bytes > MAX_BUFFER_BYTES) throw new OutOfMemoryError(`a buffer holds at most ${MAX_BUFFER_BYTES} bytes`);
    const storage = bytes > 0 ? this.context.queue.createBuffer(bytes, this) : undefined;
    this.storage?.dispose();
    this.storage = storage;
    this.bytes = bytes;
    this.context.vertices.noteChange();
  }

  protected override free(): void {
    this.allocate(0);
  }
}

export const BufferArgument = objectOf<BufferObject>(WebGLBuffer);

/** An indexed binding point, for uniforms or transform feedback. */
export class BufferRange {
  buffer: BufferObject | null = null;
  offset = 0;
  /** As it was given; 0 means all of the buffer, whatever size that has by then. */
  givenSize = 0;

  /** How much of the range the buffer has. */
  get size(): number {
    const rest = Math.max(0, (this.buffer?.bytes ?? 0) - this.offset);
    return this.givenSize === 0 ? rest : Math.min(this.givenSize, rest);
  }

  set(buffer: BufferObject | null, offset = 0, size = 0): void {
    this.buffer = exchange(this.buffer, buffer);
    this.offset = buffer ? offset : 0;
    this.givenSize = buffer ? size : 0;
  }
}

export const createRanges = (length: number): BufferRange[] => Array.from({ length }, () => new BufferRange());

export function anyRangeHas(ranges: readonly BufferRange[], buffer: BufferObject): boolean {
  for (let index = 0; index < ranges.length; index++) if (ranges[index].buffer === buffer) return true;
  return false;
}
