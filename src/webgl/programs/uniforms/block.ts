// Copies a uniform buffer's std140 layout into the packed one that a program's code reads.
import { MAX_BLOCK_BYTES } from '../../../shader/glsl/limits.js';
import type { ActiveBlock, ActiveUniform } from '../../../shader/glsl/reflect/uniforms.js';
import { invalidOperation } from '../../api/errors.js';
import type { Context } from '../../context/context.js';
import { LinkError } from '../shader-object.js';

/** From this many words on, a copy in one piece is worth the view that it needs. */
const LONG_RUN = 128;

/** Words that follow one another in both layouts. */
interface Run {
  source: number;
  length: number;
  isBoolean: boolean;
}

/** In the packed order. */
function runsOf(members: readonly ActiveUniform[]): Run[] {
  const runs: Run[] = [];
  function add(source: number, isBoolean: boolean): void {
    const last = runs.at(-1);
    if (last?.isBoolean === isBoolean && last.source + last.length === source) last.length++;
    else runs.push({ source, length: 1, isBoolean });
  }
  for (const { type, length, offset, arrayStride, matrixStride, isRowMajor } of members) {
    if (type.kind !== 'numeric') continue;
    const [columnStride, rowStride] = isRowMajor ? [4, matrixStride] : [matrixStride, 4];
    for (let element = 0; element < length; element++) {
      for (let column = 0; column < type.columns; column++) {
        const start = offset + element * arrayStride + column * columnStride;
        for (let row = 0; row < type.rows; row++) add((start + row * rowStride) / 4, type.scalar === 'bool');
      }
    }
  }
  return runs;
}

export class UniformBlock {
  binding = 0;
  private runs: readonly Run[] | undefined;
  /** All of the memory that buffers lay in at the last draw. */
  private memory: Int32Array = new Int32Array(0);

  constructor(readonly layout: ActiveBlock) {
    if (layout.bytes > MAX_BLOCK_BYTES)
      throw new LinkError(`the uniform block '${layout.name}' is larger than ${MAX_BLOCK_BYTES} bytes`);
  }

  load({ buffers }: Context, area: Int32Array): void {
    const { name, bytes, areaOffset } = this.layout;
    const range = buffers.uniformRange(this.binding);
    if (!range) invalidOperation(`no buffer is bound for the uniform block '${name}'`);
    const { buffer, offset, size } = range;
    if (size < bytes) invalidOperation(`the uniform block '${name}' needs ${bytes} bytes, but its buffer has ${size}`);
    buffers.checkUsable(buffer);
    if (areaOffset === undefined) return;
    const view = buffer.read(offset, bytes);
    if (this.memory.buffer !== view.buffer) this.memory = new Int32Array(view.buffer);
    this.copy(view.byteOffset / 4, area, areaOffset / 4);
  }

  private copy(origin: number, area: Int32Array, target: number): void {
    const { memory } = this;
    for (const { source, length, isBoolean } of (this.runs ??= runsOf(this.layout.members))) {
      const first = origin + source;
      if (isBoolean) for (let i = 0; i < length; i++) area[target + i] = memory[first + i] ? -1 : 0;
      else if (length >= LONG_RUN) area.set(memory.subarray(first, first + length), target);
      else for (let i = 0; i < length; i++) area[target + i] = memory[first + i];
      target += length;
    }
  }
}
