// Turns accessors into arrays: only those that are used, and each once.
import type { GLTF } from '@gltf-transform/core';
import type { Steps } from '../../common/pace.js';
import { inChunks, once } from '../steps.js';
import type { LimitCounter } from './limits.js';

export type Values = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;

interface ValuesType {
  new (length: number): Values;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Values;
  BYTES_PER_ELEMENT: number;
}

export interface Accessor extends GLTF.IAccessor {
  /** What Draco has given, in a buffer view's place. */
  decoded?: Values;
}

export const COMPONENT_TYPES: Record<number, ValuesType | undefined> = {
  5120: Int8Array,
  5121: Uint8Array,
  5122: Int16Array,
  5123: Uint16Array,
  5125: Uint32Array,
  5126: Float32Array,
};
export const SIZES: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };

/** What stands for 1 in a normalized accessor, by component type. */
const FULL_SCALES: Record<number, number> = { 5120: 127, 5121: 255, 5122: 32767, 5123: 65535, 5125: 4294967295 };

/** A compressed view is decoded when it is first asked for. */
export type ViewReader = (index: number) => Uint8Array;

type Span = Pick<GLTF.IAccessor, 'bufferView' | 'byteOffset' | 'componentType'>;

export class Accessors {
  private readonly asFloats = new Map<Accessor, Float32Array>();
  private readonly asIndices = new Map<Accessor, { values: Values; largest: number }>();
  private readonly asColors = [0, 1].map(() => new Map<Accessor, Float32Array>());

  constructor(
    private readonly json: GLTF.IGLTF,
    private readonly readView: ViewReader,
    private readonly limits: LimitCounter,
  ) {}

  at(index: number): Accessor {
    return this.json.accessors![index];
  }

  /** The values, which must come `size` to an element. An accessor always gives the same array. */
  *floats(accessor: Accessor, name: string, size: number): Steps<Float32Array> {
    checkSize(accessor, name, size);
    return yield* once(this.asFloats, accessor, () => this.convert(accessor, name));
  }

  /** rgba, from rgba or from rgb and `alpha`. */
  colors(accessor: Accessor, name: string, alpha: 0 | 1 = 1): Steps<Float32Array> {
    if (SIZES[accessor.type] !== 3) return this.floats(accessor, name, 4);
    return once(this.asColors[alpha], accessor, () => this.addAlpha(accessor, name, alpha));
  }

  *indices(accessor: Accessor, vertexCount: number): Steps<Values> {
    checkSize(accessor, 'indices', 1);
    const { values, largest } = yield* once(this.asIndices, accessor, () => this.readIndices(accessor));
    if (largest >= vertexCount)
      throw new RangeError(`index ${largest} is out of range: the mesh has ${vertexCount} vertices`);
    return values;
  }

  private *convert(accessor: Accessor, name: string): Steps<Float32Array> {
    const floats = (yield* this.read(accessor, name, Float32Array)) as Float32Array;
    const fullScale = FULL_SCALES[accessor.componentType];
    if (accessor.normalized && fullScale) {
      yield* inChunks(floats.length, (first, end) => {
        for (let i = first; i < end; i++) floats[i] = Math.max(floats[i] / fullScale, -1);
      });
    }
    return floats;
  }

  private *addAlpha(accessor: Accessor, name: string, alpha: number): Steps<Float32Array> {
    const rgba = this.limits.newFloats(accessor.count * 4, name);
    const rgb = yield* this.convert(accessor, name);
    yield* inChunks(accessor.count, (first, end) => {
      for (let from = first * 3, to = first * 4; from < end * 3; from += 3, to += 4) {
        rgba[to] = rgb[from];
        rgba[to + 1] = rgb[from + 1];
        rgba[to + 2] = rgb[from + 2];
        rgba[to + 3] = alpha;
      }
    });
    this.limits.budget.giveBack(rgb.byteLength);
    return rgba;
  }

  private *readIndices(accessor: Accessor): Steps<{ values: Values; largest: number }> {
    const values = yield* this.read(accessor, 'indices', COMPONENT_TYPES[accessor.componentType]!);
    let largest = -1;
    yield* inChunks(values.length, (first, end) => {
      let most = largest;
      for (let i = first; i < end; i++) {
        const index = values[i];
        if (index >>> 0 !== index) throw new RangeError(`index ${index} is out of range: it must be a whole number`);
        if (index > most) most = index;
      }
      largest = most;
    });
    return { values, largest };
  }

  private *read(accessor: Accessor, name: string, Type: ValuesType): Steps<Values> {
    const { count, sparse, decoded } = accessor;
    if (decoded instanceof Type) return decoded;
    const size = SIZES[accessor.type];
    const values = yield* this.copy(accessor, count, size, name, Type, decoded);
    if (!sparse || decoded) return values;

    const places = yield* this.copy(sparse.indices, sparse.count, 1, name, Uint32Array);
    const span = { ...sparse.values, componentType: accessor.componentType };
    const changes = yield* this.copy(span, sparse.count, size, name, Type);
    yield* inChunks(sparse.count, (first, end) => {
      for (let i = first; i < end; i++) {
        if (places[i] >= count)
          throw new RangeError(`sparse index ${places[i]} is out of range: its accessor has ${count} elements`);
        for (let j = 0; j < size; j++) values[places[i] * size + j] = changes[i * size + j];
      }
    });
    this.limits.budget.giveBack(places.byteLength + changes.byteLength);
    return values;
  }

  /** Zeros, if the span has no buffer view. */
  private *copy(span: Span, count: number, size: number, name: string, Type: ValuesType, decoded?: Values) {
    this.limits.addArray(count * size * Type.BYTES_PER_ELEMENT, name);
    const values = new Type(count * size);
    if (decoded) yield* gather(values, decoded, size, size);
    if (decoded || span.bufferView === undefined || count === 0) return values;

    const Stored = COMPONENT_TYPES[span.componentType]!;
    const width = Stored.BYTES_PER_ELEMENT;
    // Some exporters write a stride of 0 for tightly packed data.
    let stride = this.json.bufferViews![span.bufferView].byteStride || size * width;
    let bytes = this.readView(span.bufferView).subarray(span.byteOffset);
    const scratch = bytes.byteOffset % width || stride % width ? count * size * width : 0;
    if (scratch) {
      this.limits.budget.take(scratch, name);
      const aligned = new Uint8Array(scratch);
      yield* gather(aligned, bytes, size * width, stride);
      [bytes, stride] = [aligned, size * width];
    }
    const stored = new Stored(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / width));
    yield* gather(values, stored, size, stride / width);
    this.limits.budget.giveBack(scratch);
    return values;
  }
}

function checkSize({ type }: Accessor, name: string, size: number): void {
  if (SIZES[type] !== size) throw new TypeError(`${name} must have ${size} numbers an element, but is ${type}`);
}

/** Fills `to` with elements of `size` values, which start `stride` values apart in `from`. */
function gather(to: Values, from: Values, size: number, stride: number): Steps {
  return inChunks(to.length / size, (first, end) => {
    if (stride === size) return to.set(from.subarray(first * size, end * size), first * size);
    for (let i = first; i < end; i++) for (let j = 0; j < size; j++) to[i * size + j] = from[i * stride + j];
  });
}
