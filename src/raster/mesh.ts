import { checkArray, checkObject } from '../common/check.js';
import type { Device } from '../device/device.js';
import {
  CONNECTIONS,
  buildClusters,
  clusterListBytes,
  copyScatteredPositions,
  countClusters,
} from '../device/draws/clusters.js';
import { Cluster, Mesh as MeshRecord } from '../device/generated/layout.js';
import { ATTRIBUTES, type Attribute, EMPTY_SHAPE, type Stream, changeShape, morphStreamName } from './mesh-shape.js';
import { Resource } from './resource.js';
import type { Mesh, MeshData, MorphTarget } from './types.js';

export interface StoredStream extends Pick<Stream, 'size' | 'scalar'> {
  address: number;
}

function hasAlpha(colors: ArrayLike<number>): boolean {
  for (let at = 3; at < colors.length; at += 4) if (colors[at] !== 1) return true;
  return false;
}

export class MeshResource extends Resource implements Mesh {
  primitiveCount = 0;
  clusterCount = 0;
  /** 1 for points, 2 for lines, 3 for triangles. */
  corners = 3;
  colorsHaveAlpha = false;
  private shape = EMPTY_SHAPE;
  private streamBlocks = new Map<string, number>();
  private topologyBlocks = { indices: 0, clusters: 0, clusterLists: 0, copiedPositions: 0 };

  constructor(device: Device, data: MeshData) {
    super(device, 'mesh');
    checkArray('positions', checkObject('data', data).positions);
    this.upload(data);
  }

  get morphCount(): number {
    return this.shape.morphCount;
  }

  has(attribute: Attribute): boolean {
    return this.streamBlocks.has(attribute);
  }

  stream(name: string): StoredStream | undefined {
    const stream = this.shape.streams.get(name);
    return stream && { size: stream.size, scalar: stream.scalar, address: this.streamBlocks.get(name) ?? 0 };
  }

  /** Zero when the target does not move this attribute. */
  morphAddress(target: number, attribute: keyof MorphTarget): number {
    return this.streamBlocks.get(morphStreamName(target, attribute)) ?? 0;
  }

  update(data: Partial<MeshData>): void {
    this.checkUsable();
    this.upload(checkObject('data', data));
  }

  /** What changes goes into new blocks, so queued draws and a failed update both leave the old mesh whole. */
  private upload(data: Partial<MeshData>): void {
    const { heap, core, pool } = this.device;
    const shape = changeShape(this.shape, data);
    const indexCount = shape.indexCount ?? shape.vertexCount;
    const { topology } = shape;
    const { corners } = CONNECTIONS[topology];
    const primitiveCount = CONNECTIONS[topology].primitives(indexCount);
    const clusterCount = countClusters(primitiveCount);
    const regroups =
      !this.record ||
      data.indices !== undefined ||
      topology !== this.shape.topology ||
      primitiveCount !== this.primitiveCount;
    const refits = regroups || data.positions !== undefined;
    const blocks = { ...this.topologyBlocks };
    const streamBlocks = new Map<string, number>();

    const record = heap.transaction('the mesh', (allocate) => {
      function store(values: ArrayLike<number>, scalar: Stream['scalar']): number {
        const block = allocate(values.length * 4);
        pool.touchAhead(block, values.length * 4);
        (scalar === 'float' ? heap.f32 : heap.u32).set(values, block >>> 2);
        return block;
      }
      for (const [name, stream] of shape.streams) {
        streamBlocks.set(
          name,
          stream.values ? store(stream.values, stream.scalar) : (this.streamBlocks.get(name) ?? 0),
        );
        stream.values = undefined;
      }
      if (data.indices !== undefined) blocks.indices = data.indices ? store(data.indices, 'uint') : 0;
      if (refits) blocks.clusters = allocate(clusterCount * Cluster.BYTES);
      if (regroups) blocks.clusterLists = allocate(clusterListBytes(primitiveCount));
      return allocate(MeshRecord.BYTES);
    });
    for (const name of ATTRIBUTES) heap.setWord(record + MeshRecord[name], streamBlocks.get(name) ?? 0);
    if (data.colors) this.colorsHaveAlpha = hasAlpha(data.colors);
    heap.setFlag(record + MeshRecord.colorsHaveAlpha, this.colorsHaveAlpha);
    heap.setWord(record + MeshRecord.clusters, blocks.clusters);
    heap.setWord(record + MeshRecord.clusterCount, clusterCount);
    heap.setWord(record + MeshRecord.cornerCount, corners);
    heap.setWord(record + MeshRecord.copies, 0);

    if (regroups) {
      const indices = { topology, address: blocks.indices, indexBytes: 4, count: indexCount };
      const end = buildClusters(this.device, record, indices, blocks.clusterLists);
      heap.shrink(blocks.clusterLists, end - blocks.clusterLists);
    } else if (refits) {
      heap.u8.copyWithin(
        blocks.clusters,
        this.topologyBlocks.clusters,
        this.topologyBlocks.clusters + clusterCount * Cluster.BYTES,
      );
    }
    if (refits) for (let i = 0; i < clusterCount; i++) core.fitClusterBounds(record, i);
    if (refits) blocks.copiedPositions = copyScatteredPositions(this.device, record);
    else heap.setWord(record + MeshRecord.copiedPositions, blocks.copiedPositions);

    this.shape = shape;
    this.topologyBlocks = blocks;
    this.streamBlocks = streamBlocks;
    this.primitiveCount = primitiveCount;
    this.clusterCount = clusterCount;
    this.corners = corners;
    this.allocation.adopt(record, [...Object.values(blocks), ...streamBlocks.values()]);
  }
}
