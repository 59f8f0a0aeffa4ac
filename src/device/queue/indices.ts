// What a draw needs to know of a range of indices.
import type { Device } from '../device.js';
import { CONNECTIONS, type Indices, createBareMesh } from '../draws/clusters.js';
import { Topology } from '../generated/layout.js';

type IndexArray = Uint8Array | Uint16Array | Uint32Array;

export interface IndexRange {
  readonly offset: number;
  readonly count: number;
  readonly indexBytes: number;
  readonly restarts: boolean;
  /** Both without the index that restarts. The largest of none is −1. */
  readonly smallest: number;
  readonly largest: number;
  readonly hasRestarts: boolean;
  /** The address of the mesh of each topology that it has been drawn as. */
  readonly meshes: number[];
}

const ARRAYS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array };

const restartIndex = (indexBytes: number): number => 0xffffffff >>> (32 - 8 * indexBytes);

const viewOf = ({ heap }: Device, address: number, count: number, indexBytes: number): IndexArray =>
  new ARRAYS[indexBytes as 1 | 2 | 4](heap.u8.buffer as ArrayBuffer, address, count);

export function scanIndices(
  device: Device,
  buffer: number,
  offset: number,
  count: number,
  indexBytes: number,
  restarts: boolean,
): IndexRange {
  const indices = viewOf(device, buffer + offset, count, indexBytes);
  const restart = restarts ? restartIndex(indexBytes) : -1;
  let [smallest, largest, hasRestarts] = [Infinity, -1, false];
  for (let i = 0; i < count; i++) {
    const index = indices[i];
    if (index === restart) hasRestarts = true;
    else {
      if (index < smallest) smallest = index;
      if (index > largest) largest = index;
    }
  }
  return { offset, count, indexBytes, restarts, smallest, largest, hasRestarts, meshes: [] };
}

/** Adds the primitives of a stretch without restarts to a plain list, with the provoking vertex of each last. */
function listPrimitives(topology: Topology, stretch: IndexArray, list: Uint32Array, end: number): number {
  const connection = CONNECTIONS[topology];
  const { corners } = connection;
  for (let primitive = 0, count = connection.primitives(stretch.length); primitive < count; primitive++) {
    for (let corner = 0; corner < corners; corner++) {
      let position = primitive + corner;
      if (topology === connection.list) position = primitive * corners + corner;
      else if (topology === Topology.TriangleStrip && corner < 2) position = primitive + (corner ^ (primitive & 1));
      else if (topology === Topology.TriangleFan && corner === 0) position = 0;
      list[end++] = stretch[position % stretch.length];
    }
  }
  return end;
}

/** Returns the block of the mesh that the range makes. */
export function createIndexedMesh(device: Device, buffer: number, range: IndexRange, topology: Topology): number {
  const { count, indexBytes } = range;
  const given: Indices = { topology, address: buffer + range.offset, indexBytes, count };
  if (!range.hasRestarts) return createBareMesh(device, given);

  const { heap } = device;
  const { corners, list } = CONNECTIONS[topology];
  const address = heap.allocate(count * corners * 4, 'the primitives of a draw');
  try {
    const indices = viewOf(device, given.address, count, indexBytes);
    const listed = heap.u32.subarray(address >>> 2);
    let length = 0;
    for (let first = 0; first < count;) {
      const restart = indices.indexOf(restartIndex(indexBytes), first);
      const end = restart < 0 ? count : restart;
      length = listPrimitives(topology, indices.subarray(first, end), listed, length);
      first = end + 1;
    }
    return createBareMesh(device, { topology: list, address, indexBytes: 4, count: length });
  } finally {
    heap.free(address);
  }
}
