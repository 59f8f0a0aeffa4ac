import type { Steps } from '../../common/pace.js';
import type { MeshData } from '../../raster/types.js';
import { boxOf } from '../graph/bounds.js';

/** Vertices within one of this many steps along the geometry's longest side count as one. */
const WELD_STEPS = 2 ** 21;
const VERTICES_IN_A_STEP = 1 << 14;

/** For each vertex, the first one in the same place. */
export function* weld(geometry: MeshData): Steps<Uint32Array> {
  const { min, max } = boxOf(geometry);
  const scale = WELD_STEPS / Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
  const cells = new Int32Array(geometry.positions.length);
  for (let i = 0; i < cells.length; i++) {
    const cell = Math.round((geometry.positions[i] - min[i % 3]) * scale);
    cells[i] = Number.isFinite(cell) ? cell : -1;
  }
  const firsts = new Uint32Array(cells.length / 3);
  const table = new Int32Array(firsts.length * 2 + 1).fill(-1);
  for (let vertex = 0; vertex < firsts.length; vertex++) {
    if (vertex % VERTICES_IN_A_STEP === 0) yield;
    const [x, y, z] = [cells[vertex * 3], cells[vertex * 3 + 1], cells[vertex * 3 + 2]];
    let slot = (x * 73856093 + y * 19349663 + z * 83492791) % table.length;
    if (slot < 0) slot += table.length;
    for (; table[slot] >= 0; slot = (slot + 1) % table.length) {
      const at = table[slot] * 3;
      if (cells[at] === x && cells[at + 1] === y && cells[at + 2] === z) break;
    }
    if (table[slot] < 0) table[slot] = vertex;
    firsts[vertex] = table[slot];
  }
  return firsts;
}
