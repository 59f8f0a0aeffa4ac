// The meshes of draws whose vertices are in buffers: with a range of indices, or without.
import type { Recorder } from '../commands/recorder.js';
import type { Device } from '../device.js';
import type { QueueMemory } from '../memory/queue-memory.js';
import { CONNECTIONS, type Indices, createBareMesh } from './clusters.js';
import type { Topology } from '../generated/layout.js';
import { Resource } from './resource.js';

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

/** Returns the block of the mesh that the range makes. */
export function createIndexedMesh(memory: QueueMemory, buffer: number, range: IndexRange, topology: Topology): number {
  const { count, indexBytes } = range;
  const given: Indices = { topology, address: buffer + range.offset, indexBytes, count };
  if (!range.hasRestarts) return createBareMesh(memory, given);

  // The stretches between restarts become one plain list.
  const device = memory.makeResident();
  const { corners, list, primitives } = CONNECTIONS[topology];
  const address = memory.allocate(count * corners * 4, 'the primitives of a draw');
  try {
    const indices = viewOf(device, given.address, count, indexBytes);
    const listed = device.heap.u32.subarray(address >>> 2);
    let length = 0;
    for (let first = 0; first < count;) {
      const restart = indices.indexOf(restartIndex(indexBytes), first);
      const end = restart < 0 ? count : restart;
      for (let primitive = 0, total = primitives(end - first); primitive < total; primitive++)
        for (let corner = 0; corner < corners; corner++)
          listed[length++] = indices[first + device.core.cornerPosition(topology, primitive, corner, end - first)];
      first = end + 1;
    }
    return createBareMesh(memory, { topology: list, address, indexBytes: 4, count: length });
  } finally {
    memory.free(address);
  }
}

const TOPOLOGIES = 8;
/** Counts that change from frame to frame would pile up. */
const MAX_ARRAY_MESHES = 4096;
const MAX_ARRAY_VERTICES = 2 ** 23;

/** The meshes of draws without indices, which depend only on their topology and their count. */
export class ArrayMeshes extends Resource {
  private readonly meshes = new Map<number, number>();
  private vertices = 0;

  constructor(recorder: Recorder) {
    super(recorder, 0, 'the primitives of a draw', undefined);
  }

  /** For a draw of the open pass. */
  meshFor(topology: Topology, count: number): number {
    const { meshes } = this;
    const key = count * TOPOLOGIES + topology;
    this.useInPass();
    let mesh = meshes.get(key);
    if (mesh) return mesh;
    if (meshes.size >= MAX_ARRAY_MESHES || this.vertices > MAX_ARRAY_VERTICES) {
      this.releaseDerived();
      this.forgetDerived();
    }
    mesh = this.derive(createBareMesh(this.recorder.memory, { topology, address: 0, indexBytes: 4, count }));
    meshes.set(key, mesh);
    this.vertices += count;
    return mesh;
  }

  protected override forgetDerived(): void {
    this.meshes.clear();
    this.vertices = 0;
  }
}
