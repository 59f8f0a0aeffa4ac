// A mesh as the pipeline wants it: a plain list of primitives, interleaved attributes, and room for its results.
import type { JobMesh, Mode } from '../job.js';

/** Red, green, blue, alpha, u, v. */
export const ATTRIBUTES = 6;
/** Spare vertices after the mesh's own, where the clipper leaves its polygon. */
export const MAX_CUT_VERTICES = 16;

export interface Mesh {
  readonly vertexCount: number;
  readonly cornerCount: number;
  readonly corners: Int32Array;
  readonly positions: Float32Array;
  readonly attributes: Float32Array;
  /** Window x and y of each vertex in 256ths of a pixel, with pixel centres at whole pixels. */
  readonly snapped: Int32Array;
  /** Window z and 1 / w of each vertex. */
  readonly depths: Float32Array;
  /** The planes that each vertex is outside of. */
  readonly outcodes: Uint16Array;
}

/** Corners in a primitive, primitives in `length` indices, and where a primitive's corner stands among those. */
type Topology = [
  corners: number,
  count: (length: number) => number,
  place: (primitive: number, corner: number) => number,
];

const TOPOLOGIES: Record<Mode, Topology> = {
  points: [1, (length) => length, (i) => i],
  lines: [2, (length) => length >> 1, (i, corner) => i * 2 + corner],
  'line-strip': [2, (length) => length - 1, (i, corner) => i + corner],
  'line-loop': [2, (length) => (length > 1 ? length : 0), (i, corner) => i + corner],
  triangles: [3, (length) => Math.floor(length / 3), (i, corner) => i * 3 + corner],
  'triangle-strip': [3, (length) => length - 2, (i, corner) => i + (corner < 2 ? corner ^ (i & 1) : 2)],
  'triangle-fan': [3, (length) => length - 2, (i, corner) => (corner === 0 ? 0 : i + corner)],
};

function listCorners([cornerCount, count, place]: Topology, length: number, indices?: Uint32Array): Int32Array {
  const corners = new Int32Array(Math.max(0, count(length)) * cornerCount);
  for (let primitive = 0, written = 0; written < corners.length; primitive++) {
    for (let corner = 0; corner < cornerCount; corner++) {
      const at = place(primitive, corner) % length;
      corners[written++] = indices ? indices[at] : at;
    }
  }
  return corners;
}

function interleave({ colors, uvs }: JobMesh, vertexCount: number): Float32Array {
  const attributes = new Float32Array((vertexCount + MAX_CUT_VERTICES) * ATTRIBUTES);
  for (let vertex = 0, at = 0; vertex < vertexCount; vertex++) {
    for (let k = 0; k < 4; k++) attributes[at++] = colors ? colors[vertex * 4 + k] : 1;
    for (let k = 0; k < 2; k++) attributes[at++] = uvs ? uvs[vertex * 2 + k] : 0;
  }
  return attributes;
}

export function uploadMesh(source: JobMesh): Mesh {
  const topology = TOPOLOGIES[source.mode ?? 'triangles'];
  const vertexCount = Math.floor(source.positions.length / 3);
  return {
    vertexCount,
    cornerCount: topology[0],
    corners: listCorners(topology, source.indices?.length ?? vertexCount, source.indices),
    positions: source.positions,
    attributes: interleave(source, vertexCount),
    snapped: new Int32Array((vertexCount + MAX_CUT_VERTICES) * 2),
    depths: new Float32Array((vertexCount + MAX_CUT_VERTICES) * 2),
    outcodes: new Uint16Array(vertexCount),
  };
}
