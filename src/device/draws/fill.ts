// The draw that clears part of a target: one triangle over all of it, whose output is a constant.
import type { Device } from '../device.js';
import { Draw, Mesh, Topology } from '../generated/layout.js';
import type { DrawList } from '../passes/draw-list.js';
import { bareMeshBytes, buildClusters, openBareMesh } from './clusters.js';

export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const POSITIONS = [-2, -2, 0, 6, -2, 0, -2, 6, 0];

function storeTriangle(device: Device, list: DrawList): number {
  const { heap, core } = device;
  const [mesh, positions] = [list.reserve(bareMeshBytes(1)), list.reserve(POSITIONS.length * 4)];
  const lists = openBareMesh(device, mesh, 1, 3);
  heap.setFloats(positions, POSITIONS);
  heap.setWord(mesh + Mesh.positions, positions);
  buildClusters(device, mesh, { topology: Topology.Triangles, address: 0, indexBytes: 4, count: 3 }, lists);
  core.fitClusterBounds(mesh, 0);
  return mesh;
}

/** The address of the identity, as 16 f64. */
export const storeIdentity = ({ heap }: Device, list: DrawList): number =>
  list.storeOnce(IDENTITY, () => {
    const matrix = list.reserve(IDENTITY.length * 8);
    heap.f64.set(IDENTITY, matrix >>> 3);
    return matrix;
  });

/** Returns a draw that still needs its `color`, its `outputs` and its state. */
export function openFill(device: Device, list: DrawList): number {
  const { heap } = device;
  const draw = list.reserveZeroed(Draw.BYTES);
  heap.setWord(
    draw + Draw.mesh,
    list.storeOnce(POSITIONS, () => storeTriangle(device, list)),
  );
  heap.setWord(draw + Draw.matrix, storeIdentity(device, list));
  heap.setFlag(draw + Draw.fills, true);
  return draw;
}
