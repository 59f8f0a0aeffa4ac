import { vec3 } from 'gl-matrix';
import type { MeshData } from '../../raster/types.js';
import { cos } from '../../trigonometry.js';
import { forEachPrimitive } from '../graph/primitives.js';
import { weld } from './weld.js';

/** The edges of a geometry's triangles as lines, each once, less those between two faces that turn by under `angle`. */
export function edgeGeometry(geometry: MeshData, angle: number): MeshData {
  const { positions, joints, weights, morphTargets } = geometry;
  const firsts = weld(geometry);
  const flatCosine = angle > 0 ? cos(angle) : Infinity;
  const edgeNumbers = new Map<number, number>();
  /** For each edge: its two ends and the third corner, in the winding of the first face that has it. */
  const faces: number[] = [];
  const faceCounts: number[] = [];
  const isFlat: boolean[] = [];

  const [side, otherSide, normal, otherNormal] = [0, 1, 2, 3].map(() => new Float64Array(3));
  function normalOf(out: vec3, a: number, b: number, c: number): vec3 {
    for (let axis = 0; axis < 3; axis++) {
      side[axis] = positions[b * 3 + axis] - positions[a * 3 + axis];
      otherSide[axis] = positions[c * 3 + axis] - positions[a * 3 + axis];
    }
    return vec3.normalize(out, vec3.cross(out, side, otherSide));
  }

  function addEdge(from: number, to: number, corner: number): void {
    const key = Math.min(firsts[from], firsts[to]) * firsts.length + Math.max(firsts[from], firsts[to]);
    const edge = edgeNumbers.get(key);
    if (edge === undefined) {
      edgeNumbers.set(key, isFlat.length);
      faces.push(from, to, corner);
      faceCounts.push(1);
      isFlat.push(false);
      return;
    }
    const [start, end] = [faces[edge * 3], faces[edge * 3 + 1]];
    // Both normals come from the first face's ends, so a neighbour that is wound the wrong way does no harm.
    const cosine = vec3.dot(
      normalOf(normal, start, end, faces[edge * 3 + 2]),
      normalOf(otherNormal, end, start, corner),
    );
    isFlat[edge] = ++faceCounts[edge] === 2 && cosine > flatCosine;
  }

  forEachPrimitive(geometry, (a, b, c) => {
    if (firsts[a] === firsts[b] || firsts[b] === firsts[c] || firsts[c] === firsts[a]) return;
    addEdge(a, b, c);
    addEdge(b, c, a);
    addEdge(c, a, b);
  });

  const indices: number[] = [];
  isFlat.forEach((flat, edge) => flat || indices.push(faces[edge * 3], faces[edge * 3 + 1]));
  return {
    mode: 'lines',
    positions,
    colors: geometry.colors,
    indices,
    joints,
    weights,
    morphTargets: morphTargets?.map((target) => ({ positions: target.positions, colors: target.colors })),
  };
}
