// One call of the Draco decoder, within a limit on its memory.
import type { Values } from '../accessors.js';

interface Handle {
  ptr: number;
}

interface PointCloud extends Handle {
  num_points(): number;
}

interface Mesh extends PointCloud {
  num_faces(): number;
}

interface Status {
  ok(): boolean;
  error_msg(): string;
}

type DataType = 'DT_INT8' | 'DT_UINT8' | 'DT_INT16' | 'DT_UINT16' | 'DT_UINT32' | 'DT_FLOAT32';

/** The part of the library that is used. */
export interface Draco extends Record<DataType, number> {
  memory: WebAssembly.Memory;
  Mesh: new () => Mesh;
  PointCloud: new () => PointCloud;
  Decoder: new () => Handle & {
    DecodeArrayToMesh(bytes: Uint8Array, length: number, mesh: Mesh): Status;
    DecodeArrayToPointCloud(bytes: Uint8Array, length: number, cloud: PointCloud): Status;
    GetAttributeByUniqueId(cloud: PointCloud, id: number): Handle & { num_components(): number };
    GetAttributeDataArrayForAllPoints(
      cloud: PointCloud,
      attribute: Handle,
      type: number,
      bytes: number,
      to: number,
    ): boolean;
    GetTrianglesUInt32Array(mesh: Mesh, bytes: number, to: number): boolean;
  };
  _malloc(bytes: number): number;
  _free(address: number): void;
  destroy(handle: Handle): void;
}

export interface DracoRequest {
  bytes: Uint8Array;
  attributes: { id: number; componentType: number }[];
  /** In bytes: for the decoder's growth and for the arrays that come out. */
  room: number;
}

export interface DracoMesh {
  vertexCount: number;
  /** A point cloud has none. */
  triangles: Uint32Array;
  attributes: Values[];
}

/** `wanted` is the least room that it would take to get further. */
export type DracoReply = DracoMesh | { wanted: number } | { damage: string };

/** The byte of the header that tells a mesh from a point cloud, and its value for the second. */
const [GEOMETRY_TYPE, POINT_CLOUD] = [7, 0];

export function decodeDraco(draco: Draco, { bytes, attributes, room }: DracoRequest): DracoReply {
  const types = {
    5120: [Int8Array, draco.DT_INT8],
    5121: [Uint8Array, draco.DT_UINT8],
    5122: [Int16Array, draco.DT_INT16],
    5123: [Uint16Array, draco.DT_UINT16],
    5125: [Uint32Array, draco.DT_UINT32],
    5126: [Float32Array, draco.DT_FLOAT32],
  } as const;
  const { memory } = draco;
  let [taken, wanted] = [0, 0];
  function take(size: number): void {
    wanted = taken + size > room ? taken + size : 0;
    if (wanted) throw new RangeError('no room');
    taken += size;
  }
  memory.grow = (pages) => {
    take(pages * 65536);
    return WebAssembly.Memory.prototype.grow.call(memory, pages);
  };
  function copyOut(size: number, write: (address: number) => boolean): ArrayBuffer {
    take(size);
    const address = size < 2 ** 31 ? draco._malloc(size) : 0;
    if (!address || !write(address)) throw new Error('its values cannot be read');
    const copy = memory.buffer.slice(address, address + size);
    draco._free(address);
    return copy;
  }

  try {
    const decoder = new draco.Decoder();
    const mesh = bytes[GEOMETRY_TYPE] === POINT_CLOUD ? undefined : new draco.Mesh();
    const points = mesh ?? new draco.PointCloud();
    const status = mesh
      ? decoder.DecodeArrayToMesh(bytes, bytes.length, mesh)
      : decoder.DecodeArrayToPointCloud(bytes, bytes.length, points);
    if (!status.ok()) throw new Error(status.error_msg());
    const [vertexCount, indexBytes] = [points.num_points(), 12 * (mesh?.num_faces() ?? 0)];
    const triangles = new Uint32Array(
      copyOut(indexBytes, (to) => !mesh || decoder.GetTrianglesUInt32Array(mesh, indexBytes, to)),
    );
    const arrays = attributes.map(({ id, componentType }) => {
      const attribute = decoder.GetAttributeByUniqueId(points, id);
      if (!attribute.ptr) throw new Error(`it has no attribute ${id}`);
      const [Type, code] = types[componentType as keyof typeof types];
      const size = vertexCount * attribute.num_components() * Type.BYTES_PER_ELEMENT;
      return new Type(
        copyOut(size, (to) => decoder.GetAttributeDataArrayForAllPoints(points, attribute, code, size, to)),
      );
    });
    draco.destroy(points);
    draco.destroy(decoder);
    return { vertexCount, triangles, attributes: arrays };
  } catch (error) {
    return wanted ? { wanted } : { damage: (error as Partial<Error>).message ?? 'it cannot be decoded' };
  }
}
