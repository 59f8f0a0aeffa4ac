import { ATTRIBUTES } from '../../device/index.js';
import { atOnce } from '../../common/pace.js';
import type { MeshData } from '../../raster/types.js';
import { forEachPrimitive } from '../graph/primitives.js';
import { weld } from './weld.js';

/**
 * The same lines as a list, with a line from a vertex to itself wherever ends meet: the core draws that as a disc.
 * Each comes before the lines that it joins, so it shows only in the notch between them.
 */
export function joinLines(geometry: MeshData): MeshData {
  const firsts = atOnce(weld(geometry));
  const endCounts = new Uint32Array(firsts.length);
  forEachPrimitive(geometry, (from, to) => {
    if (firsts[from] === firsts[to]) return;
    endCounts[firsts[from]]++;
    endCounts[firsts[to]]++;
  });

  const indices: number[] = [];
  function addJoint(vertex: number): void {
    if (endCounts[firsts[vertex]] < 2) return;
    endCounts[firsts[vertex]] = 0;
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
