// Holds every declared size against the data and the limits, before anything is allocated for it.
import type { GLTF } from '@gltf-transform/core';

const MAX_ELEMENTS = 2 ** 28;
const MAX_DECODED_BYTES = 2 ** 31;

const COMPONENT_BYTES: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };
const COMPONENT_COUNTS: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };

interface MeshoptView extends GLTF.IBufferView {
  count: number;
  byteStride: number;
}

export const meshoptSourceOf = (view: GLTF.IBufferView): MeshoptView | undefined =>
  view.extensions?.EXT_meshopt_compression as MeshoptView | undefined;

function checkCounts(name: string, counts: Record<string, number>): void {
  for (const [field, value] of Object.entries(counts)) {
    if (!Number.isSafeInteger(value) || value < 0)
      throw new RangeError(`${name} has ${JSON.stringify(value)} for its ${field}, which must be a whole number`);
  }
}

export function checkSizes(json: GLTF.IGLTF, buffers: readonly Uint8Array[]): void {
  const views = json.bufferViews ?? [];
  let decodedBytes = 0;
  function reserve(bytes: number): void {
    decodedBytes += bytes;
    if (decodedBytes > MAX_DECODED_BYTES)
      throw new RangeError(`the geometry is too large once decoded; the limit is ${MAX_DECODED_BYTES / 2 ** 30} GiB`);
  }

  const viewLengths = views.map((view, index) => {
    const name = `buffer view ${index}`;
    const packed = meshoptSourceOf(view);
    const { buffer, byteOffset = 0, byteLength } = packed ?? view;
    checkCounts(name, { byteOffset, byteLength, byteStride: view.byteStride ?? 0 });
    const [end, available] = [byteOffset + byteLength, buffers[buffer].length];
    if (end > available)
      throw new RangeError(`buffer ${buffer} is cut short: it has ${available} bytes, and ${name} needs ${end}`);
    if (!packed) return byteLength;
    checkCounts(name, { count: packed.count, byteStride: packed.byteStride });
    reserve(packed.count * packed.byteStride);
    return packed.count * packed.byteStride;
  });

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

  json.accessors?.forEach((accessor, index) => {
    const { count, sparse } = accessor;
    const elementBytes = COMPONENT_BYTES[accessor.componentType] * COMPONENT_COUNTS[accessor.type];
    checkSpan(`accessor ${index}`, accessor, count, elementBytes);
    if (!sparse) return;
    const name = `the sparse part of accessor ${index}`;
    checkSpan(name, sparse.indices, sparse.count, COMPONENT_BYTES[sparse.indices.componentType]);
    checkSpan(name, sparse.values, sparse.count, elementBytes);
    const view = views[sparse.indices.bufferView];
    if (!meshoptSourceOf(view)) checkSparseIndices(sparse, buffers[view.buffer].subarray(view.byteOffset), count);
  });
}

function checkSparseIndices({ count, indices }: GLTF.IAccessorSparse, bytes: Uint8Array, elementCount: number): void {
  const size = COMPONENT_BYTES[indices.componentType];
  for (let i = 0, at = indices.byteOffset ?? 0; i < count; i++, at += size) {
    let index = 0;
    for (let byte = size - 1; byte >= 0; byte--) index = index * 256 + bytes[at + byte];
    if (index >= elementCount)
      throw new RangeError(`sparse index ${index} is out of range: its accessor has ${elementCount} elements`);
  }
}
