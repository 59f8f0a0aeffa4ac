import { vec3 } from 'gl-matrix';
import type { Steps } from '../../common/pace.js';
import type { MeshData } from '../../raster/types.js';
import { cos } from '../../common/trigonometry.js';
import { visitPrimitives } from '../graph/primitives.js';
import { weld } from './weld.js';

/** An edge has one face, two in a plane, or any others. */
const Kind = { Open: 0, Flat: 1, Crease: 2 };

/** The edges of a geometry's triangles as lines, each once, less those between two faces that turn by under `angle`. */
export function* edgeGeometry(geometry: MeshData, angle: number): Steps<MeshData> {
  const { positions, joints, weights, morphTargets } = geometry;
  const firsts = yield* weld(geometry);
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
    const low = Math.min(firsts[from], firsts[to]);
    const high = Math.max(firsts[from], firsts[to]);
    let slot = ((Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b)) >>> 1) % table.length;
    for (; table[slot]; slot = (slot + 1) % table.length) {
      const one = firsts[faces[table[slot] * 3 - 3]];
      const other = firsts[faces[table[slot] * 3 - 2]];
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
    if (firsts[a] === firsts[b] || firsts[b] === firsts[c] || firsts[c] === firsts[a]) return;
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
