// Vertices with the attributes that the core's own shading knows, in clusters with bounds for culling.
import { OutOfMemoryError } from '../../common/memory.js';
import type { Recorder } from '../commands/recorder.js';
import { CLUSTER_POSITION_BYTES, Cluster, Mesh as MeshRecord, Scalar, type Topology } from '../generated/layout.js';
import { CONNECTIONS, buildClusters, clusterListBytes, countClusters } from './clusters.js';
import { Resource } from './resource.js';

export const ATTRIBUTE_SIZES = {
  positions: 3,
  colors: 4,
  uvs: 2,
  normals: 3,
  uvs1: 2,
  tangents: 4,
  joints: 4,
  weights: 4,
  sizes: 1,
} as const;
export type Attribute = keyof typeof ATTRIBUTE_SIZES;
export const ATTRIBUTES = Object.keys(ATTRIBUTE_SIZES) as Attribute[];
export const MORPH_SIZES = { positions: 3, normals: 3, tangents: 3, colors: 4, uvs: 2, uvs1: 2 };
export type Morphed = keyof typeof MORPH_SIZES;
export const MORPHED = Object.keys(MORPH_SIZES) as Morphed[];

export const morphStreamName = (target: number, name: Morphed): string => `morphTargets[${target}].${name}`;

/** A smaller mesh stays in the cache. A larger one is not worth the memory. */
const COPIED_POSITION_BYTES = { least: 4 * 2 ** 20, most: 256 * 2 ** 20 };
const COPIES_SHARE_OF_ROOM = 1 / 8;

/** An array with the same number of values for each vertex. Its values are only there until they are stored. */
export interface Stream {
  size: number;
  scalar: Scalar.Float32 | Scalar.Int32 | Scalar.Uint32;
  length: number;
  values?: ArrayLike<number>;
}

export interface MeshShape {
  topology: Topology;
  vertexCount: number;
  /** Undefined for a mesh without indices. */
  indexCount: number | undefined;
  morphCount: number;
  colorsHaveAlpha: boolean;
  /** By the name of an attribute, of a morph target's, or any other. */
  streams: Map<string, Stream>;
}

const NO_BLOCKS = { record: 0, indices: 0, clusters: 0, clusterLists: 0, copiedPositions: 0 };
type Blocks = typeof NO_BLOCKS;

/** Its blocks point at one another, so it is only for a queue that is never paged out. */
export class Mesh extends Resource {
  shape!: MeshShape;
  primitiveCount = 0;
  /** 1 for points, 2 for lines, 3 for triangles. */
  corners = 3;
  private streamBlocks = new Map<string, number>();
  private blocks = NO_BLOCKS;

  constructor(recorder: Recorder, owner: object) {
    super(recorder, 0, 'the mesh', owner);
  }

  override get address(): number {
    return this.blocks.record;
  }

  has(attribute: Attribute): boolean {
    return this.streamBlocks.has(attribute);
  }

  /** Zero for a stream that it lacks. */
  addressOf(stream: string): number {
    return this.streamBlocks.get(stream) ?? 0;
  }

  /** As a source of vertex inputs, whose offsets are addresses. */
  point(pointer: number, address: number): void {
    this.device.heap.setWord(pointer, address);
  }

  /**
   * What changes goes into new blocks, so recorded draws and a failed upload both leave the old mesh whole.
   * Without `indices` it keeps those that it has.
   */
  upload(shape: MeshShape, indices: ArrayLike<number> | null | undefined): void {
    try {
      const streamBlocks = new Map<string, number>();
      for (const [name, stream] of shape.streams) {
        streamBlocks.set(name, stream.values ? this.store(stream.values, stream.scalar) : this.addressOf(name));
        stream.values = undefined;
      }
      const blocks = { ...this.blocks, record: this.allocate(MeshRecord.BYTES) };
      if (indices !== undefined) blocks.indices = indices ? this.store(indices, Scalar.Uint32) : 0;
      this.writeRecord(shape, streamBlocks, blocks, indices !== undefined);
      Object.assign(this, { shape, streamBlocks, blocks });
    } finally {
      const kept = new Set([...Object.values(this.blocks), ...this.streamBlocks.values()]);
      this.releaseDerived((block) => !kept.has(block));
    }
  }

  private writeRecord(
    shape: MeshShape,
    streamBlocks: Map<string, number>,
    blocks: Blocks,
    hasNewIndices: boolean,
  ): void {
    const { heap, core } = this.device;
    const { record } = blocks;
    const { topology } = shape;
    const count = shape.indexCount ?? shape.vertexCount;
    const { corners } = CONNECTIONS[topology];
    const primitiveCount = CONNECTIONS[topology].primitives(count);
    const clusterCount = countClusters(primitiveCount);
    const regroups = hasNewIndices || topology !== this.shape?.topology || primitiveCount !== this.primitiveCount;
    const refits = regroups || streamBlocks.get('positions') !== this.addressOf('positions');
    if (refits) blocks.clusters = this.allocate(clusterCount * Cluster.BYTES);
    if (regroups) blocks.clusterLists = this.allocate(clusterListBytes(primitiveCount));

    heap.zero(record, MeshRecord.BYTES);
    for (const name of ATTRIBUTES) heap.setWord(record + MeshRecord[name], streamBlocks.get(name) ?? 0);
    heap.setFlag(record + MeshRecord.colorsHaveAlpha, shape.colorsHaveAlpha);
    heap.setWord(record + MeshRecord.clusters, blocks.clusters);
    heap.setWord(record + MeshRecord.clusterCount, clusterCount);
    heap.setWord(record + MeshRecord.cornerCount, corners);
    if (regroups) {
      const indices = { topology, address: blocks.indices, indexBytes: 4, count };
      const end = buildClusters(this.device, record, indices, blocks.clusterLists);
      this.recorder.memory.shrink(blocks.clusterLists, end - blocks.clusterLists);
    } else if (refits) {
      heap.u8.copyWithin(blocks.clusters, this.blocks.clusters, this.blocks.clusters + clusterCount * Cluster.BYTES);
    }
    if (refits) {
      for (let i = 0; i < clusterCount; i++) core.fitClusterBounds(record, i);
      blocks.copiedPositions = this.roomForPositions(record, clusterCount);
    }
    heap.setWord(record + MeshRecord.copiedPositions, blocks.copiedPositions);
    if (refits && blocks.copiedPositions) core.copyPositions(record);
    this.primitiveCount = primitiveCount;
    this.corners = corners;
  }

  /** The clusters of an unordered mesh get positions of their own, where there is room. Else it returns zero. */
  private roomForPositions(record: number, clusterCount: number): number {
    const { heap, core } = this.device;
    const bytes = clusterCount * CLUSTER_POSITION_BYTES + 4;
    const most = Math.min(COPIED_POSITION_BYTES.most, (heap.limit - heap.u8.length) * COPIES_SHARE_OF_ROOM);
    if (bytes < COPIED_POSITION_BYTES.least || bytes > most || !core.hasScatteredVertices(record)) return 0;
    try {
      return this.allocate(bytes);
    } catch (error) {
      if (error instanceof OutOfMemoryError) return 0;
      throw error;
    }
  }

  private store(values: ArrayLike<number>, scalar: Scalar): number {
    const { heap, pool } = this.device;
    const block = this.allocate(values.length * 4);
    pool.touchAhead(block, values.length * 4);
    (scalar === Scalar.Float32 ? heap.f32 : heap.u32).set(values, block >>> 2);
    return block;
  }

  private allocate(bytes: number): number {
    return this.derive(this.recorder.memory.allocate(bytes, 'the mesh'));
  }
}
