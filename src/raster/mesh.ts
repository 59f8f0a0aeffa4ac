import { checkArray, checkChoice, checkObject, describe } from '../check.js';
import type { Device } from './device.js';
import { CLUSTER_PRIMITIVES, Cluster, Mesh as MeshRecord, Topology } from './generated/layout.js';
import { Resource } from './resource.js';
import type { Mesh, MeshData, PrimitiveMode } from './types.js';

const MAX_VERTICES = 2 ** 26;
const MAX_INDICES = 2 ** 28;

interface Mode {
  topology: Topology;
  corners: number;
  /** Lists share no indices between primitives, so their length must divide evenly. */
  isList: boolean;
  primitives(indexCount: number): number;
}

const MODES: Record<PrimitiveMode, Mode> = {
  triangles: { topology: Topology.Triangles, corners: 3, isList: true, primitives: (n) => Math.floor(n / 3) },
  'triangle-strip': { topology: Topology.TriangleStrip, corners: 3, isList: false, primitives: (n) => n - 2 },
  'triangle-fan': { topology: Topology.TriangleFan, corners: 3, isList: false, primitives: (n) => n - 2 },
  lines: { topology: Topology.Lines, corners: 2, isList: true, primitives: (n) => Math.floor(n / 2) },
  'line-strip': { topology: Topology.LineStrip, corners: 2, isList: false, primitives: (n) => n - 1 },
  'line-loop': { topology: Topology.LineLoop, corners: 2, isList: false, primitives: (n) => (n > 1 ? n : 0) },
  points: { topology: Topology.Points, corners: 1, isList: true, primitives: (n) => n },
};

const ATTRIBUTE_SIZES = { positions: 3, colors: 4, uvs: 2, normals: 3 } as const;
type Attribute = keyof typeof ATTRIBUTE_SIZES;
const ATTRIBUTES = Object.keys(ATTRIBUTE_SIZES) as Attribute[];

/** The counts that describe a mesh, known before anything is allocated. */
interface Shape {
  mode: Mode;
  vertexCount: number;
  /** Undefined for a mesh without indices. */
  indexCount: number | undefined;
  largestIndex: number;
}

type Blocks = Record<Attribute | 'indices' | 'clusters' | 'clusterLists', number>;

function findLargestIndex(indices: ArrayLike<number>): number {
  if (indices.length > MAX_INDICES)
    throw new RangeError(`indices has ${indices.length} values; the limit is ${MAX_INDICES}`);
  let largest = -1;
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (index >>> 0 !== index) throw new RangeError(`indices[${i}] must be a vertex's index, not ${describe(index)}`);
    if (index > largest) largest = index;
  }
  return largest;
}

function countVertices(positions: ArrayLike<number>): number {
  const count = checkArray('positions', positions).length / 3;
  if (!Number.isInteger(count))
    throw new RangeError(`positions must have 3 values for each vertex, but has ${positions.length}`);
  if (count > MAX_VERTICES) throw new RangeError(`positions has ${count} vertices; the limit is ${MAX_VERTICES}`);
  return count;
}

export class MeshResource extends Resource implements Mesh {
  primitiveCount = 0;
  clusterCount = 0;
  private shape: Shape = { mode: MODES.triangles, vertexCount: 0, indexCount: undefined, largestIndex: -1 };
  private stored: Blocks = { positions: 0, colors: 0, uvs: 0, normals: 0, indices: 0, clusters: 0, clusterLists: 0 };

  constructor(device: Device, data: MeshData) {
    super(device, 'mesh');
    checkArray('positions', checkObject('data', data).positions);
    this.upload(data);
  }

  /** 1 for points, 2 for lines, 3 for triangles. */
  get corners(): number {
    return this.shape.mode.corners;
  }

  has(attribute: Attribute): boolean {
    return this.stored[attribute] !== 0;
  }

  update(data: Partial<MeshData>): void {
    this.checkUsable();
    this.upload(checkObject('data', data));
  }

