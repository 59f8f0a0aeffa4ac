// Checks a mesh's data, before anything is allocated for it.
import { checkArray, checkChoice, checkInteger, checkObject, describe } from '../common/check.js';
import { MAX_INDICES, MAX_VERTICES } from '../common/memory.js';
import { tagOf } from '../common/realm.js';
import {
  ATTRIBUTES,
  ATTRIBUTE_SIZES,
  type Attribute,
  CONNECTIONS,
  MORPHED,
  MORPH_SIZES,
  type MeshShape,
  Scalar,
  type Mesh as StoredMesh,
  type Stream,
  Topology,
  morphStreamName,
} from '../device/index.js';
import { Handle, type Maker } from './handle.js';
import type { Mesh, MeshData, PrimitiveMode } from './types.js';

const TOPOLOGIES: Record<PrimitiveMode, Topology> = {
  triangles: Topology.Triangles,
  'triangle-strip': Topology.TriangleStrip,
  'triangle-fan': Topology.TriangleFan,
  lines: Topology.Lines,
  'line-strip': Topology.LineStrip,
  'line-loop': Topology.LineLoop,
  points: Topology.Points,
};
const INTEGER_ARRAYS: Partial<Record<string, Stream['scalar']>> = {
  Int32Array: Scalar.Int32,
  Uint32Array: Scalar.Uint32,
};

/** Streams go by the names under which errors report them. */
interface Shape extends MeshShape {
  largestIndex: number;
}

const EMPTY_SHAPE: Shape = {
  topology: Topology.Triangles,
  vertexCount: 0,
  indexCount: undefined,
  largestIndex: -1,
  morphCount: 0,
  colorsHaveAlpha: false,
  streams: new Map(),
};

export const namedStream = (name: string): string => `attributes.${name}`;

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

function hasAlpha(colors: ArrayLike<number>): boolean {
  for (let at = 3; at < colors.length; at += 4) if (colors[at] !== 1) return true;
  return false;
}

/** Joints and weights come in sets of four. A length that fits no number of sets is refused as one of a single set. */
function sizeOf(name: Attribute, values: ArrayLike<number> | null | undefined, vertexCount: number): number {
  const sets = (values?.length ?? 0) / (4 * vertexCount);
  const hasSets = (name === 'joints' || name === 'weights') && Number.isInteger(sets) && sets > 0;
  return hasSets ? 4 * sets : ATTRIBUTE_SIZES[name];
}

function changeStreams({ streams, vertexCount }: Shape, data: Partial<MeshData>): void {
  const change = (
    name: string,
    size: number,
    values: ArrayLike<number> | null | undefined,
    scalar: Stream['scalar'] = Scalar.Float32,
  ): void => {
    if (values === null) streams.delete(name);
    else if (values !== undefined) streams.set(name, { size, scalar, length: checkArray(name, values).length, values });
  };
  for (const name of ATTRIBUTES) change(name, sizeOf(name, data[name], vertexCount), data[name]);
  for (const [name, attribute] of Object.entries(checkObject('attributes', data.attributes ?? {}))) {
    const stream = namedStream(name);
    if (attribute === null) streams.delete(stream);
    if (attribute === null || attribute === undefined) continue;
    const size = checkInteger(`${stream}.size`, checkObject(stream, attribute).size, 1, 4);
    const values = checkArray(`${stream}.data`, attribute.data);
    change(stream, size, values, INTEGER_ARRAYS[tagOf(values)]);
  }
  if (data.morphTargets === undefined) return;
  for (const name of streams.keys()) if (name.startsWith('morphTargets')) streams.delete(name);
  checkArray('morphTargets', data.morphTargets ?? []).forEach((target, index) => {
    for (const name of MORPHED)
      change(morphStreamName(index, name), MORPH_SIZES[name], checkObject(`morphTargets[${index}]`, target)[name]);
  });
}

/** The shape that a mesh has once `data` is applied to it. */
function changeShape(old: Shape, data: Partial<MeshData>): Shape {
  const shape = { ...old, streams: new Map(old.streams) };
  if (data.mode !== undefined) shape.topology = checkChoice('mode', data.mode, TOPOLOGIES);
  if (data.positions !== undefined) shape.vertexCount = countVertices(data.positions);
  changeStreams(shape, data);
  if (data.colors) shape.colorsHaveAlpha = hasAlpha(data.colors);
  if (data.morphTargets !== undefined) shape.morphCount = data.morphTargets?.length ?? 0;
  for (const [name, { size, length }] of shape.streams) {
    if (length === shape.vertexCount * size) continue;
    throw new RangeError(
      `${name} must have ${size} values for each of ${shape.vertexCount} vertices, but has ${length}`,
    );
  }
  const [joints, weights] = [shape.streams.get('joints')?.size, shape.streams.get('weights')?.size];
  if (joints && weights && joints !== weights)
    throw new RangeError(`joints has ${joints} values for each vertex, but weights has ${weights}`);

  if (data.indices !== undefined) {
    shape.largestIndex = data.indices === null ? -1 : findLargestIndex(checkArray('indices', data.indices));
    shape.indexCount = data.indices?.length;
  }
  if (shape.largestIndex >= shape.vertexCount) {
    throw new RangeError(`indices has ${shape.largestIndex}, but there are only ${shape.vertexCount} vertices`);
  }
  // Lists share no indices between primitives, so their length must divide evenly.
  const { corners, list } = CONNECTIONS[shape.topology];
  if (shape.topology === list && (shape.indexCount ?? 0) % corners !== 0) {
    throw new RangeError(`indices must have ${corners} values for each primitive, but has ${shape.indexCount}`);
  }
  return shape;
}

export class MeshHandle extends Handle implements Mesh {
  readonly resource: StoredMesh;
  private shape = EMPTY_SHAPE;

  constructor(maker: Maker, data: MeshData) {
    super(maker, 'mesh');
    checkArray('positions', checkObject('data', data).positions);
    this.resource = maker.queue.createMesh(this);
    try {
      this.update(data);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  update(data: Partial<MeshData>): void {
    this.checkUsable();
    const shape = changeShape(this.shape, checkObject('data', data));
    this.resource.upload(shape, data.indices);
    this.shape = shape;
  }
}
