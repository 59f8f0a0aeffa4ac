// Vertices with the attributes that the core's own shading knows, in clusters with bounds for culling.
import { OutOfMemoryError } from '../../common/memory.js';
import type { Recorder } from '../commands/recorder.js';
import { CLUSTER_POSITION_BYTES, Cluster, Mesh as MeshRecord, Scalar, type Topology } from '../generated/layout.js';
import { Buffer } from './buffer.js';
import { CONNECTIONS, MESH_BYTES, createBareMesh } from './clusters.js';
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

type Buffers = ReadonlyMap<string, Buffer>;

const PURPOSE = 'the mesh';

const countIndices = ({ indexCount, vertexCount }: MeshShape): number => indexCount ?? vertexCount;

/** Its data lies in buffers. All that it holds itself is derived from them. */
export class Mesh extends Resource {
  shape!: MeshShape;
  /** Those of its streams, and `indices`. */
  buffers: Buffers = new Map();
  primitiveCount = 0;
  /** 1 for points, 2 for lines, 3 for triangles. */
  corners = 3;
  /** Each adds to the one before: clusters, their bounds, and attributes. An upload keeps those that still hold. */
  private records: number[] = [];
  private usedBuffers: Buffers | undefined;

  constructor(recorder: Recorder, owner: object) {
    super(recorder, 0, PURPOSE, owner);
  }

  has(attribute: Attribute): boolean {
    return this.buffers.has(attribute);
  }

  /** Its record, for a draw of the open pass. */
  recordInPass(): number {
    if (!this.isInOpenPass || this.usedBuffers !== this.buffers) {
      this.useInPass();
      for (const buffer of this.buffers.values()) buffer.useInPass();
      this.usedBuffers = this.buffers;
    }
    return this.records[2] ?? this.deriveRecords(this.shape, this.buffers, this.records)[2];
  }

  /**
   * What changes goes into new buffers, so recorded draws and a failed upload both leave the old mesh whole.
   * Without `indices` it keeps those that it has.
   */
  upload(shape: MeshShape, indices: ArrayLike<number> | null | undefined): void {
    const [old, buffers] = [this.buffers, new Map<string, Buffer>()];
    try {
      for (const [name, stream] of shape.streams) {
        buffers.set(name, stream.values ? this.store(stream.values, stream.scalar) : old.get(name)!);
        stream.values = undefined;
      }
      if (shape.indexCount !== undefined)
        buffers.set('indices', indices ? this.store(indices, Scalar.Uint32) : old.get('indices')!);
      const keeps = (name: string): boolean => buffers.get(name) === old.get(name);
      const { corners, primitives } = CONNECTIONS[shape.topology];
      const primitiveCount = primitives(countIndices(shape));
      const isAlike = shape.topology === this.shape?.topology && primitiveCount === this.primitiveCount;
      const kept = this.records.slice(0, !isAlike || !keeps('indices') ? 0 : keeps('positions') ? 2 : 1);
      this.records = this.deriveRecords(shape, buffers, kept);
      Object.assign(this, { shape, buffers, primitiveCount, corners });
    } finally {
      for (const [name, buffer] of [...old, ...buffers]) if (buffer !== this.buffers.get(name)) buffer.dispose();
      this.releaseDerived((block) => !this.records.includes(block));
    }
  }

  override dispose(): void {
    super.dispose();
    for (const buffer of this.buffers.values()) buffer.dispose();
  }

  protected override forgetDerived(): void {
    this.records = [];
  }

  /** Adds those that `records` lacks. */
  private deriveRecords(shape: MeshShape, buffers: Buffers, records: number[]): number[] {
    const { heap } = this.device;
    const addressOf = (name: string): number => buffers.get(name)?.address ?? 0;
    const indices = {
      topology: shape.topology,
      address: addressOf('indices'),
      indexBytes: 4,
      count: countIndices(shape),
    };
    records[0] ??= this.derive(createBareMesh(this.recorder.memory, indices, PURPOSE));
    records[1] ??= this.fitBounds(records[0], addressOf('positions'));
    const record = (records[2] = this.allocate(MeshRecord.BYTES));
    heap.u8.copyWithin(record, records[1], records[1] + MeshRecord.BYTES);
    for (const name of ATTRIBUTES) heap.setWord(record + MeshRecord[name], addressOf(name));
    heap.setWord(record + MeshRecord.influences, shape.streams.get('weights')?.size ?? 0);
    heap.setFlag(record + MeshRecord.colorsHaveAlpha, shape.colorsHaveAlpha);
    return records;
  }

  /** Returns a copy of a bare mesh that shares its lists. */
  private fitBounds(bare: number, positions: number): number {
    const { heap, core } = this.device;
    const clusterCount = heap.word(bare + MeshRecord.clusterCount);
    const bytes = MESH_BYTES + clusterCount * Cluster.BYTES;
    const roomy = this.allocateWithPositions(bare, bytes, clusterCount);
    const mesh = roomy || this.allocate(bytes);
    heap.u8.copyWithin(mesh, bare, bare + bytes);
    heap.setWord(mesh + MeshRecord.clusters, mesh + MESH_BYTES);
    heap.setWord(mesh + MeshRecord.positions, positions);
    heap.setWord(mesh + MeshRecord.copiedPositions, roomy && mesh + bytes);
    for (let i = 0; i < clusterCount; i++) core.fitClusterBounds(mesh, i);
    if (roomy) core.copyPositions(mesh);
    return mesh;
  }

  /** The clusters of an unordered mesh get positions of their own, where there is room. Else it returns zero. */
  private allocateWithPositions(bare: number, meshBytes: number, clusterCount: number): number {
    const { heap, core } = this.device;
    const bytes = clusterCount * CLUSTER_POSITION_BYTES + 4;
    const most = Math.min(COPIED_POSITION_BYTES.most, (heap.limit - heap.u8.length) * COPIES_SHARE_OF_ROOM);
    if (bytes < COPIED_POSITION_BYTES.least || bytes > most || !core.hasScatteredVertices(bare)) return 0;
    try {
      return this.allocate(meshBytes + bytes);
    } catch (error) {
      if (error instanceof OutOfMemoryError) return 0;
      throw error;
    }
  }

  private store(values: ArrayLike<number>, scalar: Scalar): Buffer {
    const { heap, pool } = this.device;
    const buffer = new Buffer(this.recorder, values.length * 4, PURPOSE, undefined);
    pool.touchAhead(buffer.address, buffer.bytes);
    (scalar === Scalar.Float32 ? heap.f32 : heap.u32).set(values, buffer.address >>> 2);
    return buffer;
  }

  private allocate(bytes: number): number {
    return this.derive(this.recorder.memory.allocate(bytes, PURPOSE));
  }
}
