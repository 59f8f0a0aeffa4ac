// Checks every declared size against the data and the limits, before anything is allocated for it.
import type { GLTF } from '@gltf-transform/core';
import type { Steps } from '../../common/pace.js';
import { forEach } from '../steps.js';
import { COMPONENT_TYPES, SIZES } from './accessors.js';
import { meshoptSourceOf } from './compression/meshopt.js';
import type { Buffers } from './resources.js';

const MAX_ELEMENTS = 2 ** 28;
const MAX_DECODED_BYTES = 2 ** 31;

const bytesOf = (componentType: number): number => COMPONENT_TYPES[componentType]?.BYTES_PER_ELEMENT ?? 0;

function checkCounts(name: string, counts: Record<string, number>): void {
  for (const [field, value] of Object.entries(counts)) {
    if (!Number.isSafeInteger(value) || value < 0)
      throw new RangeError(`${name} has ${JSON.stringify(value)} for its ${field}, which must be a whole number`);
  }
}

export function* checkSizes(json: GLTF.IGLTF, buffers: Buffers): Steps {
  const views = json.bufferViews ?? [];
  let decodedBytes = 0;
  function reserve(bytes: number): void {
    decodedBytes += bytes;
    if (decodedBytes > MAX_DECODED_BYTES)
      throw new RangeError(`the geometry is too large once decoded; the limit is ${MAX_DECODED_BYTES / 2 ** 30} GiB`);
  }

  function measure(view: GLTF.IBufferView, index: number): number {
    const name = `buffer view ${index}`;
    const packed = meshoptSourceOf(view);
    const { buffer, byteOffset = 0, byteLength } = packed ?? view;
    checkCounts(name, { byteOffset, byteLength, byteStride: view.byteStride ?? 0 });
    const [end, available] = [byteOffset + byteLength, buffers.get(buffer)!.length];
    if (end > available)
      throw new RangeError(`buffer ${buffer} is cut short: it has ${available} bytes, and ${name} needs ${end}`);
    if (!packed) return byteLength;
    checkCounts(name, { count: packed.count, byteStride: packed.byteStride });
    reserve(packed.count * packed.byteStride);
    return packed.count * packed.byteStride;
  }
  const viewLengths: number[] = [];
  yield* forEach(views, (view, index) => viewLengths.push(measure(view, index)));

  type Span = { bufferView?: number; byteOffset?: number };
  function checkSpan(name: string, { bufferView, byteOffset = 0 }: Span, count: number, elementBytes: number): void {
    checkCounts(name, { byteOffset, count });
    if (!elementBytes) throw new TypeError(`${name} has an unknown type or component type`);
    if (count > MAX_ELEMENTS) throw new RangeError(`${name} has ${count} elements; the limit is ${MAX_ELEMENTS}`);
    // Whatever is stored, four bytes is the least that an element takes in the end.
    reserve(count * Math.max(elementBytes, 4));
    if (bufferView === undefined || count === 0) return;
    const end = byteOffset + (count - 1) * (views[bufferView].byteStride || elementBytes) + elementBytes;
    if (end > viewLengths[bufferView])
      throw new RangeError(`${name} needs ${end} bytes, but its buffer view has ${viewLengths[bufferView]}`);
  }

  yield* forEach(json.accessors, (accessor, index) => {
    const { count, sparse } = accessor;
    const elementBytes = bytesOf(accessor.componentType) * SIZES[accessor.type];
    checkSpan(`accessor ${index}`, accessor, count, elementBytes);
    if (!sparse) return;
    const name = `the sparse part of accessor ${index}`;
    checkSpan(name, sparse.indices, sparse.count, bytesOf(sparse.indices.componentType));
    checkSpan(name, sparse.values, sparse.count, elementBytes);
  });
}