  private checkShape(data: Partial<MeshData>): Shape {
    const shape = { ...this.shape };
    if (data.mode !== undefined) shape.mode = checkChoice('mode', data.mode, MODES);
    if (data.positions !== undefined) shape.vertexCount = countVertices(data.positions);
    for (const name of ATTRIBUTES) {
      const values = data[name];
      const size = ATTRIBUTE_SIZES[name];
      if (values === null || (values === undefined && !this.has(name))) continue;
      const length = values === undefined ? this.shape.vertexCount * size : checkArray(name, values).length;
      if (length === shape.vertexCount * size) continue;
      throw new RangeError(
        `${name} must have ${size} values for each of ${shape.vertexCount} vertices, but has ${length}`,
      );
    }

    if (data.indices !== undefined) {
      shape.largestIndex = data.indices === null ? -1 : findLargestIndex(checkArray('indices', data.indices));
      shape.indexCount = data.indices?.length;
    }
    if (shape.largestIndex >= shape.vertexCount) {
      throw new RangeError(`indices has ${shape.largestIndex}, but there are only ${shape.vertexCount} vertices`);
    }
    if (shape.mode.isList && (shape.indexCount ?? 0) % shape.mode.corners !== 0) {
      throw new RangeError(
        `indices must have ${shape.mode.corners} values for each primitive, but has ${shape.indexCount}`,
      );
    }
    return shape;
  }

  /** What changes goes into new blocks, so queued draws and a failed update both leave the old mesh whole. */
  private upload(data: Partial<MeshData>): void {
    const { heap, core } = this.device;
    const shape = this.checkShape(data);
    const indexCount = shape.indexCount ?? shape.vertexCount;
    const primitiveCount = Math.max(0, shape.mode.primitives(indexCount));
    const clusterCount = Math.ceil(primitiveCount / CLUSTER_PRIMITIVES);
    const regroups =
      !this.record ||
      data.indices !== undefined ||
      shape.mode !== this.shape.mode ||
      primitiveCount !== this.primitiveCount;
    const refits = regroups || data.positions !== undefined;
    const blocks = { ...this.stored };

    const record = heap.transaction('the mesh', (allocate) => {
      for (const name of [...ATTRIBUTES, 'indices'] as const) {
        const values = data[name];
        if (values !== undefined) blocks[name] = values ? allocate(values.length * 4) : 0;
        if (values) (name === 'indices' ? heap.u32 : heap.f32).set(values, blocks[name] >>> 2);
      }
      if (refits) blocks.clusters = allocate(clusterCount * Cluster.BYTES);
      if (regroups) blocks.clusterLists = allocate(primitiveCount * 16 + 32);
      return allocate(MeshRecord.BYTES);
    });
    for (const name of ATTRIBUTES) heap.setWord(record + MeshRecord[name], blocks[name]);
    heap.setWord(record + MeshRecord.clusters, blocks.clusters);
    heap.setWord(record + MeshRecord.clusterCount, clusterCount);
    heap.setWord(record + MeshRecord.cornerCount, shape.mode.corners);

    if (regroups) {
      let end = blocks.clusterLists;
      for (let i = 0; i < clusterCount; i++) {
        end = core.buildCluster(record, i, shape.mode.topology, primitiveCount, blocks.indices, indexCount, end) >>> 0;
      }
      heap.shrink(blocks.clusterLists, end - blocks.clusterLists);
    } else if (refits) {
      heap.u8.copyWithin(blocks.clusters, this.stored.clusters, this.stored.clusters + clusterCount * Cluster.BYTES);
    }
    if (refits) for (let i = 0; i < clusterCount; i++) core.fitClusterBounds(record, i);

    this.shape = shape;
    this.stored = blocks;
    this.primitiveCount = primitiveCount;
    this.clusterCount = clusterCount;
    this.adopt(record, Object.values(blocks));
  }
}
