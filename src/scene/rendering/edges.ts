// Lines that are derived from a geometry: the edges of its triangles, and the joints of thick lines.
import { vec3 } from 'gl-matrix';
import { type Steps, atOnce } from '../../common/pace.js';
import { cos } from '../../common/trigonometry.js';
import { ATTRIBUTES } from '../../device/index.js';
import type { MeshData } from '../../raster/types.js';
import { boxOf } from '../graph/bounds.js';
import { forEachPrimitive, visitPrimitives } from '../graph/primitives.js';

/** Vertices within one of this many steps along the geometry's longest side count as one. */
const WELD_STEPS = 2 ** 21;
const VERTICES_IN_A_STEP = 1 << 14;

/** Maps each vertex to the first one at the same position. */
function* weld(geometry: MeshData): Steps<Uint32Array> {
  const { min, max } = boxOf(geometry);
  const scale = WELD_STEPS / Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
  const cells = new Int32Array(geometry.positions.length);
  for (let i = 0; i < cells.length; i++) {
    const cell = Math.round((geometry.positions[i] - min[i % 3]) * scale);
    cells[i] = Number.isFinite(cell) ? cell : -1;
  }
  const remap = new Uint32Array(cells.length / 3);
  const table = new Int32Array(remap.length * 2 + 1).fill(-1);
  for (let vertex = 0; vertex < remap.length; vertex++) {
    if (vertex % VERTICES_IN_A_STEP === 0) yield;
    const [x, y, z] = [cells[vertex * 3], cells[vertex * 3 + 1], cells[vertex * 3 + 2]];
    let slot = (x * 73856093 + y * 19349663 + z * 83492791) % table.length;
    if (slot < 0) slot += table.length;
    for (; table[slot] >= 0; slot = (slot + 1) % table.length) {
      const at = table[slot] * 3;
      if (cells[at] === x && cells[at + 1] === y && cells[at + 2] === z) break;
    }
    if (table[slot] < 0) table[slot] = vertex;
    remap[vertex] = table[slot];
  }
  return remap;
}

/** An edge has one face, two in a plane, or any others. */
const Kind = { Open: 0, Flat: 1, Crease: 2 };

/** The edges of a geometry's triangles as lines, each once, less those between two faces that turn by under `angle`. */
export function* edgeGeometry(geometry: MeshData, angle: number): Steps<MeshData> {
  const { positions, joints, weights, morphTargets } = geometry;
  const remap = yield* weld(geometry);
  const flatCosine = angle > 0 ? cos(angle) : Infinity;
  let mostEdges = 0;
  yield* visitPrimitives(geometry, () => (mostEdges += 3));
  /** An edge's number plus one, by a hash of its ends. */
  const table = new Uint32Array(Math.ceil(mostEdges * 1.25) + 1);
  /** For each edge: its two ends and the third corner, in the winding of the first face that has it. */
  const faces = new Uint32Array(mostEdges * 3);
  const kinds = new Uint8Array(mostEdges);
  let edgeCount = 0;

  const [side, otherSide, normal, otherNormal] = [0, 1, 2, 3].map(() => new Float64Array(3));
  function normalOf(out: vec3, a: number, b: number, c: number): vec3 {
    for (let axis = 0; axis < 3; axis++) {
      side[axis] = positions[b * 3 + axis] - positions[a * 3 + axis];
      otherSide[axis] = positions[c * 3 + axis] - positions[a * 3 + axis];
    }
    return vec3.normalize(out, vec3.cross(out, side, otherSide));
  }

  function addEdge(from: number, to: number, corner: number): void {
    const low = Math.min(remap[from], remap[to]);
    const high = Math.max(remap[from], remap[to]);
    let slot = ((Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b)) >>> 1) % table.length;
    for (; table[slot]; slot = (slot + 1) % table.length) {
      const one = remap[faces[table[slot] * 3 - 3]];
      const other = remap[faces[table[slot] * 3 - 2]];
      if (Math.min(one, other) === low && Math.max(one, other) === high) return addFace(table[slot] - 1, corner);
    }
    faces[edgeCount * 3] = from;
    faces[edgeCount * 3 + 1] = to;
    faces[edgeCount * 3 + 2] = corner;
    table[slot] = ++edgeCount;
  }

  function addFace(edge: number, corner: number): void {
    const [start, end] = [faces[edge * 3], faces[edge * 3 + 1]];
    // Both normals come from the first face's ends, so a neighbour that is wound the wrong way does no harm.
    const cosine = vec3.dot(
      normalOf(normal, start, end, faces[edge * 3 + 2]),
      normalOf(otherNormal, end, start, corner),
    );
    kinds[edge] = kinds[edge] === Kind.Open && cosine > flatCosine ? Kind.Flat : Kind.Crease;
  }

  yield* visitPrimitives(geometry, (a, b, c) => {
    if (remap[a] === remap[b] || remap[b] === remap[c] || remap[c] === remap[a]) return;
    addEdge(a, b, c);
    addEdge(b, c, a);
    addEdge(c, a, b);
  });

  let length = 0;
  for (let edge = 0; edge < edgeCount; edge++) {
    if (kinds[edge] === Kind.Flat) continue;
    faces[length++] = faces[edge * 3];
    faces[length++] = faces[edge * 3 + 1];
  }
  return {
    mode: 'lines',
    positions,
    colors: geometry.colors,
    indices: faces.subarray(0, length),
    joints,
    weights,
    morphTargets: morphTargets?.map((target) => ({ positions: target.positions, colors: target.colors })),
  };
}

/**
 * The same lines as a list, with a line from a vertex to itself wherever ends meet: the core draws that as a disc.
 * Each comes before the lines that it joins, so it shows only in the notch between them.
 */
export function joinLines(geometry: MeshData): MeshData {
  const remap = atOnce(weld(geometry));
  const endCounts = new Uint32Array(remap.length);
  forEachPrimitive(geometry, (from, to) => {
    if (remap[from] === remap[to]) return;
    endCounts[remap[from]]++;
    endCounts[remap[to]]++;
  });

  const indices: number[] = [];
  function addJoint(vertex: number): void {
    if (endCounts[remap[vertex]] < 2) return;
    endCounts[remap[vertex]] = 0;
    indices.push(vertex, vertex);
  }
  forEachPrimitive(geometry, (from, to) => {
    if (from === to) return;
    addJoint(from);
    addJoint(to);
    indices.push(from, to);
  });
  // The fields may be getters of a class, which spreading would miss.
  const { positions, attributes, morphTargets } = geometry;
  const streams = Object.fromEntries(ATTRIBUTES.map((name) => [name, geometry[name]]));
  return { ...streams, positions, attributes, morphTargets, mode: 'lines', indices };
}
